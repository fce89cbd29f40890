using Ganglion.Input;

namespace Ganglion.Recordings;

/// <summary>The columns that say which cell, and which preparation, each row of a table belongs to.</summary>
internal sealed record RowLabels(int? Cell, int? Preparation)
{
    private readonly Dictionary<string, string> spellings = [];

    /// <param name="table">The table.</param>
    /// <param name="stated">The cell's column, if the user named it.</param>
    /// <param name="taken">The columns that hold times.</param>
    /// <param name="rowPerCell">Whether a label is expected to differ in every row.</param>
    public static RowLabels Find(Table table, string? stated, IReadOnlyCollection<int> taken, bool rowPerCell = false)
    {
        var free = Enumerable.Range(0, table.Width)
            .Where(column => !taken.Contains(column) && table.FirstRows.Any(row => !row.IsBlank(column))).ToList();
        int? cell = stated is null ? BestLabel(table, free, rowPerCell) : Named(table, stated);
        var preparations = free.Where(column => column != cell && ColumnRoles.IsPreparation(table.NameOf(column)));
        var labels = new RowLabels(cell, preparations.Cast<int?>().FirstOrDefault());
        var typed = cell is { } labelled ? table.FirstRows.CountBy(row => row.Text(labelled)) : [];
        foreach (var label in typed.OrderByDescending(label => label.Value)) labels.Spelled(label.Key);
        return labels;
    }

    /// <summary>The column with this heading, or this number from 1.</summary>
    public static int Named(Table table, string name)
    {
        var headings = table.Header ?? [];
        for (int column = 0; column < headings.Count; column++)
        {
            if (new[] { headings[column], table.NameOf(column) }.Contains(name, StringComparer.OrdinalIgnoreCase)) return column;
        }
        if (int.TryParse(name, out int number) && number >= 1 && number <= table.Width) return number - 1;
        throw new InputException($"'{table.Path}' has no column '{name}'.{Spelling.Hint(name, headings)}");
    }

    /// <summary>The row's cell and preparation. The cell is empty when no column names it.</summary>
    public (string Cell, string? Preparation) Of(TableRow row) =>
        (Cell is { } cell ? Spelled(Needed(row, cell, "cell")) : "",
            Preparation is { } preparation ? Needed(row, preparation, "preparation") : null);

    /// <summary>The columns in words, to follow a description of the layout.</summary>
    public string Describe(Table table) =>
        (Cell is { } cell ? $", cells named by {Title(table, cell)}" : "")
        + (Preparation is { } preparation ? $", preparations by {Title(table, preparation)}" : "");

    public static string Title(Table table, int column) =>
        table.NameOf(column) is "" ? $"column {column + 1}" : $"'{table.NameOf(column)}'";

    /// <summary>"LP", "lp" and "LP." were typed for one cell, which takes the spelling that is met first.</summary>
    private string Spelled(string label)
    {
        const int FullWidthShift = 'Ａ' - 'A';
        label = Accents.Composed(label);
        string plain =
            string.Concat(label.Where(c => c != ' ').Select(c => c is >= '！' and <= '～' ? (char)(c - FullWidthShift) : c));
        string key = plain.Length > 1 ? plain.TrimEnd('.').ToUpperInvariant() : plain;
        return spellings.TryAdd(key, label) ? label : spellings[key];
    }

    private static string Needed(TableRow row, int column, string what) =>
        row.IsBlank(column) ? throw row.Error(column, $"This row does not say which {what} it belongs to.") : row.Text(column);

    private static int? BestLabel(Table table, List<int> free, bool rowPerCell)
    {
        int Distinct(int column) => table.FirstRows.Select(row => row.Text(column)).Distinct().Count();
        int rows = table.FirstRows.Count;
        // A column that differs in every row of a long table numbers the rows, whatever its heading.
        var possible = free.Where(column => rowPerCell || rows < 4 || Distinct(column) < rows).ToList();
        var named = possible
            .Where(column => table.IsNumeric(column) ? ColumnRoles.IsIdentifier(table.NameOf(column)) : Rank(column) > 0)
            .OrderByDescending(Rank).ThenByDescending(Distinct).ToList();
        if (named.Count > 0) return named[0];

        var texts = possible.Where(column => !table.IsNumeric(column) && !ColumnRoles.IsPreparation(table.NameOf(column))
            && table.FirstRows.All(row => !row.IsBlank(column)) && (rowPerCell || 2 * Distinct(column) <= rows + 1)).ToList();
        if (rowPerCell || table.Header is null) return texts.OrderByDescending(Distinct).Cast<int?>().FirstOrDefault();
        return texts.FindAll(column => Distinct(column) > 1) switch
        {
            [] => null,
            [var only] => only,
            var several => throw table.HeaderError(several[1],
                $"Either {Title(table, several[0])} or {Title(table, several[1])} could name the cells. Choose with "
                    + "--label-column."),
        };

        int Rank(int column) => ColumnRoles.LabelRank(table.NameOf(column));
    }
}
