namespace Ganglion.Xpp;

/// <summary>Collects warnings about what XPPAUT silently does otherwise than a file's author may have meant.</summary>
internal sealed class XppWarnings
{
    private const int MostListed = 40;

    private readonly HashSet<(string File, int Line, string Kind)> seen = [];
    private readonly List<(Line Line, string Message)> listed = [];

    /// <summary>Adds a warning, unless its line has one of this kind: an array repeats a line many times.</summary>
    public void Add(Piece place, string kind, string message)
    {
        if (seen.Add((place.Line.File, place.Line.Number, kind)) && listed.Count < MostListed) listed.Add((place.Line, message));
    }

    /// <summary>Adds a warning only for the first line where its kind occurs.</summary>
    public void AddOnce(Piece place, string kind, string message)
    {
        if (!seen.Any(known => known.Kind == kind)) Add(place, kind, message);
    }

    public ImmutableArray<string> ToWarnings() =>
    [
        .. listed.OrderBy(entry => entry.Line.Number).Select(entry => $"{entry.Line.File}:{entry.Line.Number}: {entry.Message}"),
        .. seen.Count > MostListed ? [$"{seen.Count - MostListed} more warnings are not shown."] : Array.Empty<string>(),
    ];
}
