using Ganglion.LagMaps;
using Ganglion.Reports.LagMaps;
using Ganglion.Statistics;
using Ganglion.Tests.LagMaps;

namespace Ganglion.Tests.Reports;

public sealed class MapPictureTests
{
    [Fact]
    public void Basins_from_a_coarse_grid_end_on_the_true_separatrices()
    {
        // Three rotors that repel settle in the cyclic order in which they began, so the diagonal parts the two waves.
        var map = ReturnMap.Compute(Rotors.Of(3, -0.01), new MapOptions { Grid = 6 });
        var picture = new BasinPicture(map);
        double[] lags = [.. Enumerable.Range(1, 24).Select(i => i / 25.0)];

        Assert.All(from x in lags from y in lags where x != y select (x, y), point =>
            Assert.Equal(point.x < point.y ? 1 / 3.0 : 2 / 3.0, picture.At(point.x, point.y).Lags[0].Value, 1e-3));
    }

    [Fact]
    public void The_torus_shows_lags_where_it_places_them_and_hides_its_underside()
    {
        var (x, y) = TorusView.Place(0.4, 0.45);
        var (first, second, _) = TorusView.LagsAt(x, y).Value;

        Assert.InRange(Circular.Distance(first, 0.4) + Circular.Distance(second, 0.45), 0, 2e-3);
        Assert.Equal(double.NaN, TorusView.Place(0.5, 0).X);
        Assert.Null(TorusView.LagsAt(0, 0));
    }

    [Theory]
    [InlineData("run cornerstone --duration 1s --orbit m_k2,h_na,v", "orbit.png")]
    [InlineData("map leech-motif --preset short --grid 3 --torus", "torus.png")]
    public void A_view_in_three_dimensions_is_written(string line, string file)
    {
        using var command = Command.Succeed(line);
        Assert.True(File.Exists(Path.Combine(command.Folder, file)));
    }

    [Theory]
    [InlineData("run cornerstone --orbit m_k2,v", "three states")]
    [InlineData("map swim-hco --torus", "three cells")]
    [InlineData("switch leech-motif --tour pacemaker-c1,pacemaker-c2 --to pacemaker-c3", "takes no")]
    public void An_impossible_view_or_tour_is_refused(string line, string cause) => Assert.Contains(cause, Command.Refusal(line));
}
