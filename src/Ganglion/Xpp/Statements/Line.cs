using Ganglion.Input;

namespace Ganglion.Xpp;

/// <summary>One statement of an .ode file, with its continuations joined and its array indices filled in.</summary>
internal sealed record Line(string File, int Number, string Text)
{
    public Piece Whole => new(this, 0, Text);
}

/// <summary>A part of a line that remembers where it stands.</summary>
internal readonly record struct Piece(Line Line, int Offset, string Text)
{
    public Piece From(int start) => new(Line, Offset + start, Text[start..]);

    public Piece Until(int end) => new(Line, Offset, Text[..end]);

    public Piece Trim() => new(Line, Offset + Text.Length - Text.AsSpan().TrimStart().Length, Text.Trim());

    /// <summary>The trimmed parts on either side of the first separator; the error says what form was expected.</summary>
    public (Piece Before, Piece After) SplitAt(char separator, string form)
    {
        int at = Text.IndexOf(separator);
        return at < 0 ? throw Error($"Expected {form}.") : (Until(at).Trim(), From(at + 1).Trim());
    }

    /// <summary>The trimmed parts between the separators, without the empty ones.</summary>
    public List<Piece> Split(params ReadOnlySpan<char> separators)
    {
        var parts = new List<Piece>();
        foreach (var range in Text.AsSpan().SplitAny(separators))
        {
            var part = new Piece(Line, Offset + range.Start.Value, Text[range]).Trim();
            if (part.Text.Length > 0) parts.Add(part);
        }
        return parts;
    }

    public bool StartsWith(string prefix) => Text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    public bool Is(string word) => Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public InputException Error(string cause) => new(cause, new SourceLocation(Line.File, Line.Number, Offset + 1, Line.Text));

    /// <summary>The text, cut to a length that suits a message.</summary>
    public override string ToString() => Text.Length <= 60 ? Text : Text[..57] + "...";
}
