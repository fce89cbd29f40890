using Ganglion.Input;

namespace Ganglion.Recordings;

/// <summary>Gives the cells of all preparations names that differ, and roles by which the preparations are compared.</summary>
internal static class CellNaming
{
    public static List<List<DetectedCell>> Named(List<List<DetectedCell>> preparations, IReadOnlyList<string> names)
    {
        if (names.Distinct().Count() < names.Count) throw new InputException("Two cells cannot have the same name.");
        int most = preparations.Select(cells => cells.Count).DefaultIfEmpty().Max();
        if (names.Count > most)
        {
            throw new InputException($"There are {names.Count} names for {LayoutText.Counted(most, "cell")}.");
        }

        preparations = preparations.ConvertAll(
            cells => Distinct([.. cells.Select((cell, i) => i < names.Count ? cell with { Name = names[i] } : cell)]));
        var roleOf = Roles(preparations);
        bool repeats = preparations.SelectMany(cells => cells).CountBy(cell => cell.Name).Any(count => count.Value > 1);
        return preparations.ConvertAll(cells => cells.Select((cell, i) => cell with
        {
            Name = repeats ? $"{cell.Origin.Source.Preparation}/{cell.Name}" : cell.Name,
            Origin = cell.Origin with { Role = roleOf(cell, i) },
        }).ToList());
    }

    /// <summary>The cell that a user's word picks out: by its name, its role or a label of its row.</summary>
    public static DetectedCell? Find(List<DetectedCell> cells, string word) =>
        cells.Find(cell => cell.Name == word || cell.Origin.Role == word)
        ?? (cells.FindAll(
            cell => cell.Origin.Source.Labels.Append(cell.Name).Contains(word, StringComparer.OrdinalIgnoreCase)) is [var only]
            ? only
            : null);

    /// <summary>The units of one channel become lvn_a, lvn_b and so on.</summary>
    private static List<DetectedCell> Distinct(List<DetectedCell> cells)
    {
        var counts = cells.CountBy(cell => cell.Name).ToDictionary();
        var seen = new Dictionary<string, int>();
        return cells.ConvertAll(cell =>
        {
            int index = seen[cell.Name] = seen.GetValueOrDefault(cell.Name, -1) + 1;
            return counts[cell.Name] == 1 ? cell : cell with { Name = $"{cell.Name}_{Suffix(index)}" };
        });
    }

    private static string Suffix(int index) => index < 26 ? $"{(char)('a' + index)}" : $"{index + 1}";

    /// <summary>
    /// Names where preparations share them, else a label that tells each preparation's cells apart, else the order.
    /// </summary>
    private static Func<DetectedCell, int, string> Roles(List<List<DetectedCell>> preparations)
    {
        var all = preparations.SelectMany(cells => cells).ToList();
        if (preparations.Count <= 1 || all.CountBy(cell => cell.Name).Any(count => count.Value > 1))
        {
            return (cell, _) => cell.Name;
        }

        int most = preparations.Max(cells => cells.Count);
        for (int column = 0; column < all.Min(cell => cell.Origin.Source.Labels.Count) && most > 1; column++)
        {
            int at = column;
            string Label(DetectedCell cell) => cell.Origin.Source.Labels[at];
            bool tellsApart = preparations.TrueForAll(cells => cells.DistinctBy(Label).Count() == cells.Count);
            if (tellsApart && all.DistinctBy(Label).Count() == most) return (cell, _) => Label(cell);
        }
        return (_, index) => $"cell{index + 1}";
    }
}
