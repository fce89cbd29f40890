using System.Collections.Concurrent;
using System.IO.Enumeration;
using System.Text.Json;
using System.Text.RegularExpressions;
using Ganglion.Cli;
using Ganglion.Jobs;
using Ganglion.Reports.Writing;

namespace Ganglion.Testing;

/// <summary>A ganglion command line, run in this process. Its results go to a scratch folder unless it has --out.</summary>
internal sealed class Command : IDisposable
{
    private readonly Scratch results = new();
    private readonly string namedFolder;

    private Command(string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var (written, observer) = (new ConcurrentBag<string>(), Disk.Observer.Value);
        Disk.Observer.Value += (step, path) =>
        {
            if (step == DiskStep.Written) written.Add(path.Replace('\\', '/'));
        };
        ExitCode =
            Application.Run(arguments, new Terminal(output, error) { ResultsDirectory = results.Path }, CancellationToken.None);
        Disk.Observer.Value = observer;
        AssertForeseen(arguments, written);
        (Output, Error) = (output.ToString(), error.ToString());
        namedFolder = arguments.SkipWhile(word => word != "--out").Skip(1).FirstOrDefault();
    }

    public int ExitCode { get; }

    public string Output { get; }

    public string Error { get; }

    public string Folder => namedFolder ?? Directory.GetDirectories(results.Path).Single();

    public JsonElement Summary => Output.StartsWith('{') ? JsonElement.Parse(Output) : SummaryFile.Read(Folder);

    /// <summary>A value of the summary by its path, such as "cells/AB/period" or "rhythms/0/name".</summary>
    public JsonElement this[string path] =>
        path.Split('/').Aggregate(Summary, (node, key) =>
            node.ValueKind == JsonValueKind.Array ? node[int.Parse(key)] : node.GetProperty(key));

    /// <summary>
    /// Runs a line split as a shell would split it, followed by words that are taken as they are, such as paths.
    /// </summary>
    public static Command Run(string line, params string[] words) => new([.. Split(line), .. words]);

    /// <summary>The same, and the command must succeed.</summary>
    public static Command Succeed(string line, params string[] words)
    {
        var command = Run(line, words);
        Assert.True(command.ExitCode == 0, $"'{line}' ended with status {command.ExitCode}:\n{command.Error}");
        return command;
    }

    /// <summary>The command must be refused as bad input. Returns its message.</summary>
    public static string Refusal(string line, params string[] words)
    {
        using var command = Run(line, words);
        Assert.True(command.ExitCode == 2, $"'{line}' ended with status {command.ExitCode}:\n{command.Error}");
        return command.Error;
    }

    public static string[] Split(string line) =>
        [.. Regex.Matches(line, @"(?:'[^']*'|[^\s'])+").Select(word => word.Value.Replace("'", ""))];

    /// <summary>The text of a file in the result folder.</summary>
    public string Read(string fileName) => File.ReadAllText(Path.Combine(Folder, fileName));

    public void Dispose() => results.Dispose();

    /// <summary>Every test that runs a verb also holds it to its list of outputs.</summary>
    private static void AssertForeseen(string[] arguments, IEnumerable<string> written)
    {
        var saved = written.Select(path => Regex.Match(path, @"/\.ganglion\.[^/]+\.new/([^.].*)$"))
            .Where(match => match.Success).Select(match => match.Groups[1].Value).ToList();
        if (saved.Count == 0) return;
        var verb = Application.Find(arguments[0]);
        var silent = new Terminal(TextWriter.Null, TextWriter.Null);
        using var job = new Job(verb, Application.Parse(verb, arguments), silent, default) { Arguments = arguments };
        saved.RemoveAll(name => job.Outputs.Any(output => FileSystemName.MatchesSimpleExpression(output, name)));
        Assert.True(saved.Count == 0, $"Add to {verb.GetType().Name}.Outputs: {string.Join(", ", saved)}");
    }
}
