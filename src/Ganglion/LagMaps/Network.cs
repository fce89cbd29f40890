using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>A circuit compiled for following its lags, with the way to start it. It serves any number of threads.</summary>
internal sealed class Network
{
    public const int MostCells = 64;

    /// <summary>A first run gives only the rules and the time scale, so it need not wait for cycles that never repeat.</summary>
    private const int SettlingCycles = 48;

    private readonly Lazy<JudgedModel> judged;

    public Network(Model model, SolverSettings solver, Execution execution)
    {
        Require(model);
        Model = model.WithoutNoise() with { Stimuli = [] };
        Parts = new CellStates(Model);
        execution.Progress?.Report(new JobProgress("Finding each cell's own rhythm", 0, null));
        Protocol = ChooseProtocol(Model.Uncoupled(), solver, execution);
        Rules = [.. Protocol.Rhythm.Cells.Select(RuleFor)];
        Probes = [.. Rules.SelectMany(ProbesFor)];
        Expr[] voltages = [.. Probes.Select(probe => Model.Cells[probe.Cell].Voltage)];
        var options = new EngineOptions
        {
            Solver = solver,
            Probes = voltages,
            DefaultTolerance = Tolerances.Lags,
            Ranges = RangeDetail.None,
        };
        Engine = new Engine(Model, options with { AllowsFloats = true });
        FineEngine = Engine.IsAdaptive && Engine.Tolerance > Tolerances.Ensemble
            ? new Engine(Model, options with { Solver = solver with { Tolerance = Tolerances.Ensemble } })
            : Engine;
        var judging = options with { Solver = FineEngine.Settings, Probes = [] };
        judged = new(() => new JudgedModel(Model, judging, Model.Cells.Select(cell => cell.Voltage)));
        if (Engine.UsesFloats && !SinglePrecisionCheck.Agrees(this, Engine, execution)) Engine = new Engine(Model, options);
    }

    /// <summary>The circuit without its stimuli and noise.</summary>
    public Model Model { get; }

    public CellStates Parts { get; }

    public StartProtocol Protocol { get; }

    public Engine Engine { get; }

    /// <summary>The same, accurate enough for derivatives by differences.</summary>
    public Engine FineEngine { get; }

    /// <summary>The same again, for the judge.</summary>
    public JudgedModel Judged => judged.Value;

    /// <summary>Each cell's rule, complete, and without a spike threshold where onsets do not need one.</summary>
    public BurstRule[] Rules { get; }

    /// <summary>What each of the engine's probes watches.</summary>
    public (int Cell, double Level, bool IsSpike)[] Probes { get; }

    public int Cells => Rules.Length;

    /// <summary>The number of lags.</summary>
    public int Dimension => Cells - 1;

    /// <summary>The time scale: roughly the longest period of a cell.</summary>
    public double Period => Protocol.Period;

    public static void Require(Model model)
    {
        if (model.Cells.Length is < 2 or > MostCells)
        {
            string hint = model.Language == ModelLanguage.Xpp ? " Name each with --cell NAME=VARIABLE." : "";
            throw new InputException($"A map needs 2 to {MostCells} cells, and {model.Name} has {model.Cells.Length}.{hint}");
        }
        if (model.Coupling.IsEmpty)
        {
            throw new InputException(
                $"{model.Name} has no synapses that a map could switch off to isolate its cells. "
                + "Name the parameters that couple them with --coupling P,P.");
        }
    }

    private static IEnumerable<(int, double, bool)> ProbesFor(BurstRule rule, int cell)
    {
        if (rule.BurstThreshold is { } level) yield return (cell, level, false);
        if (rule.SpikeThreshold is { } spike) yield return (cell, spike, true);
    }

    private static Measurement Settle(RhythmMeter meter, double[]? state, Execution execution)
    {
        Measurement? result = null;
        var trial = new RhythmTrial(meter, [], measurement => result = measurement) { InitialState = state };
        Ensemble.RunOne(meter.Engine, trial, execution.Cancellation);
        return result!.OrThrow();
    }

    private static string Complaint(CellRhythm cell) => cell.Regime switch
    {
        Regime.Silent => $"{cell.Name} is silent",
        Regime.Subthreshold => $"{cell.Name} oscillates below its threshold",
        Regime.Tonic => $"{cell.Name} spikes tonically",
        _ => $"{cell.Name} is irregular",
    };

    private StartProtocol ChooseProtocol(Model isolated, SolverSettings solver, Execution execution)
    {
        var options = new MeasureOptions { Solver = solver, Precision = 1e-6, MaxCycles = SettlingCycles, OutlastsDrift = true };
        var apart = new RhythmMeter(isolated, options, defaultTolerance: Tolerances.SingleRun);
        var alone = Settle(apart, null, execution);
        if (alone.Rhythm.Cells.All(StartProtocol.Bursts)) return new OrbitStarts(apart.Engine, alone, Parts);

        var joined = new RhythmMeter(Model, options with { Precision = 1e-3 });
        if (ReleaseStarts.Find(Model, solver, state => Settle(joined, state, execution), execution) is { } release)
        {
            return release;
        }
        string hint = Model.Cells.Any(cell => cell.Rule.BurstThreshold is null)
            ? " For cells that fire single spikes, give --burst-threshold, which makes each spike a burst."
            : "";
        throw new InputException(
            $"The cells of {Model.Name} do not burst, so they have no phase lags to map: when isolated, "
            + $"{string.Join(", ", alone.Rhythm.Cells.Where(cell => !StartProtocol.Bursts(cell)).Select(Complaint))}, "
            + $"and the network does not burst after a release from inhibition either.{hint}");
    }

    /// <summary>A cell that did not burst leaves its rule open, and borrows that of one that did.</summary>
    private BurstRule RuleFor(CellRhythm cell)
    {
        var (rule, example) = (cell.Rule, Protocol.Rhythm.Cells.First(StartProtocol.Bursts).Rule);
        if (rule.BurstThreshold is null)
        {
            rule = rule.SpikeThreshold is null
                ? example
                : rule with { BurstGap = rule.BurstGap ?? example.BurstGap ?? Period / 8 };
        }
        return rule is { BurstThreshold: not null, MinSpikes: null } ? rule with { SpikeThreshold = null } : rule;
    }
}
