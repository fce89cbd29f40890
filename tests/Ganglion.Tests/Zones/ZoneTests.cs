using Ganglion.Sweeps;
using Ganglion.Tests.LagMaps;
using Ganglion.Zones;

namespace Ganglion.Tests.Zones;

public class ZoneTests
{
    [Fact]
    public void Two_rotors_lock_exactly_within_Adlers_range()
    {
        // They lock while their rates differ by less than 2k. The lag drifts far, and yet it is one rhythm.
        var map = ZoneMap.Compute(
            Rotors.Of(2, 0.01), new() { Axes = [GridAxis.Linear("w2", 0.97, 1.03, 5)], Map = new() { Grid = 4 } });

        Assert.Equal(["synchrony", "slipping-c2"], map.Zones.Select(zone => zone.Contains("leads") ? "synchrony" : zone));
        Assert.All(map.Borders, border => Assert.Equal(ZoneBorderKind.SaddleNode, border.Kind));
        Assert.Equal([0.98, 1.02], map.Borders.Select(border => border.Values[0]), (a, b) => Math.Abs(a - b) < 3e-4);
    }

    [Fact]
    public void Two_parameters_give_an_Arnold_tongue_whether_whole_or_in_shards()
    {
        using var scratch = new Scratch();
        string line = $"map {scratch.Write("rotors.ode", Rotors.Kuramoto(2))} --cell a=y1 --cell b=y2 --coupling "
            + $"k --burst-threshold 0 "
            + "--grid 4 --vary k=0.02,0.04 --vary w2=1.01,1.05";
        using var whole = Command.Succeed(line);
        foreach (string part in (string[])["2/2", "1/2"])
        {
            Command.Succeed($"{line} --shard {part} --out {scratch["parts"]}").Dispose();
        }
        using var merged = Command.Succeed($"{line} --merge --out {scratch["parts"]}");

        Assert.Equal(["locked", "slipping", "locked", "locked"],
            whole["maps"].EnumerateArray().Select(map => map.GetProperty("rhythms")[0].GetProperty("kind").GetString()));
        Assert.Equal(2, whole["bifurcations"].GetArrayLength());
        Assert.All(whole["bifurcations"].EnumerateArray().Select(border => border.GetProperty("parameters")), at =>
            Assert.Equal(2 * at.GetProperty("k").GetDouble(), at.GetProperty("w2").GetDouble() - 1, 0.005));
        Assert.Equal(whole.Read("rhythms.csv"), merged.Read("rhythms.csv"));
    }

    [Fact]
    public void An_unknown_parameter_or_a_third_is_refused()
    {
        Assert.Contains("Did you mean 'vshift'", Command.Refusal("map leech-motif --vary vshfit=0:1:3"));
        Assert.Contains("two different", Command.Refusal("map leech-motif --vary g=0:1 --vary e=0:1 --vary vshift=0:1"));
    }
}
