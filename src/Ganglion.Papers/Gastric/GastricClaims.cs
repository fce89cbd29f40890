using Ganglion.Reports;
using static Ganglion.Papers.Gastric.GastricCase;

namespace Ganglion.Papers.Gastric;

/// <summary>
/// The paper's statements, each decided by the runs. The reference values are from GSL's rk8pd with each switch located, and for
/// knees from the extrema of Eq. 17.
/// </summary>
internal sealed class GastricClaims(GastricRuns runs)
{
    private const bool Forced = true, Unforced = false;
    private const string Mcn1Slope = "k_mcn1 = 10 mV, which only a comment in the listing gives";
    private const string CcapSlope = "k_ccap = 5 mV, which only a comment in the listing gives";

    public IEnumerable<Claim> Geometry()
    {
        var (left, right, crossings) =
            (runs.LeftKnee(Mcn1, false), runs.RightKnee(Mcn1, false), runs.Plane(Mcn1, false).Equilibria);
        bool between = crossings is [{ IsStable: false } only] && left?.X < only.X && only.X < right?.X;
        double?[] voltages = [left?.X, crossings.FirstOrDefault()?.X, right?.X];
        const string Crossing = "Fig. 1: the s-nullcline crosses the middle branch (V_L of left knee, crossing, right knee; mV)";
        yield return new(Crossing, "between the knees", voltages, between) { Reference = new[] { -39.290, -33, -25.345 } };
        yield return Knees("Fig. 1: the pyloric input lowers the left knee and leaves the right", "left lower, right the same",
            (Mcn1, false), (Mcn1, true), (l, r) => l < 0 && Math.Abs(r) < 0.01 * Math.Abs(l), -0.41948, -0.00080);

        int[] counts = [.. new[] { K08, Mcn1, Ccap, Both }.Select(model => runs.Plane(model, false).Knees.Length)];
        yield return new(
            "Fig. 2: the V_L-nullcline of all four models is cubic (knees)", "2 each", counts, counts.All(count => count == 2));
        yield return Knees("Fig. 2a: I_MI-MCN1 acts mainly on the left branch", "left knee higher",
            (K08, false), (Mcn1, false), (l, r) => l > Math.Abs(r), 0.22113, 0.02024);
        yield return Knees("Fig. 2b: I_MI-CCAP acts on both branches", "both lower",
            (K08, false), (Ccap, false), (l, r) => l < 0 && r < 0, -0.07425, -0.10067);
    }

    public IEnumerable<Claim> Mcn1Current()
    {
        yield return Mainly("Fig. 3a: without pyloric input, I_MI-MCN1", K08, Mcn1, Unforced, +1, active: false, 0.7977, 13.8424);
        yield return Mainly("Fig. 3b: with pyloric input, I_MI-MCN1", K08, Mcn1, Forced, +1, active: false, 1.0457, 2.9543);
        (GastricCase, double, double, double[])[] models =
            [(K08, -67, -66.293, [20.2637, 8]), (Mcn1, -74, -73.876, [34.9039, 12])];
        foreach (var (model, lowest, reference, periods) in models)
        {
            yield return Shortens($"Fig. 3: the pyloric input shortens the cycle of {model.Name}", model) with
            { Reference = periods };
            yield return Timed("Fig. 3b", model);
            yield return Lowest($"Fig. 3: the lowest V_L of {model.Name}", model, lowest, reference);
        }
    }

    public IEnumerable<Claim> InactivePhase() =>
    [
        Mainly("Fig. 4a: shifting I_MI-MCN1 to the right", Mcn1, Mcn1Right, Forced, +1, active: false, 0.9544, 5.0456),
        Mainly("Fig. 4a: shifting I_MI-MCN1 to the left", Mcn1, Mcn1Left, Forced, -1, active: false, -0.4451, -1.5549),
        Mainly("Fig. 4b: a stronger Int1-to-LG synapse", Mcn1, Int1Stronger, Forced, +1, active: false, 0.8340, 3.1660),
        Mainly("Fig. 4b: a weaker Int1-to-LG synapse", Mcn1, Int1Weaker, Forced, -1, active: false, -1.2050, -2.7950),
    ];

    public IEnumerable<Claim> CcapCurrent() =>
    [
        Knees("Fig. 5a: I_MI-CCAP lowers both knees, the right one more", "both lower",
            (Mcn1, false), (Both, false), (l, r) => l < 0 && r < l, -0.09730, -0.11512),
        KeepsInactive("Fig. 5b: I_MI-CCAP", Forced, 5.1991, -0.1991),
        Timed("Fig. 5b", Both),
        Lowest("Fig. 5b: the lowest V_L of MI-BOTH", Both, -75, -74.937),
        KeepsInactive("Sec. 3.4: without pyloric input too, I_MI-CCAP", Unforced, 5.5265, -6.2005),
    ];

    public IEnumerable<Claim> ActivePhase() =>
    [
        Mainly("Fig. 6a: shifting I_MI-CCAP to the left", Both, CcapLeft, Forced, +1, active: true, 4.5333, -0.5333),
        Mainly("Fig. 6a: shifting I_MI-CCAP to the right", Both, CcapRight, Forced, -1, active: true, -2.2243, 0.2243),
        Mainly("Fig. 6b: a stronger LG-to-Int1 synapse", Both, LgStronger, Forced, +1, active: true, 2.1163, -0.1163),
        Mainly("Fig. 6b: a weaker LG-to-Int1 synapse", Both, LgWeaker, Forced, -1, active: true, -3.1536, 0.1536),
    ];

    public IEnumerable<Claim> WithoutInt1Synapse()
    {
        yield return Stops("Fig. 7a: without the Int1-to-LG synapse, K08 and MI-MCN1", Forced, K08NoInt1, Mcn1NoInt1);
        yield return Rescues("Fig. 7: shifting I_MI-MCN1 to the right", Mcn1Rescue, Mcn1RescueAsPrinted, Forced, 10.3075) with
        { Correction = Mcn1Slope };
        double?[] periods = [runs[Mcn1Rescue, Unforced].Period, runs[Mcn1Rescue, Forced].Period];
        const string Unaffected = "Fig. 7b: the pyloric input no longer affects that rhythm (period without and with it; s)";
        yield return new(Unaffected, "the same", periods, periods[0] - periods[1] is > -0.01 and < 0.01)
        {
            Correction = Mcn1Slope,
            Reference = new[] { 10.3075, 10.3075 },
        };
        yield return Lowest("Fig. 7b: the lowest V_L", Mcn1Rescue, -58, -57.186) with { Correction = Mcn1Slope };
        yield return LowestInt1("Fig. 7b", Mcn1Rescue, -56, -55.45) with { Correction = Mcn1Slope };
        yield return Stops("Sec. 3.6: without that synapse, wherever I_MI-CCAP is shifted, MI-BOTH", Forced, BothNoInt1);
    }

    public IEnumerable<Claim> WithoutLgSynapse()
    {
        const string Ungated = CcapSlope + ", and no gate q(V_L) on the pyloric input";
        yield return Stops("Fig. 8a: without the LG-to-Int1 synapse, MI-BOTH", Unforced, BothNoLg);
        yield return Rescues(
            "Fig. 8a: a stronger I_MI-CCAP, shifted to the left,", CcapRescue, CcapRescueAsPrinted, Unforced, 17.3113) with
        { Correction = CcapSlope };
        var int1 = runs.Trace(CcapRescue, Unforced)["v_int1"];
        yield return Claim.Within("Fig. 8a: Int1 stays at rest (swing of V_I; mV)", 0, int1.Max() - int1.Min(), 0.1) with
        { Correction = CcapSlope };
        yield return Knees("Fig. 8b: the pyloric input acts on both phases", "both knees lower",
            (CcapRescue, false), (CcapRescue, true), (l, r) => l < -0.05 && r < -0.05, -0.24226, -0.36672) with
        {
            Correction = Ungated,
            Note = "With the gate of Eq. 5 the right knee moves by "
                + $"{Display.Number(runs.RightKnee(CcapRescueGated, true)?.Y - runs.RightKnee(CcapRescueGated, false)?.Y, 2)}.",
        };
        yield return Shortens("Fig. 8b: the pyloric input shortens the cycle", CcapRescue) with
        { Correction = Ungated, Reference = new[] { 17.3113, 9 } };
        yield return Lowest("Fig. 8: the lowest V_L", CcapRescue, -74, -73.537) with { Correction = Ungated };
        yield return LowestInt1("Fig. 8b", CcapRescue, -27, -27.19) with { Correction = Ungated };
    }

    public Claim Reduction()
    {
        var differences = GastricRuns.Conditions.Where(c => runs[c.Case, c.Forced].IsGastric)
            .Select(c => 100 * Math.Abs((runs.In3D(c.Case, c.Forced)!.Period ?? 0) / runs[c.Case, c.Forced].Period!.Value - 1));
        const string Statement = "Sec. 2.2: the 2D model behaves as the 3D one (largest difference in period; %)";
        double largest = differences.Max();
        return new(Statement, "practically identical", largest, largest < 1) { Reference = 0.21, Criterion = "under 1%" };
    }

    private (double? Active, double? Inactive) Change(GastricCase from, GastricCase to, bool forced) =>
        (runs[to, forced].Active - runs[from, forced].Active, runs[to, forced].Inactive - runs[from, forced].Inactive);

    private Claim Mainly(
        string cause, GastricCase from, GastricCase to, bool forced, int sign, bool active, params double[] reference)
    {
        var change = Change(from, to, forced);
        var (main, other) = active ? change : (change.Inactive, change.Active);
        string effect = sign > 0 ? "lengthens" : "shortens", phase = active ? "active" : "inactive";
        return new($"{cause} {effect} the cycle, mainly the {phase} phase (change in active, inactive; s)", $"mainly {phase}",
            new[] { change.Active, change.Inactive }, sign * main > Math.Abs(other ?? double.NaN))
        {
            Reference = reference,
            Criterion = "that phase changes the stated way, and by more than the other",
        };
    }

    private Claim KeepsInactive(string cause, bool forced, params double[] reference)
    {
        var (active, inactive) = Change(Mcn1, Both, forced);
        return new(
            $"{cause} prolongs the active phase and keeps the inactive one (change in active, inactive; s)", "longer, the same",
            new[] { active, inactive }, active > 0 && Math.Abs(inactive ?? double.NaN) < 0.1 * runs[Mcn1, forced].Inactive)
        {
            Reference = reference,
            Criterion = "the inactive phase within 10%",
        };
    }

    private Claim Knees(
        string statement, string paper, (GastricCase Case, bool AtPeak) from, (GastricCase Case, bool AtPeak) to,
        Func<double, double, bool> holds, params double[] reference)
    {
        double left = runs.LeftKnee(to.Case, to.AtPeak)?.Y - runs.LeftKnee(from.Case, from.AtPeak)?.Y ?? double.NaN;
        double right = runs.RightKnee(to.Case, to.AtPeak)?.Y - runs.RightKnee(from.Case, from.AtPeak)?.Y ?? double.NaN;
        statement += " (change in s at the left, right knee)";
        return new(statement, paper, new[] { left, right }, holds(left, right)) { Reference = reference };
    }

    private Claim Shortens(string statement, GastricCase model)
    {
        double?[] periods = [runs[model, Unforced].Period, runs[model, Forced].Period];
        return new($"{statement} (period without and with it; s)", "shorter", periods, periods[1] < periods[0]);
    }

    private Claim Timed(string figure, GastricCase model)
    {
        double period = runs.Model.ValueOf("p_period");
        double? latest = runs[model, Forced].Lg.Cycles.Max(cycle => (double?)cycle.Onset % period);
        string statement = $"{figure}: a pyloric input begins each burst of {model.Name} (latest onset in the pyloric cycle; ms)";
        return new(statement, "during the input", latest, latest < runs.Model.ValueOf("p_duration"));
    }

    private Claim Lowest(string statement, GastricCase model, double paper, double reference) =>
        Claim.Within($"{statement} (mV)", paper, runs.Trace(model, Forced)[GastricRuns.Voltage].Min(), 1) with
        { Reference = reference };

    private Claim LowestInt1(string figure, GastricCase model, double paper, double reference) =>
        Claim.Within($"{figure}: the lowest V_I (mV)", paper, runs.Trace(model, Forced)["v_int1"].Min(), 1) with
        { Reference = reference };

    private Claim Stops(string subject, bool forced, params GastricCase[] models)
    {
        int knees = models.Sum(model => runs.Plane(model, forced).Knees.Length);
        int rhythms = models.Count(model => runs[model, forced].IsGastric);
        return new($"{subject}: a monotonic nullcline and no rhythm", "0 knees, 0 rhythms",
            $"{Display.Count(knees, "knee")}, {Display.Count(rhythms, "rhythm")}", knees + rhythms == 0);
    }

    private Claim Rescues(string cause, GastricCase rescue, GastricCase asPrinted, bool forced, double reference) =>
        new($"{cause} restores the cubic and the rhythm (period; s)", "a rhythm", runs[rescue, forced].Period,
            runs[rescue, forced].IsGastric && runs.Plane(rescue, forced).Knees.Length == 2)
        {
            Reference = reference,
            Note = $"With the slope left at 15 mV, as the text has it: {runs[asPrinted, forced].State}.",
        };
}
