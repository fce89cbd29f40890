using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.LagMaps;

/// <summary>
/// For cells that burst only in the network: holds them all hyperpolarised, lets the first go, and lets each other go as much
/// later as its lag says.
/// </summary>
internal sealed class ReleaseStarts : StartProtocol
{
    /// <summary>How long the first cell is held, in periods.</summary>
    private const double Hold = 0.5;

    private readonly Clamp clamp;
    private readonly TimedState origin;

    private ReleaseStarts(Clamp clamp, Measurement bursting)
        : base(bursting.Rhythm)
    {
        (this.clamp, origin) = (clamp, new TimedState([.. bursting.FinalState], bursting.End));
        CycleSteps = (long)(bursting.Steps * Period / (bursting.End - clamp.Engine.Model.Schedule.Start));
    }

    /// <summary>About how many steps a cycle took.</summary>
    public long CycleSteps { get; }

    /// <summary>The protocol, or null if the network bursts neither from its own initial state nor after a release.</summary>
    /// <param name="model">The network.</param>
    /// <param name="solver">How to solve it.</param>
    /// <param name="measure">Runs the network from a state, or from its own, until it has settled.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public static ReleaseStarts? Find(
        Model model, SolverSettings solver, Func<double[]?, Measurement> measure, Execution execution)
    {
        if (model.Cells.Any(cell => !cell.Voltage.IsSymbol)) return null;
        var own = measure(null);
        var clamp = new Clamp(model, own.Rhythm, solver);
        if (own.Rhythm.Cells.Any(Bursts)) return new ReleaseStarts(clamp, own);

        // Nothing says how long a period would be, so fractions of the time that the network took to settle are tried.
        double[] staggered = [.. Enumerable.Range(1, model.Cells.Length - 1).Select(cell => (double)cell / model.Cells.Length)];
        foreach (double share in (double[])[1.0 / 4, 1.0 / 32, 1.0 / 256])
        {
            var released =
                new Release(new TimedState([.. own.FinalState], own.End), staggered, share * (own.End - model.Schedule.Start));
            Ensemble.RunOne(clamp.Engine, released, execution.Cancellation);
            if (measure(released.End.State) is var run && run.Rhythm.Cells.Any(Bursts)) return new ReleaseStarts(clamp, run);
        }
        return null;
    }

    public override TimedState[] At(IReadOnlyList<double[]> lags, Execution execution)
    {
        Release[] releases = [.. lags.Select(each => new Release(origin, Torus.Wrap(each), Period))];
        Ensemble.Run(clamp.Engine, releases, execution);
        return Array.ConvertAll(releases, release => release.End);
    }

    /// <summary>
    /// The network with a parameter for each cell: the rate at which its voltage is pulled down, or 0 to leave it free.
    /// </summary>
    private sealed class Clamp
    {
        public Clamp(Model model, Rhythm seen, SolverSettings solver)
        {
            string[] grips = [.. model.Cells.Select(cell => $"grip on {cell.Name}")];
            var states = model.States.ToBuilder();
            foreach (var (index, cell) in model.Cells.Index())
            {
                int at = model.FindState(cell.Voltage.Name);
                var grip = Expr.Symbol(grips[index]);
                var pull = grip * (Level(model, seen.Cells[index]) - cell.Voltage);
                states[at] = states[at] with { Rate = pull + Expr.Equal(grip, Expr.Zero) * states[at].Rate };
            }
            var parameters = model.Parameters.AddRange(grips.Select(name => new Parameter(name, Expr.Zero)));
            var clamped = model with { States = states.ToImmutable(), Parameters = parameters };
            Engine = new Engine(clamped, new EngineOptions { Solver = solver, Varied = grips });
        }

        public Engine Engine { get; }

        /// <summary>
        /// Halfway to the reversal potential of the cell's inhibition, or failing that a little below its own range.
        /// </summary>
        private static double Level(Model model, CellRhythm cell)
        {
            double low = cell.MinVoltage ?? 0;
            double high = Math.Max(cell.MaxVoltage ?? low, cell.Rule.SpikeThreshold ?? cell.Rule.BurstThreshold ?? low);
            var reversals = model.Synapses.Where(synapse => synapse.To == cell.Name && synapse.Reversal is not null);
            double reversal = reversals.Select(synapse => model.ValueOf(synapse.Reversal!)).Append(low).Min();
            return reversal < low ? (low + reversal) / 2 : low - 0.1 * Math.Max(high - low, Math.Abs(low));
        }
    }

    private sealed class Release(TimedState origin, double[] lags, double period) : Trial
    {
        private const double GripPerPeriod = 100;

        private readonly double[] times = [.. lags.Prepend(0).Select(lag => origin.Time + (Hold + lag) * period)];

        /// <summary>The moment at which the last cell is let go.</summary>
        public TimedState End { get; private set; } = null!;

        public override double[] Parameters => Array.ConvertAll(times, _ => GripPerPeriod / period);

        public override void Start(Lane lane)
        {
            lane.Time = origin.Time;
            (lane.State, lane.StopAt) = (origin.State, times[0]);
        }

        public override void Reached(Lane lane)
        {
            double now = lane.StopAt;
            for (int cell = 0; cell < times.Length; cell++)
            {
                if (times[cell] == now) lane.SetParameter(cell, 0);
            }
            lane.StopAt = times.Where(time => time > now).DefaultIfEmpty(now).Min();
        }

        public override void Ended(Outcome outcome)
        {
            outcome.ThrowIfFailed();
            End = new TimedState(outcome.State, outcome.Time);
        }
    }
}
