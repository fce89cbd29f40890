using System.Numerics;
using Ganglion.Ensembles;

namespace Ganglion.LagMaps;

/// <summary>
/// What is learnt about a map of one or two lags before any start is run: the interpolated map, its fixed points, and the
/// attractors that its sinks lead to. It depends on the circuit and the window alone, so every shard finds the same.
/// </summary>
internal sealed class MapSurvey
{
    private const double MostUnknown = 0.1; // With more of the fit unknown, its slow points may miss a rhythm.
    private const double SlowStep = 0.05; // In lags: a site that moves less may be beside a fixed point.
    private const double MostAbrupt = 0.85; // When nearly all starts leap to their rhythm, a fit saves nothing.
    private const double Leap = 0.1; // In lags: too far for one smooth step.
    private const int SitesOnLine = 192, SitesInSquare = 987, MostSeeds = 48, MostSeedsInZoom = 240;

    /// <summary>
    /// The cycles run from a site. Every so many run longer, so that a map which changes as they go on shows as error.
    /// </summary>
    private const int Cycles = 3, LongerEvery = 8, LongerCycles = 6;

    private readonly Network network;
    private readonly Execution execution;

    /// <param name="network">The circuit.</param>
    /// <param name="window">Where to look closely.</param>
    /// <param name="following">How to follow the sinks to their attractors, or null to find the fixed points alone.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public MapSurvey(Network network, LagWindow window, StopOptions? following, Execution execution)
    {
        (this.network, this.execution, Known) = (network, execution, new AttractorSet(network, execution));
        if (network.FavoursFewStarts && following is not null)
        {
            Known.Discover(network.Protocol.At(StartLayout.Random(window, 1, seed: 0), execution)[0]);
            return;
        }

        // Lags stand for the whole state only if the cells start near their own orbits.
        if (network.Dimension > 2 || !network.Parts.IsAutonomous || network.Protocol is not OrbitStarts) return;

        var torus = LagWindow.Whole(network.Dimension);
        if (Sample(torus) is not { } sites) return;
        var whole = Fit(sites, torus, site => site.Steps);
        Field = window.IsWhole || Sample(window) is not { } close ? whole : Fit(close, window, site => site.Steps);
        var seeds = whole.SlowPoints().Take(MostSeeds).Concat(window.IsWhole ? [] : Field.SlowPoints().Take(MostSeedsInZoom));
        execution.Progress?.Report(new JobProgress("Finding fixed points", 0, null));
        // Like cells can always keep exact synchrony, however the map ripples around it.
        Known.Search(network.Protocol.At([.. seeds.Prepend(Vector2.Zero).Select(whole.Lags)], execution));
        if (whole.UnknownShare > MostUnknown) SearchFromSlowSites(sites);
        if (following is null) return;

        whole.Distrust(Known.FixedPoints);
        var opening = Fit(sites, torus, site => [site.Opening]);
        Forecast = new Forecast(whole, opening, Known.Attractors.Select(attractor => attractor.Orbit.Last.ToArray()));
        Forecast.Label(FollowSinks(Forecast.Sinks, following));
        foreach (var (index, attractor) in Known.Attractors.Index())
        {
            if (attractor.Refined is { } point && whole.Resolves(point))
            {
                Forecast.Restore(index, point, Known.RoomAround(point));
            }
        }
    }

    public AttractorSet Known { get; }

    /// <summary>The interpolated map in the window, where there is one.</summary>
    public LagField? Field { get; }

    public Forecast? Forecast { get; }

    /// <summary>Strong coupling leaves much of the fit unknown, so the slowest of the runs themselves serve as seeds.</summary>
    private void SearchFromSlowSites(Site[] sites)
    {
        const double Apart = 0.025;
        List<double[]> taken = [.. Known.FixedPoints.Select(point => point.Lags.ToArray())], seeds = [];
        var slow = sites.Where(site => site.Steps[0].Change.Length() < SlowStep).OrderBy(site => site.Steps[0].Change.Length());
        foreach (var site in slow.TakeWhile(_ => seeds.Count < MostSeeds / 2))
        {
            double[] lags = Field!.Lags(site.Steps[0].At);
            if (taken.Any(other => Torus.Distance(other, lags) < Apart)) continue;
            taken.Add(lags);
            seeds.Add(Field.Lags(site.Place));
        }
        Known.Search(network.Protocol.At(seeds, execution));
    }

    private static LagField Fit(Site[] sites, LagWindow window, Func<Site, LagSample[]> samples) =>
        new([.. sites.SelectMany(samples)], window, sites.Length);

    /// <summary>
    /// The attractor that true simulation reaches from each sink. A curve takes long to trace, so the unbiased map's are
    /// traced first, and the runs from their twins need only come near them.
    /// </summary>
    private int?[] FollowSinks(IReadOnlyList<Sink> sinks, StopOptions stop)
    {
        var attractors = new int?[sinks.Count];
        foreach (var wave in Enumerable.Range(0, sinks.Count).GroupBy(sink => sinks[sink] is { Variant: > 0, IsCurve: true })
            .OrderBy(wave => wave.Key))
        {
            var following = stop with { ShortCuts = new ShortCuts(Known), KeepsOrbit = true };
            var endings =
                Known.Follow(network.Protocol.At([.. wave.Select(sink => sinks[sink].Lags)], execution), _ => following);
            Known.Resolve(endings, following);
            foreach (var (sink, ending) in wave.Zip(endings)) attractors[sink] = ending.Attractor;
        }
        return attractors;
    }

    /// <summary>The sites of a window, or null if the first few show that the map is too abrupt to be worth fitting.</summary>
    private Site[]? Sample(LagWindow window)
    {
        const int Scouts = 32;
        var places = StartLayout.Spiral(window, network.Dimension == 1 ? SitesOnLine : SitesInSquare);
        var origins = network.Protocol.At(places, execution);
        var sites = new Site[places.Length];
        var isScout = Enumerable.Range(0, places.Length).ToLookup(index => index % (places.Length / Scouts + 1) == 0);
        Visit([.. isScout[true]]);
        if (isScout[true].Count(index => sites[index].IsAbrupt) > MostAbrupt * isScout[true].Count()) return null;

        Visit([.. isScout[false]]);
        return sites;

        void Visit(int[] indices)
        {
            var trials = Array.ConvertAll(indices, index =>
                new BurstTrial(network, origins[index], index % LongerEvery == 0 ? LongerCycles : Cycles));
            Ensemble.Run(network.Engine, trials.Select(Announced), execution);
            foreach (var (index, trial) in indices.Zip(trials))
            {
                sites[index] = new Site(LagField.Point(places[index]), [.. SamplesOf(trial.Log, places[index])]);
            }
        }

        BurstTrial Announced(BurstTrial trial, int index)
        {
            if (index % 16 == 0) execution.Progress?.Report(new JobProgress("Surveying the map", index, places.Length));
            return trial;
        }
    }

    /// <summary>The first step after the start has been forgotten, and the last of a longer run.</summary>
    private IEnumerable<LagSample> SamplesOf(BurstLog log, double[] site)
    {
        var lags = new double[network.Dimension];
        foreach (int cycle in log.Cycles > Cycles ? [1, log.Cycles - 2] : (int[])[1])
        {
            bool isKnown = log.TryLags(0, cycle, lags);
            // A burst about to cross the first cell's onset is taken on its early side, where the run shows its successor.
            if (isKnown
                && (log.Step(cycle, lags)
                    ?? log.Step(cycle, Array.ConvertAll(lags, lag => lag > 0.8 ? lag - 1 : lag))) is var (from, to))
            {
                yield return new LagSample(LagField.Point(from), LagField.Point(to) - LagField.Point(from));
            }
            else
            {
                yield return new LagSample(LagField.Point(isKnown ? lags : site), Vector2.NaN);
            }
        }
    }

    /// <summary>The lags that a short run was given, and the steps of the map that it showed.</summary>
    private sealed record Site(Vector2 Place, LagSample[] Steps)
    {
        /// <summary>The change from the lags that it was given to those of its cycle 1.</summary>
        public LagSample Opening =>
            new(Place, IsUndefined ? Vector2.NaN : Steps[0].At - Place - Vector2.Round(Steps[0].At - Place));

        /// <summary>Whether it leapt straight to its rhythm, or has no lags.</summary>
        public bool IsAbrupt => IsUndefined || (Opening.Change.Length() > Leap && Steps[0].Change.Length() < Leap / 10);

        private bool IsUndefined => float.IsNaN(Steps[0].Change.X);
    }
}
