using System.Xml.Linq;
using Ganglion.Library;
using Ganglion.Reports.Figures;
using SkiaSharp;

namespace Ganglion.Tests.Reports;

public sealed class FigureTests
{
    [Fact]
    public void Thinning_keeps_a_spike_of_one_sample()
    {
        double[] times = [.. Enumerable.Range(0, 100_000).Select(i => i / 250.0)], values = new double[times.Length];
        values[54_321] = 80;

        using var path = Thinning.Path(times, values, (x, y) => new SKPoint((float)x, (float)y));

        Assert.Equal(80, path.Bounds.Bottom);
        Assert.InRange(path.PointCount, 4, 200);
    }

    [Fact]
    public void A_grid_has_its_first_cell_at_the_bottom_left()
    {
        Panel panel = null;
        var image = new Figure("f", "", sheet =>
            panel = sheet.Panel(100, 100).Cells([1, 2], [10, 20], (i, j) => Palette.Series(i + 2 * j))).Render();

        using var bitmap = SKBitmap.Decode(image.Png);
        SKColor At(float right, float up) =>
            bitmap.GetPixel((int)(2 * (panel.Area.Left + right)), (int)(2 * (panel.Area.Bottom - up)));
        Assert.Equal(
            Enumerable.Range(0, 4).Select(i => Palette.Series(i).ToSKColor()), [At(25, 25), At(75, 25), At(25, 75), At(75, 75)]);
    }

    [Fact]
    public void Awkward_data_and_names_give_a_sound_svg()
    {
        var image = new Figure("f", "", sheet =>
        {
            sheet.Panel().Labels("<a & b>\u0001", "");
            sheet.Panel().Line([1, 2, 3], [5, double.NaN, 5], label: "flat")
                .Points([1e308, -1e308], [double.PositiveInfinity, 0]);
            var logarithmic = sheet.Panel();
            logarithmic.Y.IsLogarithmic = true;
            logarithmic.Line([0, 1], [0, -1]).HeatMap([0], [1], (_, _) => double.NaN, ColourScale.Of("", []));
        }).Render();

        Assert.Contains("<a & b>", XDocument.Parse(image.Svg).Root.Value);
    }

    [Theory]
    [InlineData(0, 1, false, "0 0.2 0.4 0.6 0.8 1.0")]
    [InlineData(0.041358, 0.041359, false, "0.0413580 0.0413582 0.0413584 0.0413586 0.0413588 0.0413590")]
    [InlineData(-2, 2, true, "0.01 0.1 1 10 100")]
    public void Ticks_are_round_and_distinct(double from, double to, bool logarithmic, string expected) =>
        Assert.Equal(expected,
            string.Join(' ', new Axis { IsLogarithmic = logarithmic }.TicksBetween(from, to, 5).Select(tick => tick.Text)));

    [Fact]
    public void The_diagram_reads_a_synapses_sign_from_its_reversal_potential()
    {
        var motif = ModelLibrary.Load("leech-motif").With("e12", 0).With("gel12", 1e-4).With("g23", 0);

        var symbols = CircuitDiagram.Of(motif).Synapses.ToDictionary(shape => shape.Synapse.Name, shape => shape.Symbol);

        Assert.Equal(SynapseSymbol.Excitatory, symbols["c1_c2"]);
        Assert.Equal(SynapseSymbol.Inhibitory, symbols["c2_c1"]);
        Assert.Equal(SynapseSymbol.Electrical, symbols["c1_c2_gap"]);
        Assert.DoesNotContain("c2_c3", symbols.Keys);
    }
}
