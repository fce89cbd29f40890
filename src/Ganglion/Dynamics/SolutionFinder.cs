using Ganglion.Bifurcations;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;
using Ganglion.Statistics;

namespace Ganglion.Dynamics;

/// <summary>A first look at a model, by simulation: each state's usual size, and solutions to start branches from.</summary>
internal sealed class SolutionFinder
{
    public const double NoSize = 1e-9; // A state that stays below this is zero, and has no scale of its own.
    private const double Escape = 1e9; // A run that escapes says nothing about usual sizes.
    private const double Tolerance = 1e-7; // Well below the closeness to which a cycle must repeat.
    private const double SamePeriod = 1e-4, SameCentre = 0.02; // Several starts usually reach the same cycle.
    private const double Push = 0.01; // Off an unstable equilibrium, in usual sizes.
    private const int StepsForSizes = 5_000, StepsForCycle = 40_000; // Sizes show long before a cycle has settled.
    private const int MostSteps = 10_000_000; // Of any one run on its engine: some seconds.
    private const int RandomStarts = 4, MostRepellers = 3;

    private readonly Execution execution;
    private readonly JudgedModel judged;
    private readonly Dictionary<string, AttractorTrial> runs = [];

    /// <param name="field">The model, not yet scaled.</param>
    /// <param name="positions">Scaled values of all the parameters, at each of which it runs from its initial state.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public SolutionFinder(VectorField field, IEnumerable<double[]> positions, Execution execution)
    {
        (Field, this.execution) = (field, execution);
        judged = Compile(field.Model, field.Equations.Free, Tolerance);
        foreach (var position in positions) runs[Key(position)] = Trial(position, Initial(position), StepsForSizes);
        Ensemble.Run(Engine, runs.Values, execution);
        var bounded = runs.Values.Where(run => run.Outcome.Status != OutcomeStatus.Failed && run.Sizes.Max() < Escape)
            .Select(run => run.Sizes).ToList();
        bounded.Add(Array.ConvertAll(Initial(new double[field.Ranges.Length]), Math.Abs));
        Field = field with { Scales = [.. Enumerable.Range(0, field.Size).Select(i => Usual(bounded.Max(sizes => sizes[i])))] };
    }

    /// <summary>The model, scaled.</summary>
    public VectorField Field { get; }

    public Engine Engine => judged.Engine;

    /// <summary>A model whose whole state is judged. Its probes are the states and then any others.</summary>
    public static JudgedModel Compile(Model model, IReadOnlyList<string> varied, double tolerance, params Expr[] others)
    {
        Expr[] states = [.. model.StateNames.Select(Expr.Symbol)];
        var solver = new SolverSettings { Tolerance = tolerance, StepLimit = MostSteps };
        return new(model, new EngineOptions { Solver = solver, Varied = varied, Probes = [.. states, .. others] }, states);
    }

    /// <summary>The scaled equilibria at some scaled values of the parameters.</summary>
    public List<double[]> Equilibria(double[] position)
    {
        List<double[]> hints = [Field.Scaled(Initial(position))];
        if (runs.TryGetValue(Key(position), out var run)) hints.Add(Field.Scaled(run.Outcome.State));
        return new EquilibriumSearch(Field.At(position), execution.Cancellation).Run(hints);
    }

    /// <summary>The cycles reached from the initial state, from beside unstable equilibria, and from random states.</summary>
    public List<(double[] Position, SimulatedCycle Cycle)> Cycles(
        IEnumerable<(double[] Position, List<double[]> Equilibria)> places)
    {
        var trials = places.SelectMany(place => Starts(place.Position, place.Equilibria)
            .Select(start => (place.Position, Run: Trial(place.Position, start, StepsForCycle)))).ToList();
        Ensemble.Run(Engine, trials.Select(trial => trial.Run), execution);
        var cycles = trials.Where(trial => trial.Run.Cycle is not null).Select(trial => (trial.Position, Cycle: trial.Run.Cycle!))
            .ToList();
        return
        [
            .. cycles.Where((one, i) =>
                !cycles.Take(i).Any(other => other.Position == one.Position && AreAlike(other.Cycle, one.Cycle))),
        ];
    }

    // Powers of two scale without rounding.
    private static double Usual(double size) => size > NoSize ? Math.ScaleB(1, (int)Math.Round(Math.Log2(size))) : 1;

    private bool AreAlike(SimulatedCycle a, SimulatedCycle b) => Math.Abs(a.Period / b.Period - 1) < SamePeriod
        && Dense.LargestSize(Field.Scaled(a.Centre.Plus(-1, b.Centre))) < SameCentre;

    private static string Key(double[] position) => string.Join(' ', position);

    private List<double[]> Starts(double[] position, List<double[]> equilibria)
    {
        var random = new RandomStream(seed: 2);
        double[] initial = Initial(position);
        var repellers = equilibria.Where(state => Field.At(position).Eigenvalues(state)[0].Real > 0).Take(MostRepellers);
        List<double[]> starts = [initial];
        starts.AddRange(repellers.Select(state => Moved([.. Field.Unscaled(state)], Push, _ => true)));

        // Gates stay where they are, since outside their range a model may mean nothing.
        for (int i = 0; i < RandomStarts; i++)
        {
            starts.Add(Moved(initial, i % 2 == 0 ? 1 : 2, state => !Field.Gates.Contains(state)));
        }
        return starts;

        double[] Moved(double[] state, double reach, Func<int, bool> moves) =>
            [.. state.Select((value, i) => moves(i) ? value + reach * Field.Scales[i] * random.Uniform(-1, 1) : value)];
    }

    private double[] Initial(double[] position) => Field.Equations.InitialState(Field.Parameters(position));

    /// <summary>An unstable cycle is as good a start for a branch, whose multipliers judge it, so none is pushed.</summary>
    private AttractorTrial Trial(double[] position, double[] start, long mostSteps) =>
        new(judged, Field.Parameters(position), start, new JudgeOptions
        {
            Pushes = false,
            MostSteps = mostSteps,
            FirstCheckpoint = Field.At(position).ShortTime(Field.Scaled(start)),
        });
}
