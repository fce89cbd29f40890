namespace Ganglion.Input;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class Spelling
{
    private const int MostListed = 12;
    private const int LongestCompared = 100;

    /// <summary>A sentence to append to an error: the likely name, else the choices when they are few, else nothing.</summary>
    public static string Hint(string name, IEnumerable<string> known)
    {
        var choices = known.Distinct().ToList();
        if (Closest(name, choices) is { } likely) return $" Did you mean '{likely}'?";
        return choices.Count is > 0 and <= MostListed ? $" The choices are: {string.Join(", ", choices)}." : "";
    }

    public static string? Closest(string name, IReadOnlyCollection<string> known)
    {
        if (name.Length > LongestCompared || known.Count == 0) return null;
        var (best, distance) = known.Select(k => (k, Distance(name, k))).MinBy(pair => pair.Item2);
        if (distance <= Math.Max(1, name.Length / 3) && distance < name.Length) return best;
        return known.FirstOrDefault(k => k.EndsWith("." + name, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Edits between two names, ignoring case; swapping two neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        if (b.Length > LongestCompared) return int.MaxValue;
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                int least = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                edits[i, j] = swapped ? Math.Min(least, edits[i - 2, j - 2] + 1) : least;
            }
        }
        return edits[a.Length, b.Length];
    }
}
