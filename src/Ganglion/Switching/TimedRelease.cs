using Ganglion.Attractors;
using Ganglion.LagMaps;

namespace Ganglion.Switching;

/// <summary>
/// Reaches a rhythm by holding the cells silent and releasing each at its own time. That sets every lag at once, so it reaches
/// basins too small for any single pulse.
/// </summary>
/// <param name="runner">Gives the pulses.</param>
/// <param name="known">The circuit's attractors.</param>
/// <param name="held">Each cell that may be pulsed, with its place in the circuit and the current that silences it.</param>
internal sealed class TimedRelease(PulseRunner runner, AttractorSet known, (string Cell, int Index, double Current)[] held)
{
    private const int Tries = 96, CyclesJudged = 3;

    /// <summary>In cycles: long enough for a burst under way to end, so that the cells forget their old phases.</summary>
    private const double Hold = 1.5;

    /// <summary>
    /// In cycles. Coupling shifts the first bursts, so the times are sought around the lags, ever more closely.
    /// </summary>
    private static readonly double[] Reaches = [0.3, 0.1, 0.03];

    /// <summary>Volleys that begin at a state, in the order of how near they bring the lags to a rhythm's.</summary>
    public IEnumerable<Pulse[]> Towards(MapRhythm rhythm, TimedState origin)
    {
        double period = rhythm.Period!.Value;
        double[] best = [.. held.Select(cell => Hold + (cell.Index == 0 ? 0 : rhythm.Lags[cell.Index - 1]!.Value))];
        Pulse[] Volley(double[] cycles) =>
            [.. held.Zip(cycles,
                (cell, n) => new Pulse(cell.Cell, origin.Time, RoundNumber.ToDigits(n * period, 4), cell.Current))];

        List<(double[] Cycles, double Miss)> tried = [];
        var draws = new Random(0);
        foreach (double reach in Reaches)
        {
            double[][] round =
            [
                best,
                .. Enumerable.Range(1, Tries - 1)
                    .Select(_ => Array.ConvertAll(best, n => n + reach * (2 * draws.NextDouble() - 1))),
            ];
            var released = round.Zip(runner.After(origin, round.Select(Volley), period / 2))
                .Where(each => each.Second is not null).ToList();
            var endings = known.Follow(
                [.. released.Select(each => each.Second!)], _ => new StopOptions(CyclesJudged) { Path = PathDetail.EveryCycle });
            tried.AddRange(released.Zip(endings, (each, ending) => (each.First, Miss(ending, rhythm))));
            if (tried.Count > 0) best = tried.MinBy(each => each.Miss).Cycles;
        }
        return tried.OrderBy(each => each.Miss).Select(each => Volley(each.Cycles));
    }

    private static double Miss(Ending ending, MapRhythm rhythm) => ending.Path.LastOrDefault() is { } lags
        ? rhythm.Orbit.Min(point => Torus.Distance(point.AsSpan(), lags))
        : double.PositiveInfinity;
}
