using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Recordings;
using Ganglion.Reports.Recordings;
using Ganglion.Reports.Rhythms;
using Ganglion.Rhythms;
using Ganglion.Tuning;

namespace Ganglion.Cli;

/// <summary>The recording that a model is tuned to be like, measured and paired with the model's cells.</summary>
internal sealed record LikeArgument(Recording Recording, RecordingRhythm Measured, Likeness Likeness)
{
    private static readonly Option<string[]> Like =
        Declare.Values("--like", "RECORDING", "Takes the targets from a recording, as 'measure' finds them. Repeatable.");
    private static readonly Option<string> Match =
        Declare.Value("--match", "MEASURE,...", "What --like matches. Default: period,duty_cycle,phase.");

    public static readonly Symbol[] All = [Like, Match, .. RecordingArguments.Basic];

    public string Reference => Likeness.Cells[0].Model;

    /// <summary>Null without --like.</summary>
    public static LikeArgument? Read(Job job)
    {
        if (!job.Has(Like))
        {
            return All.FirstOrDefault(job.Has) is { } idle ? throw new InputException($"{idle.Name} needs --like.") : null;
        }
        var recording = RecordingArguments.Read(job, job.All(Like));
        var options = RecordingArguments.Options(job, RecordingArguments.UnitsOf(recording));
        var measured = RecordingAnalysis.Run(recording, options, job.Execution);
        if (measured.Preparations is not [var preparation])
        {
            throw new InputException(measured.Preparations.IsEmpty
                ? "The recording has no voltage to be like."
                : $"The recording holds {measured.Preparations.Length} preparations. Choose the channels of one with --channel.");
        }
        string[]? measures = job[Match] is { } list ? [.. list.Split().Select(measure => measure.Text)] : null;
        string? reference = job[MeasureArguments.Reference] is { } cell ? job.Model.FindCell(cell.Text).Name : null;
        return new LikeArgument(
            recording, measured, Likeness.Of(job.Model, preparation.Rhythm, recording.TimeUnit, measures, reference));
    }

    /// <summary>The recording's targets, but for those that the user has stated.</summary>
    public IReadOnlyList<Target> With(IReadOnlyList<Target> stated) =>
        [.. Likeness.Targets.ExceptBy(stated.Select(target => target.Measure), target => target.Measure), .. stated];

    public void Describe(Report report)
    {
        foreach (string sentence in RecordingReport.Reading(Recording, Measured)) report.Say(sentence);
        var pairs = Likeness.Cells.Select(pair => $"{pair.Model} for {pair.Recorded}");
        report.Say($"The model's cells stand for the recorded ones: {string.Join(", ", pairs)}. --names pairs them otherwise.");
        report.Summary["like"] = new Fields
        {
            ["time_unit"] = Recording.TimeUnit,
            ["pairs"] = Fields.Of(Likeness.Cells, pair => pair.Model, pair => pair.Recorded),
            ["cells"] = RhythmSummary.Cells(Measured.Preparations[0].Rhythm),
        };
    }

    public void Compare(Report report, RunResult run, Units units) =>
        report.Add(LikenessFigure.Of(Likeness, Measured.Preparations[0], Recording.TimeUnit, run, units));
}
