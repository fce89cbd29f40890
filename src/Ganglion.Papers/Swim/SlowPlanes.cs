using Ganglion.Bifurcations;
using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports;
using Ganglion.Reports.Dissections;
using Ganglion.Reports.Figures;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Figs 4 and 5: the slow plane, and how each parameter reshapes it.</summary>
internal static class SlowPlanes
{
    private static readonly double[] FoldLevels = [0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4];

    private static readonly Family Current = new("Iapp", [-0.1, -0.05, 0, 0.05], value => Burster.With("SiN.i_app", value));
    private static readonly Family ShiftOfX = new("Δx", [0, -2, -4], value => At(0, value));
    private static readonly Family ShiftOfCalcium = new("ΔCa", [-100, 0, 150, 350], value => At(value, 0)) { Moves = Calcium };
    private static readonly Family Inhibition =
        new("g inh", [0, 0.002, 0.005, 0.01], value => Burster.WithConductance(value, -70));
    private static readonly Family Excitation =
        new("g exc", [0, 0.00025, 0.0005, 0.001], value => Burster.WithConductance(value, 40));

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Figs 4 and 5: the slow plane");
        var (report, execution) = (reproduction.Report, reproduction.Execution);
        var burster = Dissect(Burster, grid: 300, seconds: 80, execution);
        report.Add(DissectionReport.PlaneFigure("fig4-slow-plane", burster, "Fig. 4. "));
        report.Add(DissectionReport.MapsFigure("fig5-averages", Burster, burster, "Fig. 5A. "));
        reproduction.Add(CrossingClaim(burster.Plane));

        var onsets = execution.Map(FoldLevels, calcium => Onset(calcium, execution.Alone()));
        report.Add(ResultTable.Of("fig4-fold", onsets,
            ("ca", row => row.Calcium), ("x_fold", row => row.Fold), ("x_spiking_ends", row => row.End.Parameter),
            ("ends_at", row => row.End.Kind)) with
        {
            Caption = "The fold of the fast subsystem, and where and how its spiking ends.",
        });
        reproduction.Add(onsets.Where(onset => onset.Calcium is 0.2 or 1).Select(onset =>
            Claim.Same($"Fig. 4: the bifurcation at which spiking ends, at [Ca] = {onset.Calcium}", BifurcationKind.Snic,
                onset.End.Kind) with
            {
                Note = onset.End.Kind == BifurcationKind.Snic ? null
                    : $"Spiking survives to {Display.Number(onset.Fold - onset.End.Parameter, 2)} in x below the fold, "
                        + $"which a figure cannot show.",
            }));

        Family[] families = [Current, ShiftOfX, ShiftOfCalcium, Inhibition, Excitation];
        var members = families.SelectMany(family => family.Values.Select(value => (family, value))).ToList();
        var computed = execution.Map(members, member => member.value == 0
            ? burster.Plane
            : Dissect(member.family.Vary(member.value), grid: 60, seconds: 3, execution.Alone()).Plane);
        var planes = members.Zip(computed).ToLookup(each => each.First.family, each => each.Second);
        report.Add(FamiliesFigure(planes));
        reproduction.Add(FamilyClaims(planes));
    }

    private static (double Calcium, double Fold, Bifurcation End) Onset(double calcium, Execution execution)
    {
        var options = new ContinuationOptions(new(X, 0.1, 1.1)) { Frozen = [Calcium] };
        var diagram = Continuation.Run(Burster.With(Calcium, calcium), options, execution);
        var ends = diagram.Points.Where(point =>
            point.Kind is BifurcationKind.Snic or BifurcationKind.Homoclinic or BifurcationKind.CycleFold);
        return (calcium, diagram[BifurcationKind.Fold].MinBy(fold => fold.Solution.State[0])!.Parameter, ends.First());
    }

    private static Claim CrossingClaim(SlowPlane plane) => Claim.Same(
        "Fig. 4: the nullclines of the burster cross only where the crossing is unstable",
        true, plane.Resting.Equilibria is [_, ..] points && points.All(point => !point.IsStable));

    private static IEnumerable<Claim> FamilyClaims(ILookup<Family, SlowPlane> planes)
    {
        double[] byCurrent = [.. planes[Current].Select(CalciumOnNullcline)], byInhibition =
            [.. planes[Inhibition].Select(CalciumOnNullcline)];
        double[] byShift = [.. planes[ShiftOfX].Select(CalciumOnNullcline)];
        yield return new Claim(
            "Fig. 5B: [Ca] on the x nullcline at x = 0.3, as the current rises", "rises", byCurrent, Rises(byCurrent));
        yield return new Claim("Fig. 5C: the same as Δx falls", "rises", byShift, Rises(byShift));
        yield return new Claim(
            "Fig. 5E: the same as inhibition grows", "falls", byInhibition, Rises([.. byInhibition.Reverse()]));
        int[] branches =
            [.. planes[ShiftOfX].Select(plane =>
                plane.Resting.Branches.Count(branch => branch is { Variable: X, IsStable: true }))];
        yield return new Claim(
            "Fig. 5C: stable branches of the x nullcline at Δx = 0, -2, -4", "a second appears", branches, branches is [1, _, 2]);
        string Crossing(SlowPlane plane) =>
            !plane.Orbits.IsEmpty ? "spiking" : plane.Resting.Equilibria.Any(point => point.IsStable) ? "rest" : "unstable";
        yield return Claim.Same("Fig. 5D: where the nullclines cross at ΔCa = -100, 0, "
            + "150 and 350", "spiking, unstable, rest, rest",
            string.Join(", ", planes[ShiftOfCalcium].Select(Crossing)));

        static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
    }

    /// <summary>Where the x nullcline passes x = 0.3; the left edge of the window if it passes beyond that.</summary>
    private static double CalciumOnNullcline(SlowPlane plane) => plane.Resting.Branches.Where(branch => branch.Variable == X)
        .SelectMany(branch => branch.Points.Zip(branch.Points.Skip(1)))
        .Where(step => step.First.Y < 0.3 != step.Second.Y < 0.3)
        .Select(step => double.Lerp(step.First.X, step.Second.X, (0.3 - step.First.Y) / (step.Second.Y - step.First.Y)))
        .DefaultIfEmpty(Window.X.From).Max();

    private static Figure FamiliesFigure(ILookup<Family, SlowPlane> planes) => new(
        "fig5-parameters",
        "Fig. 5B to F. The nullcline that each parameter moves: thick where it is an average, and dashed where it is unstable. "
            + "Pale lines are the folds, and the grey one is the other nullcline of the unchanged cell.",
        sheet =>
        {
            foreach (var (index, (panel, members)) in sheet.Grid(planes.Count, 2, 270, 220).Zip(planes).Index())
            {
                var family = members.Key;
                panel.SlowAxes().Letter = $"{(char)('B' + index)}";
                panel.SlowNullcline(planes[ShiftOfX].First(), family.Moves == X ? Calcium : X, Palette.Grey, width: 1);
                foreach (var (i, plane) in members.Index())
                {
                    panel.Boundaries(plane, Palette.Series(i).Tint(0.4), labelled: false, width: 1)
                        .SlowNullcline(
                            plane, family.Moves, Palette.Series(i), $"{family.Name} = {Display.Number(family.Values[i])}");
                }
            }
        });

    private sealed record Family(string Name, double[] Values, Func<double, Model> Vary)
    {
        public string Moves { get; init; } = X;
    }
}
