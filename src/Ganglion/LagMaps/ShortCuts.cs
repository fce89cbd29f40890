namespace Ganglion.LagMaps;

/// <summary>A trajectory's attractor, known before it has settled, and how that is known.</summary>
internal sealed record ShortCut(int Attractor, StartStatus Status);

/// <summary>The ways to end a trajectory early, from what was known when these were made. They never change afterwards.</summary>
internal sealed class ShortCuts
{
    private const int Watched = 4;

    private readonly (Attractor Attractor, double Reach)[] traps;

    /// <param name="catalogue">The attractors and unstable points that are known.</param>
    /// <param name="reach">How near an attractor a trajectory must come. It is less where another fixed point is near.</param>
    public ShortCuts(Catalogue catalogue, double reach = StopRule.Resolution)
    {
        traps = [.. catalogue.Attractors.Select(attractor => (attractor, ReachOf(attractor)))];

        double ReachOf(Attractor attractor) => attractor.IsCurve ? reach / 2 : catalogue.FixedPoints
            .Where(point => !ReferenceEquals(point, attractor.Refined))
            .Select(point => 0.4 * Torus.Distance(point.Lags.AsSpan(), attractor.Orbit.Last))
            .Append(reach).Min();
    }

    public Forecast? Forecast { get; init; }

    public ShortCut? Find(LagSeries lags, BurstLog log)
    {
        // Lags say where a trajectory is only while every cell bursts once a cycle.
        if (lags.Count < 2 || log.Step(lags.Count - 1, Torus.Wrap(lags[lags.Count - 2])) is not var (from, to)) return null;
        for (int index = 0; index < traps.Length && lags.Count > Watched; index++)
        {
            if (Captures(traps[index].Attractor, traps[index].Reach, lags)) return new ShortCut(index, StartStatus.Captured);
        }
        return Forecast?.AttractorAfter(from, to) is { } attractor ? new ShortCut(attractor, StartStatus.Forecast) : null;
    }

    /// <summary>Whether a trajectory has stayed near a curve, or has stayed near a fixed point and come nearer.</summary>
    private static bool Captures(Attractor attractor, double reach, LagSeries lags)
    {
        var earlier = lags[lags.Count - 1 - Watched];
        if (attractor.IsCurve)
        {
            return attractor is { IsClosed: true, Pattern.AllBurst: true }
                && attractor.IsWithin(reach, lags.Last) && attractor.IsWithin(reach, earlier);
        }
        if (attractor.Refined is null) return false;
        double distance = Torus.Distance(lags.Last, attractor.Orbit.Last), before = Torus.Distance(earlier, attractor.Orbit.Last);
        return distance < reach && before < 4 * reach && (distance < before || before < reach / 4);
    }
}
