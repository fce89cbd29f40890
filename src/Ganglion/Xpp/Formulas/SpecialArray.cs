using Ganglion.Expressions;

namespace Ganglion.Xpp;

/// <summary>
/// A <c>special</c> array: a convolution, matrix product or other network sum. Each element is written out when first used.
/// </summary>
internal sealed class SpecialArray
{
    private static readonly Dictionary<string, string> Forms = new()
    {
        ["conv"] = "conv(ends,n,m,weights,u)",
        ["fconv"] = "fconv(ends,n,m,weights,u,v,f)",
        ["fftc"] = "fftcon(ends,n,weights,u)",
        ["mmul"] = "mmult(m,n,weights,u)",
        ["fmmul"] = "fmmult(m,n,weights,u,v,f)",
        ["delm"] = "delmmult(m,n,weights,lags,u)",
        ["spar"] = "sparse(n,m,weights,indices,u)",
        ["fspar"] = "fsparse(n,m,weights,indices,u,v,f)",
        ["dels"] = "delsparse(n,m,weights,indices,lags,u)",
        ["finde"] = "findext(kind,n,skip,u)",
        ["inter"] = "interp(0,n,u)",
        ["gill"] = "gill(0,rates...)",
        ["vect"] = "vector(u,n,left,right)",
    };

    private readonly Declarations declarations;
    private readonly Lowering lowering;
    private readonly Piece place;
    private readonly string kind;
    private readonly List<Piece> arguments;
    private readonly Dictionary<int, Expr> elements = [];
    private readonly int count;
    private Expr[]? together;

    public SpecialArray(Definition special, Declarations declarations, Lowering lowering)
    {
        (this.declarations, this.lowering) = (declarations, lowering);
        (place, var list) = special.Body.SplitAt('(', "special name=kind(...)");
        if (place.StartsWith("impo")) throw StatementReader.Refusal(place, "a right-hand side in a compiled library (import)");
        kind = Forms.Keys.FirstOrDefault(place.StartsWith)
            ?? throw place.Error($"Unknown special '{place}'. The kinds are: {string.Join(", ", Forms.Values)}.");
        arguments = list.SplitAt(')', Forms[kind]).Before.Split(',');
        if (kind != "gill" && arguments.Count != Forms[kind].Count(c => c == ',') + 1)
        {
            throw place.Error($"Expected {Forms[kind]}.");
        }
        count = kind switch
        {
            "spar" or "fspar" or "dels" => Size(0),
            "finde" => 4,
            "gill" => ReactionRates().Count() + 1,
            _ => Size(1),
        };
    }

    /// <summary>Whether XPPAUT reads the variables at each use, and does not compute the array beforehand.</summary>
    public bool IsDirect => kind is "vect" or "inter";

    public Expr At(Expr index, Scope scope, Piece usedAt)
    {
        if (kind == "vect") return lowering.Indexing.Pick(index, -count, 2 * count - 1, scope, usedAt, VectorElement);
        if (kind != "inter") return lowering.Indexing.Pick(index, 0, count - 1, scope, usedAt, Element);
        return lowering.Indexing.Pick(index, 0, count - 1, scope, usedAt, i => i < 0 || i >= count ? Expr.Zero
            : index.Is(i) ? Variable(2, i) : Variable(2, i) + (index - i) * (Variable(2, i + 1) - Variable(2, i)));
    }

    private Expr Element(int i)
    {
        if (i < 0 || i >= count) return Expr.Zero;
        return elements.TryGetValue(i, out var known) ? known : elements[i] = kind switch
        {
            "conv" or "fconv" => WeightedSum(Neighbours(i), weights: 3, root: 4, i),
            "fftc" => WeightedSum(FourierNeighbours(i), weights: 2, root: 3, i),
            "mmul" or "fmmul" => WeightedSum(Row(i, Size(0)), weights: 2, root: 3, i),
            "delm" => WeightedSum(Row(i, Size(0)), weights: 2, root: 4, i),
            "spar" or "fspar" => WeightedSum(Listed(i), weights: 2, root: 4, i),
            "dels" => WeightedSum(Listed(i), weights: 2, root: 5, i),
            "finde" => (together ??= Extremes())[i],
            _ => (together ??= Gillespie())[i],
        };
    }

    /// <summary>Sums over links, each a position in the tables and the offset of its source from the root.</summary>
    private Expr WeightedSum(IEnumerable<(long Entry, int Source)> links, int weights, int root, int target)
    {
        var sum = Expr.Zero;
        foreach (var (entry, source) in links)
        {
            lowering.Spend(2, place);
            var weight = Entry(weights, entry);
            if (weight.Is(0)) continue;
            sum += weight * kind switch
            {
                "fconv" or "fmmul" or "fspar" =>
                    lowering.Call(Function(root + 2), [Variable(root, source), Variable(root + 1, target)], Scope.Running, place),
                "delm" or "dels" =>
                    Read(root, source, state => lowering.Symbols.Delayed(state, Entry(root - 1, entry), Scope.Running, place)),
                _ => Variable(root, source),
            };
        }
        return sum;
    }

    private IEnumerable<(long, int)> Neighbours(int i)
    {
        var (ends, reach) = (Ends(0), Size(2));
        for (int j = -reach; j <= reach; j++)
        {
            int k = ends switch
            {
                'p' => ((i + j) % count + count) % count,
                'e' when Math.Abs(i + j) >= 2 * count => -1,
                'e' => Math.Abs(i + j) < count ? Math.Abs(i + j) : Math.Abs(2 * count - 2 - Math.Abs(i + j)),
                _ => i + j,
            };
            if (k >= 0 && k < count) yield return (j + reach, k);
        }
    }

    /// <summary>XPPAUT centres the kernel on the middle of its table; on a ring it wraps one entry late.</summary>
    private IEnumerable<(long, int)> FourierNeighbours(int i)
    {
        bool isRing = Ends(0) == 'p';
        int half = count / 2;
        for (int k = 0; k < count; k++)
        {
            int ahead = (i - k + count) % count;
            yield return (!isRing ? count + i - k : ahead <= half ? ahead + half : ahead - half - 1, k);
        }
    }

    private static IEnumerable<(long, int)> Row(int i, int width) =>
        Enumerable.Range(0, width).Select(k => ((long)i * width + k, k));

    private IEnumerable<(long, int)> Listed(int i) =>
        Row(i, Size(1)).Select(link => (link.Item1, Source: (int)lowering.Settle(Entry(3, link.Item1), place)))
            .Where(link => link.Source >= 0);

    /// <summary>The maximum, its index, the minimum and its index.</summary>
    private Expr[] Extremes()
    {
        var (wanted, length, skip) = (LeadingNumber.Integer(arguments[0].Text), Size(1), Size(2));
        lowering.Spend(6L * length / skip, place);
        Expr[] found = [Variable(3, 0), 0, Variable(3, 0), 0];
        for (int i = skip; i < length; i += skip)
        {
            var value = Variable(3, i);
            if (wanted >= 0)
            {
                (found[0], found[1]) = (Expr.Max(found[0], value), Expr.Select(Expr.Less(found[0], value), i, found[1]));
            }
            if (wanted <= 0)
            {
                (found[2], found[3]) = (Expr.Min(found[2], value), Expr.Select(Expr.Less(value, found[2]), i, found[3]));
            }
        }
        return found;
    }

    /// <summary>The time to the next reaction, then 1 for the reaction that takes place and 0 for the others.</summary>
    private Expr[] Gillespie()
    {
        List<Expr> running = [Expr.Zero];
        foreach (var rate in ReactionRates()) running.Add(running[^1] + lowering.Value(rate, Scope.Running, place));
        var total = running[^1];
        var wait = Expr.Select(Expr.Less(0, total), -Expr.Log(lowering.Uniform(Scope.Running)) / total, 0);
        var drawn = total * lowering.Uniform(Scope.Running);
        return [wait, .. running.Zip(running.Skip(1), (low, high) => Expr.LessOrEqual(low, drawn) * Expr.Less(drawn, high))];
    }

    /// <summary>Each is a name, or a run of names such as r{1-15}.</summary>
    private IEnumerable<Definition> ReactionRates()
    {
        foreach (var item in arguments.Skip(1))
        {
            if (item.Split('{', '-', '}') is not [var stem, var first, var last])
            {
                yield return NamedVariable(item);
                continue;
            }
            for (long j = LeadingNumber.Integer(first.Text); j <= LeadingNumber.Integer(last.Text); j++)
            {
                lowering.Spend(4, item);
                yield return NamedVariable(stem with { Text = $"{stem.Text}{j}" });
            }
        }
    }

    private Expr VectorElement(int i)
    {
        if (i >= 0 && i < count) return Variable(0, i);
        if (Ends(2) == 'p') return Variable(0, (i % count + count) % count);
        return Ends(i < 0 ? 2 : 3) == 'z' ? Expr.Zero : Variable(0, i < 0 ? -(i + 1) : 2 * count - i - 1);
    }

    private char Ends(int argument) => char.ToLowerInvariant(arguments[argument].Text[0]) switch
    {
        'e' => 'e',
        'p' => 'p',
        '0' or 'z' => 'z',
        _ => throw arguments[argument].Error("The ends of a network are even, periodic or 0."),
    };

    private int Size(int argument) =>
        LeadingNumber.Integer(arguments[argument].Text) is > 0 and <= XppLimits.ArrayLength and var size
        ? (int)size
        : throw arguments[argument].Error($"Expected a whole number from 1 to {XppLimits.ArrayLength:N0}, as in {Forms[kind]}.");

    private Expr Entry(int argument, long index)
    {
        var name = arguments[argument];
        var table = lowering.Table(Named(name, "a table", found => found.Kind == Kind.Table), name);
        if (index < table.Count) return table[(int)index];
        lowering.XppWarnings.Add(name, "short",
            $"The table '{name}' is too short for this network. XPPAUT reads past its end; here the rest is 0.");
        return Expr.Zero;
    }

    private Definition Function(int argument) =>
        Named(arguments[argument], "a function of two arguments", found => found.Arguments.Length == 2);

    private Expr Variable(int argument, int offset) =>
        Read(argument, offset, variable => lowering.Value(variable, Scope.Running, place));

    private Expr Read(int argument, int offset, Func<Definition, Expr> read) =>
        lowering.Indexing.Shift(NamedVariable(arguments[argument]), offset, Scope.Running, place, read);

    private Definition NamedVariable(Piece name) => Named(name, "a variable", found => found.IsVariable);

    private Definition Named(Piece name, string what, Func<Definition, bool> fits) =>
        declarations.Find(name.Text) is { } found && fits(found) ? found : throw name.Error($"'{name}' is not {what}.");
}
