namespace Ganglion.Input;

/// <summary>A place in a user's file.</summary>
/// <param name="File">The file's name as the user gave it.</param>
/// <param name="Line">The line, from 1.</param>
/// <param name="Column">The column, from 1.</param>
/// <param name="LineText">The line itself.</param>
public sealed record SourceLocation(string File, int Line, int Column, string LineText)
{
    private const int ExcerptWidth = 120;

    /// <summary>The message, then the line with a caret under the column.</summary>
    internal string Describe(string message)
    {
        int caret = Math.Clamp(Column - 1, 0, LineText.Length);
        int start = LineText.Length <= ExcerptWidth ? 0 : Math.Max(0, caret - ExcerptWidth / 2);
        var shown = LineText.Skip(start).Take(ExcerptWidth).Select(c => char.IsControl(c) ? ' ' : c);
        return $"{File}:{Line}:{Column}: {message}\n    {string.Concat(shown)}\n    {new string(' ', caret - start)}^";
    }
}
