using Ganglion.Bifurcations;
using Ganglion.Dynamics;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Xpp;

namespace Ganglion.Checks.Dynamics;

/// <summary>Verdicts on other people's files, against a far longer run and against the other analyses.</summary>
public class AgreementChecks
{
    /// <summary>A file that settles within this share of the usual work can afford a run a hundred times longer.</summary>
    private const double Cheap = 0.003;

    /// <summary>A sample of the others is given more, and must then have a verdict or say that it has none.</summary>
    private const double Costly = 0.03;

    private const int CostlySampled = 8, ComparedAcrossVerbs = 10;

    /// <summary>These seem to settle long before they do.</summary>
    private static readonly string[] Deceptive = ["bp_simple_100min.ode", "3p.ode", "booth_bose.ode"];

    private static readonly Lazy<List<(string Name, Model Model, Measurement Brief)>> Files = new(() =>
    [
        .. File.ReadLines(Paths.Shared("xpp", "SOURCES.tsv")).Skip(1).Select(line => Paths.Shared("xpp", line.Split('\t')[0]))
            .Concat(Directory.GetFiles(Paths.Shared("circuits"), "*.toml").Order())
            .Select(path => (Name: Path.GetFileName(path), Model: Load(path))).Where(file => file.Model is not null)
            .AsParallel().AsOrdered().Select(file => (file.Name, file.Model, Measure(file.Model, new() { Effort = Cheap }))),
    ]);

    /// <summary>Set GANGLION_ALL_FILES to take every file and not a sample, which needs some minutes.</summary>
    private static bool TakesAll => Environment.GetEnvironmentVariable("GANGLION_ALL_FILES") is not null;

    [Fact]
    public void A_settled_verdict_agrees_with_a_run_a_hundred_times_longer()
    {
        var isCheap = Files.Value.ToLookup(file => file.Brief is not { Status: MeasurementStatus.Unsettled });
        var costly = Sample(isCheap[false], CostlySampled)
            .Union(isCheap[false].Where(file => Deceptive.Contains(file.Name)));

        var outcomes = isCheap[true].Concat(costly).AsParallel().Select(file =>
        {
            var more = new MeasureOptions { Effort = Deceptive.Contains(file.Name) ? 1 : Costly };
            var found = file.Brief is { Status: MeasurementStatus.Unsettled } ? Measure(file.Model, more) : file.Brief;
            bool hasVerdict = found?.Attractor.Kind is not (null or AttractorKind.Undecided);
            return (file.Name, found?.Attractor.Kind, Fault: hasVerdict ? Disagreement(file.Model, found) : null);
        }).ToList();

        var counts = outcomes.CountBy(each => each.Kind?.ToString().ToLowerInvariant() ?? "blow up").OrderBy(count => count.Key);
        Tally.Print($"Verdicts on {outcomes.Count} of {Files.Value.Count} files: "
            + $"{string.Join(", ", counts.Select(count => $"{count.Value} {count.Key}"))}.");
        Assert.Superset(Deceptive.ToHashSet(), outcomes.Select(each => each.Name).ToHashSet());
        var faults = outcomes.FindAll(each => each.Fault is not null);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Run_sweep_prc_and_continue_give_one_period()
    {
        var periodic = Files.Value.Where(file => file.Brief?.Attractor.Kind == AttractorKind.Periodic && IsSmooth(file.Model));

        var compared = Sample(periodic, ComparedAcrossVerbs).AsParallel().Select(file =>
        {
            // A parameter that changes only the unit of time leaves the rhythm in place all along its range.
            var pace = Expr.Symbol("pace_of_all");
            var model = file.Model with
            {
                Parameters = file.Model.Parameters.Add(new Parameter(pace.Name, Expr.One)),
                States = [.. file.Model.States.Select(state => state with { Rate = pace * state.Rate })],
            };
            double run = file.Brief.Attractor.Period.Value;
            double? sweep = Simulation.MeasureEach(model, [pace.Name], [new Variant([1])])[0].Attractor.Period, prc = null;
            var failure = Record.Exception(() => prc = PhaseResponse.Of(file.Model, new() { Phases = 1 }).Period);
            var diagram = Continuation.Run(model, new(new ContinuationRange(pace.Name, 0.9, 1.1)) { At = [1] });
            double? continued = diagram.Branches.SelectMany(branch => diagram.On(branch, 1)).Select(each => each.Period)
                .Where(period => period is not null).MinBy(period => Math.Abs(period.Value - run));
            return (file.Name, Run: run, Sweep: sweep, Prc: prc, Continued: continued, failure?.Message);
        }).ToList();

        // Continuation may fail to solve for a cycle, and says so; it must not give another period.
        int solved = compared.Count(each => each.Continued is not null);
        var faults = compared.FindAll(each => !new[] { each.Sweep, each.Prc, each.Continued ?? each.Run }
            .All(period => Math.Abs(period / each.Run - 1 ?? 1) < 1e-3));
        Tally.Print($"One period in run, sweep and prc on {compared.Count - faults.Count} files, and in continue on {solved}.");
        Assert.True(2 * solved > compared.Count);

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static bool IsSmooth(Model model) => model is { Events.IsEmpty: true, Delays.IsEmpty: true, States.Length: <= 12 }
        && model.Solver.Method != SolverMethod.Discrete && model.Cells[0].Voltage.IsSymbol
        && !Graph.Symbols(model.States.Select(state => state.Rate)).Contains(Expr.TimeName);

    private static IEnumerable<T> Sample<T>(IEnumerable<T> items, int count)
    {
        T[] shuffled = [.. items];
        new Random(16).Shuffle(shuffled);
        return TakesAll ? shuffled : shuffled.Take(count);
    }

    /// <summary>Null for a study, or a file with a construct that is refused.</summary>
    private static Model Load(string path)
    {
        try
        {
            var model = ModelLibrary.Load(path);
            return model.Cells.IsEmpty ? model.WithCell("first", model.StateNames[0]) : model;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Measurement Measure(Model model, MeasureOptions options)
    {
        try
        {
            return Simulation.Measure(model, options);
        }
        catch (ComputationException)
        {
            return null;
        }
    }

    /// <summary>The long run starts where the settled one did, unless that was pushed off an unstable solution.</summary>
    private static string Disagreement(Model model, Measurement settled)
    {
        double span = settled.End - model.Schedule.Start;
        var ruled = settled.Rhythm.Cells.Aggregate(model, (each, cell) => each.WithRule(cell.Rule, cell.Name));
        var start = settled.Attractor.Departure is null ? ruled : ruled.StartingFrom(settled);
        var longer = Measure(start, new() { Duration = 100 * span, Transient = 98 * span });
        if (longer is null) return "the longer run fails";
        foreach (var (cell, later) in settled.Rhythm.Cells.Zip(longer.Rhythm.Cells))
        {
            // Motion that never repeats has no exact period or range to compare.
            double slack = settled.Attractor.IsRegular ? 0.005 : 0.3;
            double size = Math.Max(cell.MaxVoltage - cell.MinVoltage ?? 0, 0.1 * Math.Abs(cell.MaxVoltage ?? 0));
            bool agrees = settled.Attractor.Kind == AttractorKind.Rest
                ? later.Regime == Regime.Silent && IsAt(later, cell.MaxVoltage.Value, model, settled)
                : (cell.Regime == later.Regime || !settled.Attractor.IsRegular)
                    && !(Math.Abs(later.Period?.Mean / cell.Period?.Mean - 1 ?? 0) > Math.Max(slack, Spread(later.Period)))
                    && !(Math.Abs(later.MaxVoltage - cell.MaxVoltage ?? 0) > slack * size + 1e-9);
            if (!agrees) return $"{Describe(cell)} by t = {settled.End:G4}, but later {Describe(later)}";
        }
        return null;
    }

    private static bool IsAt(CellRhythm cell, double voltage, Model model, Measurement settled) =>
        Math.Abs(cell.MaxVoltage.Value - voltage)
        <= 1e-3 * settled.FinalState.Concat(model.StateNames.Select(model.ValueOf)).Max(Math.Abs);

    /// <summary>The part of a pattern that a window cuts off moves the mean by about this share.</summary>
    private static double Spread(Measure period) => period?.Deviation / period?.Mean / period?.Count * 3 ?? 0;

    private static string Describe(CellRhythm cell) =>
        $"{cell.Name} is {cell.Regime} with period {cell.Period?.Mean} from {cell.MinVoltage:G5} to {cell.MaxVoltage:G5}";
}
