using Ganglion.Input;

namespace Ganglion.Circuits;

/// <summary>
/// A text, and the name by which messages call it. A text with no name is a fragment, such as an option's value.
/// </summary>
internal sealed class SourceText(string? file, string text)
{
    public string? File { get; } = file;

    public string Text { get; } = text;
}

/// <summary>A character of a text. Its line and column are worked out only for a message.</summary>
internal readonly record struct Place(SourceText Source, int Offset)
{
    public SourceLocation Location
    {
        get
        {
            string text = Source.Text;
            int offset = Math.Clamp(Offset, 0, text.Length);
            var before = text.AsSpan(0, offset);
            int start = before.LastIndexOf('\n') + 1;
            int end = text.IndexOf('\n', offset) is >= 0 and int found ? found : text.Length;
            return new(Source.File ?? "", before.Count('\n') + 1, offset - start + 1, text[start..end]);
        }
    }

    public Place After(int characters) => this with { Offset = Offset + characters };

    public InputException Error(string cause) =>
        Source.File is null ? new($"In '{Abridged(Source.Text)}': {cause}") : new(cause, Location);

    private static string Abridged(string text) => text.Length <= 80 ? text : text[..77] + "...";
}
