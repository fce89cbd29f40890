namespace Ganglion.Sweeps;

/// <summary>What became of one circuit.</summary>
public enum RowStatus
{
    /// <summary>It was measured.</summary>
    Ok,

    /// <summary>Its rhythm was still changing, or never repeats. The measures are those of the last half of the run.</summary>
    Unsettled,

    /// <summary>A filter refused it, or no draw met a requirement.</summary>
    Dropped,

    /// <summary>A simulation blew up or needed too many steps.</summary>
    Failed,
}

/// <summary>One circuit of a sweep.</summary>
public sealed class SweepRow
{
    internal SweepRow(SweepPlan plan, double[] values, string[] labels, RowStatus status, string message) =>
        (Plan, Values, Labels, Status, Message) = (plan, values, labels, status, message);

    /// <summary>What became of it.</summary>
    public RowStatus Status { get; }

    /// <summary>
    /// Why it is not <see cref="RowStatus.Ok"/>, as the name of a filter or the solver's account; or a remark, if any.
    /// </summary>
    public string Message { get; }

    /// <summary>Whether it counts in statistics: it was neither dropped nor did it fail.</summary>
    public bool IsKept => Status is RowStatus.Ok or RowStatus.Unsettled;

    /// <summary>A value for each of the plan's columns; NaN where it is undefined.</summary>
    internal double[] Values { get; }

    internal SweepPlan Plan { get; }

    internal string[] Labels { get; }

    /// <summary>The number in a column, or NaN where it is undefined.</summary>
    public double this[string column] => Values[Plan.ColumnNamed(column).Slot];

    /// <summary>The word in a column of regimes, directions or labels, or null where there is none.</summary>
    public string? Text(string column) =>
        Plan.Labels.ToList().IndexOf(column) is >= 0 and var i ? Labels[i] : Plan.ColumnNamed(column).ValueIn(Values) as string;

    /// <summary>Most measures of most circuits are undefined, so a bit stands for each and only the others are stored.</summary>
    internal void Write(BinaryWriter writer)
    {
        writer.Write((byte)Status);
        writer.Write(Message);
        foreach (string label in Labels) writer.Write(label);
        for (int start = 0; start < Values.Length; start += 8)
        {
            var group = Values.AsSpan(start, Math.Min(8, Values.Length - start));
            int defined = 0;
            for (int i = 0; i < group.Length; i++) defined |= double.IsFinite(group[i]) ? 1 << i : 0;
            writer.Write((byte)defined);
            foreach (double value in group)
            {
                if (double.IsFinite(value)) writer.Write(value);
            }
        }
    }

    internal static SweepRow Read(BinaryReader reader, SweepPlan plan)
    {
        var (status, message) = ((RowStatus)reader.ReadByte(), reader.ReadString());
        string[] labels = [.. plan.Labels.Select(_ => reader.ReadString())];
        var values = new double[plan.Columns.Count];
        for (int i = 0, defined = 0; i < values.Length; i++, defined >>= 1)
        {
            if (i % 8 == 0) defined = reader.ReadByte();
            values[i] = (defined & 1) == 1 ? reader.ReadDouble() : double.NaN;
        }
        return new SweepRow(plan, values, labels, status, message);
    }
}
