using Ganglion.Expressions;

namespace Ganglion.Models;

/// <summary>A permutation of a model's cells, with their states, that leaves its equations unchanged.</summary>
/// <param name="States">Where each state goes.</param>
/// <param name="Cells">Where each cell goes.</param>
internal sealed record Symmetry(int[] States, int[] Cells)
{
    /// <summary>Symmetries from which all others follow by repetition. In a very large model some may be left out.</summary>
    public static Symmetry[] Of(Model model) => model.Cells.Length < 2 ? [] : new Search(model).Generators();

    public double[] Apply(double[] state)
    {
        var image = new double[state.Length];
        for (int i = 0; i < image.Length; i++) image[States[i]] = state[i];
        return image;
    }

    /// <summary>
    /// Gives each state a colour, and recolours it by its equation, evaluated on the colours in wrapping integers. That
    /// arithmetic is exact and ignores the order of sums and products. Singling out a state, and then its image, tells the rest
    /// apart.
    /// </summary>
    private sealed class Search
    {
        private const long MostOperations = 20_000_000;

        private readonly Model model;
        private readonly Func<Expr, Expr> bind;
        private readonly List<Expr> nodes;
        private readonly Dictionary<string, int> rows;
        private readonly int[] order;
        private long operations;

        public Search(Model model)
        {
            (this.model, bind) = (model, ParameterBinding.Of(model, []));
            nodes = Graph.Nodes(model.States.Select(state => state.Rate).Concat(model.Cells.Select(cell => cell.Voltage))
                .Concat(model.Events.SelectMany(each => each.Resets.Select(reset => reset.Value).Append(each.Condition)))
                .Select(bind));
            rows = model.StateNames.Index().ToDictionary(state => state.Item, state => state.Index);
            var signals = Graph.Symbols(model.Cells.Select(cell => bind(cell.Voltage)));
            order = [.. Enumerable.Range(0, rows.Count).OrderBy(state => !signals.Contains(model.StateNames[state]))];
        }

        public Symmetry[] Generators()
        {
            var found = new List<Symmetry>();
            for (var colours = Refine(new ulong[rows.Count]); Shared(colours) is { } state; colours = Singling(colours, state))
            {
                var (fixing, reached, level) = (Singling(colours, state), new HashSet<int> { state }, new List<Symmetry>());
                foreach (int image in order.Where(other => colours[other] == colours[state] && !reached.Contains(other)))
                {
                    if (Match(fixing, Singling(colours, image)) is not { } symmetry) continue;
                    level.Add(symmetry);
                    for (int before = 0; before < reached.Count;)
                    {
                        before = reached.Count;
                        reached.UnionWith([.. level.SelectMany(each => reached.Select(from => each.States[from]))]);
                    }
                }
                found.AddRange(level);
                if (operations > MostOperations) break;
            }
            return [.. found.Where(each => each.Cells.Index().Any(cell => cell.Index != cell.Item))];
        }

        /// <summary>The finaliser of SplitMix64 (Steele, Lea and Flood 2014).</summary>
        private static ulong Mix(ulong a, ulong b = 0)
        {
            ulong z = (a + 1) * 0x9E3779B97F4A7C15 + b;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }

        private static ulong Mix(string name) => name.Aggregate(0UL, (sum, letter) => Mix(sum, letter));

        private static ulong Mix(double value) => (value < 0 ? ulong.MaxValue : 1)
            * (Mix(BitConverter.DoubleToUInt64Bits(Math.Abs(value))) | 1);

        private int? Shared(ulong[] colours)
        {
            var counts = colours.CountBy(colour => colour).ToDictionary();
            return order.Cast<int?>().FirstOrDefault(state => counts[colours[state!.Value]] > 1);
        }

        private ulong[] Singling(ulong[] colours, int state) =>
            Refine([.. colours.Select((colour, i) => i == state ? Mix(colour, 1) : colour)]);

        private Symmetry? Match(ulong[] from, ulong[] to)
        {
            if (operations > MostOperations || !from.Order().SequenceEqual(to.Order())) return null;
            if (Shared(from) is { } state)
            {
                var singled = Singling(from, state);
                return order.Where(image => to[image] == from[state]).OrderBy(image => image != state)
                    .Select(image => Match(singled, Singling(to, image))).FirstOrDefault(found => found is not null);
            }
            var (before, after) = (Voltages(from), Voltages(to));
            int[] cells = Array.ConvertAll(before, voltage => Array.IndexOf(after, voltage));
            return cells.Contains(-1) || cells.Distinct().Count() < cells.Length
                ? null
                : new(Array.ConvertAll(from, colour => Array.IndexOf(to, colour)), cells);
        }

        private ulong[] Voltages(ulong[] colours)
        {
            var values = Evaluate(colours);
            return [.. model.Cells.Select(cell => values[bind(cell.Voltage)])];
        }

        /// <summary>Recolours until a round tells no more states apart.</summary>
        private ulong[] Refine(ulong[] colours)
        {
            for (int kinds = 0; colours.Distinct().Count() is var now && now > kinds; kinds = now)
            {
                var values = Evaluate(colours);
                ulong[] effects = [.. model.States.Select(state => values[bind(state.Rate)])];
                foreach (var each in model.Events)
                {
                    ulong condition = Mix(values[bind(each.Condition)], (ulong)each.Direction);
                    foreach (var (name, value) in each.Resets) effects[rows[name]] += Mix(condition, values[bind(value)]);
                }
                colours = [.. colours.Zip(effects, Mix)];
            }
            return colours;
        }

        private Dictionary<Expr, ulong> Evaluate(ulong[] colours)
        {
            operations += nodes.Count;
            var values = new Dictionary<Expr, ulong>(nodes.Count);
            foreach (var node in nodes)
            {
                ulong a = node.Operands.Length > 0 ? values[node[0]] : 0, b = node.Operands.Length > 1 ? values[node[1]] : 0;
                values[node] = node.Operation switch
                {
                    Operation.Constant => Mix(node.Value),
                    Operation.Symbol => Symbol(node.Name),
                    Operation.Add => a + b,
                    Operation.Subtract => a - b,
                    Operation.Negate => 0 - a,
                    Operation.Multiply => a * b,
                    Operation.Divide => a * (Mix(b) | 1),
                    Operation.Min or Operation.Max => Mix(Mix(a) + Mix(b), (ulong)node.Operation),
                    Operation.Select => Mix(Mix(a, b), values[node[2]]),
                    _ => Mix(Mix(a, b), node.Function is { } called ? Mix(called.Name) : (ulong)node.Operation),
                };
            }
            return values;

            ulong Symbol(string name) => rows.TryGetValue(name, out int row) ? Mix(colours[row])
                : model.Delays.FirstOrDefault(delay => delay.Name == name) is { } delay
                    && bind(delay.Lag) is { IsConstant: true } lag
                    ? Mix(colours[rows[delay.State]], Mix(lag.Value))
                    : Mix(name);
        }
    }
}
