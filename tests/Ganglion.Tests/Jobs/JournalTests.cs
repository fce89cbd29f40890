using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Jobs;

namespace Ganglion.Tests.Jobs;

public sealed class JournalTests : IDisposable
{
    private readonly Scratch folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Results_come_back_in_order_and_once_however_they_were_computed()
    {
        var work = new Squares(5000, size: 300);
        var journal = Open(work);
        journal.Compute([new(3000, 5000)], new());
        journal.Compute([new(0, 10), new(500, 3500)], new());

        Assert.Equal([new WorkRange(10, 500)], journal.Missing(journal.All));
        Assert.Equal([new WorkRange(400, 500)], journal.Missing(new(400, 4000)));
        Assert.Throws<IOException>(() => journal.Results().ToList());

        work.Computed.Clear();
        journal.Compute(journal.Missing(journal.All), new());
        Assert.Equal(490, work.Computed.Count);
        Assert.Equal(work.Expected, journal.Results().Select(Squares.Read));
    }

    [Fact]
    public void A_file_cut_at_any_byte_keeps_exactly_its_whole_frames()
    {
        byte[] heading = Heading(4);
        byte[] first = JournalFile.Pack([(1, [1]), (0, [0])]), second = JournalFile.Pack([(2, [2]), (3, [3])]),
        whole = [.. heading, .. first, .. second];
        var journal = Open(new Squares(4));
        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(folder["0-4-a.journal"], whole[..length]);
            long kept = length == whole.Length ? 4 : length >= heading.Length + first.Length ? 2 : 0;
            Assert.Equal(4 - kept, journal.Missing(journal.All).Sum(range => range.Count));
        }
    }

    [Fact]
    public void A_damaged_byte_never_gives_a_wrong_result()
    {
        var work = new Squares(3);
        var journal = Open(work);
        journal.Compute([journal.All], new());
        string path = Directory.GetFiles(folder.Path).Single();
        byte[] sound = File.ReadAllBytes(path);
        for (int at = Heading(3).Length; at < sound.Length; at++)
        {
            File.WriteAllBytes(path, [.. sound[..at], (byte)(sound[at] ^ 0x10), .. sound[(at + 1)..]]);
            Assert.NotEmpty(journal.Missing(journal.All));
        }
        journal.Compute(journal.Missing(journal.All), new());
        Assert.Equal(work.Expected, journal.Results().Select(Squares.Read));
    }

    [Fact]
    public void A_full_disk_stops_the_work_and_keeps_what_was_written()
    {
        var work = new Squares(4000, size: 1000);
        var cramped = new Journal(folder.Path, "job", "equations", work)
        {
            Create = path => new SmallDisk(path, 900_000),
        };
        var error = Assert.Throws<IOException>(() => cramped.Compute([cramped.All], new()));
        Assert.Contains("No space left on device. The squares recorded so far are safe", error.Message);
        Assert.InRange(work.Computed.Count, 880, 1500);

        var journal = Open(work);
        Assert.InRange(4000 - journal.Missing(journal.All).Sum(range => range.Count), 600, 900);
        journal.Compute(journal.Missing(journal.All), new());
        Assert.Equal(work.Expected, journal.Results().Select(Squares.Read));
    }

    [Fact]
    public void Cancelling_keeps_every_finished_unit()
    {
        using var stop = new CancellationTokenSource();
        var work = new Squares(100);
        work.After = count =>
        {
            if (count == 40) stop.Cancel();
        };
        var journal = Open(work);
        Assert.Throws<OperationCanceledException>(
            () => journal.Compute([journal.All], new Execution { Cancellation = stop.Token }));
        Assert.Equal(60, journal.Missing(journal.All).Sum(range => range.Count));
    }

    [Fact]
    public void Another_jobs_results_are_never_read_and_a_newer_format_is_refused()
    {
        var journal = Open(new Squares(3));
        journal.Compute([journal.All], new());
        using var elsewhere = new Scratch();
        var other = new Journal(elsewhere.Path, "other", "equations", new Squares(3)) { Others = [folder.Path] };
        Assert.Equal([other.All], other.Missing(other.All));
        Assert.Contains(
            "different job", Assert.Throws<InputException>(() => other.RefuseOtherJobs(other.All, mayReplace: true)).Message);
        folder.Write("0-3-b.journal", "ganglion-journal 2\njob 3\n");
        Assert.Contains("Update Ganglion", Assert.Throws<InputException>(() => journal.Missing(journal.All)).Message);
    }

    [Fact]
    public void The_first_format_stays_readable()
    {
        byte[] frame = Convert.FromHexString("00000000000000000F00000055DD5D7AB71D0D3B000000000000000003000000070809");
        File.WriteAllBytes(folder["0-1-a.journal"], [.. "ganglion-journal 1\n1 job equations 1\n"u8, .. frame]);
        Assert.Equal([7, 8, 9], Open(new Squares(1)).Results().Single());
    }

    [Theory]
    [InlineData("1", "equations", 7L)]
    [InlineData("roots", "equations", 49L)]
    [InlineData("unknown", "equations", null)]
    [InlineData("1", "changed", null)]
    public void Another_releases_result_is_read_upgraded_or_computed_again(string revision, string equations, long? reused)
    {
        byte[] heading = JournalFile.Pack(new JournalHeading(revision, "job", equations, 2, "0.0.9"));
        File.WriteAllBytes(folder["0-2-a.journal"], [.. heading, .. JournalFile.Pack([(1, BitConverter.GetBytes(7L))])]);
        var journal = Open(new Squares(2));

        journal.RefuseOtherJobs(journal.All, mayReplace: false);
        journal.Compute(journal.Missing(journal.All), new());

        Assert.Equal([0, reused ?? 1], journal.Results().Select(Squares.Read));
        Assert.Equal(reused is null ? 0 : 1, journal.Releases.GetValueOrDefault("0.0.9"));
        Assert.Equal(reused is null ? 1 : 0, journal.Outdated(journal.All).Count);
    }

    [Theory]
    [InlineData(10, 3)]
    [InlineData(2, 5)]
    [InlineData(1_000_000_000_000, 1001)]
    public void Shards_tile_the_job_evenly(long units, int parts)
    {
        var ranges = Enumerable.Range(1, parts).Select(number => new Shard(number, parts).Of(units)).ToList();
        Assert.Equal([0, .. ranges.Select(range => range.To)], [.. ranges.Select(range => range.From), units]);
        Assert.All(ranges, range => Assert.InRange(range.Count, units / parts, units / parts + 1));
    }

    [Fact]
    public void Missing_shards_are_listed_as_Slurm_wants_them() =>
        Assert.Equal("1-3,7,9-10", Shard.List(Shard.Holding([new(5, 21), new(60, 70), new(89, 91)], 100, 10)));

    [Theory]
    [InlineData("MaxArraySize            = 40001\nSchedulerParameters     = bf_continue,max_array_tasks=500\n", 500)]
    [InlineData("MaxArraySize            = 40001\n", 40001)]
    [InlineData("", 1001)]
    public void The_array_limit_is_the_lower_of_Slurms_two(string configuration, int limit) =>
        Assert.Equal(limit, Slurm.ArrayLimitIn(configuration));

    private Journal Open(IWork work) => new(folder.Path, "job", "equations", work);

    private static byte[] Heading(long count) =>
        JournalFile.Pack(new JournalHeading("1", "job", "equations", count, Release.Current));

    private sealed class SmallDisk(string path, int room) : FileStream(
        path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            int fits = (int)Math.Min(count, room - Position);
            base.Write(buffer, offset, fits);
            if (fits < count) throw new IOException($"No space left on device : '{Name}'");
        }
    }
}
