namespace Ganglion.Solvers;

/// <summary>A lane's place on its trajectory, to which it can come back after following others.</summary>
internal sealed unsafe class Bookmark
{
    private readonly Bundle bundle;
    private readonly int lane;
    private readonly double[] scales, least, greatest;
    private readonly double proposal, lastLogError;
    private readonly DelayLines.Past? past;

    public Bookmark(Bundle bundle, int lane, double time, double[] state)
    {
        (this.bundle, this.lane, Time, State) = (bundle, lane, time, state);
        int probes = bundle.Engine.System.ProbeCount;
        (scales, least, greatest) = (Read(bundle.Scale, bundle.Rows), Read(bundle.Least, probes), Read(bundle.Greatest, probes));
        (proposal, lastLogError, past) = (bundle.Proposal[lane], bundle.LastLogError[lane], bundle.Delays?.Save(lane));
    }

    public double Time { get; }

    public double[] State { get; }

    /// <summary>Gives the solver the memory that it had there, so that like starts take like steps.</summary>
    public void RestoreSolver()
    {
        Write(scales, bundle.Scale);
        Write(least, bundle.Least);
        Write(greatest, bundle.Greatest);
        (bundle.Proposal[lane], bundle.LastLogError[lane]) = (proposal, lastLogError);
        bundle.Delays?.Restore(lane, past!);
    }

    private double[] Read(double* rows, int count)
    {
        var column = new double[count];
        for (int i = 0; i < count; i++) column[i] = rows[i * bundle.Width + lane];
        return column;
    }

    private void Write(double[] column, double* rows)
    {
        for (int i = 0; i < column.Length; i++) rows[i * bundle.Width + lane] = column[i];
    }
}
