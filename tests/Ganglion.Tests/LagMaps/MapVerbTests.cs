namespace Ganglion.Tests.LagMaps;

public class MapVerbTests
{
    private const string Three =
        "map --cell a=y1 --cell b=y2 --cell c=y3 --coupling k --burst-threshold 0 --set k=-0.02 --grid 8";

    [Fact]
    public void Shards_on_two_threads_add_up_to_the_map_of_one_thread()
    {
        using var scratch = new Scratch();
        string model = scratch.Write("rotors.ode", Rotors.Kuramoto(3));
        using var whole = Command.Succeed(Three + " --threads 1", model);
        Command.Succeed(Three + " --threads 2 --shard 2/2 --out", scratch["parts"], model).Dispose();
        using var merged = Command.Succeed(Three + " --threads 2 --no-figures --out", scratch["parts"], model);
        Assert.Contains("32 of 64 starts are already done", merged.Error);
        Assert.Equal(whole.Read("starts.csv"), merged.Read("starts.csv"));
        Assert.All(["rhythms", "unstable"], key => Assert.Equal(whole[key].GetRawText(), merged[key].GetRawText()));

        // A start above the diagonal, or on its upper side, has b before c.
        Assert.Equal(
            ("travelling-wave-a-b-c", "locked"), (whole["rhythms/0/name"].GetString(), whole["rhythms/0/kind"].GetString()));
        Assert.Equal(36.0 / 64, whole["rhythms/0/basin_share"].GetDouble());
        Assert.StartsWith("initial_lag_b,initial_lag_c,final_lag_b,final_lag_c,cycles,status,rhythm\n0.03125,0.09375,0.333",
            whole.Read("starts.csv"));
        Assert.Contains("saddle", whole.Read("map.svg"));
    }

    [Theory]
    [InlineData("--cycles 5 --exhaustive", "not both")]
    [InlineData("--grid 4 --samples 9", "only one")]
    [InlineData("--grid 5000", "more than 1,000,000 starts")]
    [InlineData("--start 0.5", "2 in all")]
    [InlineData("--zoom 0.2:0.1", "must rise")]
    public void Mistakes_in_options_are_named(string options, string cause) =>
        Assert.Contains(cause, Command.Refusal($"map leech-motif {options}"));
}
