using Ganglion.Models;

namespace Ganglion.Rhythms;

/// <summary>
/// Turns one cell's spikes or level crossings into bursts as they arrive, in time order. It stores nothing but the open burst.
/// </summary>
/// <param name="rule">A burst threshold makes it follow <see cref="Cross"/>; otherwise it follows spikes and the gap.</param>
/// <param name="finished">Told of each burst once it is known to be over.</param>
internal sealed class BurstDetector(BurstRule rule, Action<Burst>? finished = null)
{
    /// <summary>A lone spike is no burst, unless the rule says so.</summary>
    public const int DefaultMinSpikes = 2;

    private readonly bool byLevel = rule.BurstThreshold is not null;
    private readonly int minSpikes = rule.MinSpikes ?? (rule.BurstThreshold is null ? DefaultMinSpikes : 0);
    private bool open, above, confirmed;
    private double onset, offset;
    private int spikes;

    /// <summary>The onset of the latest burst.</summary>
    public double Onset { get; private set; } = double.NaN;

    /// <summary>The longest interval yet between two spikes of one burst.</summary>
    public double LongestInterval { get; private set; }

    /// <summary>Takes a spike. True when it shows that a burst has begun, at <see cref="Onset"/>.</summary>
    public bool Spike(double time)
    {
        if (byLevel)
        {
            if (!above) return false;
        }
        else
        {
            double gap = rule.BurstGap ?? double.PositiveInfinity;
            if (Continues(time, gap)) LongestInterval = Math.Max(LongestInterval, time - offset);
            else Begin(time);
            offset = time;
        }
        spikes++;
        return Confirm(minSpikes);
    }

    /// <summary>Takes a crossing of the burst threshold. True when a burst has begun, at <see cref="Onset"/>.</summary>
    public bool Cross(double time, bool rising)
    {
        if (rising == above) return false;
        above = rising;
        if (rising && !Continues(time, rule.BurstGap ?? double.NegativeInfinity)) Begin(time);
        offset = time;
        return Confirm(rule.SpikeThreshold is null ? 0 : minSpikes);
    }

    /// <summary>Reports the open burst, if there is one.</summary>
    public void Finish()
    {
        if (open && confirmed) finished?.Invoke(new Burst(onset, offset, byLevel && rule.SpikeThreshold is null ? null : spikes));
        open = false;
    }

    private bool Continues(double time, double gap) => open && time - offset <= gap;

    private void Begin(double time)
    {
        Finish();
        (open, confirmed, onset, spikes) = (true, false, time, 0);
    }

    private bool Confirm(int spikesNeeded)
    {
        if (confirmed || spikes < spikesNeeded) return false;
        (confirmed, Onset) = (true, onset);
        return true;
    }
}
