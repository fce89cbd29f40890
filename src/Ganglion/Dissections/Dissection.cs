using Ganglion.Bifurcations;
using Ganglion.Models;
using Ganglion.Rhythms;

namespace Ganglion.PhasePlanes;

/// <summary>How to dissect a model. Everything has a default.</summary>
public sealed record DissectionOptions
{
    /// <summary>
    /// The two slow states, across and up; by default the first cell's two slowest. A cell's prefix may be left out.
    /// </summary>
    public IReadOnlyList<string> Slow { get; init; } = [];

    /// <summary>The horizontal span; by default one around the trajectory.</summary>
    public AxisRange? XRange { get; init; }

    /// <summary>The vertical span, likewise.</summary>
    public AxisRange? YRange { get; init; }

    /// <summary>The points along each side at which the fast subsystem is simulated.</summary>
    public int Grid { get; init; } = 300;

    /// <summary>
    /// States that drive the cell from outside. By default, when both slow states are one cell's, those of all other cells and
    /// of the synapses.
    /// </summary>
    public IReadOnlyList<string>? Inputs { get; init; }

    /// <summary>Into how many parts a network's cycle is cut, each with its own nullclines.</summary>
    public int Snapshots { get; init; } = 8;

    /// <summary>
    /// Values at which to hold some inputs. There is then one snapshot, in which the other inputs have their means.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Held { get; init; }

    /// <summary>How long the whole model runs; by default until its rhythm has settled.</summary>
    public double? Duration { get; init; }

    /// <summary>How to solve the model and its fast subsystem.</summary>
    public SolverSettings Solver { get; init; } = new();
}

/// <summary>A model seen in the plane of two slow states.</summary>
/// <param name="Cell">The cell whose voltage is measured.</param>
/// <param name="X">The horizontal state.</param>
/// <param name="Y">The vertical state.</param>
/// <param name="Window">The part of the plane that was scanned.</param>
/// <param name="Plane">The geometry; in a network, that of the cell alone.</param>
/// <param name="Run">The trajectory of the whole model.</param>
public sealed record Dissection(string Cell, string X, string Y, PlaneWindow Window, SlowPlane Plane, RunResult Run)
{
    /// <summary>In a network, the geometry under the input that the cell receives in each part of the last cycle.</summary>
    public ImmutableArray<Snapshot> Snapshots { get; internal init; } = [];

    /// <summary>What was left out or held fixed.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];
}

/// <summary>The slow plane of a cell during one part of a network's cycle.</summary>
/// <param name="From">When the part begins.</param>
/// <param name="To">When it ends.</param>
/// <param name="Inputs">The mean of each outside state over it.</param>
/// <param name="Plane">The geometry with the outside states held at those means.</param>
public sealed record Snapshot(double From, double To, ImmutableDictionary<string, double> Inputs, SlowPlane Plane);

/// <summary>The geometry of a slow plane.</summary>
/// <param name="Scan">What the fast subsystem does at each point.</param>
/// <param name="Resting">The nullclines on the stable equilibria of the fast subsystem, their knees and their crossings.</param>
/// <param name="Averaged">The nullclines of the rates averaged over the fast oscillation.</param>
/// <param name="Orbits">The crossings of the averaged nullclines: the centres of tonic spiking orbits, stable or not.</param>
/// <param name="Bifurcations">The curves of folds and Hopf points of the fast subsystem.</param>
public sealed record SlowPlane(
    FastScan Scan, PlaneGeometry Resting, ImmutableArray<AveragedNullcline> Averaged, ImmutableArray<PlanePoint> Orbits,
    BifurcationDiagram Bifurcations);

/// <summary>A curve on which a slow state's rate averages to zero over the fast oscillation.</summary>
/// <param name="Variable">The slow state.</param>
/// <param name="Points">The curve.</param>
public sealed record AveragedNullcline(string Variable, ImmutableArray<PlanePoint> Points);

/// <summary>The fast subsystem on a grid.</summary>
/// <param name="Xs">The values of the horizontal state.</param>
/// <param name="Ys">The values of the vertical state.</param>
/// <param name="Points">Each column in turn, from the bottom up.</param>
/// <param name="FastStates">The states that were free to move.</param>
/// <param name="Solver">The solver's settings in force.</param>
public sealed record FastScan(
    ImmutableArray<double> Xs, ImmutableArray<double> Ys, ImmutableArray<FastPoint> Points, ImmutableArray<string> FastStates,
    SolverSettings Solver)
{
    /// <summary>The point in a column and a row.</summary>
    public FastPoint this[int column, int row] => Points[column * Ys.Length + row];
}

/// <summary>What the fast subsystem settles on.</summary>
public enum FastActivity
{
    /// <summary>An equilibrium.</summary>
    Resting,

    /// <summary>A cycle that crosses the spike threshold.</summary>
    Spiking,

    /// <summary>A cycle that does not.</summary>
    Subthreshold,

    /// <summary>It neither rested nor repeated, so the averages are those of its last stretch.</summary>
    Unsettled,

    /// <summary>The solver failed, and the numbers are NaN.</summary>
    Failed,
}

/// <summary>The fast subsystem at one point of the slow plane, averaged over what it settles on.</summary>
/// <param name="Activity">What that is.</param>
/// <param name="SpikeRate">Spikes per unit time.</param>
/// <param name="MeanVoltage">The mean voltage.</param>
/// <param name="RateX">The mean rate of the horizontal state.</param>
/// <param name="RateY">The mean rate of the vertical state.</param>
public readonly record struct FastPoint(FastActivity Activity, double SpikeRate, double MeanVoltage, double RateX, double RateY);

/// <summary>A dissection along one slow state: a bifurcation diagram, and the trajectory to lay over it.</summary>
/// <param name="Options">The continuation that was run, with the slow state as its parameter.</param>
/// <param name="Diagram">The equilibria and cycles of the fast subsystem.</param>
/// <param name="Run">The run of the whole model.</param>
public sealed record BranchDissection(ContinuationOptions Options, BifurcationDiagram Diagram, RunResult Run);
