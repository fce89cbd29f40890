using Ganglion.Expressions;

namespace Ganglion.Models;

internal enum ModelLanguage { Circuit, Xpp }

/// <param name="Name">Its symbol.</param>
/// <param name="Initial">An expression of parameters.</param>
/// <param name="Rate">The time derivative; in a discrete map, the next value.</param>
internal sealed record State(string Name, Expr Initial, Expr Rate)
{
    /// <summary>Bookkeeping that a trace leaves out, such as a parameter that events change.</summary>
    public bool Hidden { get; init; }
}

internal sealed record Parameter(string Name, Expr Value)
{
    public string Unit { get; init; } = "";

    public string Description { get; init; } = "";
}

internal sealed record Output(string Name, Expr Value);

internal sealed record Assignment(string Name, Expr Value);

/// <summary>Values for parameters and initial states.</summary>
internal sealed record Preset(string Name, ImmutableArray<Assignment> Values)
{
    public string Description { get; init; } = "";
}

/// <summary>The directions in which a signal's passage through a level counts.</summary>
[Flags]
internal enum Direction { None = 0, Rising = 1, Falling = 2, Both = Rising | Falling }

/// <summary>
/// Resets states when a condition passes through zero. All the new values are computed from the state before the event.
/// </summary>
internal sealed record ResetEvent(Expr Condition, Direction Direction, ImmutableArray<Assignment> Resets)
{
    /// <summary>Also fires at the start of a run, if the condition is exactly zero there.</summary>
    public bool FiresAtStart { get; init; }

    public bool StopsRun { get; init; }
}

internal enum NoiseKind
{
    /// <summary>White noise: a standard normal number over the square root of the step.</summary>
    Wiener,

    Normal,

    /// <summary>Uniform from 0 to 1.</summary>
    Uniform,
}

/// <summary>A symbol whose value is drawn anew for each step, and for each event.</summary>
internal sealed record Noise(string Name, NoiseKind Kind)
{
    /// <summary>What stands in for it where an analysis leaves the noise out.</summary>
    public Expr Mean => Kind == NoiseKind.Uniform ? 0.5 : 0;
}

/// <summary>A symbol whose value is that of a state some time ago.</summary>
/// <param name="Name">The symbol.</param>
/// <param name="State">The state that it follows.</param>
/// <param name="Lag">How long ago; it may depend on time and on states.</param>
/// <param name="History">
/// The state before the run began, as an expression of time and parameters; null holds its first value.
/// </param>
internal sealed record Delay(string Name, string State, Expr Lag, Expr? History);

/// <summary>
/// A rectangular current into a cell, given by expressions of parameters. An infinite duration makes it a step.
/// </summary>
internal sealed record Stimulus(string Cell, Expr Start, Expr Duration, Expr Amplitude)
{
    /// <summary>The interval at which the pulse repeats, if it does.</summary>
    public Expr? Period { get; init; }

    public Expr Current
    {
        get
        {
            var elapsed = Expr.Time - Start;
            var inCycle = Period is null ? elapsed : Expr.Modulo(elapsed, Period);
            var lasts = Duration.Is(double.PositiveInfinity) ? Expr.One : Expr.Less(inCycle, Duration);
            return Amplitude * Expr.Heaviside(elapsed) * lasts;
        }
    }
}

/// <summary>The times that a model's file asks for. A job's own settings override them.</summary>
internal sealed record Schedule
{
    public double Start { get; init; }

    public double? Duration { get; init; }

    /// <summary>How long after the start measuring begins.</summary>
    public double? Transient { get; init; }

    /// <summary>The interval between the rows of a trace.</summary>
    public double? Every { get; init; }
}
