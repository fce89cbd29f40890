using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>A trajectory's attractor, known before it has settled, and how that is known.</summary>
internal sealed record ShortCut(int Attractor, StartStatus Status);

/// <summary>The ways to end a trajectory early, from what was known when these were made. They never change afterwards.</summary>
internal sealed class ShortCuts
{
    /// <summary>The cycles for which a trajectory must behave as one that is caught.</summary>
    private const int Watched = 4;

    private readonly Trap[] traps;

    /// <param name="known">The attractors and unstable points that are known.</param>
    /// <param name="reach">How near an attractor a trajectory must come. It is less where another fixed point is near.</param>
    public ShortCuts(AttractorSet known, double reach = StopRule.Resolution) => traps =
        [.. known.Attractors.Select(each =>
            new Trap(each, reach, each.Refined is { } point ? known.RoomAround(point) : 0))];

    public Forecast? Forecast { get; init; }

    public ShortCut? Find(LagSeries lags, BurstLog log)
    {
        // Lags say where a trajectory is only while every cell bursts once a cycle.
        if (lags.Count < 2 || log.Step(lags.Count - 1, Torus.Wrap(lags[lags.Count - 2])) is not var (from, to)) return null;
        for (int index = 0; index < traps.Length; index++)
        {
            if (traps[index].CatchesAtOnce(lags) || (lags.Count > Watched && traps[index].Catches(lags)))
            {
                return new ShortCut(index, StartStatus.Captured);
            }
        }
        return Forecast?.AttractorAfter(from, to) is { } attractor ? new ShortCut(attractor, StartStatus.Forecast) : null;
    }

    /// <param name="Attractor">The attractor.</param>
    /// <param name="Reach">Within this, it is enough that a trajectory comes nearer.</param>
    /// <param name="Room">Within this, no other fixed point is near.</param>
    private sealed record Trap(Attractor Attractor, double Reach, double Room)
    {
        /// <summary>
        /// Two cycles are enough on a rhythm where the whole state forgets a push in one, and three where it jitters.
        /// </summary>
        public bool CatchesAtOnce(LagSeries lags)
        {
            const double Forgets = 0.3;
            bool jitters = Attractor is { Spread.Length: > 0, Pattern.IsOneToOne: true };
            int cycles = jitters ? 3 : 2;
            if (lags.Count < cycles
                || !(jitters || Attractor.Refined is { IsOfWholeState: true, Multipliers: [{ Magnitude: < Forgets }] }))
            {
                return false;
            }
            return Enumerable.Range(lags.Count - cycles, cycles)
                .All(cycle => Attractor.IsWithin(jitters ? Attractor.Reach : Reach, lags[cycle]));
        }

        public bool Catches(LagSeries lags)
        {
            var earlier = lags[lags.Count - 1 - Watched];
            if (Attractor.IsCurve)
            {
                return Attractor is { IsClosed: true, Pattern.AllBurst: true }
                    && Attractor.IsWithin(Reach / 2, lags.Last) && Attractor.IsWithin(Reach / 2, earlier);
            }
            if (Attractor.Refined is not { } point) return false;
            double distance = Torus.Distance(lags.Last, point.Lags.AsSpan());
            double before = Torus.Distance(earlier, point.Lags.AsSpan());
            bool isClosing = distance < Reach && before < 4 * Reach && (distance < before || before < Math.Min(Reach, Room) / 4);
            return distance < Room && (isClosing || (!point.IsOfWholeState && IsLinear(lags, point)));
        }

        /// <summary>
        /// Whether the last steps differ from those of the linearised map by much less than that map contracts.
        /// </summary>
        private static bool IsLinear(LagSeries lags, FixedPoint point)
        {
            for (int step = lags.Count - Watched; step < lags.Count; step++)
            {
                double allowed = 0.4 * (1 - point.Multipliers[0].Magnitude) * Torus.Distance(lags[step - 1], point.Lags.AsSpan());
                for (int lag = 0; lag < lags.Dimension; lag++)
                {
                    double miss = Circular.Difference(lags[step][lag], point.Lags[lag]);
                    for (int by = 0; by < lags.Dimension; by++)
                    {
                        miss -= point.Jacobian[lag, by] * Circular.Difference(lags[step - 1][by], point.Lags[by]);
                    }
                    if (Math.Abs(miss) > allowed) return false;
                }
            }
            return true;
        }
    }
}
