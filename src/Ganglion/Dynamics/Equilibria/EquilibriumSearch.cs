using Ganglion.Bifurcations;
using Ganglion.Statistics;

namespace Ganglion.Dynamics;

/// <summary>
/// Looks for all the equilibria of a field whose parameters are held: by Newton's method from many starts, and then along the
/// curves on which all rates but one vanish. A neuron's steady current-voltage curve is one, and passes through them all.
/// </summary>
internal sealed class EquilibriumSearch(VectorField field, CancellationToken cancellation)
{
    public const int MostEquilibria = 250;
    public const double Far = 1e6; // In usual sizes of a state. What lies beyond counts as infinite.
    public const double Same = 1e-6; // Two equilibria nearer than this are one.
    private const double Converged = 1e-11, Degenerate = Same / 10; // At a fold convergence is only linear, so less must do.
    private const double FullEffortStates = 16; // A solve costs as the cube of the states, so larger models get fewer.
    private const double UsualRadius = 1.3, WideRadius = 4, WidestRadius = 30; // Of random starts; a few look far afield.
    private const double FirstStep = 1e-3, LongestStep = 0.04, Turn = 0.2; // Coarse, since only a change of sign is sought.
    private const double CurveReach = 3; // In usual sizes. Beyond, currents are linear and have no more zeros.
    private const int StartsPerState = 40, MostStartStates = 6, FewestStarts = 6; // Gates follow the rest, and need no starts.
    private const int StartsTogether = 5; // Between zero and the initial state.
    private const int MostIterations = 60, MostCurves = 60, StepsAlongCurve = 300;

    private static readonly Newton Damped = new(Converged, MostIterations) { LongestStep = 1, ShortensOnReversal = true };

    private readonly List<double[]> found = [];
    private readonly int[] leading = [.. Enumerable.Range(0, field.Size).Except(field.Gates).DefaultIfEmpty(0)];
    private readonly double share = Math.Min(1, Math.Pow(FullEffortStates / field.Size, 2));

    /// <summary>The equilibrium that Newton's method reaches from a scaled state, if any.</summary>
    public static double[]? Solve(VectorField field, double[] state)
    {
        var result = Damped.Solve(state, Linearise, (point, step) => Distance(point, point.Plus(1, step)));
        return result.Error < Degenerate ? result.Point : null;

        Linearisation? Linearise(double[] point)
        {
            if (!(Dense.LargestSize(point) < Far)) return null;
            var (rates, jacobian) = field.Evaluate(point);
            return Dense.LargestSize(rates) == 0 ? new(rates, []) : Linearisation.Of(rates, jacobian, []);
        }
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

        // In a large network a random start leaves some cell in trouble, so all the cells are also moved together.
        for (int i = 0; i < StartsTogether && share < 1; i++) Try(Relaxed(hints[0].Times((double)i / StartsTogether)));
        var random = new RandomStream(seed: 1);
        int starts = (int)Math.Max(FewestStarts, share * StartsPerState * Math.Min(leading.Length, MostStartStates));
        for (int i = 0; i < starts; i++)
        {
            double radius = i % 10 == 9 ? WidestRadius : i % 5 == 2 ? WideRadius : UsualRadius;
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
        if (found.Find(known => field.Distance(known, state) < Same) is { } same) return same;
        found.Add(field.Wrapped(state));
        return found[^1];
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
        int curves = (int)(share * MostCurves);
        for (int next = found.Count == 0 ? -1 : 0; next < found.Count; next++)
        {
            foreach (int state in leading.Where(state => next < 0 || !met.Contains((found[next], state))))
            {
                if (curves-- <= 0) return;
                double[] near = next < 0 ? hint : found[next], axis = Dense.Unit(field.Size, state);
                var start = CurveFollower.Correct(new SteadyCurve(field, state, near), near, axis, MostIterations);
                if (start is null) continue;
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
        var follower = new CurveFollower(start, FirstStep, Turn);
        double Rate(CurvePoint point) => field.Evaluate(point.Values).Rates[state];
        for (int step = 0; step < StepsAlongCurve && Math.Abs(follower.Current.Values[state]) < CurveReach; step++)
        {
            if (!follower.Advance(LongestStep)) break;
            var (from, to) = (follower.Previous, follower.Current);
            if (Rate(from) * Rate(to) < 0) yield return CurveFollower.Locate(from, to, Rate).Values;
        }
    }

    /// <summary>The states at which all rates but one vanish.</summary>
    private sealed class SteadyCurve(VectorField field, int free, double[] near) : Manifold
    {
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
