using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>Chooses the XPPAUT method and step under which an exported model gives the same answers.</summary>
internal static class OdeNumerics
{
    private const int FixedStepsPerRow = 20;
    private const double LoosestTolerance = 1e-10;

    public static IEnumerable<string> Lines(Model model, ExportOptions options)
    {
        var solver = options.Solver.Over(model.Solver);
        double duration = options.Duration ?? model.Schedule.Duration
            ?? model.Units.Time switch { "s" => 100, "ms" => 20_000, _ => 1000 };
        double every = options.Every ?? model.Schedule.Every ?? duration / 50_000;
        string? fixedMethod = FixedMethod(model, solver.Method);
        double step = fixedMethod switch
        {
            null => Math.Min(every, solver.MaxStep ?? every),
            "discrete" => 1,
            _ => solver.Step ?? every / FixedStepsPerRow,
        };
        double stepsPerRow = fixedMethod is null ? 1 : Math.Max(1, Math.Round(every / step));
        string tolerance = Show(solver.Tolerance ?? LoosestTolerance);

        yield return fixedMethod is null
            ? $"@ meth={AdaptiveMethod(model, solver)}, tol={tolerance}, atol={tolerance}, dt={Show(step)}"
            : $"@ meth={fixedMethod}, dt={Show(step)}, nout={Show(stepsPerRow)}";
        yield return $"@ total={Show(duration)}" + (model.Schedule.Start == 0 ? "" : $", t0={Show(model.Schedule.Start)}");
        yield return $"@ maxstor={Show(Math.Min(Math.Ceiling(2 * duration / step / stepsPerRow) + 100, 1e8))}, bound=1e30";
        if (model.Delays.Length > 0) yield return $"@ delay={Show(LongestDelay(model, duration))}";
        yield return $"@ xlo={Show(model.Schedule.Start)}, xhi={Show(model.Schedule.Start + duration)}";
    }

    /// <summary>XPPAUT places an event by a straight line between rows, and its delays need even steps.</summary>
    private static string? FixedMethod(Model model, SolverMethod? method) => method switch
    {
        SolverMethod.Discrete => "discrete",
        SolverMethod.Euler => "euler",
        SolverMethod.Heun => "modeuler",
        SolverMethod.Rk4 => "rk4",
        _ when Graph.Symbols(model.States.Select(state => state.Rate)).Overlaps(model.Noises.Select(noise => noise.Name)) =>
            "euler",
        _ => model.Events.Length + model.Delays.Length > 0 ? "rk4" : null,
    };

    /// <summary>CVODE copes with stiffness but can stride over a pulse; the others stop at every row.</summary>
    private static string AdaptiveMethod(Model model, SolverSettings solver) =>
        solver.MaxStep is null && !Graph.Symbols(model.States.Select(state => state.Rate)).Contains(Expr.TimeName) ? "cvode"
        : solver.Method == SolverMethod.Stiff ? "stiff"
        : "qualrk";

    /// <summary>Twice the longest lag, which leaves room to change it; the whole run where a lag varies.</summary>
    private static double LongestDelay(Model model, double duration)
    {
        var bind = ParameterBinding.Of(model, []);
        return model.Delays.Max(delay => bind(delay.Lag) is { IsConstant: true, Value: > 0 } lag ? 2 * lag.Value : duration);
    }

    private static string Show(double value) => value.ToString("g12", System.Globalization.CultureInfo.InvariantCulture);
}
