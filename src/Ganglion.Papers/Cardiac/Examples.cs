using Ganglion.Ensembles;
using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;
using Ganglion.Sweeps;

namespace Ganglion.Papers.Cardiac;

/// <summary>The single networks of Figs 3, 5D, 7A, 7B and 9. Cell A is a caption's top oscillator.</summary>
internal sealed class Examples(Model model, Execution execution)
{
    private const double Duration = 40_000, Transient = 20_000, PrintedCapacitanceValue = 10_000;
    private const string Isolated = "isolated", Coupled = "coupled", Silenced = "silenced", Doubled = "doubled";

    private static readonly string[] Parameters =
        ["A.g_ca", "A.g_k", "A.g_leak", "g_syn_a", "B.g_ca", "B.g_k", "B.g_leak", "g_syn_b", "g_gap"];

    private static readonly Dictionary<string, double[]> Captions = new()
    {
        ["5D-left"] = [65.5, 80.5, 2.41, 22.3, 19.6, 58.1, 9.15, 0.785, 36.3],
        ["5D-right"] = [24.8, 93.6, 1.87, 5.25, 63.5, 62.6, 7.62, 2.67, 11.9],
        ["7A"] = [57.7, 64.5, 3.81, 24.5, 12.4, 12.3, 7.98, 16.1, 27.9],
        ["7B"] = [73.0, 96.6, 1.63, 2.99, 73.4, 79.1, 6.39, 17.0, 6.1],
        ["9A"] = [46.8, 48.4, 3.07, 37.28, 27.7, 30.6, 6.72, 14.7, 35.2],
        ["9B"] = [77.6, 73.9, 8.74, 25.9, 69.6, 91.5, 9.68, 1.94, 35.2],
    };

    private readonly Dictionary<(string, string), RunResult> runs = [];

    /// <summary>The paper took only cells that burst alone, which is what shows that its capacitance is misprinted.</summary>
    public Claim PrintedCapacitance()
    {
        int Bursting(double capacitance) => Captions.Values
            .Select(values => Under(Network(values), Isolated).With("A.c", capacitance).With("B.c", capacitance))
            .Sum(network => Simulate(network).Rhythm.Cells.Count(cell => cell.Regime == Regime.Bursting));
        return Claim.Same("Table 1: the captions' cells that burst alone at 10 nF", 2 * Captions.Count,
            Bursting(PrintedCapacitanceValue)) with
        {
            Reference = 9,
            Note = $"At 1 nF, {Bursting(model.ValueOf("A.c"))} do. Everything below is computed at 1 nF.",
        };
    }

    public Figure Traces(SweepRow[] rows)
    {
        var traces = rows.Select(row => Simulate(Network([.. Parameters.Select(name => row[name])]))).ToList();
        return new Figure("fig3", "Fig. 3. Slow and fast networks whose bursts end together (A, B) and apart (C, D).", sheet =>
        {
            sheet.IsLettered = true;
            var panels = sheet.Grid(4, 2, 340, 130);
            foreach (var (panel, run) in panels.Zip(traces)) ExampleFigures.Cycles(panel, run, "", hasKey: panel == panels[1]);
        });
    }

    public IEnumerable<Claim> Coupling(Report report)
    {
        string[] names = ["5D-left", "5D-right"];
        var joined = names.Select(name => (Run(name, Isolated), Simulation.Run(
            Network(Captions[name]).StartingFrom(Run(name, Isolated).Measurement), new RunOptions { Duration = 5000, Every = 2 },
            execution))).ToList();
        report.Add(new Figure("fig5d", "Fig. 5D. The cells alone, and coupled from the dashed line on.", sheet =>
        {
            foreach (var (panel, (index, (before, after))) in sheet.Stack(2, 680, 130).Zip(joined.Index()))
            {
                ExampleFigures.Joining(panel, before, after, index == 0 ? "Left network" : "Right network");
            }
        }));
        double[] alone = Both(names[0], Isolated, "duty_cycle"), periods = Both(names[1], Isolated, "period");
        double[] duties = Both(names[1], Coupled, "duty_cycle");
        yield return new Claim("Fig. 5D left: the intrinsic duty cycles", "similar", alone, Math.Abs(alone[0] - alone[1]) < 0.1)
        {
            Reference = new[] { 0.3209, 0.1682 },
            Criterion = "within 0.1",
        };
        yield return new Claim("Fig. 5D right: the intrinsic periods (ms)", "similar", periods,
            Math.Abs(periods[0] / periods[1] - 1) < 0.05)
        {
            Reference = new[] { 1166.2, 1170.0 },
            Criterion = "within 5%",
        };
        yield return new Claim("Fig. 5D right: the coupled duty cycles", "disparate", duties,
            Math.Abs(duties[0] - duties[1]) > 0.2)
        {
            Reference = new[] { 0.1198, 0.4322 },
            Criterion = "more than 0.2 apart",
        };
    }

    public IEnumerable<Claim> Scaling(Report report)
    {
        var shown = new[] { Doubled, Coupled, Silenced }.SelectMany(condition => new[] { ("A", condition), ("B", condition) })
            .Select(each => (Letter: each.Item1, each.condition, Run: Run("7" + each.Item1, each.condition))).ToList();
        report.Add(new Figure("fig7ab",
            "Fig. 7A, B. Similar (A) and disparate (B) duty cycles, with the synapses doubled, as drawn, and silenced.", sheet =>
        {
            var panels = sheet.Grid(6, 2, 340, 110);
            foreach (var (panel, (letter, condition, run)) in panels.Zip(shown))
            {
                ExampleFigures.Cycles(panel, run, condition == Coupled ? "baseline" : condition, hasKey: panel == panels[1]);
                panel.Letter = condition == Doubled ? letter : "";
            }
        }));
        yield return Period("7A", Silenced, slows: true, [999.2, 1082.0]);
        yield return Period("7A", Doubled, slows: false, [999.2, 1101.4]);
        yield return Period("7B", Silenced, slows: false, [1007.7, 971.5]);
        yield return Period("7B", Doubled, slows: true, [1007.7, 1076.5]);
    }

    public IEnumerable<Claim> Currents(Report report)
    {
        (string Letter, RunResult On, RunResult Off)[] shown = [("A", Run("9A", Coupled), Run("9A", Silenced)),
            ("B", Run("9B", Coupled), Run("9B", Silenced))];
        double reversal = model.ValueOf("e_syn");
        const string Caption = "Fig. 9. Which way each synapse pulls while active. Dotted: threshold and reversal potential.";
        report.Add(new Figure("fig9", Caption, sheet =>
        {
            var panels = sheet.Grid(6, 2, 340, 110);
            foreach (var (column, (letter, on, off)) in shown.Index())
            {
                ExampleFigures.Driven(panels[column], on, "A", "B", reversal, hasKey: column == 1).Letter = letter;
                ExampleFigures.Driven(panels[2 + column], on, "B", "A", reversal, hasKey: false);
                ExampleFigures.Cycles(panels[4 + column], off, Silenced, hasKey: column == 1);
            }
        }));
        var weaker = Network(Captions["9B"]).With("g_gap", 10);
        double[] periods =
            [.. new[] { Coupled, Silenced }.Select(condition => Simulate(Under(weaker, condition)).Rhythm["A"].Period!.Mean)];
        yield return Period("9A", Silenced, slows: true, [1054.4, 1170.2]);
        yield return Period("9B", Silenced, slows: false, [886.2, 890.7]) with
        {
            Note = "The caption's gap junction, 35.2, repeats 9A's and may be a slip. "
                + $"At 10 the periods are {periods[0]:F0} and {periods[1]:F0} ms.",
        };
    }

    public ResultTable Table()
    {
        string[] measures = ["A.period", "A.duty_cycle", "A.v_min", "A.v_max", "B.period", "B.duty_cycle", "B.v_min", "B.v_max"];
        var rows = Captions.Keys.SelectMany(name => new[] { Isolated, Coupled, Silenced, Doubled }.Select(object?[] (condition) =>
            [name, condition, .. measures.Select(measure => (object?)Run(name, condition).Rhythm.ValueOf(measure))]));
        return new ResultTable(
            "examples", ["figure", "condition", .. measures], [.. rows])
        { Caption = "Measured from 20 to 40 s; ms and mV." };
    }

    private static Model Under(Model network, string condition)
    {
        double factor = condition switch { Coupled => 1, Doubled => 2, _ => 0 };
        network = network.With("g_syn_a", factor * network.ValueOf("g_syn_a"))
            .With("g_syn_b", factor * network.ValueOf("g_syn_b"));
        return condition == Isolated ? network.With("g_gap", 0) : network;
    }

    private Claim Period(string name, string condition, bool slows, double[] reference)
    {
        double[] periods = [Both(name, Coupled, "period")[0], Both(name, condition, "period")[0]];
        return new Claim($"Fig. {name}: the period, then with synapses {condition} (ms)", slows ? "longer" : "shorter", periods,
            periods[1] > periods[0] == slows)
        {
            Reference = reference,
        };
    }

    private double[] Both(string name, string condition, string measure) =>
        [.. Population.Cells.Select(pair => Run(name, condition).Rhythm.ValueOf($"{pair.Cell}.{measure}") ?? double.NaN)];

    private Model Network(double[] values) =>
        Parameters.Zip(values).Aggregate(model, (network, each) => network.With(each.First, each.Second));

    private RunResult Run(string name, string condition) =>
        runs.TryGetValue((name, condition), out var run)
            ? run
            : runs[(name, condition)] = Simulate(Under(Network(Captions[name]), condition));

    private RunResult Simulate(Model network) =>
        Simulation.Run(network, new RunOptions { Duration = Duration, Transient = Transient, Every = 2 },
            execution with { Progress = null });
}
