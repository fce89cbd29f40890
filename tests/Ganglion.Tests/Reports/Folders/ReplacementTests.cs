using Ganglion.Jobs;
using Ganglion.Reports.Writing;
using static Ganglion.Tests.Reports.Workplace;

namespace Ganglion.Tests.Reports;

/// <summary>What one command does to what another left, as a user sees it.</summary>
public sealed class ReplacementTests : IDisposable
{
    private readonly Workplace place = new();

    public void Dispose() => place.Dispose();

    [Fact]
    public void A_forced_job_that_fails_changes_nothing()
    {
        place.Expect(0, Sweep);
        var before = place.Contents();

        place.Expect(1, Run + Failing + " --force");

        Assert.Equal(before, place.Contents());
    }

    [Fact]
    public void A_report_of_failure_moves_good_results_aside_where_they_can_still_be_resumed()
    {
        place.Expect(0, Sweep);
        string table = place.Contents()["results.csv"];

        Assert.Contains("the earlier results were moved to", place.Expect(1, Sweep + Failing + " --force"));

        Assert.Equal(table, place.Contents()["kept/results.csv"]);
        using var again = Command.Succeed(Sweep + " --no-figures --merge", place.Model, "--out", place.Scratch["out/kept"]);
        Assert.Equal(table, again.Read("results.csv"));
    }

    [Fact]
    public void A_report_of_failure_keeps_unfinished_work_that_lies_beside_another_failure()
    {
        place.Expect(1, Sweep + Failing);
        place.Expect(0, Sweep + " --shard 1/2 --force");

        place.Expect(1, Sweep + " --set a=2 --force");

        using var again = Command.Succeed(Sweep + " --no-figures --force", place.Model, "--out", place.Scratch["out/kept"]);
        Assert.Contains("Resuming: 2 of 4", again.Error);
    }

    [Fact]
    public void Force_lapses_with_a_command_that_failed_and_stored_nothing()
    {
        const string Mistyped = Sweep + " --duration 40";
        place.Expect(0, Run);
        place.Expect(0, Sweep + " --shard 1/2 --force");

        place.Expect(1, Mistyped + " --merge --force");

        Assert.Contains("different job", place.Expect(2, Mistyped));
        place.Expect(1, Sweep + " --merge --force");
        place.Expect(0, Sweep + " --shard 2/2");
    }

    [Theory]
    [InlineData("--slurm --tasks 0", "--tasks 0")]
    [InlineData("--shard 1/2 --merge", "exclude each other")]
    public void A_mistake_in_the_options_of_shards_is_found_before_the_folder_is_entered(string options, string message)
    {
        place.Expect(0, Run);

        Assert.Contains(message, place.Expect(2, "map leech-motif --grid 2 " + options));
    }

    [Theory]
    [InlineData("cycles.csv", true)]
    [InlineData("cycles.csv", false)]
    [InlineData("report.html", true)]
    [InlineData("summary.json", false)]
    public void An_edit_is_told_by_its_date_where_the_folder_has_no_fingerprints(string name, bool hasFirstFormat)
    {
        place.Expect(0, Run);
        string claim = Path.Combine(place.Out, FolderClaim.FileName), path = Path.Combine(place.Out, name);
        if (hasFirstFormat) File.WriteAllText(claim, $"ganglion-job 1\n{FolderClaim.Read(place.Out).Job}\n/");
        else File.Delete(claim);
        File.AppendAllText(path, " ");
        var ended = DateTime.UtcNow.AddMinutes(-1);
        foreach (string other in Directory.GetFiles(place.Out).Except([path])) File.SetLastWriteTimeUtc(other, ended);
        string edited = place.Contents()[name];

        place.Expect(0, hasFirstFormat ? Run : Run + " --force");

        Assert.Equal([KeyValuePair.Create("kept/" + name, edited)], place.Contents().Where(file => file.Key.StartsWith("kept")));
    }

    [Fact]
    public void Folders_whose_state_is_linked_to_one_place_leave_each_others_work_alone()
    {
        // Windows lets only some users make links.
        if (OperatingSystem.IsWindows()) return;
        string shared = Directory.CreateDirectory(place.Scratch["shared"]).FullName, other = place.Scratch["other"];
        foreach (string folder in (string[])[place.Out, other])
        {
            Directory.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(folder).FullName, ".state"), shared);
        }
        place.Expect(0, Sweep + " --shard 1/2");

        Command.Succeed(Sweep + " --no-figures --duration 40", place.Model, "--out", other).Dispose();
        Command.Succeed(Sweep + " --no-figures --duration 50 --force", place.Model, "--out", other).Dispose();

        Assert.Equal(2, Directory.GetFiles(shared).Length);
        Assert.Contains("Resuming: 2 of 4", place.Expect(0, Sweep));
    }

    [Fact]
    public void A_forced_shard_lets_the_others_in_and_the_old_results_stay_until_the_merge()
    {
        place.Expect(0, Run);
        place.Expect(0, Sweep + " --shard 1/2 --force");
        place.Expect(0, Sweep + " --shard 2/2");
        Assert.Contains("trace.csv", place.Contents().Keys);

        place.Expect(0, Sweep + " --merge");

        Assert.DoesNotContain("trace.csv", place.Contents().Keys);
        Assert.Contains("different job", place.Expect(2, Run));
    }

    [Theory]
    [InlineData("out/trace.csv")]
    [InlineData("link/trace.csv")]
    public void A_forced_job_keeps_its_input_which_is_then_the_users(string input)
    {
        place.Expect(0, Run);
        string trace = place.Contents()["trace.csv"];
        // Windows lets only some users make links.
        if (OperatingSystem.IsWindows()) input = "OUT/Trace.csv";
        else Directory.CreateSymbolicLink(place.Scratch["link"], place.Out);

        Assert.DoesNotContain("--force", place.Expect(2, "measure", place.Scratch[input]));
        place.Expect(0, "measure --force", place.Scratch[input]);
        place.Expect(0, Sweep + " --force");

        Assert.Equal(trace, place.Contents()["trace.csv"]);
    }

    [Theory]
    [InlineData("phases", "out")]
    [InlineData("phases --force", "out")]
    [InlineData("sweep --force --table", "out/results.csv")]
    public void A_job_whose_results_would_replace_its_input_is_refused_and_force_is_not_advised(string line, string input)
    {
        place.Expect(0, "sweep --vary w=1:2:4");
        var before = place.Contents();

        string error = place.Expect(2, line, place.Scratch[input]);

        Assert.Contains("This job reads", error);
        Assert.DoesNotContain("--force", error);
        Assert.Equal(before, place.Contents());
    }

    [Fact]
    public void A_file_that_only_the_model_names_is_an_input_too()
    {
        place.Scratch.Write("out/cycles.csv", "par unused=1\n");
        File.AppendAllText(place.Model, "#include out/cycles.csv\n");

        Assert.Contains("This job reads", place.Expect(2, Run + " --force"));
    }

    [Fact]
    public void A_table_that_an_option_names_counts_by_its_contents()
    {
        const string Line = "continue fitzhugh-nagumo --no-cycles --vary i_app=0:1 --vary cell.b=0.5:0.9 --over";
        string Table(string name, string regime) => place.Scratch.Write(
            name, $"i_app,cell.b,cell.regime\n0,0.5,silent\n0,0.9,silent\n1,0.5,silent\n1,0.9,{regime}\n");

        place.Expect(0, Line, Table("first.csv", "silent"));
        place.Expect(0, Line, Table("copy.csv", "silent"));

        Assert.Contains("different job", place.Expect(2, Line, Table("first.csv", "bursting")));
    }

    [Fact]
    public void Force_leaves_a_state_folder_that_is_the_users()
    {
        place.Scratch.Write("out/.state/mine.journal", "mine");
        place.Expect(0, Sweep);
        place.Expect(0, Run + " --force");

        Assert.Equal([".state/mine.journal"], place.Contents().Keys.Where(name => name.StartsWith(".state")));
    }

    [Fact]
    public void A_users_file_is_found_before_computing_even_after_the_first_shard_and_force_moves_it_aside()
    {
        place.Expect(0, Sweep + " --shard 1/2");
        place.Scratch.Write("out/results.csv", "mine");
        var before = place.Contents();

        Assert.Contains("results.csv' exists and is not this job's", place.Expect(2, Sweep));
        Assert.Equal(before, place.Contents());

        Assert.Contains("Resuming: 2 of 4", place.Expect(0, Sweep + " --force"));
        Assert.Equal("mine", place.Contents()["kept/results.csv"]);
    }

    [Fact]
    public void A_result_that_the_user_has_edited_is_not_overwritten_by_a_repeat()
    {
        place.Expect(0, Run);
        place.Scratch.Write("out/cycles.csv", "annotated");

        Assert.Contains("were moved to", place.Expect(0, Run));
        Assert.Equal("annotated", place.Contents()["kept/cycles.csv"]);
    }

    [Fact]
    public void A_repeat_without_parquet_still_lists_that_file_and_it_goes_with_its_table()
    {
        place.Expect(0, Sweep + " --parquet");
        place.Expect(0, Sweep);
        Assert.Contains("results.parquet", SummaryFile.Read(place.Out).GetProperty("files").ToString());
        Assert.Contains("results.parquet", place.Contents().Keys);

        place.Expect(0, Sweep + " --duration 40 --force");

        Assert.DoesNotContain("results.parquet", place.Contents().Keys);
    }

    [Fact]
    public void Force_replaces_the_rows_of_a_model_whose_included_file_has_changed()
    {
        File.WriteAllText(place.Model, "x'=-w*y\n#include part.inc\npar w=1\ninit x=2\n@ total=60\n");
        place.Scratch.Write("part.inc", "y'=w*x\n");
        place.Expect(0, Sweep + " --parquet");
        string table = place.Contents()["results.csv"];
        place.Scratch.Write("part.inc", "y'=4*w*x\n");

        Assert.DoesNotContain("Resuming", place.Expect(0, Sweep + " --force"));

        Assert.NotEqual(table, place.Contents()["results.csv"]);
        Assert.DoesNotContain("results.parquet", place.Contents().Keys);
        Assert.Single(Directory.GetFiles(place.Scratch["out/.state"]));
    }

    [Fact]
    public void All_is_on_the_disk_before_it_is_named_and_the_new_results_are_before_the_old_go()
    {
        place.Expect(0, Run);
        List<(DiskStep Step, string Path)> steps = [];
        Disk.Observer.Value = (step, path) => steps.Add((step, path));

        place.Expect(0, Sweep + " --force");

        var written = steps.Index().Where(each => each.Item.Step == DiskStep.Written).ToList();
        Assert.InRange(written.Count, 6, 8);
        Assert.All(written, each => Assert.Equal((DiskStep.Synced, each.Item.Path), steps[each.Index + 1]));
        if (OperatingSystem.IsWindows()) return;
        int decided = steps.IndexOf((DiskStep.Moved, Path.Combine(place.Out, Replacement.NextName)));
        Assert.Equal(DiskStep.Synced, steps[decided - 1].Step);
        Assert.Equal((DiskStep.Synced, place.Out), steps[decided + 1]);
        Assert.True(steps.FindIndex(each => each.Step == DiskStep.Deleted) > decided);
        Assert.Contains((DiskStep.Synced, place.Scratch["out/.state"]), steps[..decided]);
    }
}
