using Ganglion.Jobs;
using Ganglion.Models;

namespace Ganglion.Reports.Writing;

/// <summary>Where a report came from: what it takes to repeat the job.</summary>
/// <param name="Verb">The verb.</param>
/// <param name="Command">The command line, quoted for a shell.</param>
/// <param name="Model">The model, for a verb that has one.</param>
internal sealed record Provenance(string Verb, string Command, Model? Model)
{
    public static string Version => Release.Current;

    /// <summary>The options as they were given.</summary>
    public Fields Options { get; init; } = [];

    /// <summary>A word as a POSIX shell must be given it.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "_-+=:,./@%".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    public static string CommandLine(IEnumerable<string> arguments) =>
        string.Join(' ', arguments.Select(Quote).Prepend("ganglion"));
}
