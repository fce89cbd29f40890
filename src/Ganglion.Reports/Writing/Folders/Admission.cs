using System.IO.Enumeration;
using Ganglion.Input;
using Ganglion.Jobs;

namespace Ganglion.Reports.Writing;

/// <summary>What a job may do in a folder. The rules are applied before it computes, and again before it saves.</summary>
internal sealed class Admission(string folder, FolderRequest request, Lease lease)
{
    /// <summary>Whether the claim lets the job in with no --force.</summary>
    public bool IsNamedBy(FolderClaim claim) => claim.Job == request.Job || claim.Successor == request.Job;

    /// <summary>Whether the folder holds another job's results, or what that job needs in order to resume.</summary>
    public bool IsTaken(FolderClaim claim) =>
        !IsNamedBy(claim)
        && (claim.Files.Keys.Any(name => File.Exists(Path.Combine(folder, name)))
            || new ResumableState(folder, claim, request.Slurm).OfOthersThan(request.Job).Count > 0);

    /// <summary>Whether the job has read the file of this name, by whatever path.</summary>
    public Func<string, bool> Inputs()
    {
        string home = Disk.RealPath(folder);
        // An input may be a link in the folder, or a link to a file there.
        var inputs = request.Inputs()
            .SelectMany(path => (string[])[Disk.RealPath(path), PlaceOf(path)])
            .ToHashSet(lease.IgnoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        return name => inputs.Contains(Path.GetFullPath(name, home));
    }

    /// <summary>The user's files that have the names of outputs. The disk is asked, since it may ignore case.</summary>
    public List<string> InTheWay(FolderClaim claim, IEnumerable<string> outputs) =>
        [.. Occupied(outputs).Where(name => !claim.Files.ContainsKey(name))];

    /// <summary>Why the job may not work here; null if it may.</summary>
    public string? Refusal(FolderClaim claim)
    {
        if (lease.Rivals() is [_, ..] rivals)
        {
            return $"A different job is running in '{folder}'. Choose another --out, or wait until it has ended."
                + (rivals.TrueForAll(rival => rival.IsRemote) ? " It is on another machine, so its end may show late." : "");
        }
        if (Clash(claim, request.Outputs) is { } clash) return clash;
        if (request.Force || !IsTaken(claim)) return null;
        return claim.Files.Keys.Order(StringComparer.Ordinal).FirstOrDefault(Inputs()) is { } input
            ? $"'{folder}' holds the results of a different job, whose {input} this one reads. Choose another --out."
            : $"'{folder}' holds the results of a different job. Choose another --out, or replace them with --force.";
    }

    /// <summary>Why the job may not write some files; null if it may.</summary>
    public string? Clash(FolderClaim claim, IReadOnlyCollection<string> outputs)
    {
        if (Occupied(outputs).ToList() is not [_, ..] occupied) return null;
        if (occupied.FirstOrDefault(Inputs()) is { } input)
        {
            return $"This job reads '{Path.Combine(folder, input)}', and its results would replace that. Choose another --out.";
        }
        var agreed = claim.Successor == request.Job ? claim.Displaced : [];
        return !request.Force && InTheWay(claim, outputs).Except(agreed).FirstOrDefault() is { } name
            ? $"'{Path.Combine(folder, name)}' exists and is not this job's. Choose another --out, or move it aside with --force."
            : null;
    }

    private static string PlaceOf(string link) =>
        Path.Combine(Disk.RealPath(Path.GetDirectoryName(link) ?? link), Path.GetFileName(link));

    private IEnumerable<string> Occupied(IEnumerable<string> outputs) => outputs.SelectMany(output =>
    {
        string part = output[..(output.LastIndexOf('/') + 1)], parent = Path.Combine(folder, part);
        if (Replacement.Blocks(folder, part.TrimEnd('/'))) return [part.TrimEnd('/')];
        if (!output.AsSpan().ContainsAny('*', '?')) return Path.Exists(Path.Combine(folder, output)) ? [output] : [];
        return (Directory.Exists(parent) ? new DirectoryInfo(parent).GetFileSystemInfos() : []).Select(each => part + each.Name)
            .Where(name => FileSystemName.MatchesSimpleExpression(output, name, lease.IgnoresCase));
    }).Distinct();
}
