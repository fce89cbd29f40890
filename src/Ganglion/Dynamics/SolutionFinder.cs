using Ganglion.Bifurcations;
using Ganglion.Compilation;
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
    private const double Escape = 1e9, StillGrowing = 1.25; // A run that escapes says nothing about usual sizes.
    private const double Outlying = 64; // A size so far above that of most runs is not the usual one.
    private const int MostSymmetries = 120, MostImages = 24; // All those of five like cells; and of a cycle's images, of four.
    private const double Generic = 0.6180339887; // A share of a range at which no two parameters are likely to be equal.
    private const double Tolerance = 1e-7; // Well below the closeness to which a cycle must repeat.
    private const double SamePeriod = 1e-4, SameCentre = 0.02; // Several starts usually reach the same cycle.
    private const double Push = 0.01; // Off an unstable equilibrium, in usual sizes.
    private const int StepsForSizes = 5_000, StepsForCycle = 40_000; // Sizes show long before a cycle has settled.
    private const int MostTurns = 300; // A step may pass many turns of an angle, so steps alone would not bound the work.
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
        execution.Progress?.Report(new JobProgress("Measuring the states", 0, null));
        judged = Compile(field.Model, field.Equations.Free, Tolerance);
        foreach (var position in positions) runs[Key(position)] = Trial(position, Initial(position), StepsForSizes);
        Ensemble.Run(Engine, runs.Values, execution);
        var sizes = BoundedSizes();
        sizes.Add(Array.ConvertAll(Initial(new double[field.Ranges.Length]), Math.Abs));
        double SizeOf(int state) =>
            field.Turns[state] > 0 ? field.Turns[state] / 2
            : sizes.Select(run => run[state]).Where(size => size > NoSize).Order().ToList() is [_, ..] seen
                ? Math.Min(seen[^1], Outlying * seen[seen.Count / 2])
            : 0;
        int[][] symmetries = SymmetriesOf(field);
        var scales =
            Enumerable.Range(0, field.Size).Select(i => Usual(symmetries.Select(image => image[i]).Append(i).Max(SizeOf)));
        Field = field with { Scales = [.. scales], Symmetries = symmetries };
    }

    /// <summary>The model, scaled.</summary>
    public VectorField Field { get; }

    public Engine Engine => judged.Engine;

    /// <summary>The positions at which no run of the last search for cycles came to rest or to a cycle.</summary>
    public List<double[]> Unsettled { get; private set; } = [];

    private long MostReturns => Field.Turns.Any(turn => turn > 0) ? MostTurns : long.MaxValue;

    /// <summary>
    /// A model whose whole state is judged. Its probes are the states, or the sines of angles, and then any others, whose ranges
    /// are exact.
    /// </summary>
    public static JudgedModel Compile(Model model, IReadOnlyList<string> varied, double tolerance, params Expr[] others)
    {
        var angles = Angles.Of(Equations.Of(model, varied), others);
        Expr[] states = [.. model.StateNames.Select(name => angles.TryGetValue(name, out double turn)
            ? Expr.Call(MathFunction.Sin, Math.Tau / turn * Expr.Symbol(name))
            : Expr.Symbol(name))];
        var solver = new SolverSettings { Tolerance = tolerance, StepLimit = MostSteps };
        var options = new EngineOptions { Solver = solver, Varied = varied, Probes = [.. states, .. others] };
        return new(model, others.Length > 0 ? options with { Ranges = RangeDetail.InsideSteps } : options, states);
    }

    /// <summary>The scaled equilibria at some scaled values of the parameters.</summary>
    public List<double[]> Equilibria(double[] position)
    {
        List<double[]> hints = [Field.Scaled(Initial(position))];
        if (runs.TryGetValue(Key(position), out var run)) hints.Add(Field.Scaled(run.Outcome.State));
        return new EquilibriumSearch(Field.At(position), execution.Cancellation).Run(hints);
    }

    /// <summary>
    /// The cycles reached from the initial state, from beside unstable equilibria, from random states and from any given ones,
    /// with their images under the model's symmetries.
    /// </summary>
    public List<(double[] Position, SimulatedCycle Cycle)> Cycles(
        IEnumerable<(double[] Position, List<double[]> Equilibria)> places,
        List<(double[] Position, double[] State)>? given = null)
    {
        var starts =
            places.SelectMany(place => Starts(place.Position, place.Equilibria).Select(state => (place.Position, State: state)));
        var trials = (given ?? []).Concat(starts)
            .Select(start => (start.Position, Run: Trial(start.Position, start.State, StepsForCycle))).ToList();
        Ensemble.Run(Engine, trials.Select((trial, i) =>
        {
            execution.Progress?.Report(new JobProgress("Looking for cycles", i, trials.Count));
            return trial.Run;
        }), execution);
        Unsettled = [.. trials.Where(trial => trial.Run.Verdict is not null).GroupBy(trial => Key(trial.Position))
            .Where(group => !group.Any(trial => trial.Run.Verdict!.IsRegular)).Select(group => group.First().Position)];
        var cycles = trials.Where(trial => trial.Run.Cycle is not null).Select(trial => (trial.Position, Cycle: trial.Run.Cycle!))
            .ToList();
        return
        [
            .. cycles.Where((one, i) => i < given?.Count
                || !cycles.Take(i).Any(other => other.Position.SequenceEqual(one.Position) && AreAlike(other.Cycle, one.Cycle)))
                .SelectMany(one => Field.Symmetries.Take(MostImages)
                    .Select(image => one.Cycle with { State = Array.ConvertAll(image, i => one.Cycle.State[i]) })
                    .Prepend(one.Cycle).Select(cycle => (one.Position, cycle))),
        ];
    }

    /// <summary>Those that hold over the whole range. Every state counts as a cell, since an .ode file need name none.</summary>
    private static int[][] SymmetriesOf(VectorField field)
    {
        var model = field.Ranges.Index().Aggregate(
            field.Model, (set, range) => set.With(range.Item.Parameter, range.Item.ValueAt(Generic / (1 + range.Index))));
        var generators =
            Symmetry.Of(model with { Cells = [.. model.StateNames.Select(name => new Cell(name, Expr.Symbol(name)))] });
        List<int[]> group = [[.. Enumerable.Range(0, field.Size)]];
        for (int next = 0; next < group.Count && group.Count < MostSymmetries; next++)
        {
            foreach (int[] product in generators.Select(each => Array.ConvertAll(group[next], i => each.States[i])))
            {
                if (!group.Exists(known => known.SequenceEqual(product))) group.Add(product);
            }
        }
        return [.. group.Skip(1)];
    }

    /// <summary>
    /// The sizes of the states in the runs that do not escape. One with no verdict must stop growing, if it goes on.
    /// </summary>
    private List<double[]> BoundedSizes()
    {
        bool IsFinite(AttractorTrial run) => run.Outcome.Status != OutcomeStatus.Failed && run.Sizes.Max() < Escape;
        var finite = runs.Values.Where(IsFinite).ToList();
        var sequels = finite.Where(run => run.Verdict?.IsRegular != true).ToDictionary(run => run, run =>
            new AttractorTrial(judged, run.Parameters, run.Outcome.State,
                new JudgeOptions { Pushes = false, MostSteps = StepsForSizes, MostReturns = MostReturns }));
        Ensemble.Run(Engine, sequels.Values, execution);
        bool Grows(AttractorTrial run, AttractorTrial sequel) => !IsFinite(sequel) || (sequel.Verdict?.IsRegular != true
            && sequel.Sizes.Where((size, i) => Field.Turns[i] == 0 && size > StillGrowing * run.Sizes[i]).Any());
        return [.. finite.Where(run => !sequels.TryGetValue(run, out var sequel) || !Grows(run, sequel))
            .Select(run => run.Sizes)];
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
            MostReturns = MostReturns,
            FirstCheckpoint = Field.At(position).ShortTime(Field.Scaled(start)),
        });
}
