using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports;
using Ganglion.Rhythms;
using static Ganglion.Papers.Swim.NetworkRun;
using static Ganglion.Papers.Swim.SwimCell;

namespace Ganglion.Papers.Swim;

/// <summary>Figs 11 to 18 and Appendix III: half-centres and excitatory-inhibitory modules.</summary>
internal sealed class Networks(Reproduction reproduction)
{
    private const string PrintedThreshold = "fig11-printed-threshold", NoGap = "fig16-no-gap";
    private const string Resting = "silent; silent", Spiking = "spiking; spiking", OneSpiking = "spiking; silent";

    /// <summary>In cycles: a lag this near a half is anti-phase.</summary>
    private const double AntiPhaseTolerance = 0.02;

    /// <summary>In seconds: longer than any interval between spikes, so no single spike accounts for it.</summary>
    private const double Slow = 1.5;

    /// <summary>Factors on the gap junction of Fig. 18, which the paper varies without giving values.</summary>
    private static readonly double[] WeakerGaps = [0.8, 0.5], StrongerGaps = [10];

    private readonly Execution execution = reproduction.Execution;
    private Dictionary<string, NetworkRun> runs = [];

    public void Reproduce()
    {
        reproduction.Section("Figs 11 to 13: half-centre oscillators");
        runs = execution.Map(Cases().ToList(), each => new NetworkRun(each.Name, each.Model, each.Printed, execution.Alone()))
            .ToDictionary(run => run.Name);
        HalfCentres();
        MovingNullclines();
        reproduction.Section("Figs 14 to 18: excitatory-inhibitory modules");
        Assembly();
        OtherPairs();
        reproduction.Report.Attach(ResultTable.Of("networks", runs.Values,
            ("preset", r => r.Name), ("cell1", r => StateOf(r.First)), ("cell2", r => StateOf(r.Other)),
            ("rate1_hz", r => RateOf(r.First)), ("rate2_hz", r => RateOf(r.Other)), ("v_min1", r => r.First.MinVoltage),
            ("period_s", r => r.Period), ("lag", r => r.Lag), ("calcium_lag", r => r.CalciumLag)));
    }

    private IEnumerable<(string Name, Model Model, PrintedValues Printed)> Cases()
    {
        foreach (string kind in (string[])["hco", "ei"])
        {
            var circuit = ModelLibrary.Load("swim-" + kind);
            foreach (string preset in circuit.PresetNames)
            {
                string[] words = preset.Split('-');
                var printed = reproduction.Paper.Printed.In(kind, words[0] == "fig15" ? $"fig15-{words[1]}" : words[0]);
                // In Fig. 18 the pauses between bursts are shorter than elsewhere.
                var model = preset == "fig18"
                    ? circuit.WithPreset(preset).WithRule(new() { BurstGap = Second }) : circuit.WithPreset(preset);
                yield return (preset, model, printed);
                if (preset == "fig11-strong")
                {
                    yield return (PrintedThreshold, printed.ApplyTo(model).With("beta12", model.ValueOf("beta12"))
                        .With("beta21", model.ValueOf("beta21")), printed);
                }
                if (preset == "fig16") yield return (NoGap, model.With("g_gap", 0), printed.In("no-gap"));
                foreach (double factor in preset == "fig18" ? WeakerGaps.Concat(StrongerGaps) : [])
                {
                    yield return (WithGap(factor), model.With("g_gap", factor * model.ValueOf("g_gap")), printed.In("any-gap"));
                }
            }
        }
    }

    private void HalfCentres()
    {
        Draw(11, "Two resting cells that inhibit each other. A1 and A2 have the synaptic threshold of the authors' scripts, "
            + "-20 mV, and A3 the printed one.",
            ("Weak", "fig11-weak"), ("Strong", "fig11-strong"), ("Strong, threshold at +20 mV", PrintedThreshold));
        AntiPhase("Fig. 11", "with the printed synaptic threshold, strong inhibition", PrintedThreshold, null);
        Ends("Fig. 11", "with weak inhibition the bursting dies", "fig11-weak", Resting);
        AntiPhase("Fig. 11", "strong inhibition", "fig11-strong", "11.37 s, lag 0.5");
        Ends("Fig. 11", "the strong network is bistable: from close starts it rests", "fig11-strong-close-start", Resting);

        Draw(12, "Two spiking cells that inhibit each other. The script of A1 also has an h-current, which bends its nullclines.",
            ("Weak", "fig12-weak"), ("Strong", "fig12-strong"));
        Ends("Fig. 12", "with weak inhibition the bursting fades into spiking", "fig12-weak", Spiking);
        AntiPhase("Fig. 12", "strong inhibition", "fig12-strong", "15.29 s, lag 0.5");
        Ends("Fig. 12", "the strong network is bistable: from close starts it spikes", "fig12-strong-close-start", Spiking);

        Draw(13, "The winner takes all.", ("Strong", "fig13-strong"), ("Weaker", "fig13-weak"));
        Ends("Fig. 13", "cell 2, if it starts ahead, holds cell 1 silent", "fig13-strong", "silent; spiking");
        Check("fig13-weak", run => new Claim("Fig. 13", "with weaker inhibition the loser oscillates", "below threshold",
            $"{Display.Quantity(run.First.MaxVoltage - run.First.MinVoltage, "mV", 3)} "
                + $"every {Display.Quantity(run.Period, "s", 3)}",
            run.First.Spikes.IsEmpty && run.Period > Slow)
        { Reference = "13.6 mV every 7.5 s" });
    }

    private void Assembly()
    {
        Draw(14, "A spiking and a resting cell.", ("No chemical synapses", "fig14-uncoupled"),
            ("Excitation", "fig14-excitation"));
        Ends("Fig. 14", "with no chemical synapses one cell spikes and the other rests", "fig14-uncoupled", OneSpiking);
        Check("fig14-excitation", run => new Claim("Fig. 14", "excitation makes the resting cell fire tonically (first spike; s)",
            "after a delay", run.OthersFirstSpike, run.OthersFirstSpike > Slow && run.Outcome == Spiking)
        { Reference = 4.7347 });

        Draw(15, "The same cells with inhibition added. A3 is ours, with its own start.",
            ("Weak", "fig15-weak-caption"), ("Strong", "fig15-strong-caption"), ("Weak, with α₁₂ = 0.0095", "fig15-weak"));
        const string Returns = "with weak coupling the cells return to their own states";
        Check("fig15-weak-caption", run => Ending("Fig. 15", Returns, run, OneSpiking) with
        {
            Note = "The deep bursting does collapse, but into a shallow alternation.",
        });
        Ends("Fig. 15", Returns + ", at a slower α₁₂", "fig15-weak", OneSpiking);
        Check("fig15-strong-caption", run => Lasting("Fig. 15", "with strong coupling", run, null) with
        {
            Note = $"The pauses become as shallow as with weak coupling: cell 1 falls to {run.First.MinVoltage:F0} mV. "
                + $"With α₁₂ = 0.02 it would fall to {runs["fig15-strong"].First.MinVoltage:F0} mV.",
        });

        Draw(16, "A spiking cell and a deeply resting one.", ("", "fig16"));
        reproduction.Report.Add(NetworkFigures.CalciumPlane(runs["fig16"]));
        Check("fig16", run => Lasting("Fig. 16", "with very unlike cells", run, "5.9 s, lag 0.18"));
        Quarter("Fig. 16", "fig16", 0.287);
        Check(NoGap, run => Lasting("Sec. 3.5", "without the gap junction, in Fig. 16,", run, null));
    }

    private void OtherPairs()
    {
        Draw(17, "Two resting cells. A3 is ours.",
            ("Weak", "fig17-weak"), ("Strong", "fig17-strong-caption"), ("Strong, with α₁₂ = 0.045", "fig17-strong"));
        Ends("Fig. 17", "with weak excitation the bursting dies", "fig17-weak", Resting);
        Check("fig17-strong-caption", run => Lasting("Fig. 17", "with strong excitation", run, Resting) with
        {
            Note = "The authors' script does keep bursting with its Euler step of 0.1 ms, but not when integrated accurately.",
        });
        Check("fig17-strong", run => Lasting("Fig. 17", "with strong excitation and a faster α₁₂", run, "7.04 s, lag 0.1"));
        Quarter("Fig. 17", "fig17-strong", 0.316);

        Draw(18, "Two spiking cells.", ("", "fig18"));
        Ends("Fig. 18", "cell 1 bursts while cell 2 goes on spiking", "fig18", "bursting; spiking");
        Check("fig18", run =>
        {
            double[] rates = [Second / Intervals(run.Other).Max(), Second / Intervals(run.Other).Min()];
            return new Claim("Fig. 18", "cell 2's rate is modulated (least and greatest; Hz)", "modulated", rates,
                rates[1] > 1.25 * rates[0])
            { Criterion = "by a quarter or more" };
        });
        var weaker = Array.ConvertAll(WeakerGaps, factor => runs[WithGap(factor)]);
        double[] swings = [runs["fig18"].CalciumSwing, .. weaker.Select(run => run.CalciumSwing)];
        reproduction.Check(weaker.Select(run => (run.Printed, run.Model)), new Claim(
            "Sec. 3.8", "a weaker gap junction widens cell 1's cycle (swing of [Ca] at the caption's value, and weaker)",
            "wider", swings, swings.Skip(1).All(swing => swing > swings[0]))
        {
            Criterion = $"at both of the factors {string.Join(" and ", WeakerGaps)}, since the paper gives none",
            Note = swings[^1] < swings[0] ? $"At a factor of {WeakerGaps[^1]} the cycle is narrower, not wider." : null,
        });
        Check(WithGap(StrongerGaps[0]), run => new Claim(
            "Sec. 3.8", "a strong gap junction stops the bursting (cell 1; cell 2)", "no bursting", run.Outcome,
            !run.Outcome.Contains("bursting"))
        { Criterion = $"at {StrongerGaps[0]} times the caption's, since the paper gives no value" });
    }

    private void MovingNullclines()
    {
        var run = runs["fig11-strong"];
        var found = Dissect(run.Model, grid: 60, run.Shown, execution, "c1", snapshots: 8);
        reproduction.Report.Add(NetworkFigures.MovingNullclines(found));
        // Both nullclines rise steadily through this band of x, and are not cut by the fold.
        double Reach(Snapshot part, string variable) => part.Plane.Resting.Branches.Where(branch => branch.Variable == variable)
            .SelectMany(branch => branch.Points).Where(point => point.Y is > 0.2 and < 0.6).Select(point => point.X)
            .DefaultIfEmpty(Window.X.From).Max();
        double Travel(string variable) =>
            found.Snapshots.Max(part => Reach(part, variable)) - found.Snapshots.Min(part => Reach(part, variable));
        double[] travels = [Travel(found.Y), Travel(found.X)];
        Check(run.Name, _ => new Claim(
            "Appendix III", "inhibition moves the x nullcline far, and the calcium one little (distances in [Ca])", "far; little",
            travels, travels[0] > 3 * travels[1])
        { Criterion = "the first over three times the second" });
    }

    private static string WithGap(double factor) => $"fig18-gap-x{factor}";

    private static Claim Ending(string where, string statement, NetworkRun run, string paper) =>
        Claim.Same(where, $"{statement} (cell 1; cell 2)", paper, run.Outcome);

    private static Claim Lasting(string where, string condition, NetworkRun run, string? reference) =>
        new(where, $"{condition} the module keeps bursting", "sustained", run.Outcome, run.Sustains)
        {
            Reference = reference,
            Criterion = "from 200 to 600 s, both cells alternate between spiking and silence",
        };

    private void Draw(int number, string caption, params (string Title, string Run)[] rows) => reproduction.Report.Add(
        NetworkFigures.Of(number, caption, Array.ConvertAll(rows, row => (row.Title, runs[row.Run])), execution));

    private void Check(string name, Func<NetworkRun, Claim> claim) =>
        reproduction.Check(runs[name].Printed, [runs[name].Model], claim(runs[name]));

    private void Ends(string where, string statement, string name, string paper) =>
        Check(name, run => Ending(where, statement, run, paper));

    private void AntiPhase(string where, string cause, string name, string? reference) => Check(name, run => new Claim(
        where, $"{cause} sustains bursting", "in anti-phase", run.Outcome,
        run.Sustains && Math.Abs(run.Lag - 0.5 ?? 1) < AntiPhaseTolerance)
    { Reference = reference });

    private void Quarter(string where, string name, double reference) => Check(name, run =>
        Claim.Between(where, "cell 2 lags by about a quarter (lag of its calcium; cycles)", 0.25, 0.5, run.CalciumLag) with
        {
            Reference = reference,
            Criterion = "a quarter to a half, which Sec. 3.8 allows",
            Note = $"The paper reads the lag from the slow plane. The burst onsets lag by {Display.Number(run.Lag, 2)}.",
        });
}
