using Ganglion.Expressions;

namespace Ganglion.Xpp;

/// <summary>
/// Reaches quantities by position. XPPAUT keeps states, then fixed variables, in one array and constants in another.
/// </summary>
internal sealed class Indexing
{
    private readonly Lowering lowering;
    private readonly Definition[] variables;
    private readonly Definition[] constants;
    private readonly Dictionary<Definition, int> positions;

    public Indexing(Declarations declarations, Lowering lowering)
    {
        this.lowering = lowering;
        variables = [.. declarations.Of(Kind.State), .. declarations.Of(Kind.Fixed)];
        constants = [.. declarations.All.Where(definition => definition.IsValue && !definition.IsVariable)];
        positions = variables.Index().Concat(constants.Index()).ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    /// <summary>Reads the item declared some places after a root.</summary>
    public Expr Shift(Definition root, Expr offset, Scope scope, Piece usedAt, Func<Definition, Expr> read)
    {
        // A computed offset may reach any member of the root's array: its neighbours that differ only by their number.
        var items = root.IsVariable ? variables : constants;
        int position = positions[root];
        var (first, last) = (position, position);
        if (!offset.IsConstant)
        {
            while (first > 0 && IsSibling(items[first - 1], root)) first--;
            while (last + 1 < items.Length && IsSibling(items[last + 1], root)) last++;
        }
        return Pick(offset, first - position, last - position, scope, usedAt, Item);

        Expr Item(int places)
        {
            long index = (long)position + places;
            if (index >= 0 && index < items.Length) return read(items[index]);
            if (index == -1 && root.IsVariable) return scope.Time;
            lowering.XppWarnings.Add(usedAt, "shift",
                $"Nothing is declared {places} places after '{root.Name}', so that term is 0.");
            return Expr.Zero;
        }
    }

    /// <summary>The item at an index that is cut to a whole number. A computed index outside its range gives 0.</summary>
    public Expr Pick(Expr index, int first, int last, Scope scope, Piece usedAt, Func<int, Expr> item)
    {
        if (index.IsConstant) return item((int)index.Value);
        // Choosing among all the items for every term of a sum would cube the size of a network.
        if (scope.SumIndex is not null && lowering.Symbols.ReadsOnlyParameters(index))
        {
            return item((int)lowering.Settle(index, usedAt));
        }
        lowering.Spend(3L * (last - first + 1), usedAt);
        return Choose(first - 1, last + 1);

        Expr Choose(int low, int high)
        {
            if (low == high) return low < first || low > last ? Expr.Zero : item(low);
            int middle = low + (high - low + 1) / 2;
            var below = middle > 0 ? Expr.Less(index, middle) : Expr.LessOrEqual(index, middle - 1);
            return Expr.Select(below, Choose(low, middle - 1), Choose(middle, high));
        }
    }

    private static bool IsSibling(Definition other, Definition root) =>
        other.Kind == root.Kind
        && (!char.IsAsciiDigit(root.Name[^1]) || Stem(other).Equals(Stem(root), StringComparison.OrdinalIgnoreCase));

    private static ReadOnlySpan<char> Stem(Definition definition) => definition.Name.AsSpan().TrimEnd("0123456789");
}
