using System.Numerics;
using Ganglion.Bifurcations;
using Ganglion.Models;

namespace Ganglion.PhasePlanes;

/// <summary>The phase plane of two states.</summary>
/// <param name="X">The horizontal state.</param>
/// <param name="Y">The vertical state.</param>
/// <param name="Window">The part of the plane that was searched.</param>
/// <param name="Geometry">The model's nullclines, knees and equilibria.</param>
public sealed record PlaneResult(string X, string Y, PlaneWindow Window, PlaneGeometry Geometry)
{
    /// <summary>The same for each overlay.</summary>
    public ImmutableArray<PlaneGeometry> Overlays { get; internal init; } = [];

    /// <summary>The rates on a coarse grid.</summary>
    public ImmutableArray<FlowArrow> Flow { get; internal init; } = [];

    /// <summary>The trajectories, and the manifolds of the saddles.</summary>
    public ImmutableArray<PlaneTrajectory> Trajectories { get; internal init; } = [];

    /// <summary>The other states that are held at their steady state.</summary>
    public ImmutableArray<string> Steady { get; internal init; } = [];

    /// <summary>The other states that are held at their initial values.</summary>
    public ImmutableArray<string> Frozen { get; internal init; } = [];

    /// <summary>The instant at which the forcing is held; null if the equations do not depend on time.</summary>
    public double? Time { get; internal init; }

    /// <summary>The solver's settings in force; null without trajectories.</summary>
    public SolverSettings? Solver { get; internal init; }

    /// <summary>What the plane leaves out of the model, and trajectories that failed.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];
}

/// <summary>The nullclines of one model, and their special points, from left to right.</summary>
/// <param name="Label">The overlay's label; empty for the model itself.</param>
/// <param name="Branches">The nullclines, in pieces of one stability.</param>
/// <param name="Knees">Their folds.</param>
/// <param name="Equilibria">Their crossings.</param>
public sealed record PlaneGeometry(
    string Label, ImmutableArray<NullclineBranch> Branches, ImmutableArray<Knee> Knees,
    ImmutableArray<PlaneEquilibrium> Equilibria);

/// <summary>A piece of a nullcline.</summary>
/// <param name="Variable">The state whose rate changes sign there.</param>
/// <param name="IsStable">False where that state moves away from it, if the other is held still.</param>
/// <param name="Points">The curve.</param>
public sealed record NullclineBranch(string Variable, bool IsStable, ImmutableArray<PlanePoint> Points);

/// <summary>A fold of a nullcline, where a stable branch meets an unstable one.</summary>
/// <param name="Variable">The state whose nullcline it is.</param>
/// <param name="X">The horizontal state.</param>
/// <param name="Y">The vertical state.</param>
/// <param name="IsMaximum">Whether the other state is greatest there, rather than least.</param>
public sealed record Knee(string Variable, double X, double Y, bool IsMaximum);

/// <summary>A crossing of the two nullclines.</summary>
/// <param name="X">The horizontal state.</param>
/// <param name="Y">The vertical state.</param>
/// <param name="Kind">Its type in the plane. On a switch, the type that it has when the switch is made steep but smooth.</param>
/// <param name="Eigenvalues">Those of the Jacobian; none on a switch.</param>
public sealed record PlaneEquilibrium(double X, double Y, EquilibriumKind Kind, ImmutableArray<Complex> Eigenvalues)
{
    /// <summary>Whether it attracts all trajectories of the plane near it.</summary>
    public bool IsStable => Kind is EquilibriumKind.StableNode or EquilibriumKind.StableFocus;

    /// <summary>Whether a rate jumps through zero there, rather than passing through it.</summary>
    public bool IsOnSwitch => Eigenvalues.IsEmpty;
}

/// <summary>The flow at a point.</summary>
/// <param name="At">The point.</param>
/// <param name="RateX">The rate of the horizontal state.</param>
/// <param name="RateY">The rate of the vertical state.</param>
public readonly record struct FlowArrow(PlanePoint At, double RateX, double RateY);

/// <summary>What a curve of the flow is.</summary>
public enum TrajectoryKind
{
    /// <summary>A solution of the two equations, with any forcing running.</summary>
    Planar,

    /// <summary>A solution of the whole model, with its other states, noise and delays, seen in the plane.</summary>
    FullModel,

    /// <summary>A curve that runs into a saddle: a threshold between outcomes.</summary>
    StableManifold,

    /// <summary>A curve that leaves a saddle.</summary>
    UnstableManifold,
}

/// <summary>A curve of the flow, with points close enough to draw it.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Times">The time of each point; negative along a stable manifold.</param>
/// <param name="Points">The curve.</param>
public sealed record PlaneTrajectory(TrajectoryKind Kind, ImmutableArray<double> Times, ImmutableArray<PlanePoint> Points);
