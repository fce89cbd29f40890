using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Recordings;
using Ganglion.Rhythms;
using Ganglion.Statistics;

namespace Ganglion.Tuning;

/// <summary>What a model must do to be like a recording.</summary>
/// <param name="Cells">Each model cell with the recorded cell that it stands for. Phases are measured by the first.</param>
/// <param name="Targets">The recording's measures, in the model's units.</param>
/// <param name="TimeScale">The model's units of time in one of the recording's.</param>
public sealed record Likeness(ImmutableArray<(string Model, string Recorded)> Cells, ImmutableArray<Target> Targets,
    double TimeScale)
{
    private static readonly string[] UsualMeasures = ["period", "duty_cycle", "phase"];

    /// <summary>
    /// Pairs the cells by name or, where no names agree, in order. Bursting cells give the period of the first, every duty cycle
    /// and the other cells' phases; a tonic cell gives its regime and spike rate.
    /// </summary>
    /// <param name="model">The model to tune.</param>
    /// <param name="recorded">The rhythm of one preparation.</param>
    /// <param name="timeUnit">The recording's unit of time. A model with none takes its numbers as they are.</param>
    /// <param name="measures">Other measures to match instead, such as <c>burst_duration</c>.</param>
    /// <param name="reference">The model cell to measure phases by, instead of the first that is paired.</param>
    /// <exception cref="InputException">The recording has no steady rhythm, or lacks a measure.</exception>
    public static Likeness Of(Model model, Rhythm recorded, string timeUnit, IReadOnlyList<string>? measures = null,
        string? reference = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(recorded);
        double scale = Unit.Seconds(timeUnit) / Unit.Seconds(model.Units.Time) ?? 1;
        var pairs = Pair(model, recorded).OrderBy(pair => pair.Model != reference)
            .ThenBy(pair => pair.Recorded.Regime != Regime.Bursting).ToList();
        if (reference is not null && pairs[0].Model != reference)
        {
            throw new InputException($"No recorded cell stands for {reference}.");
        }

        var targets = new List<Target>();
        foreach (var (name, cell) in pairs)
        {
            if (cell.Regime == Regime.Tonic) targets.Add(new Target(name, Regime.Tonic));
            var wanted = cell.Regime == Regime.Tonic ? ["spike_rate"] : measures ?? UsualMeasures;
            // The reference's phase is 0, and a cell that keeps a phase has the reference's period.
            string[] implied = name == pairs[0].Model ? ["phase"] : wanted.Contains("phase") ? ["period", "frequency"] : [];
            targets.AddRange(wanted.Except(implied).Select(measure => TargetOf(name, measure, cell, pairs[0].Recorded, scale)));
        }
        return new Likeness([.. pairs.Select(pair => (pair.Model, pair.Recorded.Name))], [.. targets], scale);
    }

    private static List<(string Model, CellRhythm Recorded)> Pair(Model model, Rhythm recorded)
    {
        var steady = recorded.Cells.Where(cell => cell.Regime is Regime.Bursting or Regime.Tonic).ToList();
        if (steady.Count == 0)
        {
            throw new InputException("No cell of the recording bursts or fires steadily, so there is nothing to be like.");
        }
        if (model.Cells.IsEmpty) throw new InputException("The model has no cell to tune. Name one with --cell NAME=VARIABLE.");
        List<(string, CellRhythm)> byName =
        [
            .. from cell in steady
               from namesake in model.Cells
               where namesake.Name.Equals(cell.Name, StringComparison.OrdinalIgnoreCase)
               select (namesake.Name, cell),
        ];
        return byName.Count > 0
            ? byName
            : [.. model.Cells.Select(cell => cell.Name).Zip(steady.OrderBy(cell => cell.Regime != Regime.Bursting))];
    }

    private static Target TargetOf(string name, string measureName, CellRhythm cell, CellRhythm reference, double scale)
    {
        var measure = MeasureColumn.Parse($"{name}.{measureName}", [name]).Measure;
        double value = measure.Number(cell)
            ?? throw new InputException($"The recording gives no {measure.Name} for '{cell.Name}'.");
        return new Target($"{name}.{measure.Name}", measure.Kind switch
        {
            MeasureKind.Time => value * scale,
            MeasureKind.Rate => value / scale,
            MeasureKind.Phase when !measure.IsSpread => Circular.Wrap(value - (reference.Phase?.Mean ?? 0)),
            _ => value,
        });
    }
}
