using System.Globalization;

namespace Ganglion.Xpp;

/// <summary>
/// Gives each of a model's names one that XPPAUT accepts: at most ten plain characters, unique whatever their case.
/// </summary>
internal sealed class OdeNames
{
    private const int Longest = 10;

    private readonly Dictionary<string, string> given = [];
    private readonly Dictionary<string, int> lastSuffix = new(StringComparer.OrdinalIgnoreCase);

    // XPPAUT's own words, beyond those that formulas here can use.
    private readonly HashSet<string> taken = new(
    [
        .. Builtins.Names, "then", "else", "of", "int", "set", "start", "end", "ishift", "hom_bcs", "nxxqq", "arret", "out_put",
        "no_interp", "mouse_x", "mouse_y", "mouse_vx", "mouse_vy", .. Enumerable.Range(1, 20).Select(i => $"arg{i}"),
    ], StringComparer.OrdinalIgnoreCase);

    public OdeNames(IReadOnlyList<string> names)
    {
        // Names that need no change choose first, so that none loses its spelling to an abbreviation.
        foreach (string name in names.Where(name => Plain(name) == name && name.Length <= Longest && taken.Add(name)))
        {
            given[name] = name;
        }
        foreach (string name in names.Where(name => !given.ContainsKey(name))) given[name] = Fresh(name);
    }

    public string this[string name] => given[name];

    /// <summary>The names that changed by more than an underscore for each dot.</summary>
    public IEnumerable<(string Short, string Full)> Abbreviations =>
        given.Where(pair => pair.Value != pair.Key.Replace('.', '_')).Select(pair => (pair.Value, pair.Key));

    /// <summary>An unused name as close as may be to a wanted one.</summary>
    public string Fresh(string wanted) =>
        Shortened(Plain(wanted), Longest) is var name && taken.Add(name) ? name : Numbered(wanted);

    /// <summary>The next unused name of the form stem_1, stem_2 and so on.</summary>
    public string Numbered(string stem)
    {
        stem = Plain(stem);
        while (true)
        {
            int number = lastSuffix[stem] = lastSuffix.GetValueOrDefault(stem) + 1;
            string suffix = "_" + number.ToString(CultureInfo.InvariantCulture);
            string name = Shortened(stem, Longest - suffix.Length) + suffix;
            if (taken.Add(name)) return name;
        }
    }

    private static string Plain(string name)
    {
        string plain = string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_')).TrimEnd('_');
        return plain.Length > 0 && char.IsAsciiLetter(plain[0]) ? plain : "x" + plain;
    }

    /// <summary>Drops underscores, then the ends of the longest words, so that each word stays recognisable.</summary>
    private static string Shortened(string name, int length)
    {
        if (name.Length <= length) return name;
        string[] words = name.Split('_', StringSplitOptions.RemoveEmptyEntries);
        string Joined() => words.Length == 1 ? words[0] : $"{string.Concat(words[..^1])}_{words[^1]}";

        while (Joined().Length > length)
        {
            string longest = words.MaxBy(word => word.Count(char.IsLetter))!;
            int letter = Array.FindLastIndex(longest.ToCharArray(), char.IsLetter);
            if (letter < 1) return string.Concat(words) is var all && all.Length <= length ? all : all[..length];
            words[Array.IndexOf(words, longest)] = longest.Remove(letter, 1);
        }
        return Joined();
    }
}
