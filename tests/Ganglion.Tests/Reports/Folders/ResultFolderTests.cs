using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.Reports.Writing;

namespace Ganglion.Tests.Reports;

/// <summary>Jobs that meet in a folder, where a test must hold one of them part of the way through.</summary>
public sealed class ResultFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_running_job_keeps_a_different_one_out_and_lets_its_twin_in(bool force)
    {
        using var running = Open("a");

        Assert.Contains("A different job is running", Assert.Throws<InputException>(() => Open("b", force)).Message);
        Save("a", "first.csv");
        running.Draft.Write("first.csv", "a");
        running.Commit(hasFailed: false);
        Assert.Equal([".ganglion-job", "first.csv"], Entries().Where(name => !name.StartsWith(".ganglion.")));
    }

    [Fact]
    public void A_job_on_another_machine_counts_as_running_until_it_has_long_been_silent()
    {
        string stem = $"out/.ganglion.a.elsewhere.plain.{new string('0', 32)}", lease = scratch.Write(stem + ".lease", "\n");
        scratch.Write(stem + ".working", "");
        string draft = scratch.Write(stem + ".new/trace.csv", "half");
        Assert.Contains("another machine", Assert.Throws<InputException>(() => Open("b")).Message);

        File.SetLastWriteTimeUtc(lease, DateTime.UtcNow.AddMinutes(-10));
        Save("b", "second.csv");
        Assert.True(File.Exists(draft));

        File.SetLastWriteTimeUtc(lease, DateTime.UtcNow.AddDays(-1));
        Save("b", "second.csv");
        Assert.Equal([".ganglion-job", "second.csv"], Entries());
    }

    [Fact]
    public void Force_removes_the_other_jobs_parts_and_state_but_not_the_users_files_among_them()
    {
        using (var first = Open("a"))
        {
            var journal = new Journal(first.Resumable().Path, "a", "equations", new Jobs.Squares(1));
            journal.Compute([journal.All], new());
            first.Draft.Part("one").Write("inner.csv", "a");
            first.Draft.Part("two").Write("inner.csv", "a");
            first.Commit(hasFailed: false);
        }
        scratch.Write("out/two/notes.txt", "mine");
        Assert.Contains("--force", Assert.Throws<InputException>(() => Open("b")).Message);

        Save("b", "second.csv", force: true);

        Assert.Equal([".ganglion-job", "second.csv", "two"], Entries());
        Assert.Equal([scratch["out/two/notes.txt"]], Directory.GetFiles(scratch["out/two"]));
    }

    [Fact]
    public void A_users_file_that_appears_during_the_work_stays_and_so_does_the_work()
    {
        using var folder = Open("a");
        folder.Draft.Write("trace.csv", "computed");
        scratch.Write("out/trace.csv", "a recording");

        Assert.Contains(scratch["out/kept"], Assert.Throws<InputException>(() => folder.Commit(hasFailed: false)).Message);
        Assert.Equal("a recording", File.ReadAllText(scratch["out/trace.csv"]));
        Assert.Equal("computed", File.ReadAllText(scratch["out/kept/trace.csv"]));
    }

    [Fact]
    public void A_job_that_came_to_nothing_leaves_no_folder_and_does_not_block_the_next()
    {
        ResultFolder.Open(scratch["deep/out"], new("a")).Dispose();
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Path));

        using (var idle = Open("a")) idle.Resumable();
        Save("b", "second.csv");
        Assert.Contains("second.csv", Entries());
    }

    [Fact]
    public void A_claim_cannot_name_a_file_outside_its_folder()
    {
        string outside = scratch.Write("thesis.tex", "mine");
        scratch.Write("out/.ganglion-job", $"ganglion-job 2\na\nfile {FolderClaim.PrintOf(outside)} ../thesis.tex\n/");

        Save("b", "second.csv", force: true);

        Assert.True(File.Exists(outside));
    }

    [Fact]
    public void Jobs_that_start_at_once_share_a_default_folder_only_if_they_are_the_same()
    {
        var folders = new ResultFolder[12];
        Parallel.For(0, folders.Length, i => folders[i] = ResultFolder.OpenFresh(scratch["run"], new($"job{i % 3}")));
        string[] paths = Array.ConvertAll(folders, folder => folder.Path);
        Array.ForEach(folders, folder => folder.Dispose());

        Assert.Equal(["run", "run-2", "run-3"], paths.Distinct().Select(Path.GetFileName).Order());
        Assert.All(Enumerable.Range(3, 9), i => Assert.Equal(paths[i - 3], paths[i]));
    }

    [Fact]
    public void A_job_finds_its_default_folder_beyond_a_gap()
    {
        using (var earlier = ResultFolder.Open(scratch["run-7"], new("a"))) earlier.Resumable();
        using var folder = ResultFolder.OpenFresh(scratch["run"], new("a"));

        Assert.Equal(scratch["run-7"], folder.Path);
    }

    [Theory]
    [InlineData("{\"format\": 2}", "Update Ganglion")]
    [InlineData("[1]", "no format number")]
    [InlineData("{\n\"format\": ", ":2: this is not valid JSON")]
    public void A_summary_that_cannot_be_understood_is_refused(string text, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => SummaryFile.Read(scratch.Write("summary.json", text))).Message);

    private ResultFolder Open(string job, bool force = false) => ResultFolder.Open(scratch["out"], new(job) { Force = force });

    private IEnumerable<string> Entries() =>
        Directory.GetFileSystemEntries(scratch["out"]).Select(Path.GetFileName).Order(StringComparer.Ordinal);

    private void Save(string job, string file, bool force = false)
    {
        using var folder = Open(job, force);
        folder.Draft.Write(file, job);
        folder.Commit(hasFailed: false);
    }
}
