using System.Numerics;
using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Solvers;

namespace Ganglion.Bifurcations;

/// <summary>Solves for the first cycle of a branch: from a simulation, from a Hopf point, or beside another branch.</summary>
/// <param name="field">The equations, with one free parameter.</param>
/// <param name="tolerance">The relative error allowed on an orbit.</param>
internal sealed class CycleStarts(VectorField field, double tolerance)
{
    public const double FirstRadius = 2e-3; // Of the first cycle at a Hopf point: small enough to be an ellipse.
    public const double NearHopf = 0.01; // A small cycle lies this near its Hopf point.
    private const int MostStatesOfCell = 16; // Collocation costs as the cube of the states.
    private const int FewestStatesOfBursters = 6, StepsOfBurst = 300; // Bursters' spikes slide past each other, and any mesh.
    private const int IterationsFromGuess = 12; // An ellipse, or a step aside from a branch point, is a poor guess.
    private const double Closed = 1e-4; // In amplitudes. An orbit that comes back so nearly within its period runs again.
    private const double Neutral = 1e-5; // An exponent of an orbit that is only sampled is not known any better.
    private const double SideStep = 4e-3; // Far enough from a branch point not to fall back on the old branch.
    private const double GrowthPerSegment = 3; // The logarithm of what a displacement may gain.

    // A weakly attracting cycle is nearly singular, so a full step could overshoot to the equilibrium within it.
    private static readonly Newton Damped = new(Tolerance: 1e-7, MostIterations: 14) { LongestStep = 0.1 };

    /// <summary>Whether cycles are solved by shooting, whatever they look like.</summary>
    public bool PrefersShooting { get; } = !field.IsSmooth || field.Size > MostStatesOfCell || field.Turns.Any(turn => turn > 0)
        || (field.Size >= FewestStatesOfBursters + 2 && field.Model.Cells.Length > 1);

    /// <summary>The discretisations of a simulated cycle at a mark, the more suitable first.</summary>
    public IEnumerable<(CycleFamily Family, double[] Point)> Guesses(
        double mark, SimulatedCycle cycle, bool shootsFirst, Engine engine, Execution execution)
    {
        shootsFirst |= PrefersShooting || (field.Size >= FewestStatesOfBursters && cycle.Steps > StepsOfBurst);
        double[] start = [.. field.Scaled(cycle.State), Math.Log(cycle.Period), mark];
        if (shootsFirst && ShootingFamily.Through(field, tolerance, start) is { } first) yield return first;
        if (field.IsSmooth && field.Size is > 1 and <= CollocationFamily.MostStates && field.Turns.All(turn => turn == 0))
        {
            var sampled = OrbitFit.Sample(field.At([mark]), engine, cycle, tolerance, execution.Cancellation);
            double[] point = [.. sampled.Point, mark];
            yield return (new CollocationFamily(new Orbit(field, sampled.Mesh, point), tolerance), point);
        }
        if (!shootsFirst && ShootingFamily.Through(field, tolerance, start) is { } last) yield return last;
    }

    /// <summary>Whether a displacement across the flow neither grows nor decays, so that the orbit is not isolated.</summary>
    public static bool IsNeutral(Complex[] exponents, double noise = Neutral) => exponents.Any(value => value.Magnitude < noise);

    /// <summary>Newton's method with the parameter held. Null if it fails, or finds a different orbit.</summary>
    public static CurvePoint? Solve(CycleFamily family, double[] guess)
    {
        double[] along = Dense.Unit(guess.Length, guess.Length - 1);
        double amplitude = family.OrbitAt(guess).Amplitude;
        var result = family.Solve(Damped, guess, along);
        var point = result.HasConverged ? CurveFollower.Correct(family, result.Point, along) : null;
        return point is not null && family.OrbitAt(point.Values).Amplitude > amplitude / 2 ? point : null;
    }

    /// <summary>How many times an orbit goes round within its period.</summary>
    public static int Rounds(Orbit orbit) => Enumerable.Range(2, orbit.Mesh.Intervals / 2).LastOrDefault(
        rounds => orbit.Field.Distance(orbit.Node(0), orbit.At(1.0 / rounds)) < Closed && Repeats(orbit, rounds), 1);

    /// <summary>Whether an orbit is a shorter one, run a number of times.</summary>
    public static bool Repeats(Orbit orbit, int rounds) =>
        Dense.LargestSize(orbit.Mismatch(1.0 / rounds)) is < Closed and var mismatch && mismatch < Closed * orbit.Amplitude;

    /// <summary>The first of several rounds of an orbit, at a value of the parameter.</summary>
    public (CycleFamily Family, double[] Point)? OneRound(CycleFamily family, Orbit orbit, int rounds, double parameter)
    {
        double period = Math.Log(orbit.Period / rounds);
        if (family is ShootingFamily) return ShootingFamily.Through(field, tolerance, [.. orbit.Node(0), period, parameter]);
        var mesh = orbit.Mesh.First(1.0 / rounds);
        double[] point =
            [.. Enumerable.Range(0, mesh.Nodes).SelectMany(node => orbit.At(mesh.PhaseOf(node) / rounds)), period, parameter];
        return (new CollocationFamily(new Orbit(field, mesh, point), tolerance), point);
    }

    /// <summary>A small cycle beside a Hopf point, heading away from it.</summary>
    public CurvePoint? Beside(HopfPoint hopf, double fastestGrowth) => new[] { 1, 0.1, 0.01 }.Select(share =>
    {
        var (orbit, growth) = hopf.Ellipse(share * FirstRadius);
        (CycleFamily family, Func<double[], double[]> carry) = PrefersShooting
            ? ShootingFamily.Around(orbit, tolerance, fastestGrowth * orbit.Period / GrowthPerSegment)
            : ((CycleFamily, Func<double[], double[]>))(new CollocationFamily(orbit, tolerance), vector => vector);
        var start = CurveFollower.Correct(family, carry(orbit.Point), carry(growth), IterationsFromGuess);
        return Math.Abs(start?.Values[^1] - orbit.Point[^1] ?? 1) < NearHopf ? start : null;
    }).FirstOrDefault(start => start is not null);

    /// <summary>
    /// The first cycles of the branches that leave a period doubling or a branch point; null for one not solved.
    /// </summary>
    public IEnumerable<CurvePoint?> Beside(SpecialPoint crossing)
    {
        var (family, point, direction) = (CycleFamily.Of(crossing.Point), crossing.Point.Values, crossing.Direction);
        bool doubles = crossing.Kind == BifurcationKind.PeriodDoubling;
        if (doubles)
        {
            (family, point, var carry) = family.Doubled(point);
            direction = family.Normalised(carry(direction));
        }
        double[]? Mode(int seed) => family.Response(
            point, family.NormalTo(direction), [.. Enumerable.Range(1, field.Size).Select(i => Math.Cos(seed * i * i + seed))]);
        double[]?[] modes = [Mode(1)];
        if (crossing.Count > 1 && modes[0] is { } one && Mode(2) is { } other)
        {
            Complex[] States(double[] mode) => [.. mode[..family.PeriodIndex].Select(value => (Complex)value)];
            var singled = SymmetricModes.Of(field, point[..family.PeriodIndex], States(one), States(other), isReal: true);
            modes = singled.Count == 0
                ? [one, other]
                : [.. singled.Select(double[] (mode) => [.. mode.Select(x => x.Real), 0, 0])];
        }

        // The two sides of a doubling are one orbit, half a period apart.
        double step = Math.Min(SideStep, family.OrbitAt(point).Amplitude / 10);
        return modes.SelectMany(mode => (doubles ? [1] : new[] { 1, -1 }).Select(sign => Aside(mode?.Times(sign))));

        CurvePoint? Aside(double[]? mode)
        {
            if (mode is null) return null;
            mode = family.Normalised(mode);
            return new[] { 1, 0.1 }.Select(share =>
                CurveFollower.Correct(family, point.Plus(share * step, mode), mode, IterationsFromGuess))
                .FirstOrDefault(start => start is not null && family.Length(start.Values.Plus(-1, point)) < 10 * SideStep
                    && !Repeats(family.OrbitAt(start.Values), rounds: 2));
        }
    }
}
