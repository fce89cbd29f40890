using Ganglion.Bifurcations;
using Ganglion.Statistics;

namespace Ganglion.Dynamics;

/// <summary>
/// Looks for all the equilibria of a field whose parameters are held: by Newton's method from many starts, and then along the
/// curves on which all rates but one vanish. For a neuron that is the steady current-voltage curve, which passes through them
/// all.
/// </summary>
internal sealed class EquilibriumSearch(VectorField field, CancellationToken cancellation)
{
    public const int MostEquilibria = 250;

    /// <summary>In usual sizes of a state. What lies beyond counts as infinite.</summary>
    public const double Far = 1e6;
    private const double Same = 1e-6;
    private const int MostIterations = 60;
    private const int StepsAlongCurve = 300;

    private readonly List<double[]> found = [];
    private readonly int[] leading = [.. Enumerable.Range(0, field.Size).Except(field.Gates).DefaultIfEmpty(0)];

    /// <summary>The cost of a solve grows as the cube of the states, so a large model gets fewer of them.</summary>
    private readonly double share = Math.Min(1, Math.Pow(16.0 / field.Size, 2));

    /// <summary>The equilibrium that Newton's method reaches from a scaled state, if any.</summary>
    public static double[]? Solve(VectorField field, double[] state)
    {
        double reach = 0.5, size = double.NaN;
        double[] last = new double[state.Length];
        for (int iteration = 0; iteration < MostIterations && Dense.LargestSize(state) < Far; iteration++)
        {
            var (rates, jacobian) = field.Evaluate(state);
            if (Dense.LargestSize(rates) == 0) return state;
            if (Linearisation.Of(rates, jacobian, []) is not { Correction: var step }) return null;
            size = Distance(state, state.Plus(1, step));
            if (size < 1e-11) return state.Plus(1, step);

            // Steps are cut short, and more so after each reversal, so that they cannot leap to and fro over a steep sigmoid.
            reach = Dense.Dot(step, last) < 0 ? reach / 2 : Math.Min(1, reach * 1.2);
            (state, last) = (state.Plus(Math.Min(1, reach / size), step), step);
        }
        return size < Same / 10 ? state : null;
    }

    /// <summary>The largest difference in a state, relative to its size where that is above the usual.</summary>
    public static double Distance(double[] a, double[] b)
    {
        double distance = 0;
        for (int i = 0; i < a.Length; i++) distance = Math.Max(distance, Math.Abs(a[i] - b[i]) / Math.Max(1, Math.Abs(a[i])));
        return distance;
    }

    /// <summary>The equilibria, scaled, in order of their first state.</summary>
    /// <param name="hints">States that trajectories have visited.</param>
    public List<double[]> Run(IReadOnlyList<double[]> hints)
    {
        foreach (var hint in hints) Try(hint);
        var random = new RandomStream(seed: 1);
        int starts = (int)Math.Max(6, share * 40 * Math.Min(leading.Length, 6));
        for (int i = 0; i < starts; i++)
        {
            double radius = i % 10 == 9 ? 30 : i % 5 == 2 ? 4 : 1.3;
            var start = new double[field.Size];
            for (int k = 0; k < start.Length; k++) start[k] = random.Uniform(-radius, radius);
            Try(i % 4 == 3 ? start : Relaxed(start));
        }
        Explore(Relaxed([.. hints[0]]));
        return [.. found.OrderBy(state => state[0])];
    }

    private double[]? Try(double[] start)
    {
        cancellation.ThrowIfCancellationRequested();
        if (found.Count >= MostEquilibria || Solve(field, start) is not { } state) return null;
        if (found.Find(known => Distance(known, state) < Same) is { } same) return same;
        found.Add(state);
        return state;
    }

    /// <summary>Puts each gate at its steady state. Several passes serve gates that read other gates.</summary>
    private double[] Relaxed(double[] state)
    {
        for (int pass = 0; pass < 3; pass++)
        {
            var (rates, jacobian) = field.Evaluate(state);
            foreach (int gate in field.Gates.Except(leading))
            {
                double steady = state[gate] - rates[gate] / jacobian[gate * field.Columns + gate];
                if (double.IsFinite(steady)) state[gate] = steady;
            }
        }
        return state;
    }

    private void Explore(double[] hint)
    {
        var met = new HashSet<(double[] Equilibrium, int State)>();
        int curves = (int)(share * 60);
        for (int next = found.Count == 0 ? -1 : 0; next < found.Count; next++)
        {
            foreach (int state in leading.Where(state => next < 0 || !met.Contains((found[next], state))))
            {
                if (curves-- <= 0) return;
                var curve = new SteadyCurve(field, state, next < 0 ? hint : found[next]);
                if (CurveFollower.Correct(curve, curve.Near, Dense.Unit(field.Size, state), MostIterations) is not { } start)
                {
                    continue;
                }
                foreach (var zero in Zeros(start, state).Concat(Zeros(start.Reversed(), state)))
                {
                    if (Try(zero) is { } equilibrium) met.Add((equilibrium, state));
                }
            }
        }
    }

    /// <summary>Points near which the one remaining rate vanishes along a curve.</summary>
    private IEnumerable<double[]> Zeros(CurvePoint start, int state)
    {
        var follower = new CurveFollower(start, firstStep: 1e-3, turn: 0.2);
        double Rate(CurvePoint point) => field.Evaluate(point.Values).Rates[state];
        for (int step = 0; step < StepsAlongCurve && Math.Abs(follower.Current.Values[state]) < 3
            && follower.Advance(0.04); step++)
        {
            var (from, to) = (follower.Previous, follower.Current);
            if (Rate(from) * Rate(to) < 0) yield return CurveFollower.Locate(from, to, Rate).Values;
        }
    }

    /// <summary>The states at which all rates but one vanish.</summary>
    private sealed class SteadyCurve(VectorField field, int free, double[] near) : Manifold
    {
        public double[] Near => near;

        public override double[] Weights { get; } = Array.ConvertAll(near, WeightOf);

        public override Linearisation? Linearise(double[] point, double[][] normals)
        {
            var (rates, jacobian) = field.Evaluate(point);
            int row = free * field.Size;
            return Linearisation.Of(
                [.. rates[..free], .. rates[(free + 1)..]], [.. jacobian[..row], .. jacobian[(row + field.Size)..]], normals);
        }

        public override CurvePoint Adapt(CurvePoint point)
        {
            var curve = new SteadyCurve(field, free, point.Values);
            return new CurvePoint(curve, point.Values, curve.Normalised(point.Tangent));
        }
    }
}
