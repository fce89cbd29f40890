using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.LagMaps;
using Ganglion.Solvers;

namespace Ganglion.Bifurcations;

/// <summary>The rhythms of a small circuit's map of lags. Random states seldom reach those that have small basins.</summary>
internal sealed class MappedRhythms
{
    private const int MostCells = 4; // A map of more takes longer than the branches do.
    private const int Starts = 64, MostCycles = 400; // The basins' sizes are not wanted, and Newton's method has the last word.
    private const int BurstSteps = 1000; // What is assumed of a mapped rhythm's detail.

    /// <summary>Maps the circuit at the ends of the range, and at the mark nearest the model's own value.</summary>
    public MappedRhythms(VectorField field, double[] marks, Execution execution)
    {
        if (field.Model.Cells.Length is < 2 or > MostCells || field.Model.Coupling.IsEmpty) return;
        double own = field.Ranges[0].ShareOf(field.Model.ValueOf(field.Ranges[0].Parameter));
        foreach (double mark in new[] { 0, marks.MinBy(mark => Math.Abs(mark - (own is > 0 and < 1 ? own : 0))), 1 }.Distinct())
        {
            double[] position = field.Position([mark]), parameters = field.Parameters([mark]);
            foreach (var rhythm in RhythmsOf(field, parameters, execution))
            {
                if (rhythm.FixedPoint is null) Others.Add((position, rhythm.Attractor.At.State));
                Locked.AddRange(rhythm.Variants.Prepend(rhythm.FixedPoint).OfType<FixedPoint>().Distinct().Select(point =>
                    (position, new SimulatedCycle(parameters, point.At.State, point.Period, BurstSteps, point.At.State))));
            }
        }
    }

    /// <summary>
    /// The rhythms whose lags were solved for. They need no simulation, which a weak attraction would make long.
    /// </summary>
    public List<(double[] Position, SimulatedCycle Cycle)> Locked { get; } = [];

    /// <summary>A state on each of the rest.</summary>
    public List<(double[] Position, double[] State)> Others { get; } = [];

    private static ImmutableArray<MapRhythm> RhythmsOf(VectorField field, double[] parameters, Execution execution)
    {
        var model =
            field.Ranges.Zip(parameters).Aggregate(field.Model, (set, each) => set.With(each.First.Parameter, each.Second));
        try
        {
            int grid = (int)Math.Round(Math.Pow(Starts, 1.0 / Math.Max(2, model.Cells.Length - 1)));
            return ReturnMap.Compute(model, new MapOptions { Grid = grid, MaxCycles = MostCycles }, execution).Rhythms;
        }
        catch (Exception failure) when (failure is InputException or ComputationException)
        {
            // Cells that have no rhythm to map leave the search to the other starts.
            return [];
        }
    }
}
