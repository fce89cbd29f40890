using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>How a circuit is set going with given lags.</summary>
/// <param name="rhythm">A run in which the cells burst, which supplies their rules and the time scale.</param>
internal abstract class StartProtocol(Rhythm rhythm)
{
    public Rhythm Rhythm { get; } = rhythm;

    /// <summary>The longest period of a cell.</summary>
    public double Period { get; } = rhythm.Cells.Where(Bursts).Max(cell => cell.Period!.Mean);

    public static bool Bursts(CellRhythm cell) => Signature.Bursts(cell);

    /// <summary>A start for each set of lags. None depends on the others.</summary>
    public abstract TimedState[] At(IReadOnlyList<double[]> lags, Execution execution);
}

/// <summary>
/// Puts each cell on the orbit that it has when isolated: the first at a burst's onset, and the others as long before theirs as
/// their lags say.
/// </summary>
/// <param name="isolated">The cells without their coupling.</param>
/// <param name="settled">The end of a run of those.</param>
/// <param name="parts">Each cell's states.</param>
internal sealed class OrbitStarts(Engine isolated, Measurement settled, CellStates parts) : StartProtocol(settled.Rhythm)
{
    public override TimedState[] At(IReadOnlyList<double[]> lags, Execution execution)
    {
        if (lags.Count == 0) return [];
        int cells = Rhythm.Cells.Length;
        var delays = new double[lags.Count * cells];
        for (int cell = 0; cell < cells; cell++)
        {
            var cycles = Rhythm.Cells[cell].Cycles;
            double period = cycles[^1].Onset - cycles[^2].Onset, phase = (settled.End - cycles[^1].Onset) / period;
            for (int start = 0; start < lags.Count; start++)
            {
                delays[start * cells + cell] = period * Circular.Wrap(-phase - (cell == 0 ? 0 : lags[start][cell - 1]));
            }
        }
        double longest = Rhythm.Cells.Max(cell => cell.Cycles[^1].Onset - cell.Cycles[^2].Onset);
        var orbit = new Snapshots(new TimedState([.. settled.FinalState], settled.End), delays, 1.01 * longest);
        Ensemble.RunOne(isolated, orbit, execution.Cancellation);
        orbit.Outcome!.ThrowIfFailed();
        double clock = parts.IsAutonomous ? 0 : settled.End;
        return [.. lags.Select((_, start) => new TimedState(parts.Compose(orbit.States.AsSpan(start * cells, cells)), clock))];
    }
}
