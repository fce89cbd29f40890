using Ganglion.LagMaps;
using Ganglion.Library;
using Ganglion.Rhythms;

namespace Ganglion.Checks.LagMaps;

public class MapChecks
{
    [Fact]
    public void Trajectories_hold_to_a_thousandth_for_a_hundred_cycles()
    {
        double[][] rows = [.. File.ReadLines(Paths.Shared("reference", "polyrhythm-trajectories.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), double.Parse))];
        var starts = rows.GroupBy(row => (row[0], row[1])).ToList();
        var options = new MapOptions
        {
            Starts = [.. starts.Select(start => start.First()[..2])],
            Cycles = 100,
            KeepTrajectories = true,
        };
        var map = ReturnMap.Compute(ModelLibrary.Load("leech-motif"), options);
        double worst = starts.Zip(map.Starts, (expected, start) =>
            expected.Max(row => Torus.Distance(row.AsSpan(3, 2), start.Path[(int)row[2] - 1].AsSpan()))).Max();
        Tally.Print($"{starts.Count} lag trajectories are within {worst:G2} of the reference");
        Assert.InRange(worst, 0, 1e-3);
    }

    [Fact]
    public void Cells_that_burst_only_together_start_by_release()
    {
        var map = ReturnMap.Compute(ModelLibrary.Load("swim-hco"), new() { Grid = 8 });
        Assert.True(map.StartedByRelease);
        Assert.Equal(0.5, map["anti-phase"].Lags[0].Value, 0.01);
        Assert.Equal(11370, map["anti-phase"].Period.Value, 114.0);
    }

    [Fact]
    public void Cells_that_are_silent_have_no_starts_by_lag_and_rest()
    {
        var map = ReturnMap.Compute(ModelLibrary.Load("leech-motif").With("vshift", -0.018));
        Assert.Contains("c1 is silent", Assert.Single(map.Notes));
        Assert.Equal("rest", Assert.Single(map.Attractors).Name);
    }

    [Fact]
    public void Cells_that_spike_tonically_have_the_lags_of_their_spikes() => Assert.NotEmpty(
        new ReturnMap(ModelLibrary.Load("leech-motif").With("vshift", -0.025)).Follow([0.3, 0.6], maxCycles: 5));

    [Theory]
    [InlineData("two-bursters.toml", 12)]
    [InlineData("fitzhugh-nagumo-motif.toml", 12)]
    [InlineData("four-cells.toml", 4)]
    public void An_example_maps_alike_with_and_without_short_cuts_and_a_plain_run_keeps_its_rhythm(string file, int grid)
    {
        var model = ModelLibrary.Load(Path.Combine(Paths.Repository, "examples", file));
        var (quick, exhaustive) =
            (ReturnMap.Compute(model, new() { Grid = grid }), ReturnMap.Compute(model, new() { Grid = grid, Exhaustive = true }));
        Assert.Equal(0, exhaustive.UnresolvedShare);
        Assert.Equal(exhaustive.Starts.Select(start => start.Rhythm.Name), quick.Starts.Select(start => start.Rhythm?.Name));

        var rhythm = quick.Rhythms[0];
        var run = Simulation.Measure(ReturnMap.StartingOn(quick, rhythm), new() { Duration = 20 * rhythm.Period }).Rhythm;
        Assert.InRange(
            Torus.Distance([.. run.Cells.Skip(1).Select(cell => cell.Phase.Mean)], rhythm.FixedPoint.Lags.AsSpan()), 0, 1e-3);
    }
}
