using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Numerics;
using Ganglion.Rhythms;
using Ganglion.Solvers;
using Ganglion.Xpp;

namespace Ganglion.Exports;

/// <summary>Writes a model for another program, with a run that shows its rhythm.</summary>
public static class ModelExport
{
    /// <summary>The cycles shown after the transient, and the most to wait for it: only the time scale is wanted.</summary>
    private const int CyclesShown = 10, MostCycles = 40;

    /// <summary>Enough rows to draw each spike, within what XPPAUT stores and plots with ease.</summary>
    private const int RowsPerSpike = 40, FewestRows = 20_000, MostRows = 200_000;

    /// <summary>The text of an .ode file. Unless a duration is stated, it runs until settled and ten cycles more.</summary>
    /// <exception cref="Input.InputException">The model holds something that XPPAUT cannot express.</exception>
    public static string ToXpp(Model model, ExportOptions? options = null, Execution? execution = null) =>
        XppWriter.Write(model, Timed(model, options ?? new(), execution));

    /// <summary>Equations do not show their time scale, so where no duration is stated a run finds it.</summary>
    private static ExportOptions Timed(Model model, ExportOptions options, Execution? execution)
    {
        bool isStated = model.Schedule.Duration is not null || options is { Duration: not null, Every: not null };
        if (isStated || model.Cells.IsEmpty) return options;
        try
        {
            var rough = new MeasureOptions { Solver = options.Solver, MaxCycles = MostCycles, OutlastsDrift = true };
            var measured = Simulation.Measure(model, rough, execution);
            var cells = measured.Rhythm.Cells;
            double fastest = cells.Max(cell => cell.IntraburstRate?.Mean ?? cell.SpikeRate?.Mean) ?? 0;
            double cycle = cells.Max(cell => cell.Period?.Mean) ?? (fastest > 0 ? 1 / fastest : 0);
            double end = cycle > 0 ? measured.Start + CyclesShown * cycle : measured.End;
            double duration = options.Duration ?? RoundNumber.Above(end);
            double rows = Math.Clamp(RowsPerSpike * fastest * duration, FewestRows, MostRows);
            return options with { Duration = duration, Every = options.Every ?? RoundNumber.Above(duration / rows) };
        }
        catch (ComputationException)
        {
            return options;
        }
    }
}
