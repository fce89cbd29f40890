using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Rhythms;

namespace Ganglion.Recordings;

/// <summary>Measures recordings with the burst detector and the measures that models have.</summary>
public static class RecordingAnalysis
{
    /// <summary>Detects spikes and bursts, and measures the rhythm of each preparation.</summary>
    /// <exception cref="InputException">An option is impossible, or names a channel or cell that is not there.</exception>
    public static RecordingRhythm Run(Recording recording, RecordingOptions? options = null, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(recording);
        options ??= new RecordingOptions();
        execution ??= new Execution();
        Check(options);

        var notes = new List<string>();
        var channels = ChannelChoice.Of(recording, options, notes);
        var detected = Detect(channels, options, KnownTimeUnit(recording), execution, notes);
        var cells = CellNaming.Named([.. detected.GroupBy(cell => cell.Origin.Source.Preparation).Select(g => g.ToList())],
            options.Names);

        string? reference = options.Reference ?? CommonReference(cells);
        if (options.Reference is { } stated && !cells.Exists(preparation => CellNaming.Find(preparation, stated) is not null))
        {
            var choices = cells.SelectMany(preparation => preparation).Select(cell => cell.Origin.Role);
            throw new InputException($"There is no cell '{stated}' to measure phases by.{Spelling.Hint(stated, choices)}");
        }
        ImmutableArray<Preparation> preparations =
            [.. cells.Select(some => Measure(some, reference, options.Seed, execution, notes))];
        var across = preparations.Length > 1 ? RhythmStatistics.Across(preparations, options.Seed) : null;
        return new RecordingRhythm(preparations, across, [.. notes.Distinct()]);
    }

    private static void Check(RecordingOptions options)
    {
        BurstRules.Check(options.Rule);
        if (!(options.From < options.To)) throw new InputException("The part to measure must end after it starts.");
        if (options.Heights.Any(height => !(height.Height > 0)))
        {
            throw new InputException("The height of a spike must be positive.");
        }
        if (options.Refractory < 0) throw new InputException("The refractory time cannot be negative.");
    }

    /// <summary>Milliseconds are assumed only on evidence; seconds may be the bare numbers of a dimensionless model.</summary>
    private static string KnownTimeUnit(Recording recording) =>
        recording.Files[0] is { TimeUnitAssumed: true, TimeUnit: "s" } ? "" : recording.TimeUnit;

    private static List<DetectedCell> Detect(
        List<Channel> channels, RecordingOptions options, string timeUnit, Execution execution, List<string> notes)
    {
        var found = new (List<DetectedCell> Cells, List<string> Notes)[channels.Count];
        int done = 0;
        execution.ForEach(Enumerable.Range(0, channels.Count), (i, _) =>
        {
            found[i] = Detect(channels[i], options, timeUnit, execution.Cancellation);
            execution.Progress?.Report(new JobProgress("Detecting spikes", Interlocked.Increment(ref done), channels.Count));
        });
        notes.AddRange(found.SelectMany(channel => channel.Notes));
        return [.. found.SelectMany(channel => channel.Cells)];
    }

    private static (List<DetectedCell>, List<string>) Detect(
        Channel channel, RecordingOptions options, string timeUnit, CancellationToken cancellation)
    {
        if (channel is SpikeChannel spikes) return (EventDetection.Cells(spikes, options), []);
        if (channel is BurstChannel bursts) return ([EventDetection.Cell(bursts, options)], []);
        var trace = new PreparedTrace((TraceChannel)channel, options, timeUnit, cancellation);
        var notes = new List<string>();
        bool onNerve = trace.Profile.Kind == SignalKind.Extracellular && options.Rule.BurstThreshold is null;
        return (onNerve ? NerveDetection.Cells(trace, notes) : [IntracellularDetection.Cell(trace)], notes);
    }

    /// <summary>
    /// Phases can be compared across preparations only if all use the same reference: that of the first with one.
    /// </summary>
    private static string? CommonReference(List<List<DetectedCell>> preparations) => preparations.Count < 2 ? null : preparations
        .Select(cells => EpisodePool.Measure(cells, null).Reference is { } name
        ? cells.Find(cell => cell.Name == name)!.Origin.Role
        : null)
        .FirstOrDefault(role => role is not null);

    private static Preparation Measure(
        List<DetectedCell> cells, string? reference, long seed, Execution execution, List<string> notes)
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        string name = cells[0].Origin.Source.Preparation!;
        var clock = reference is null ? null : CellNaming.Find(cells, reference);
        if (reference is not null && clock is null)
        {
            notes.Add($"Preparation {name} has no cell '{reference}', so its phases are not pooled.");
        }
        var rhythm = EpisodePool.Measure(cells, clock?.Name);
        var origins = cells.Select(
            cell => cell.Origin with { SpikesPerSweep = [.. cell.Sweeps.Select(sweep => sweep.Spikes?.Count ?? 0)] });
        return new Preparation(name, rhythm, [.. origins], RhythmStatistics.Within(rhythm, seed))
        {
            HasCommonReference = clock is not null,
        };
    }
}
