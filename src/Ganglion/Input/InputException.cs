namespace Ganglion.Input;

/// <summary>A mistake in what the user gave: a file, a name or an option. The message names the place and the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>A mistake that has no place in a file.</summary>
    public InputException(string message) : this(message, location: null) { }

    /// <summary>A mistake at a place in a file.</summary>
    public InputException(string cause, SourceLocation? location) : base(location?.Describe(cause) ?? cause)
    {
        Cause = cause;
        Location = location;
    }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    /// <summary>Where it is wrong, if that is in a file.</summary>
    public SourceLocation? Location { get; }

    internal static void ThrowUnless(bool condition, string message)
    {
        if (!condition) throw new InputException(message);
    }
}
