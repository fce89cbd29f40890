using System.Globalization;

namespace Ganglion.Jobs;

/// <summary>Whose results a journal file holds, and how to read them.</summary>
/// <param name="Revision">The <see cref="IWork.Revision"/> of the results.</param>
/// <param name="Job">The job's fingerprint.</param>
/// <param name="Equations">A fingerprint of the model's equations, which an included file may change.</param>
/// <param name="Count">The job's units.</param>
/// <param name="Release">The version of Ganglion that computed them.</param>
internal sealed record JournalHeading(string Revision, string Job, string Equations, long Count, string Release)
{
    /// <summary>Null for a line that is damaged.</summary>
    public static JournalHeading? Parse(string line) =>
        line.Split(' ') is [var revision, var job, var equations, var units, .. var release]
        && long.TryParse(units, CultureInfo.InvariantCulture, out long count)
            ? new(revision, job, equations, count, release.FirstOrDefault(Jobs.Release.First))
            : null;

    public override string ToString() => $"{Revision} {Job} {Equations} {Count} {Release}";
}
