using Ganglion.Models;
using Ganglion.Statistics;

namespace Ganglion.Solvers;

/// <summary>One lane's random numbers.</summary>
internal sealed unsafe class NoiseSource(Bundle bundle, int lane)
{
    private readonly NoiseKind[] kinds = [.. bundle.Engine.Model.Noises.Select(noise => noise.Kind)];
    private readonly double step = bundle.Engine.Settings.Step ?? 1;
    private readonly double* values = bundle.Inputs + bundle.Engine.System.NoiseRows * bundle.Width + lane;
    private RandomStream random;
    private double drawnFor;

    public void Reset(long stream)
    {
        if (kinds.Length == 0) return;
        // A split stream, so that a row's noise is independent of the draws that chose its parameters.
        random = new RandomStream(bundle.Engine.Settings.Seed ?? 0, stream).Split(-1);
        drawnFor = double.NaN;
        Draw(wiener: true);
    }

    /// <summary>The values hold for a whole step of the grid, even when an event or a stop divides it.</summary>
    public void DrawForStep()
    {
        if ((bundle.ActiveLanes >> lane & 1) == 0) return;
        double index = Math.Floor((bundle.Time[lane] + bundle.Span[lane] / 2 - bundle.Engine.Model.Schedule.Start) / step);
        if (index != drawnFor) Draw(wiener: true);
        drawnFor = index;
    }

    public void DrawForEvent() => Draw(wiener: false);

    private void Draw(bool wiener)
    {
        double perRootStep = 1 / Math.Sqrt(step);
        for (int i = 0; i < kinds.Length; i++)
        {
            if (kinds[i] == NoiseKind.Uniform) values[i * bundle.Width] = random.Uniform();
            else if (kinds[i] == NoiseKind.Normal) values[i * bundle.Width] = random.Normal();
            else if (wiener) values[i * bundle.Width] = random.Normal() * perRootStep;
        }
    }
}
