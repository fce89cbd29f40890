using Ganglion.Expressions;

namespace Ganglion.Models;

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
