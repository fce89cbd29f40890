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

    /// <summary>In mV: the captions round their voltages to this.</summary>
    private const double Rounded = 1;

    /// <summary>A quantity that the paper calls unchanged may move by this share, which its figures would hardly show.</summary>
    private const double Unchanged = 0.1;

    public IEnumerable<Claim> Plane()
    {
        var (left, right, crossings) =
            (runs.LeftKnee(Mcn1, false), runs.RightKnee(Mcn1, false), runs.Plane(Mcn1, false).Equilibria);
        bool between = crossings is [{ IsStable: false } only] && left?.X < only.X && only.X < right?.X;
        double?[] voltages = [left?.X, crossings.FirstOrDefault()?.X, right?.X];
        yield return new("Fig. 1b", "the s-nullcline crosses the middle branch (V_L of left knee, crossing, right knee; mV)",
            "between the knees", voltages, between)
        { Reference = new[] { -39.290, -33, -25.345 } };
        yield return Knees("Fig. 1b", "the pyloric input lowers the left knee and leaves the right", "left lower, right the same",
            (Mcn1, false), (Mcn1, true), (l, r) => l < 0 && Math.Abs(r) < Unchanged * Math.Abs(l), -0.41948, -0.00080);
    }

    public IEnumerable<Claim> Factors()
    {
        int[] counts = [.. new[] { K08, Mcn1, Ccap, Both }.Select(model => runs.Plane(model, false).Knees.Length)];
        yield return new("Fig. 2", "the V_L-nullcline of all four models is cubic (knees)", "2 each", counts,
            counts.All(count => count == 2));
        yield return Knees("Fig. 2a", "I_MI-MCN1 acts mainly on the left branch", "left knee higher",
            (K08, false), (Mcn1, false), (l, r) => l > Math.Abs(r), 0.22113, 0.02024);
        yield return Knees("Fig. 2b", "I_MI-CCAP acts on both branches", "both lower",
            (K08, false), (Ccap, false), (l, r) => l < 0 && r < 0, -0.07425, -0.10067);
    }

    public IEnumerable<Claim> Mcn1Current()
    {
        yield return Mainly("Fig. 3a", "without pyloric input, I_MI-MCN1", K08, Mcn1, Unforced, +1, false, 0.7977, 13.8424);
        var (plain, gated) = (runs.LeftKnee(K08, false)!, runs.LeftKnee(Mcn1, false)!);
        double input = gated.Y * GastricRuns.Activation(Mcn1.Apply(runs.Model, Unforced), "mcn1", gated.X);
        yield return new("Fig. 3a", "LG jumps at the same input in both models (s of K08, s·m of MI-MCN1, at the left knee)",
            "the same", new[] { plain.Y, input }, Math.Abs(input / plain.Y - 1) < Unchanged)
        { Criterion = $"within {100 * Unchanged}%" };
        yield return Mainly("Fig. 3b", "with pyloric input, I_MI-MCN1", K08, Mcn1, Forced, +1, false, 1.0457, 2.9543);
        (GastricCase, double, double, double[])[] models =
            [(K08, -67, -66.293, [20.2637, 8]), (Mcn1, -74, -73.876, [34.9039, 12])];
        foreach (var (model, lowest, reference, periods) in models)
        {
            yield return Shortens("Fig. 3", $"the pyloric input shortens the cycle of {model.Name}", model, periods);
            yield return Timed("Fig. 3b", model);
            yield return Lowest("Fig. 3", $"the lowest V_L of {model.Name}", model, GastricRuns.Voltage, lowest, reference);
        }
    }

    public IEnumerable<Claim> InactivePhase()
    {
        yield return Mainly("Fig. 4a", "shifting I_MI-MCN1 to the right", Mcn1, Mcn1Right, Forced, +1, false, 0.9544, 5.0456);
        yield return Mainly("Fig. 4a", "shifting I_MI-MCN1 to the left", Mcn1, Mcn1Left, Forced, -1, false, -0.4451, -1.5549);
        yield return Mainly("Fig. 4b", "a stronger Int1-to-LG synapse", Mcn1, Int1Stronger, Forced, +1, false, 0.8340, 3.1660);
        yield return Mainly("Fig. 4b", "a weaker Int1-to-LG synapse", Mcn1, Int1Weaker, Forced, -1, false, -1.2050, -2.7950);
        double[] changes = [Largest(Mcn1, Mcn1Slopes), Largest(Mcn1, Mcn1Left, Mcn1Right)];
        yield return new("Sec. 3.3", "the slope of I_MI-MCN1 matters little (largest change in period by slope, by shift; s)",
            "little", changes, changes[0] < changes[1] / 2)
        {
            Criterion = "less than half the effect of the shifts of Fig. 4a",
            Note = "The paper gives no values. The slope was changed by 30%, as the paper changes the synapses.",
        };
    }

    public IEnumerable<Claim> CcapCurrent() =>
    [
        Knees("Fig. 5a", "I_MI-CCAP lowers both knees, the right one more", "both lower",
            (Mcn1, false), (Both, false), (l, r) => l < 0 && r < l, -0.09730, -0.11512),
        KeepsInactive("Fig. 5b", "I_MI-CCAP", Mcn1, Both, Forced, 5.1991, -0.1991),
        Timed("Fig. 5b", Both),
        Lowest("Fig. 5b", "the lowest V_L of MI-BOTH", Both, GastricRuns.Voltage, -75, -74.937),
        KeepsInactive("Sec. 3.4", "without pyloric input too, I_MI-CCAP", Mcn1, Both, Unforced, 5.5265, -6.2005) with
        {
            Note = "The paper calls the effect similar and shows no data. The active phase does grow, but the cycle "
                + "gets shorter.",
        },
        KeepsInactive("Sec. 4.2", "added to K08 too, I_MI-CCAP", K08, Ccap, Forced, 4.915, 0.085),
    ];

    public IEnumerable<Claim> ActivePhase()
    {
        yield return Mainly("Fig. 6a", "shifting I_MI-CCAP to the left", Both, CcapLeft, Forced, +1, true, 4.5333, -0.5333);
        yield return Mainly("Fig. 6a", "shifting I_MI-CCAP to the right", Both, CcapRight, Forced, -1, true, -2.2243, 0.2243);
        yield return Mainly("Fig. 6b", "a stronger LG-to-Int1 synapse", Both, LgStronger, Forced, +1, true, 2.1163, -0.1163);
        yield return Mainly("Fig. 6b", "a weaker LG-to-Int1 synapse", Both, LgWeaker, Forced, -1, true, -3.1536, 0.1536);
        double?[] actives = [.. CcapSlopes.Select(slope => runs[slope, Forced].Active)];
        yield return new("Sec. 3.5", "the slope of I_MI-CCAP changes little in kind (active phase when steeper, when flatter; s)",
            "little", actives, actives.All(active => active > runs[Mcn1, Forced].Active))
        {
            Criterion = "the rhythm persists, with a longer active phase than without CCAP",
            Note = "The paper gives no values. The slope was changed by 30%.",
        };
    }

    public Claim Synapses()
    {
        double[] changes = [Largest(Both, LgStronger, LgWeaker), Largest(Mcn1, Int1Stronger, Int1Weaker)];
        return new("Sec. 4.2", "the LG-to-Int1 synapse moves the period less than Int1-to-LG does (largest change by each; s)",
            "less", changes, changes[0] < changes[1]);
    }

    public IEnumerable<Claim> WithoutInt1Synapse()
    {
        yield return Stops("Fig. 7a", "without the Int1-to-LG synapse, K08 and MI-MCN1 have", Forced, K08NoInt1, Mcn1NoInt1);
        yield return Rescues("Fig. 7", "shifting I_MI-MCN1 to the right", Mcn1Rescue, Mcn1RescueShallow, Forced, 10.3075);
        var (lg, int1) = (runs.Trace(Mcn1Rescue, Forced)[GastricRuns.Voltage], runs.Trace(Mcn1Rescue, Forced)[GastricRuns.Int1]);
        double threshold = runs.Model.ValueOf("v_thresh");
        double[] means = [.. lg.Zip(int1).GroupBy(v => v.First > threshold).OrderBy(phase => !phase.Key)
            .Select(phase => phase.Average(v => v.Second))];
        yield return new("Fig. 7b", "Int1 still alternates with LG (mean V_I while LG is active, inactive; mV)", "anti-phase",
            means, means is [var low, var high] && low < threshold && high > threshold);
        yield return Lowest("Fig. 7b", "the lowest V_L", Mcn1Rescue, GastricRuns.Voltage, -58, -57.186);
        yield return Lowest("Fig. 7b", "the lowest V_I", Mcn1Rescue, GastricRuns.Int1, -56, -55.45);
        yield return Stops("Sec. 3.6", "without that synapse, MI-BOTH with I_MI-CCAP shifted either way has", Forced, BothNoInt1);
    }

    public IEnumerable<Claim> WithoutLgSynapse()
    {
        yield return Stops("Fig. 8a", "without the LG-to-Int1 synapse, MI-BOTH has", Unforced, BothNoLg);
        yield return Rescues(
            "Fig. 8a", "a stronger I_MI-CCAP, shifted to the left,", CcapRescue, CcapRescueShallow, Unforced, 17.3113);
        double? gated = runs.RightKnee(CcapRescueGated, true)?.Y - runs.RightKnee(CcapRescueGated, false)?.Y;
        yield return Knees("Fig. 8b", "the pyloric input acts on both phases", "both knees lower",
            (CcapRescue, false), (CcapRescue, true), (l, r) => l < 0 && r < Unchanged * l, -0.24226, -0.36672) with
        {
            Note = $"The listing removes the gate of Eq. 5 here. With it the right knee moves by {Display.Number(gated, 2)}.",
        };
        yield return Shortens("Fig. 8b", "the pyloric input shortens the cycle", CcapRescue, [17.3113, 9]);
        yield return Timed("Fig. 8b", CcapRescue, "the restored rhythm");
        yield return Lowest("Fig. 8", "the lowest V_L", CcapRescue, GastricRuns.Voltage, -74, -73.537);
        yield return Lowest("Fig. 8b", "the lowest V_I", CcapRescue, GastricRuns.Int1, -27, -27.19);
    }

    public Claim Reduction()
    {
        double largest = GastricRuns.Conditions.Where(c => runs.In3D(c.Case, c.Forced) is not null)
            .Max(c => 100 * Math.Abs((runs.In3D(c.Case, c.Forced)!.Period ?? 0) / runs[c.Case, c.Forced].Period!.Value - 1));
        return new("Sec. 2.2", "the 2D model behaves as the 3D one (largest difference in period; %)", "all but identical",
            largest, largest < 1)
        {
            Reference = 0.21,
            Criterion = "under 1%, in every rhythm whose values the paper gives",
            Note = "Our changes of slope are left out. With them, the two models can lock a whole pyloric cycle apart.",
        };
    }

    private (double? Active, double? Inactive) Change(GastricCase from, GastricCase to, bool forced) =>
        (runs[to, forced].Active - runs[from, forced].Active, runs[to, forced].Inactive - runs[from, forced].Inactive);

    /// <summary>The largest change in the forced period; infinite if the rhythm is lost.</summary>
    private double Largest(GastricCase from, params GastricCase[] others) =>
        others.Max(to => Math.Abs(runs[to, Forced].Period - runs[from, Forced].Period ?? double.PositiveInfinity));

    private Claim Mainly(
        string where, string cause, GastricCase from, GastricCase to, bool forced, int sign, bool active,
        params double[] reference)
    {
        var change = Change(from, to, forced);
        var (main, other) = active ? change : (change.Inactive, change.Active);
        string effect = sign > 0 ? "lengthens" : "shortens", phase = active ? "active" : "inactive";
        return new(where, $"{cause} {effect} the cycle, mainly the {phase} phase (change in active, inactive; s)",
            $"mainly {phase}", new[] { change.Active, change.Inactive }, sign * main > Math.Abs(other ?? double.NaN))
        {
            Reference = reference,
            Criterion = "that phase changes the stated way, and by more than the other",
        };
    }

    private Claim KeepsInactive(string where, string cause, GastricCase from, GastricCase to, bool forced,
        params double[] reference)
    {
        var (active, inactive) = Change(from, to, forced);
        return new(where, $"{cause} prolongs the active phase and keeps the inactive one (change in active, inactive; s)",
            "longer, the same", new[] { active, inactive },
            active > 0 && Math.Abs(inactive ?? double.NaN) < Unchanged * runs[from, forced].Inactive)
        {
            Reference = reference,
            Criterion = $"the inactive phase within {100 * Unchanged}%",
        };
    }

    private Claim Knees(
        string where, string statement, string paper, (GastricCase Case, bool AtPeak) from, (GastricCase Case, bool AtPeak) to,
        Func<double, double, bool> holds, params double[] reference)
    {
        double left = runs.LeftKnee(to.Case, to.AtPeak)?.Y - runs.LeftKnee(from.Case, from.AtPeak)?.Y ?? double.NaN;
        double right = runs.RightKnee(to.Case, to.AtPeak)?.Y - runs.RightKnee(from.Case, from.AtPeak)?.Y ?? double.NaN;
        statement += " (change in s at the left, right knee)";
        return new(where, statement, paper, new[] { left, right }, holds(left, right)) { Reference = reference };
    }

    private Claim Shortens(string where, string statement, GastricCase model, double[] reference)
    {
        double?[] periods = [runs[model, Unforced].Period, runs[model, Forced].Period];
        return new(where, $"{statement} (period without and with it; s)", "shorter", periods, periods[1] < periods[0])
        {
            Reference = reference,
        };
    }

    private Claim Timed(string where, GastricCase model, string? name = null)
    {
        double period = runs.Model.ValueOf("p_period"), duration = runs.Model.ValueOf("p_duration");
        double? latest = runs[model, Forced].Lg.Cycles.Max(cycle => (double?)cycle.Onset % period);
        return new(where, $"a pyloric input begins each burst of {name ?? model.Base} (latest onset in the pyloric cycle; ms)",
            $"within the input's {duration} ms", latest, latest < duration);
    }

    private Claim Lowest(string where, string statement, GastricCase model, string voltage, double paper, double reference) =>
        Claim.Within(where, $"{statement} (mV)", paper, runs.Trace(model, Forced)[voltage].Min(), Rounded) with
        { Reference = reference };

    private Claim Stops(string where, string subject, bool forced, params GastricCase[] models)
    {
        int knees = models.Sum(model => runs.Plane(model, forced).Knees.Length);
        int rhythms = models.Count(model => runs[model, forced].IsGastric);
        return new(where, $"{subject} a monotonic nullcline and no rhythm", "0 knees, 0 rhythms",
            $"{Display.Count(knees, "knee")}, {Display.Count(rhythms, "rhythm")}", knees + rhythms == 0);
    }

    private Claim Rescues(string where, string cause, GastricCase rescue, GastricCase shallow, bool forced, double reference) =>
        new(where, $"{cause} restores the cubic and the rhythm (period; s)", "a rhythm", runs[rescue, forced].Period,
            runs[rescue, forced].IsGastric && runs.Plane(rescue, forced).Knees.Length == 2)
        {
            Reference = reference,
            Note = "The values are those of the paper's listing, which also makes the activation steeper. "
                + $"The text does not mention that, and with the slope of Table 1 there is {runs[shallow, forced].State}.",
        };
}
