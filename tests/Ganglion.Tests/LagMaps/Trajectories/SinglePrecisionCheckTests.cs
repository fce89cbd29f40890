using Ganglion.LagMaps;
using Ganglion.Library;

namespace Ganglion.Tests.LagMaps;

public class SinglePrecisionCheckTests
{
    // Between bursts each cell spirals to within 1e-9 of (1, 1), and stays quiet for as long as it takes to grow back.
    private const string EllipticPair = """
        [cells]
        a = { type = "elliptic" }
        b = { type = "elliptic", initial = { u = -0.9 } }

        [[synapses]]
        between = ["a", "b"]
        type = "fast-threshold"
        g = 1e-9
        e = -2
        theta = 1.5
        k = 40

        [cell_types.elliptic]
        spike_threshold = 1.5
        burst_gap = 5
        equations = '''
        v' = growth*(v - 1) - 6*(w - 1) - i_syn
        w' = growth*(w - 1) + 6*(v - 1)
        u' = 0.03*(0.8 - r2)
        r2 = (v - 1)^2 + (w - 1)^2
        growth = u + 2*r2 - r2^2
        v(0) = 1.5; w(0) = 1; u(0) = 0
        '''
        """;

    [Fact]
    public void Elliptic_bursters_keep_their_slow_passage()
    {
        var model = ModelLibrary.Parse(EllipticPair);
        double LagAt(double? tolerance) => new ReturnMap(model, new() { Tolerance = tolerance }).Follow([0.4], 5)[^1][0];

        Assert.Equal(LagAt(1e-10), LagAt(null), 0.01);
    }

    [Fact]
    public void Square_wave_bursters_are_mapped_in_floats_along_the_same_path()
    {
        var model = ModelLibrary.Load("leech-motif");
        var (quick, exact) = (new ReturnMap(model), new ReturnMap(model, new() { Tolerance = 1e-10 }));

        Assert.True(new Network(model, new(), new()).Engine.UsesFloats);
        Assert.All(quick.Follow([0.3, 0.45], 20)[^1].Zip(exact.Follow([0.3, 0.45], 20)[^1]), lags =>
            Assert.Equal(lags.Second, lags.First, 1e-4));
    }
}
