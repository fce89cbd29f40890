using System.Text.Json;
using Ganglion.Jobs;
using Ganglion.Reports.Writing;
using static Ganglion.Tests.Reports.Workplace;

namespace Ganglion.Tests.Reports;

/// <summary>
/// Random histories of one folder: jobs, shards, merges, failures, --force, kills and a user's own files. A kill is a copy of the
/// folder taken after one of the job's steps on the disk, put back when the job has ended.
/// </summary>
public sealed class HistoryTests
{
    private const int Steps = 12, MostStepsOnDisk = 36;

    private static readonly string[] Jobs =
        [Run, Run + " --set w=2", Run + Failing, Sweep, Sweep, Sweep + " --duration 40", Sweep + Failing, "measure"];
    private static readonly string[] Modes = ["", "", " --parquet", " --shard 1/2", " --shard 2/2", " --merge"];
    private static readonly string[] UsersNames =
        ["notes.txt", "trace.csv", "results.csv", "cycles.csv", "summary.json", ".state/mine", "kept/cycles.csv"];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void No_users_file_input_finished_shard_or_last_good_result_is_ever_lost(int batch)
    {
        int histories = int.Parse(Environment.GetEnvironmentVariable("GANGLION_HISTORIES") ?? "30");
        for (int seed = batch * histories; seed < (batch + 1) * histories; seed++)
        {
            using var history = new History(seed);
            for (int step = 0; step < Steps; step++) history.Step();
            history.End();
        }
    }

    private sealed class History(int seed) : IDisposable
    {
        private readonly Random random = new(seed);
        private readonly Workplace place = new();
        private readonly List<string> log = [$"Seed {seed}"];

        /// <summary>The text of each of the user's files, with its name for as long as nothing may move it.</summary>
        private readonly Dictionary<string, string> users = [];

        private readonly HashSet<string> forced = [], finishedShards = [];
        private Dictionary<string, string> lastGood = [];
        private string lastGoodJob, lastJob;

        public void Step()
        {
            if (random.Next(5) == 0) WriteUsersFile();
            else GiveCommand();

            var now = place.Contents();
            foreach (var (text, name) in users)
            {
                Require(name is null ? Holds(now, [text]) : now.GetValueOrDefault(name) == text,
                    $"{name ?? text} is lost or moved");
            }
            Require(Holds(now, lastGood.Values), "the last good results are lost");
            if (now.GetValueOrDefault(SummaryFile.Name) is ['{', ..] summary)
            {
                Require(Listed(summary).All(now.ContainsKey), "the summary lists a file that is not there");
            }
        }

        /// <summary>Whatever has happened, a forced job gets its results, and nothing hidden is left over.</summary>
        public void End()
        {
            place.Expect(0, Sweep + " --force");
            var now = place.Contents();
            Require(now["results.csv"].StartsWith("w,status,x.period,message\n1,ok,6.28"), "the table is wrong");
            Require(Holds(now, users.Keys), "a file of the user's is lost");
            Require(now.Keys.All(name => !name.StartsWith(".ganglion") || name == FolderClaim.FileName),
                "something is left over");
        }

        public void Dispose() => place.Dispose();

        private static IEnumerable<string> Listed(string summary) =>
            JsonElement.Parse(summary).GetProperty("files").EnumerateArray().Select(file => file.GetString());

        private static bool IsPending(Dictionary<string, string> contents) =>
            contents.Keys.Any(name => name.StartsWith(Replacement.NextName));

        /// <summary>A draft does not count, since the next job throws it away.</summary>
        private static bool Holds(Dictionary<string, string> contents, IEnumerable<string> texts) =>
            !texts.Except(contents.Where(file => !file.Key.StartsWith(".ganglion.")).Select(file => file.Value)).Any();

        private void WriteUsersFile()
        {
            string name = random.GetItems(UsersNames, 1)[0], text = $"mine {log.Count}";
            var before = place.Contents();
            string overwritten = before.GetValueOrDefault(name);
            // An edited result is moved aside by a repeat, and so is a file in the way of results that are already decided.
            bool mayMove = IsPending(before) || before.GetValueOrDefault(FolderClaim.FileName, "").Contains($" {name}\n");
            if (overwritten is not null) users.Remove(overwritten);
            lastGood = lastGood.Where(file => file.Value != overwritten).ToDictionary();
            users[text] = mayMove ? null : name;
            place.Scratch.Write("out/" + name, text);
            log.Add($"The user writes {name}");
        }

        private void GiveCommand()
        {
            // Half of the commands go on with the same job, or few would ever be finished.
            string job = lastJob = lastJob is not null && random.Next(2) == 0 ? lastJob : random.GetItems(Jobs, 1)[0];
            string mode = job.StartsWith("sweep") ? random.GetItems(Modes, 1)[0] : "";
            bool force = random.Next(5) < 2;
            int killAt = random.Next(5) < 2 ? random.Next(1, MostStepsOnDisk) : 0;
            Dictionary<string, string> before = place.Contents(), killed = null;
            string input = job == "measure" ? before.GetValueOrDefault("trace.csv") : null;

            int steps = 0;
            Disk.Observer.Value = (_, _) => killed = ++steps == killAt ? place.Contents() : killed;
            var (status, error) = place.Give(
                job + mode + (force ? " --force" : ""), job == "measure" ? [place.Scratch["out/trace.csv"]] : []);
            Disk.Observer.Value = null;
            var finished = place.Contents();
            if (killed is not null) place.Restore(killed);
            log.Add($"{job}{mode}{(force ? " --force" : "")}: {(killed is null ? $"{status} {error}" : $"killed at {killAt}")}");

            Require(!error.Contains("fault in Ganglion"), "the job met a fault");
            if (force) forced.Add(job);
            var now = killed ?? finished;
            if (input is not null) KeepsInput(input, before, now, isDone: status == 0 && killed is null);
            if (forced.Contains(job)) LetMove();
            TrackShards(job, mode, isDone: status == 0 && killed is null, error);
            if (status == 0 && !mode.Contains("shard")) TrackResults(job, finished, now);
        }

        private void KeepsInput(string input, Dictionary<string, string> before, Dictionary<string, string> now, bool isDone)
        {
            bool isInPlace = now.GetValueOrDefault("trace.csv") == input;
            Require(isInPlace || (IsPending(before) && Holds(now, [input])), "the input is lost");
            if (isDone) users.TryAdd(input, null);
        }

        /// <summary>A job that has been forced may move those of the user's files that have the names of results.</summary>
        private void LetMove()
        {
            foreach (var (text, name) in users.Where(file => file.Value is not ("notes.txt" or ".state/mine")).ToList())
            {
                if (name?.StartsWith("kept/") == false) users[text] = null;
            }
        }

        private void TrackShards(string job, string mode, bool isDone, string error)
        {
            bool mayHaveReplaced = forced.Contains(job) && !mode.Contains("shard");
            finishedShards.RemoveWhere(shard => mayHaveReplaced && !shard.StartsWith(job + ":"));
            if (mode.Contains("shard") && isDone) finishedShards.Add($"{job}:{mode[^3]}");
            Require(!error.Contains("No result yet") || !finishedShards.IsSupersetOf([$"{job}:1", $"{job}:2"]),
                "a shard is lost");
        }

        /// <summary>The job's results count as the last good ones once they are whole, even if it is killed just after.</summary>
        private void TrackResults(string job, Dictionary<string, string> finished, Dictionary<string, string> now)
        {
            var results = Listed(finished[SummaryFile.Name]).Append(SummaryFile.Name)
                .ToDictionary(name => name, name => finished[name]);
            if (!Holds(now, results.Values)) return;
            Require(job == lastGoodJob || forced.Contains(job) || Holds(now, lastGood.Values), "results went without --force");
            (lastGood, lastGoodJob) = (results, job);
        }

        private void Require(bool holds, string complaint) => Assert.True(holds, $"{string.Join('\n', log)}\nNow {complaint}.");
    }
}
