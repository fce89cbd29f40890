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
        new("inhibition", [0, 0.002, 0.005, 0.01], value => Burster.WithConductance(value, -70));
    private static readonly Family Excitation =
        new("excitation", [0, 0.00025, 0.0005, 0.001], value => Burster.WithConductance(value, 40));

    public static void Reproduce(Reproduction reproduction)
    {
        reproduction.Section("Figs 4 and 5: the slow plane");
        var (report, execution) = (reproduction.Report, reproduction.Execution);
        var burster = Dissect(Burster, grid: 150, seconds: 80, execution);
        report.Add(Manifolds.Of(burster, execution));
        var onsets = execution.Map(FoldLevels, calcium => Onset(calcium, execution.Alone()));
        report.Attach(ResultTable.Of("fig4-fold", onsets,
            ("ca", row => row.Calcium), ("x_fold", row => row.Fold), ("x_spiking_ends", row => row.End.Parameter),
            ("ends_at", row => row.End.Kind)));
        var printed = reproduction.Paper.Printed.In("fig5");
        reproduction.Check(printed, [Burster], CrossingClaim(burster.Plane), SnicClaim(onsets));

        Family[] families = [Current, ShiftOfX, ShiftOfCalcium, Inhibition, Excitation];
        var members = families.SelectMany(family => family.Values.Select(value => (family, value))).ToList();
        var computed = execution.Map(members, member => member.value == 0
            ? burster.Plane
            : Dissect(member.family.Vary(member.value), grid: 45, seconds: 3, execution.Alone()).Plane);
        var planes = members.Zip(computed).ToLookup(each => each.First.family, each => each.Second);
        report.Add(FamiliesFigure(burster, planes));
        reproduction.Check(printed, members.Select(member => member.family.Vary(member.value)), FamilyClaims(planes));
    }

    private static (double Calcium, double Fold, Bifurcation End) Onset(double calcium, Execution execution)
    {
        var options = new ContinuationOptions(new(X, 0.1, 1.1)) { Frozen = [Calcium] };
        var diagram = Continuation.Run(Burster.With(Calcium, calcium), options, execution);
        var ends = diagram.Points.Where(point =>
            point.Kind is BifurcationKind.Snic or BifurcationKind.Homoclinic or BifurcationKind.CycleFold);
        return (calcium, diagram[BifurcationKind.Fold].MinBy(fold => fold.Solution.State[0])!.Parameter, ends.First());
    }

    private static Claim CrossingClaim(SlowPlane plane) => new(
        "Fig. 4B", "in the burster the nullclines cross on the unstable branch (crossings that are unstable, stable)", "unstable",
        new[] { plane.Resting.Equilibria.Count(p => !p.IsStable), plane.Resting.Equilibria.Count(p => p.IsStable) },
        plane.Resting.Equilibria is [_, ..] points && points.All(point => !point.IsStable));

    private static Claim SnicClaim(IReadOnlyList<(double Calcium, double Fold, Bifurcation End)> onsets)
    {
        int snics = onsets.Count(onset => onset.End.Kind == BifurcationKind.Snic);
        return Claim.Same("Sec. 2.3", "spiking ends at a SNIC all along the fold (levels of [Ca] at which it does)",
            onsets.Count, snics)
            with
        {
            Error = onsets.Max(onset => 1 - onset.End.Parameter / onset.Fold),
            Note = $"Elsewhere spiking survives up to {Display.Number(onsets.Max(onset => onset.Fold - onset.End.Parameter), 2)} "
                + "in x below the fold. A figure cannot show that, and the paper's argument does not depend on it.",
        };
    }

    private static IEnumerable<Claim> FamilyClaims(ILookup<Family, SlowPlane> planes)
    {
        yield return Moves("Fig. 5B", "a rising current", Current, +1);
        yield return Moves("Fig. 5C", "a falling Δx", ShiftOfX, +1);
        int[] branches =
            [.. planes[ShiftOfX].Select(plane => plane.Resting.Branches.Count(b => b is { Variable: X, IsStable: true }))];
        yield return new Claim("Fig. 5C", "a falling Δx adds an upper stable branch to the x nullcline "
            + "(stable branches at 0, -2, -4)", "a second appears", branches, branches is [1, _, 2]);
        string[] crossings = [.. planes[ShiftOfCalcium].Select(plane =>
            !plane.Orbits.IsEmpty ? "spiking" : plane.Resting.Equilibria.Any(point => point.IsStable) ? "rest" : "unstable")];
        yield return new Claim("Fig. 5D", "a rising ΔCa takes the crossing over the SNIC curve (at -100, 0, 150, 350)",
            "from spiking to rest or bursting", crossings, crossings[0] == "spiking" && crossings[^1] != "spiking");
        yield return Moves("Fig. 5E", "growing inhibition", Inhibition, -1);

        Claim Moves(string where, string cause, Family family, int sign)
        {
            double[] places = [.. planes[family].Select(CalciumOnNullcline)];
            return new Claim(where, $"{cause} moves the x nullcline to the {(sign > 0 ? "right" : "left")} ([Ca] at x = 0.3)",
                sign > 0 ? "rises" : "falls", places,
                places.Zip(places.Skip(1)).All(pair => sign * (pair.Second - pair.First) > 0));
        }
    }

    /// <summary>Where the x nullcline passes x = 0.3; the left edge of the window if it passes beyond that.</summary>
    private static double CalciumOnNullcline(SlowPlane plane) => plane.Resting.Branches.Where(branch => branch.Variable == X)
        .SelectMany(branch => branch.Points.Zip(branch.Points.Skip(1)))
        .Where(step => step.First.Y < 0.3 != step.Second.Y < 0.3)
        .Select(step => double.Lerp(step.First.X, step.Second.X, (0.3 - step.First.Y) / (step.Second.Y - step.First.Y)))
        .DefaultIfEmpty(Window.X.From).Max();

    private static Figure FamiliesFigure(Dissection burster, ILookup<Family, SlowPlane> planes) => new(
        "fig5",
        "Fig. 5. (A) The mean voltage of the fast subsystem, under the burster's path. (B to F) The nullcline that each "
            + "parameter moves: thick where it is an average, and dashed where it is unstable. Pale lines are the SNIC curves, "
            + "and the grey one is the other nullcline of the unchanged cell.",
        sheet =>
        {
            var (panels, scan) = (sheet.Grid(planes.Count + 1, 2, 270, 220), burster.Plane.Scan);
            var voltages = ColourScale.Of("Mean voltage (mV)", scan.Points.Select(point => point.MeanVoltage));
            panels[0].SlowAxes().HeatMap(scan.Xs, scan.Ys, (i, j) => scan[i, j].MeanVoltage, voltages)
                .Curves(burster.Plane, Palette.Purple)
                .Path(burster, (burster.Run.Measurement.End - 10 * Second, double.PositiveInfinity), Palette.White);
            (panels[0].Letter, panels[0].LegendPlace) = ("A", LegendPlace.Above);
            foreach (var (index, (panel, members)) in panels.Skip(1).Zip(planes).Index())
            {
                var family = members.Key;
                panel.SlowAxes().Letter = $"{(char)('B' + index)}";
                panel.SlowNullcline(planes[ShiftOfX].First(), family.Moves == X ? Calcium : X, Palette.Grey, width: 1);
                foreach (var (i, plane) in members.Index())
                {
                    panel.Boundaries(plane, Palette.Series(i).Tint(0.4), labelled: false, width: 1)
                        .SlowNullcline(
                            plane, family.Moves, Palette.Series(i),
                            $"{family.Name} {Display.Number(family.Values[i])}".Replace('-', '−'));
                }
            }
        });

    private sealed record Family(string Name, double[] Values, Func<double, Model> Vary)
    {
        public string Moves { get; init; } = X;
    }
}
