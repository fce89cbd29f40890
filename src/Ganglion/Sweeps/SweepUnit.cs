using Ganglion.Jobs;
using Ganglion.Rhythms;
using Ganglion.Solvers;

namespace Ganglion.Sweeps;

/// <summary>One unit of a sweep on its way through its simulations: a circuit, or with hysteresis a line of them.</summary>
internal sealed class SweepUnit
{
    private readonly SweepPlan plan;
    private readonly DesignPoint point;
    private readonly IEnumerator<Experiment> steps;
    private readonly List<SweepRow> rows = new(1);

    /// <summary>How each experiment ended for the present row and the one before; null where it has not run.</summary>
    private Measurement?[] measured, previous;
    private double[] values = [];

    public SweepUnit(SweepPlan plan, DesignPoint point)
    {
        (this.plan, this.point) = (plan, point);
        measured = previous = new Measurement?[plan.Experiments.Length];
        steps = Steps().GetEnumerator();
    }

    public long Number => point.Number;

    /// <summary>The simulation that it needs next, or null when it is finished.</summary>
    public Experiment? Advance() => steps.MoveNext() ? steps.Current : null;

    /// <summary>A trial of that simulation.</summary>
    public Trial Begin(Action<SweepUnit> done)
    {
        int index = plan.Experiments.IndexOf(steps.Current);
        long row = point.Number * plan.Design.RowsPerPoint + rows.Count;
        return steps.Current.Begin(values, point.Entry, row, rows.Count > 0 ? previous[index] : null, measurement =>
        {
            // Thousands of members wait for their next simulation, so they do not hold on to their spikes.
            measured[index] = measurement with { Rhythm = new Rhythm([], null) };
            done(this);
        });
    }

    public byte[] Result() => Payload.Write(writer => rows.ForEach(row => row.Write(writer)));

    private IEnumerable<Experiment> Steps()
    {
        for (int step = 0; step < plan.Design.RowsPerPoint; step++)
        {
            BeginRow(step);
            DrawPlan? unmet = null;
            foreach (var draw in plan.Draws)
            {
                foreach (var experiment in DrawUntilMet(draw)) yield return experiment;
                if (draw.Until.HoldsIn(values)) continue;
                unmet = draw;
                break;
            }
            foreach (var experiment in unmet is null ? NotYetRun(plan.Experiments) : []) yield return experiment;
            EndRow(unmet);
        }
    }

    private IEnumerable<Experiment> NotYetRun(IEnumerable<Experiment> experiments) =>
        experiments.Where(experiment => measured[plan.Experiments.IndexOf(experiment)] is null);

    private IEnumerable<Experiment> DrawUntilMet(DrawPlan draw)
    {
        for (int attempt = 1; ; attempt++)
        {
            values[draw.Count.Slot] = attempt;
            foreach (var experiment in NotYetRun(draw.Needs)) yield return experiment;
            if (draw.Until.HoldsIn(values) || attempt >= draw.Draw.Attempts) yield break;
            foreach (var (slot, parameter) in draw.Redrawn) values[slot] = parameter.Draw(point.Sample, attempt);
            foreach (var stale in draw.Outdated)
            {
                measured[plan.Experiments.IndexOf(stale)] = null;
                foreach (int slot in stale.Fills) values[slot] = double.NaN;
            }
        }
    }

    private void BeginRow(int step)
    {
        values = new double[plan.Columns.Count];
        Array.Fill(values, double.NaN);
        point.Values.CopyTo(values, 0);
        if (plan.Design.Line is not { } line) return;
        (previous, measured) = (measured, new Measurement?[measured.Length]);
        bool isBackward = step >= line.Count;
        values[point.Values.Length - 1] = line[isBackward ? 2 * line.Count - 1 - step : step];
        values[plan.Inputs[^1].Slot] = isBackward ? 1 : 0;
    }

    private void EndRow(DrawPlan? unmet)
    {
        foreach (var (slot, calculation) in plan.Calculated) values[slot] = calculation.Of(values);
        var (status, message) = unmet is null ? Verdict() : (RowStatus.Dropped, $"no draw met {unmet.Draw.Until.Name}");
        rows.Add(new SweepRow(plan, values, point.Entry?.Labels ?? [], status, message));
    }

    private (RowStatus, string) Verdict()
    {
        if (Account(each => each.Status == MeasurementStatus.Failed) is { } failure) return (RowStatus.Failed, failure);
        foreach (var (name, filter) in plan.Filters)
        {
            if (!filter.HoldsIn(values)) return (RowStatus.Dropped, name);
        }
        return Account(each => each.Status == MeasurementStatus.Unsettled || each.IsChanging) is { } doubt
            ? (RowStatus.Unsettled, doubt)
            : (RowStatus.Ok, Account(each => each.Message is not null) ?? "");
    }

    /// <summary>The message of the first simulation that ended in a certain way.</summary>
    private string? Account(Func<Measurement, bool> ended)
    {
        for (int i = 0; i < measured.Length; i++)
        {
            if (measured[i] is { } each && ended(each)) return $"{plan.Experiments[i].Name}: {each.Message}".TrimStart(':', ' ');
        }
        return null;
    }
}
