namespace Ganglion.Jobs;

/// <summary>The units from one number up to, but not including, another.</summary>
internal readonly record struct WorkRange(long From, long To)
{
    public long Count => To - From;

    public bool Overlaps(WorkRange other) => Math.Max(From, other.From) < Math.Min(To, other.To);

    public IEnumerable<long> Units()
    {
        for (long unit = From; unit < To; unit++) yield return unit;
    }
}
