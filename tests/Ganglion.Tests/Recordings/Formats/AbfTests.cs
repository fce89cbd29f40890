using Ganglion.Input;
using Ganglion.Recordings;
using Ganglion.Statistics;

namespace Ganglion.Tests.Recordings;

public sealed class AbfTests : IDisposable
{
    private static readonly double[] Rising = [.. Enumerable.Range(0, 600).Select(i => i / 1000.0)];
    private static readonly double[] Falling = [.. Rising.Select(value => -value)];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void Interleaved_channels_keep_their_own_gain_rate_and_sweeps(int version, bool floats)
    {
        var file = Recording.Read([Write(version, floats)]).Files[0];
        Assert.Equal("2 traces of 600 samples in 3 sweeps at 10000 Hz", file.Layout);
        var channels = file.Channels.Cast<TraceChannel>().ToList();
        Assert.Equal([("IN0", "V"), ("lvn", "µV")], channels.Select(channel => (channel.Name, channel.Unit)));
        Assert.Equal([0, 0.5, 1], channels[1].Sweeps.Select(sweep => sweep.Start));
        foreach (var (channel, written) in channels.Zip([Rising, Falling]))
        {
            Assert.All(channel.Sweeps.SelectMany(sweep => sweep.ToArray()), (value, i) => Assert.Equal(written[i], value, 2e-4));
        }
    }

    [Theory]
    [InlineData(1, 10, int.MaxValue, "claims 2147483647 samples")]
    [InlineData(1, 120, 30000, "claims 30000 channels")]
    [InlineData(1, 122, 0, "µs between samples")]
    [InlineData(1, 252, 0, "gain is zero or not a number")]
    [InlineData(2, 76 + 16 * 9 + 4, -1, "impossible size")]
    [InlineData(2, 76 + 16 * 10 + 12, 1000, "samples, and there is room for 1200")]
    [InlineData(2, 76 + 16 * 15 + 8, int.MaxValue, "claims 2147483647 sweeps")]
    [InlineData(2, 0, 0, "not an ABF file")]
    public void An_absurd_header_is_refused(int version, int place, int value, string cause)
    {
        byte[] bytes = File.ReadAllBytes(Write(version));
        BitConverter.TryWriteBytes(bytes.AsSpan(place), value);
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(bytes)).Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_cut_file_is_refused_and_a_corrupt_one_never_crashes(int version)
    {
        byte[] whole = File.ReadAllBytes(Write(version));
        foreach (int length in new[] { 3, 100, 600, 3000, whole.Length - 1 })
        {
            Assert.Throws<InputException>(() => Read(whole[..length]));
        }

        var random = new RandomStream(version);
        for (int trial = 0; trial < 60; trial++)
        {
            byte[] bytes = [.. whole];
            for (int i = 0; i < 6; i++) bytes[random.Index(i < 3 ? 340 : 1300)] = (byte)random.Index(256);
            var error = Record.Exception(() => RecordingAnalysis.Run(Read(bytes)));
            Assert.True(error is null or InputException, $"Trial {trial}: {error}");
        }
    }

    private string Write(int version, bool floats = false) =>
        new AbfWriter(version, 100, new("IN 0", "V", Rising), new("lvn", "µV", Falling, Gain: 5, Offset: -0.25f, Telegraph: 2))
        {
            Sweeps = (3, 500_000),
            Floats = floats,
        }.Write(scratch["a.abf"]);

    private Recording Read(byte[] bytes)
    {
        File.WriteAllBytes(scratch["b.abf"], bytes);
        return Recording.Read([scratch["b.abf"]]);
    }
}
