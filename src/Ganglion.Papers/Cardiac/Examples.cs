using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Rhythms;

namespace Ganglion.Papers.Cardiac;

/// <summary>The single networks of Figs 3, 5D, 7A, 7B and 9. Cell A is a caption's top oscillator.</summary>
internal sealed class Examples(Model model, Reading reading)
{
    private const string Isolated = "isolated", Coupled = "coupled", Silenced = "silenced", Doubled = "doubled";

    /// <summary>
    /// Duty cycles nearer than this are similar, and others disparate. It is about the population's median difference.
    /// </summary>
    private const double SimilarDuty = 0.1;

    /// <summary>Periods within this share are similar, and others different.</summary>
    private const double SimilarPeriod = 0.1;

    private static readonly string[] Captions = ["5D-left", "5D-right", "7A", "7B", "9A", "9B"];

    private readonly Dictionary<(string, string), RunResult> runs = [];

    /// <summary>In ms: about three cycles.</summary>
    private double Shown => 175 * reading.Seconds;

    public void BurstAlone()
    {
        int bursting = Captions.Sum(name => Run(name, Isolated).Rhythm.Cells.Count(cell => cell.Regime == Regime.Bursting));
        reading.Check(Ran(Captions), Claim.Same(
            "Methods", "the captions' cells burst alone, as the paper requires of every cell (cells that do)",
            2 * Captions.Length, bursting) with
        { Reference = reading.Reference(9, 12) });
    }

    public Figure Traces(Model[] networks)
    {
        var traces = Array.ConvertAll(networks, Simulate);
        return new Figure("fig3", "Fig. 3. Slow and fast networks with similar (A, B) and disparate duty cycles (C, D), "
            + "each beside its conductances.", sheet =>
        {
            foreach (var (index, run) in traces.Index())
            {
                var panel = ExampleFigures.Cycles((index % 2 == 0 ? sheet.NewRow() : sheet).Panel(260, 130), run, "",
                    Shown, false);
                panel.Letter = $"{(char)('A' + index)}";
                ExampleFigures.Conductances(sheet.Panel(150, 130), networks[index], hasKey: index == 1);
            }
        });
    }

    public void Coupling()
    {
        string[] names = ["5D-left", "5D-right"];
        var joined = names.Select(name => (Run(name, Isolated), Simulation.Run(
            Network(name).StartingFrom(Run(name, Isolated).Measurement), new RunOptions { Duration = 1.5 * Shown, Every = 2 },
            reading.Reproduction.Execution))).ToList();
        reading.Add(new Figure("fig5d", "Fig. 5D. The paper's left and right networks: the cells alone, and coupled from the "
            + "dashed line on.", sheet =>
        {
            foreach (var (panel, (index, (before, after))) in sheet.Stack(2, 680, 130).Zip(joined.Index()))
            {
                ExampleFigures.Joining(panel, before, after, index == 0 ? "Left network" : "Right network");
            }
        }));
        reading.Check(Ran(names),
            Duties("Fig. 5D left", names[0], Isolated, similar: true, reading.Reference(null, (double[])[0.3209, 0.1682])),
            Periods("Fig. 5D left", names[0], similar: false, null),
            Duties("Fig. 5D left", names[0], Coupled, similar: true, reading.Reference((double[])[0.1966, 0.1269], null)),
            Duties("Fig. 5D right", names[1], Isolated, similar: false, null),
            Periods("Fig. 5D right", names[1], similar: true, reading.Reference(null, (double[])[1166.2, 1170.0])),
            Duties("Fig. 5D right", names[1], Coupled, similar: false,
                reading.Reference((double[])[0.046, 0.2932], (double[])[0.1198, 0.4322])));
    }

    public void Scaling()
    {
        var shown = new[] { Doubled, Coupled, Silenced }.SelectMany(condition => new[] { ("A", condition), ("B", condition) })
            .Select(each => (Letter: each.Item1, each.condition, Run: Run("7" + each.Item1, each.condition))).ToList();
        reading.Add(new Figure("fig7ab",
            "Fig. 7A, B. The captions' networks with the synapses doubled, at baseline, and silenced.", sheet =>
        {
            var panels = sheet.Grid(6, 2, 340, 110);
            foreach (var (panel, (letter, condition, run)) in panels.Zip(shown))
            {
                ExampleFigures.Cycles(panel, run, condition == Coupled ? "baseline" : condition, Shown,
                    hasKey: panel == panels[1]);
                panel.Letter = condition == Doubled ? letter : "";
            }
        }));
        double[] gaps = [.. new[] { Silenced, Coupled, Doubled }.Select(each => Gap(Both("7B", each, "duty_cycle")))];
        reading.Check(Ran("7A", "7B"),
            Period("7A", Silenced, slows: true, [2592.1, 2974.5], [999.2, 1082.0]),
            Period("7A", Doubled, slows: false, [2592.1, 2351.3], [999.2, 1101.4]),
            Period("7B", Silenced, slows: false, [3176.2, 3285.8], [1007.7, 971.5]),
            Period("7B", Doubled, slows: true, [3176.2, 3076.7], [1007.7, 1076.5]),
            new Claim("Fig. 7B", "stronger synapses part the duty cycles (difference when silenced, at baseline, doubled)",
                "rises", gaps, gaps[0] < gaps[1] && gaps[1] < gaps[2]));
    }

    public void Currents()
    {
        (string Letter, RunResult On, RunResult Off)[] shown =
            [("A", Run("9A", Coupled), Run("9A", Silenced)), ("B", Run("9B", Coupled), Run("9B", Silenced))];
        double reversal = model.ValueOf("e_syn");
        const string Caption = "Fig. 9. Which way each synapse pulls while active. Dotted: threshold and reversal potential.";
        reading.Add(new Figure("fig9", Caption, sheet =>
        {
            var panels = sheet.Grid(6, 2, 340, 110);
            foreach (var (column, (letter, on, off)) in shown.Index())
            {
                ExampleFigures.Driven(panels[column], on, "A", "B", reversal, Shown, hasKey: column == 1).Letter = letter;
                ExampleFigures.Driven(panels[2 + column], on, "B", "A", reversal, Shown, hasKey: false);
                ExampleFigures.Cycles(panels[4 + column], off, Silenced, Shown, hasKey: column == 1);
            }
        }));
        var weaker = Network("9B").With("g_gap", 10);
        double?[] periods =
            [.. new[] { Coupled, Silenced }.Select(each => Simulate(Under(weaker, each)).Rhythm["A"].Period?.Mean)];
        reading.Check(Ran("9A", "9B"),
            Period("9A", Silenced, slows: true, [3081.8, 3495.7], [1054.4, 1170.2]),
            Period("9B", Silenced, slows: false, [2353.2, 2368.8], [886.2, 890.7]) with
            {
                Note = "The caption's gap junction, 35.2, repeats 9A's and may be a slip. "
                    + $"With 10 µS/cm², a guess of ours, the periods are {periods[0]:F0} and {periods[1]:F0} ms.",
            });
    }

    public void Tabulate()
    {
        string[] measures = ["A.period", "A.duty_cycle", "A.v_min", "A.v_max", "B.period", "B.duty_cycle", "B.v_min", "B.v_max"];
        var rows = Captions.SelectMany(name => new[] { Isolated, Coupled, Silenced, Doubled }.Select(object?[] (condition) =>
            [name, condition, .. measures.Select(measure => (object?)Run(name, condition).Rhythm.ValueOf(measure))]));
        reading.Reproduction.Report.Add(
            new ResultTable(reading.FileName("examples"), ["figure", "condition", .. measures], [.. rows])
            {
                Caption = $"At {reading.Nanofarads} nF, measured from {reading.Seconds} to {2 * reading.Seconds} s; ms and mV.",
            });
    }

    private static double Gap(double[] pair) => Math.Abs(pair[0] - pair[1]);

    private static string? Silent(double[] pair) => pair.Any(double.IsNaN) ? "One of the cells does not burst." : null;

    private static Model Under(Model network, string condition)
    {
        double factor = condition switch { Coupled => 1, Doubled => 2, _ => 0 };
        network = network.With("g_syn_a", factor * network.ValueOf("g_syn_a"))
            .With("g_syn_b", factor * network.ValueOf("g_syn_b"));
        return condition == Isolated ? network.With("g_gap", 0) : network;
    }

    private Claim Duties(string where, string name, string condition, bool similar, object? reference)
    {
        double[] duties = Both(name, condition, "duty_cycle");
        return new(where, $"the duty cycles of the {condition} cells", similar ? "similar" : "disparate", duties,
            similar ? Gap(duties) < SimilarDuty : Gap(duties) >= SimilarDuty)
        { Reference = reference, Criterion = $"similar is within {SimilarDuty}", Note = Silent(duties) };
    }

    private Claim Periods(string where, string name, bool similar, object? reference)
    {
        double[] periods = Both(name, Isolated, "period");
        double share = Gap(periods) / periods.Average();
        return new(where, "the periods of the isolated cells (ms)", similar ? "similar" : "different", periods,
            similar ? share < SimilarPeriod : share >= SimilarPeriod)
        { Reference = reference, Criterion = $"similar is within {100 * SimilarPeriod}%", Note = Silent(periods) };
    }

    private Claim Period(string name, string condition, bool slows, double[] printed, double[] inferred)
    {
        double[] periods = [Both(name, Coupled, "period")[0], Both(name, condition, "period")[0]];
        return new Claim($"Fig. {name}", $"the rhythm is {(slows ? "slower" : "faster")} with the synapses {condition} "
            + "(period before and after; ms)", slows ? "longer" : "shorter", periods,
            slows ? periods[1] > periods[0] : periods[1] < periods[0])
        { Reference = reading.Reference(printed, inferred) };
    }

    private double[] Both(string name, string condition, string measure) =>
        [.. Population.Cells.Select(pair => Run(name, condition).Rhythm.ValueOf($"{pair.Cell}.{measure}") ?? double.NaN)];

    private PrintedValues Caption(string name) => reading.Reproduction.Paper.Printed.In(name);

    private Model Network(string name) => reading.ApplyTo(Caption(name).ApplyTo(model));

    private IEnumerable<(PrintedValues, Model)> Ran(params string[] names) =>
        names.Select(name => (Caption(name), Network(name)));

    private RunResult Run(string name, string condition) =>
        runs.TryGetValue((name, condition), out var run)
            ? run
            : runs[(name, condition)] = Simulate(Under(Network(name), condition));

    private RunResult Simulate(Model network) => Simulation.Run(
        network,
        new RunOptions { Duration = 2000 * reading.Seconds, Transient = 1000 * reading.Seconds, Every = reading.Seconds / 10 },
        reading.Reproduction.Execution with { Progress = null });
}
