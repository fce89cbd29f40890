using Ganglion.Bifurcations;
using Ganglion.Models;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.Bifurcations;

/// <summary>Draws bifurcation diagrams, in one parameter and in two.</summary>
internal static class DiagramFigures
{
    /// <summary>Periods within this ratio are one period, whose numerical error should not fill the axis.</summary>
    private const double SamePeriod = 1.001;

    /// <summary>A branch that moves by less than this share of the range in a step is on its way to infinity.</summary>
    private const double LeastAdvance = 1e-3;

    /// <summary>A state along the first parameter, and under it the periods of any cycles. Returns the upper panel.</summary>
    public static Panel Branches(Sheet sheet, Model model, BifurcationDiagram diagram, int state)
    {
        var range = diagram.Ranges[0];
        var cycles = diagram.Branches.Where(branch => branch.Kind == BranchKind.Cycles).ToList();
        var main = Along(sheet.Panel(560, 320), model, range)
            .Labels(model.LabelOf(range.Parameter), model.LabelOf(diagram.StateNames[state]));
        foreach (var branch in diagram.Branches.Where(branch => branch.Kind == BranchKind.Equilibria))
        {
            Draw(main, branch, s => s.State[state]);
        }
        foreach (var branch in cycles) Draw(Draw(main, branch, s => s.Maxima[state]), branch, s => s.Minima[state]);
        var points = diagram.Points.Where(point => point.Kind < BifurcationKind.Cusp)
            .OrderBy(point => point.Kind == BifurcationKind.Fold).ToList();
        foreach (var point in points) Mark(Mark(main, point, point.Solution.Minima[state]), point, point.Solution.Maxima[state]);
        KeepNear(main, diagram, state);
        if (cycles.Count == 0) return main;

        var periods = Along(sheet.NewRow().Panel(560, 150), model, range)
            .Labels(main.X.Label, Display.Label("Period", model.Units.Time));
        var all = cycles.SelectMany(branch => branch.Solutions).Select(solution => solution.Period!.Value).ToList();
        (periods.Y.IsLogarithmic, periods.LegendPlace) = (Axis.IsWide(all), LegendPlace.None);
        if (all.Max() < SamePeriod * all.Min()) periods.Y.Limits = (0.9 * all.Min(), 1.1 * all.Max());
        foreach (var branch in cycles) Draw(periods, branch, solution => solution.Period!.Value);
        foreach (var point in points.Where(point => point.Solution.Period is not null))
        {
            Mark(periods, point, point.Solution.Period!.Value);
        }
        return main;
    }

    /// <summary>Sets a panel's axes to the two parameters.</summary>
    public static Panel Plane(Panel panel, Model model, BifurcationDiagram diagram)
    {
        var second = diagram.Ranges[1];
        (panel.Y.IsLogarithmic, panel.Y.Limits, panel.IsBoxed) = (second.IsLogarithmic, Limits(second), true);
        panel.Y.Label = model.LabelOf(second.Parameter);
        return Along(panel, model, diagram.Ranges[0]);
    }

    /// <summary>The curves of bifurcations and the points where they meet.</summary>
    public static void Curves(Panel panel, BifurcationDiagram diagram)
    {
        foreach (var branch in diagram.Branches.Where(branch => branch.Kind >= BranchKind.Fold))
        {
            var style = DiagramStyle.Of(branch.Kind);
            foreach (var (isSolid, piece) in branch.Pieces(solution => solution.Criticality != Criticality.Subcritical))
            {
                string name = branch.Kind != BranchKind.Hopf ? style.Name : isSolid ? "supercritical Hopf" : "subcritical Hopf";
                panel.Line(piece.Select(s => s.Parameter), piece.Select(s => s.Parameters[1]), style.Colour, name,
                    1.8, isSolid ? Dash.Solid : Dash.Dashed);
            }
        }
        foreach (var point in diagram.Points.Where(point => point.Kind >= BifurcationKind.Cusp))
        {
            Mark(panel, point, point.Solution.Parameters[1]);
        }
    }

    /// <summary>The name of a parameter or a state, with its unit where that is known.</summary>
    public static string LabelOf(this Model model, string name) => Display.Label(name,
        model.Cells.Any(cell => cell.Voltage.Name == name)
            ? model.Units.Voltage
            : model.Parameters.FirstOrDefault(p => p.Name == name)?.Unit ?? "");

    private static (double, double) Limits(ContinuationRange range) =>
        (Math.Min(range.From, range.To), Math.Max(range.From, range.To));

    private static Panel Along(Panel panel, Model model, ContinuationRange range)
    {
        (panel.X.IsLogarithmic, panel.X.Limits, panel.X.Label) =
            (range.IsLogarithmic, Limits(range), model.LabelOf(range.Parameter));
        return panel;
    }

    private static Panel Draw(Panel panel, Branch branch, Func<Solution, double> height)
    {
        var style = DiagramStyle.Of(branch.Kind);
        foreach (var (isStable, piece) in branch.Pieces(solution => solution.IsStable))
        {
            string name = (isStable ? "stable " : "unstable ") + style.Name;
            panel.Line(piece.Select(s => s.Parameter), piece.Select(height), style.Colour, name, isStable ? 2 : 1.1,
                isStable ? Dash.Solid : Dash.Dashed);
        }
        var cuts = new[] { (branch.Start, Last: branch.Solutions[0]), (branch.End, Last: branch.Solutions[^1]) };
        foreach (var (_, last) in cuts.Where(cut => cut.Item1 >= BranchEnd.StepLimit))
        {
            panel.Point(last.Parameter, height(last), style.Colour, "not followed farther", 7, Marker.Plus);
        }
        return panel;
    }

    private static Panel Mark(Panel panel, Bifurcation point, double height)
    {
        var style = DiagramStyle.Of(point.Kind);
        if (point is { Kind: BifurcationKind.Hopf, Solution.Criticality: { } side })
        {
            style = style with
            {
                Name = $"{Display.Name(side)} Hopf",
                Marker = side == Criticality.Supercritical ? Marker.Dot : Marker.Ring,
            };
        }
        double size = point.Kind switch { BifurcationKind.Snic => 13, BifurcationKind.Fold => 6, _ => 8 };
        return panel.Point(point.Parameter, height, style.Colour, style.Name, size, style.Marker);
    }

    /// <summary>
    /// A branch that runs off to infinity must not flatten the rest. Nor must one that is never stable and meets nothing, as
    /// one at a negative concentration is.
    /// </summary>
    private static void KeepNear(Panel panel, BifurcationDiagram diagram, int state)
    {
        var branches = diagram.Branches.Where(branch => branch.Kind <= BranchKind.Cycles).ToList();
        var notable = branches.Where((branch, i) =>
            branch.Kind == BranchKind.Cycles || branch.Solutions.Any(s => s.IsStable)
                || diagram.Points.Any(point => point.Branch == i)).ToList();
        double width = Math.Abs(diagram.Ranges[0].To - diagram.Ranges[0].From);
        IEnumerable<Solution> Finite(Branch branch) => branch.Solutions.Where((solution, i) =>
            (branch.Start != BranchEnd.Unbounded && branch.End != BranchEnd.Unbounded)
            || (i > 0 && Math.Abs(solution.Parameter - branch.Solutions[i - 1].Parameter) > LeastAdvance * width));
        List<double> Heights(IEnumerable<Branch> some) =>
            [.. some.SelectMany(Finite).SelectMany(s => new[] { s.Minima[state], s.Maxima[state] })];

        if (Heights(notable.Count > 0 ? notable : branches) is not [_, ..] core || core.Max() == core.Min()) return;
        double low = core.Min(), high = core.Max(), reach = Math.Max(high - low, Math.Max(-low, high)) * 0.6;
        var near = Heights(branches).FindAll(height => height > low - reach && height < high + reach);
        double margin = (near.Max() - near.Min()) / 20;
        panel.Y.Limits = (near.Min() - margin, near.Max() + margin);
    }
}
