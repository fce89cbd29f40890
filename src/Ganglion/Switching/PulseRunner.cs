using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Switching;

/// <summary>A circuit compiled with an electrode in each cell, to give any pulse to any state.</summary>
internal sealed class PulseRunner
{
    // In steps of a factor of 1.4, from a quarter of the current that would move a bare membrane one swing in a cycle.
    private const int Rungs = 32;

    // A current that barely silences a cell lets a burst run on, so that only a narrow window of timings works.
    private const double Margin = 10;

    private readonly Network network;
    private readonly Execution execution;
    private readonly string[] cells;
    private readonly Engine engine;

    public PulseRunner(Network network, IEnumerable<string> cells, Execution execution)
    {
        (this.network, this.execution, this.cells) = (network, execution, [.. cells]);
        string[] varied = ["#pulse.start", .. this.cells.SelectMany(cell => (string[])["#duration." + cell, "#pulse." + cell])];
        var symbols = Array.ConvertAll(varied, Expr.Symbol);
        var model = network.Model with
        {
            Parameters = network.Model.Parameters.AddRange(varied.Select(name => new Parameter(name, Expr.Zero))),
            Stimuli = [.. this.cells.Select((cell, i) => new Stimulus(cell, symbols[0], symbols[2 * i + 1], symbols[2 * i + 2]))],
        };
        Expr[] probes = [.. network.Probes.Select(probe => model.Cells[probe.Cell].Voltage)];
        engine = new Engine(model, new() { Solver = network.FineEngine.Settings, Varied = varied, Probes = probes });
    }

    /// <summary>The state a little after each pulse, when the cell has recovered from it; null where the solver failed.</summary>
    public TimedState?[] After(TimedState origin, IEnumerable<Pulse> pulses) =>
        After(origin, pulses.Select(Pulse[] (pulse) => [pulse]), network.Period / 2);

    /// <summary>The state some time after each volley: pulses into different cells that begin together.</summary>
    public TimedState?[] After(TimedState origin, IEnumerable<Pulse[]> volleys, double recovery) =>
        [.. Run(origin, volleys, recovery).Select(trial => trial.Failed ? null : trial.End)];

    /// <summary>An inhibitory current well above the least that stops a cell's bursts.</summary>
    public double SilencingCurrent(string cell, TimedState origin)
    {
        int index = network.Model.Cells.IndexOf(network.Model.FindCell(cell));
        double least = CurrentScale(index, origin) / 4, length = 3 * network.Period;
        Pulse[] ladder =
        [
            .. Enumerable.Range(0, Rungs).Select(rung => new Pulse(cell, origin.Time, length, -least * Math.Pow(2, rung / 2.0))),
        ];
        int silent = Array.FindIndex(Run(origin, ladder.Select(Pulse[] (pulse) => [pulse]), recovery: 0), trial =>
            !trial.Failed
                && trial.Log.RegimeOf(index, origin.Time + network.Period, origin.Time + length) == Rhythms.Regime.Silent);
        return silent >= 0
            ? Margin * ladder[silent].Amplitude
            : throw new InputException(
                $"No current down to {ladder[^1].Amplitude:G3} silences {cell}. Give the pulse's amplitude.");
    }

    /// <summary>How fast a unit of current moves a cell's voltage.</summary>
    public static double Gain(Model model, string cell, double[] state)
    {
        string electrode = "#pulse." + cell;
        var driven = Compilation.Equations.Of(
            (model with { Parameters = model.Parameters.Add(new(electrode, Expr.Zero)) })
                .WithCurrent(cell, Expr.Symbol(electrode)),
            [electrode]);
        var rate = Derivative.Along([driven.Prepare(model.FindCell(cell).Voltage)], name =>
            driven.StateNames.IndexOf(name) is >= 0 and var i ? driven.Rates[i] : null);
        double gain = Interpreter.Evaluate(
            Derivative.Of(rate[0], electrode), name => driven.StateNames.IndexOf(name) is >= 0 and var i ? state[i] : 0);
        return gain != 0 ? gain : throw new InputException($"A current into {cell} does not move its voltage.");
    }

    private double CurrentScale(int index, TimedState origin)
    {
        var measured = network.Protocol.Rhythm.Cells;
        double swing = measured.Max(each => each.MaxVoltage - each.MinVoltage) ?? Math.Abs(measured[index].MinVoltage ?? 1);
        return swing / (Gain(network.Model, network.Model.Cells[index].Name, origin.State) * network.Period);
    }

    private SwitchTrial[] Run(TimedState origin, IEnumerable<Pulse[]> volleys, double recovery)
    {
        double[] Settings(Pulse[] volley, string cell) =>
            Array.Find(volley, pulse => pulse.Cell == cell) is { } own ? [own.Duration, own.Amplitude] : [volley[0].Duration, 0];
        SwitchTrial[] trials =
        [
            .. volleys.Select(volley => new SwitchTrial(network, origin, volley.Max(p => p.Start + p.Duration) + recovery,
                [volley[0].Start, .. cells.SelectMany(cell => Settings(volley, cell))])),
        ];
        Ensemble.Run(engine, trials, execution);
        return trials;
    }

    private sealed class SwitchTrial(Network network, TimedState origin, double end, double[] parameters)
        : BurstTrial(network, origin, int.MaxValue)
    {
        public override double[] Parameters => parameters;

        public bool Failed { get; private set; }

        public override void Start(Lane lane)
        {
            base.Start(lane);
            lane.StopAt = end;
        }

        public override void Ended(Outcome outcome)
        {
            base.Ended(outcome);
            Failed = !outcome.Succeeded;
        }
    }
}
