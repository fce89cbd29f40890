using Ganglion.Input;
using Ganglion.Reports;
using Ganglion.Reports.Writing;

namespace Ganglion.Tests.Reports;

public sealed class ResultFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_same_job_may_run_again_and_another_is_refused()
    {
        Save(ResultFolder.Claim(scratch["out"], "a", force: false), "first");
        Save(ResultFolder.Claim(scratch["out"], "a", force: false), "first");

        Assert.Contains(
            "--force", Assert.Throws<InputException>(() => ResultFolder.Claim(scratch["out"], "b", force: false)).Message);
        Assert.True(File.Exists(scratch["out/first.csv"]));
    }

    [Fact]
    public void Force_removes_the_other_jobs_files_and_state_but_not_the_users()
    {
        var first = ResultFolder.Claim(scratch["out"], "a", force: false);
        File.WriteAllText(Path.Combine(first.StateDirectory, "journal"), "rows");
        Save(first.Part("part"), "inner");
        Save(first, "first");
        scratch.Write("out/notes.txt", "mine");

        var second = ResultFolder.Claim(scratch["out"], "b", force: true);

        Assert.Equal(
            [".ganglion-job", "notes.txt"], Directory.GetFileSystemEntries(scratch["out"]).Select(Path.GetFileName).Order());
        Assert.Empty(Directory.GetFiles(second.StateDirectory));
    }

    [Fact]
    public void A_file_that_was_there_first_is_not_overwritten()
    {
        scratch.Write("trace.csv", "a recording");

        Assert.Throws<InputException>(() => Save(ResultFolder.Claim(scratch.Path, "a", force: false), "trace"));
        Assert.Equal("a recording", File.ReadAllText(scratch["trace.csv"]));
    }

    [Fact]
    public void A_claim_that_came_to_nothing_does_not_block_the_next_job()
    {
        ResultFolder.Claim(scratch["out"], "a", force: false);

        Save(ResultFolder.Claim(scratch["out"], "b", force: false), "second");

        Assert.True(File.Exists(scratch["out/second.csv"]));
    }

    [Fact]
    public void Jobs_that_start_at_once_share_a_default_folder_only_if_they_are_the_same()
    {
        var paths = new string[12];
        Parallel.For(0, paths.Length, i => paths[i] = ResultFolder.ClaimFresh(scratch["run"], $"job {i % 3}").Path);

        Assert.Equal(["run", "run-2", "run-3"], paths.Distinct().Select(Path.GetFileName).Order());
        Assert.All(Enumerable.Range(3, 9), i => Assert.Equal(paths[i - 3], paths[i]));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_no_other()
    {
        string path = scratch.Write("table.csv", "old");

        var error = Assert.Throws<IOException>(() => WholeFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new IOException("No space left on device : '/somewhere/else'");
        }));

        Assert.Equal($"Cannot write '{path}': No space left on device.", error.Message);
        Assert.Equal("old", File.ReadAllText(Directory.GetFiles(scratch.Path).Single()));
    }

    [Theory]
    [InlineData("{\"format\": 2}", "Update Ganglion")]
    [InlineData("[1]", "no format number")]
    [InlineData("{\n\"format\": ", ":2: this is not valid JSON")]
    public void A_summary_that_cannot_be_understood_is_refused(string text, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => SummaryFile.Read(scratch.Write("summary.json", text))).Message);

    private static void Save(ResultFolder folder, string table) =>
        new ReportWriter(new Provenance("test", "ganglion test", null), new())
            .Save(new Report("A test").Add(new ResultTable(table, ["x"], [[1.0]])), folder);
}
