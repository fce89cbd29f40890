using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Solvers;

namespace Ganglion.Dissections;

/// <summary>A model with its two slow states frozen, compiled to find the averages of its voltage and of their rates.</summary>
internal sealed class FastSubsystem
{
    /// <summary>The integrals that follow the fast states: of the voltage, and of the two slow rates.</summary>
    public const int Integrals = 3;

    private readonly PlaneWindow window;

    /// <param name="model">An autonomous model.</param>
    /// <param name="setup">The slow states, and what the whole trajectory showed.</param>
    /// <param name="solver">The job's settings.</param>
    public FastSubsystem(Model model, DissectionSetup setup, SolverSettings solver)
    {
        var (voltage, slow) = (model.FindCell(setup.Cell).Voltage, new[] { setup.X, setup.Y });
        var fast = model.Freeze(slow);
        Expr[] integrands = [voltage, .. slow.Select(name => model.States[model.FindState(name)].Rate)];
        Model = new JudgedModel(
            integrands.Index().Aggregate(fast, (grown, each) => grown.WithIntegral($"#integral{each.Index}", each.Item)),
            new EngineOptions { Solver = solver, Varied = slow, Probes = [voltage], Outputs = integrands },
            integrands);
        (window, Threshold, Names) = (setup.Window, setup.Threshold, fast.StateNames);
        double[] start = [.. Names.Select(name => setup.SpikingValueOf(name) ?? fast.ValueOf(name))];
        FirstWindow = 16 * new VectorField(fast, []).ShortTime(start);

        // The integrals start at their natural sizes, so that the solver does not chase relative accuracy around zero.
        Start = [.. start, setup.VoltageScale * FirstWindow, window.X.Width, window.Y.Width];
    }

    public ImmutableArray<string> Names { get; }

    public JudgedModel Model { get; }

    public double[] Start { get; }

    public double Threshold { get; }

    public double FirstWindow { get; }

    public FastScan Scan(int grid, Execution execution)
    {
        var (xs, ys) = (window.X.Lines(grid - 1), window.Y.Lines(grid - 1));
        var points = new FastPoint[grid * grid];
        Ensemble.Run(Model.Engine, Enumerable.Range(0, points.Length).Select(index =>
        {
            if (index % 256 == 0)
            {
                execution.Progress?.Report(new JobProgress("Scanning the fast subsystem", index, points.Length));
            }
            return new FastSubsystemTrial(this, [xs[index / grid], ys[index % grid]], point => points[index] = point);
        }), execution);
        return new FastScan([.. xs], [.. ys], [.. points], Names, Model.Engine.Settings);
    }
}
