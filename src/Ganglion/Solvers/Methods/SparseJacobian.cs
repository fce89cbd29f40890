using Ganglion.Expressions;

namespace Ganglion.Solvers;

/// <summary>
/// The symbolic Jacobian and a fixed recipe for factorising matrices of its pattern. Pivots are chosen once, on the diagonal
/// and for least fill, so that all lanes do the same arithmetic; a poor pivot shows as a large error, and the step shrinks.
/// </summary>
internal sealed class SparseJacobian
{
    private const int MostUpdates = 20_000_000;

    public SparseJacobian(SolverSystem system)
    {
        int n = system.Rates.Length;
        var entries = Derivative.Jacobian(system.Rates, system.Equations.StateNames);
        var slots = new Dictionary<(int Row, int Column), int>();
        var rows = Enumerable.Range(0, n).Select(_ => new SortedSet<int>()).ToArray();
        var columns = Enumerable.Range(0, n).Select(_ => new SortedSet<int>()).ToArray();
        for (int i = 0; i < n; i++) slots[(i, i)] = i;
        foreach (var (row, column, _) in entries) Slot(row, column);

        var values = Enumerable.Repeat(Expr.Zero, slots.Count).ToArray();
        foreach (var (row, column, value) in entries) values[slots[(row, column)]] = -value;
        Entries = [.. Derivative.Along(system.Rates, name => name == Expr.TimeName ? Expr.One : null), .. values];
        GivenSlots = slots.Count;

        var pivots = new List<Pivot>();
        var remaining = Enumerable.Range(0, n).ToList();
        while (remaining.Count > 0 && Updates <= MostUpdates)
        {
            int k = remaining.MinBy(i => (long)rows[i].Count * columns[i].Count);
            remaining.Remove(k);
            int[] below = [.. columns[k]], right = [.. rows[k]];
            foreach (int i in below) rows[i].Remove(k);
            foreach (int j in right) columns[j].Remove(k);
            pivots.Add(new Pivot(k, below, [.. below.Select(i => slots[(i, k)])], right, [.. right.Select(j => slots[(k, j)])],
                [.. below.SelectMany(i => right.Select(j => Slot(i, j)))]));
            Updates += below.Length * right.Length;
        }
        IsTooLarge = remaining.Count > 0;
        Pivots = [.. pivots];
        Slots = slots.Count;

        int Slot(int row, int column)
        {
            if (slots.TryAdd((row, column), slots.Count))
            {
                rows[row].Add(column);
                columns[column].Add(row);
            }
            return slots[(row, column)];
        }
    }

    /// <summary>The rates' derivatives in time, then minus the Jacobian by slot. The first slots are the diagonal.</summary>
    public Expr[] Entries { get; }

    /// <summary>The slots that <see cref="Entries"/> fills; the rest arise in factorising.</summary>
    public int GivenSlots { get; }

    public int Slots { get; }

    public Pivot[] Pivots { get; }

    /// <summary>The multiply-adds in one factorisation.</summary>
    public long Updates { get; }

    public bool IsTooLarge { get; }

    /// <summary>
    /// One step of elimination: the rows below the pivot, the columns right of it, and the slots where they meet.
    /// </summary>
    internal sealed record Pivot(int Index, int[] Rows, int[] LowerSlots, int[] Columns, int[] UpperSlots, int[] UpdatedSlots);
}
