namespace Ganglion.Cli;

internal static class ExitStatus
{
    public const int Done = 0;

    /// <summary>The computation failed, a target was not met, or the results could not be written.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>Ctrl-C, as shells number it.</summary>
    public const int Interrupted = 130;

    public const int Terminated = 143;
}
