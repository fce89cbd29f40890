using System.Security.Cryptography;
using System.Text;
using Ganglion.Input;

namespace Ganglion.Xpp;

/// <summary>Turns a file into statements: joins continued lines, follows includes and expands arrays and blocks.</summary>
internal sealed class XppSource(XppWarnings surprises, bool allowFiles)
{
    private const string Include = "#include";

    private readonly Stack<string> including = [];
    private readonly StringBuilder flattened = new();
    private readonly StringBuilder checksums = new();
    private int statements;
    private long characters;

    private bool HasIncludes { get; set; }

    /// <summary>
    /// A file's text with its includes written in and a checksum for each table's data, so that it changes whenever they do.
    /// </summary>
    public string Whole(string text) => (HasIncludes ? flattened.ToString() : text) + checksums;

    /// <summary>The statements, one at a time, so that nothing after <c>done</c> is looked at.</summary>
    public IEnumerable<Line> Statements(string text, string path)
    {
        using var lines = LinesWithIncludes(text, path).GetEnumerator();
        while (lines.MoveNext())
        {
            var line = lines.Current;
            foreach (var statement in Expand(line, lines))
            {
                Count(statement, statements: 1);
                yield return statement;
            }
        }
    }

    /// <summary>Finds a file that a line names, beside the file that holds the line.</summary>
    public string PathOf(Piece name)
    {
        if (!allowFiles)
        {
            throw name.Error($"This model is not a file on disk, so it cannot read '{name}'. Write its contents in.");
        }
        return Path.Combine(Path.GetDirectoryName(name.Line.File) ?? "", name.Text.Trim('"'));
    }

    public string ReadTable(string path, Piece name)
    {
        string text = ReadFile(path, name);
        string checksum = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
        checksums.Append("\n# SHA-256 of the table ").Append(name.Text).Append(": ").Append(checksum).Append('\n');
        return text;
    }

    private static string ReadFile(string path, Piece namedAt)
    {
        try
        {
            return TextFile.Read(path);
        }
        catch (InputException error)
        {
            throw namedAt.Error(error.Cause);
        }
    }

    /// <summary>The trimmed lines of a file of numbers.</summary>
    public static IEnumerable<Piece> NumberLines(string text, string path) =>
        TextFile.WithPlainSigns(text).Split('\n').Select((line, index) => new Line(path, index + 1, line).Whole.Trim());

    private IEnumerable<Line> Expand(Line line, IEnumerator<Line> following)
    {
        if (IsComment(line)) return [];
        if (line.Text.Contains("](0)", StringComparison.Ordinal) && !line.Text.StartsWith('%')) return [line];
        if (ArrayRange.In(line, surprises) is not { } range) return [ArrayRange.Substitute(line, null, surprises)];
        List<Line> body = line.Text.Replace(" ", "").StartsWith("%[", StringComparison.Ordinal)
            ? Block(line, following)
            : [range.Template];
        return body.Count == 0
            ? []
            : range.Indices.SelectMany(j => body.Select(each => ArrayRange.Substitute(each, j, surprises)));
    }

    private static List<Line> Block(Line opening, IEnumerator<Line> following)
    {
        var body = new List<Line>();
        while (following.MoveNext())
        {
            if (following.Current.Text.TrimStart().StartsWith('%')) return body;
            if (!IsComment(following.Current)) body.Add(following.Current);
        }
        throw opening.Whole.Error("This block is never closed by a line with '%'.");
    }

    private static bool IsComment(Line line) => line.Text.AsSpan().TrimStart() is [] or ['#' or '"', ..];

    private IEnumerable<Line> LinesWithIncludes(string text, string path)
    {
        foreach (var line in JoinedLines(text, path))
        {
            var whole = line.Whole.Trim();
            if (including.Count > 0 && (whole.Is("done") || whole.Is("d") || whole.StartsWith("#done"))) yield break;
            Count(line, statements: 0);
            if (line.Text.StartsWith(Include + " ", StringComparison.Ordinal))
            {
                foreach (var inner in Included(whole.From(Include.Length).Trim())) yield return inner;
                continue;
            }
            flattened.Append(line.Text).Append('\n');
            yield return line;
        }
    }

    private IEnumerable<Line> Included(Piece name)
    {
        string path = PathOf(name);
        if (!File.Exists(path))
        {
            surprises.Add(name, "include", $"There is no file '{name}' to include; as in XPPAUT, the line is skipped.");
            yield break;
        }
        string fullPath = Path.GetFullPath(path);
        if (including.Contains(fullPath)) throw name.Error($"The includes form a cycle: '{name}' includes itself.");
        if (including.Count == XppLimits.IncludeDepth)
        {
            throw name.Error($"Includes are nested over {XppLimits.IncludeDepth} deep.");
        }
        // Opening a file costs far more than a statement, and includes can multiply.
        Count(name.Line, statements: 100);
        HasIncludes = true;
        including.Push(fullPath);
        foreach (var line in LinesWithIncludes(ReadFile(path, name), path)) yield return line;
        including.Pop();
    }

    private IEnumerable<Line> JoinedLines(string text, string path)
    {
        using var reader = new StringReader(TextFile.WithPlainSigns(text.TrimStart('\uFEFF')).Replace('\u001A', ' '));
        var joined = new StringBuilder();
        for (int number = 1; reader.ReadLine() is { } next; number++)
        {
            var line = new Line(path, number, next);
            // XPPAUT reads the first line of a file by itself.
            if (next.Contains('\\') && !(number == 1 && including.Count == 0 && IsComment(line)))
            {
                joined.Clear();
                for (int cut; (cut = next.IndexOf('\\')) >= 0; number++)
                {
                    joined.Append(next, 0, cut);
                    next = reader.ReadLine() ?? "";
                }
                if (IsComment(line) && !IsComment(line with { Text = next }))
                {
                    surprises.Add(line.Whole, "continuation", "The backslash in this comment makes the next line a comment too.");
                }
                line = line with { Text = joined.Append(next).ToString() };
            }
            yield return line;
        }
    }

    /// <summary>Charges a line against the limits on a file's expanded size.</summary>
    public void Count(Line line, int statements)
    {
        this.statements += statements;
        characters += line.Text.Length + 1;
        if (this.statements > XppLimits.Statements || characters > XppLimits.Characters)
        {
            throw line.Whole.Error(
                $"With its arrays and includes the file passes the limit of {XppLimits.Statements:N0} statements " +
                $"or {XppLimits.Characters:N0} characters.");
        }
    }
}
