using Ganglion.Expressions;

namespace Ganglion.Xpp;

/// <summary>
/// A <c>table</c>, from a file or a formula. A formula's entries stay expressions, so they follow its parameters.
/// </summary>
internal sealed class XppTable
{
    private readonly string name;
    private readonly TableGrid grid;
    private readonly Expr?[] entries;

    // The formula at any point. Null once all the entries are known, as for a file or for random ones.
    private Func<Expr, Expr>? formula;
    private Interpolation interpolation;
    private MathFunction? lookup;

    private XppTable(string name, TableGrid grid) => (this.name, this.grid, entries) = (name, grid, new Expr?[grid.Count]);

    public int Count => grid.Count;

    public Expr this[int index] => entries[index] ??= formula!(grid[index]);

    public static XppTable Read(Definition table, Lowering lowering, XppSource source)
    {
        if (table.Body.StartsWith("@")) throw StatementReader.Refusal(table.Body, "a two-dimensional table (table name @ file)");
        return table.Body.StartsWith("%") ? FromFormula(table, lowering) : FromFile(table, lowering, source);
    }

    public Expr At(Expr x, Piece place, Lowering lowering)
    {
        if (x.IsConstant && interpolation == Interpolation.Linear)
        {
            int i = grid.Interval(x.Value);
            return Between(this[i], this[i + 1], (x.Value - grid[i]) / grid.Spacing);
        }
        if (lookup is null && formula is not null && Graph.Symbols(formula(Expr.Time)).Any(symbol => symbol != Expr.TimeName))
        {
            // The function is continuous, so the interval is a plain call and not a floor, whose jumps a solver would locate.
            var left = Expr.Call(new MathFunction(name, 1, (at, _) => grid[grid.Interval(at)], (_, _) => Expr.Zero), x);
            return Between(formula(left), formula(left + grid.Spacing), (x - left) / grid.Spacing);
        }
        lookup ??= LookupTable.Of(name, grid, [.. Enumerable.Range(0, Count).Select(i => lowering.Settle(this[i], place))],
            interpolation);
        return Expr.Call(lookup, x);
    }

    private static Expr Between(Expr left, Expr right, Expr fraction) =>
        fraction.Is(1) ? right : left + (right - left) * fraction;

    private static XppTable FromFormula(Definition definition, Lowering lowering)
    {
        if (definition.Body.From(1).Split(' ', '\t') is not [var count, var low, var high, var first, ..])
        {
            throw definition.Body.Error("Expected table name % points low high formula.");
        }
        double Number(Piece text, string what) =>
            LeadingNumber.Of(text with { Text = $"the table's {what}" }, text, lowering.XppWarnings);
        var grid = Grid(count, Number(count, "length"), Number(low, "low end"), Number(high, "high end"), lowering);
        var syntax = lowering.Parse(first.Line.Whole.From(first.Offset));
        var table = new XppTable(definition.Name, grid) { formula = t => lowering.BeforeRun(syntax, t) };
        if (lowering.IsRandom(syntax))
        {
            for (int i = 0; i < grid.Count; i++) _ = table[i];
            table.formula = null;
        }
        return table;
    }

    private static XppTable FromFile(Definition definition, Lowering lowering, XppSource source)
    {
        var fileName = definition.Body.StartsWith("\"") ? definition.Body : definition.Body.Split(' ', '\t')[0];
        string path = source.PathOf(fileName);
        Piece[] lines = [.. XppSource.NumberLines(source.ReadTable(path, fileName), path).Where(line => line.Text.Length > 0)];
        if (lines.Length < 3)
        {
            throw fileName.Error($"'{fileName}' must hold the number of points, the two ends, then the values, one a line.");
        }

        var interpolation =
            lines[0].Text[0] switch { 'i' => Interpolation.Step, 's' => Interpolation.Cubic, _ => Interpolation.Linear };
        var count = interpolation == Interpolation.Linear ? lines[0] : lines[0].From(1);
        var grid = Grid(count, LeadingNumber.Required(count), LeadingNumber.Required(lines[1]), LeadingNumber.Required(lines[2]),
            lowering);
        if (lines.Length == 3) throw count.Error("The table has no values.");
        if (lines.Length - 3 < grid.Count)
        {
            lowering.XppWarnings.Add(count, "table",
                $"The table has {lines.Length - 3} of its {grid.Count} values; XPPAUT repeats the last.");
        }
        var table = new XppTable(definition.Name, grid) { interpolation = interpolation };
        for (int i = 0; i < grid.Count; i++) table.entries[i] = LeadingNumber.Required(lines[Math.Min(i + 3, lines.Length - 1)]);
        return table;
    }

    private static TableGrid Grid(Piece place, double count, double low, double high, Lowering lowering)
    {
        if (count is < 2 or > XppLimits.TablePoints)
        {
            throw place.Error($"A table has from 2 to {XppLimits.TablePoints:N0} points.");
        }
        if (low >= high) throw place.Error("A table's low end must be below its high end.");
        lowering.Spend((long)count, place);
        return new TableGrid((int)count, low, high);
    }
}
