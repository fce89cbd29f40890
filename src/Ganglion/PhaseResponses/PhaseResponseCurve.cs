using Ganglion.PhaseResponses;

namespace Ganglion.Bifurcations;

/// <summary>How to perturb a cycle. Everything has a default.</summary>
public sealed record PhaseResponseOptions
{
    /// <summary>The cell that receives the pulse, and whose onset is phase zero; by default the first.</summary>
    public string? Cell { get; init; }

    /// <summary>The pulse's current. By default it is small enough for the response to be linear.</summary>
    public double? Amplitude { get; init; }

    /// <summary>With a reversal potential the pulse is a synaptic conductance, and the amplitude is that conductance.</summary>
    public double? Reversal { get; init; }

    /// <summary>The pulse's length; by default about a two-hundredth of the period.</summary>
    public double? Duration { get; init; }

    /// <summary>At how many equally spaced phases a pulse begins. Unless it is set, a rhythm that jitters gets 20.</summary>
    public int Phases { get => GivenPhases ?? 100; init => GivenPhases = value; }

    internal int? GivenPhases { get; init; }

    /// <summary>The solver's tolerance. A small shift is the difference of two long times, so it must be tight.</summary>
    public double Tolerance { get; init; } = 1e-10;
}

/// <summary>How the timing of a cycle answers a perturbation at each of its phases. An advance is positive.</summary>
/// <param name="Cell">The cell that was perturbed.</param>
/// <param name="Period">The period of the cycle.</param>
/// <param name="Level">The voltage whose crossing, after the longest pause, is phase zero.</param>
/// <param name="Amplitude">The pulse's current.</param>
/// <param name="Duration">The pulse's length.</param>
/// <param name="Pulses">The response to the pulse at each phase.</param>
public sealed record PhaseResponseCurve(
    string Cell, double Period, double Level, double Amplitude, double Duration, ImmutableArray<PulseResponse> Pulses)
{
    /// <summary>The states that each sample of the cycle lists.</summary>
    public ImmutableArray<string> StateNames { get; internal init; } = [];

    /// <summary>The cycle and its adjoint, at phases that resolve both.</summary>
    public ImmutableArray<CycleSample> Cycle { get; internal init; } = [];

    /// <summary>The mean departure of the adjoint's product with the flow from one; null where there is no adjoint.</summary>
    public double? AdjointError { get; internal init; }

    /// <summary>For a rhythm that jitters, the standard deviation of its period over the mean; null for a cycle.</summary>
    public double? Jitter { get; internal init; }

    /// <summary>The largest gap between a pulse's shift and the adjoint's prediction, over the largest prediction.</summary>
    public double? Disagreement =>
        Pulses.Max(pulse => pulse.Shift - pulse.Predicted is { } difference ? Math.Abs(difference) : (double?)null)
        / Pulses.Max(pulse => Math.Abs(pulse.Predicted ?? 0));

    /// <summary>What was left out or could not be computed.</summary>
    public ImmutableArray<string> Notes { get; internal init; } = [];
}

/// <summary>The effect of one pulse, in cycles.</summary>
/// <param name="Phase">When it began.</param>
/// <param name="Shift">The lasting shift, from -0.5 to 0.5; null if the trajectory did not come back to the cycle.</param>
/// <param name="FirstShift">How much earlier the next onset came, as an experiment measures it; null if none came.</param>
/// <param name="Predicted">The lasting shift that the adjoint predicts.</param>
public sealed record PulseResponse(double Phase, double? Shift, double? FirstShift, double? Predicted)
{
    /// <summary>For a rhythm that jitters, the standard deviation of the lasting shift between cycles.</summary>
    public double? Spread { get; internal init; }

    /// <summary>The same for the shift of the next onset.</summary>
    public double? FirstSpread { get; internal init; }
}

/// <summary>One instant of a cycle.</summary>
/// <param name="Phase">From 0 to 1.</param>
/// <param name="Voltage">The cell's voltage.</param>
/// <param name="State">All the states.</param>
/// <param name="Adjoint">The advance, in time, for a unit step in each state; empty where there is no adjoint.</param>
/// <param name="Response">The infinitesimal phase response: the advance, in cycles, for a unit of injected charge.</param>
public sealed record CycleSample(
    double Phase, double Voltage, ImmutableArray<double> State, ImmutableArray<double> Adjoint, double? Response);
