using Ganglion.Models;

namespace Ganglion.PhasePlanes;

/// <summary>What to draw in a phase plane. Everything has a default.</summary>
public sealed record PlaneOptions
{
    /// <summary>The horizontal state; by default the first cell's voltage.</summary>
    public string? X { get; init; }

    /// <summary>The vertical state; by default the first other one.</summary>
    public string? Y { get; init; }

    /// <summary>The horizontal span; by default one that holds the trajectories, the equilibria and the knees.</summary>
    public AxisRange? XRange { get; init; }

    /// <summary>The vertical span, likewise.</summary>
    public AxisRange? YRange { get; init; }

    /// <summary>Other states to hold at their initial values.</summary>
    public IReadOnlyList<string> Frozen { get; init; } = [];

    /// <summary>
    /// Other states to hold at their steady state. One in neither list is held so if its equation is linear in it, and else
    /// frozen.
    /// </summary>
    public IReadOnlyList<string> Steady { get; init; } = [];

    /// <summary>The instant at which a forcing or a stimulus is held for the nullclines; by default the start.</summary>
    public double? Time { get; init; }

    /// <summary>Where trajectories start; by default at the initial state and, if that is at rest, after a kick too.</summary>
    public IReadOnlyList<PlanePoint> Starts { get; init; } = [];

    /// <summary>How long each is followed; by default until it rests or repeats. Zero leaves trajectories out.</summary>
    public double? Duration { get; init; }

    /// <summary>Variants of the model, whose nullclines are laid over its own.</summary>
    public IReadOnlyList<PlaneOverlay> Overlays { get; init; } = [];

    /// <summary>The cells along each side of the grid on which nullclines are sought.</summary>
    public int Grid { get; init; } = 200;

    /// <summary>How to solve for the trajectories.</summary>
    public SolverSettings Solver { get; init; } = new();
}

/// <summary>One member of a family of nullclines.</summary>
/// <param name="Label">What sets it apart.</param>
/// <param name="Model">The model with other values.</param>
/// <param name="Time">The instant of the forcing, where it is not that of the plane.</param>
public sealed record PlaneOverlay(string Label, Model Model, double? Time = null);
