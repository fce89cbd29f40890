using Ganglion.Models;
using Ganglion.Statistics;
using Ganglion.Sweeps;

namespace Ganglion.Papers.Cardiac;

/// <summary>The study's networks, under the paper's names. A condition is a column's prefix, such as "silenced.".</summary>
internal sealed class Population
{
    public const string Baseline = "", Silenced = "silenced.", Doubled = "doubled.";

    public static readonly (string Cell, string Other)[] Cells = [("A", "B"), ("B", "A")];

    private static readonly string[] Drawn =
        ["A.g_ca", "A.g_k", "A.g_leak", "g_syn_a", "B.g_ca", "B.g_k", "B.g_leak", "g_syn_b", "g_gap"];

    private readonly Model model;
    private readonly SweepResult sweep;

    public Population(Study study, Reading reading)
    {
        model = reading.ApplyTo(study.Model);
        var options = study.Options with
        {
            Count = reading.Networks,
            Duration = 1000 * reading.Seconds,
            Transient = 500 * reading.Seconds,
        };
        sweep = Sweep.Run(model, options, reading.Reproduction.Execution);
        Kept = [.. sweep.Rows.Where(row => row.IsKept)];
        var printed = reading.Reproduction.Paper.Printed;
        Extremes =
            [(printed, With(name => sweep.Rows.Min(row => row[name]))),
                (printed, With(name => sweep.Rows.Max(row => row[name])))];
    }

    /// <summary>The least and the greatest of every conductance that was drawn, to be compared with the paper's ranges.</summary>
    public (PrintedValues, Model)[] Extremes { get; }

    public int Count => sweep.Rows.Length;

    /// <summary>The networks whose cells burst one to one and overlap.</summary>
    public SweepRow[] Kept { get; }

    /// <summary>The share of the cells drawn that burst alone.</summary>
    public double ShareBurstingAlone => 2 * Count / sweep.Rows.Sum(row => row["a_bursts.draws"] + row["b_bursts.draws"]);

    /// <summary>B's duty cycle less A's.</summary>
    public static double DutyDifference(SweepRow row, string condition = Baseline) => row[condition + "duty_difference"];

    /// <summary>The change in frequency from one condition to another, in percent.</summary>
    public static double FrequencyChange(SweepRow row, string from, string to) =>
        100 * (row[to + "A.frequency"] / row[from + "A.frequency"] - 1);

    public static double ConductanceRatio(SweepRow row, string cell) => row[cell + ".g_ca"] / row[cell + ".g_k"];

    public static double SynapticStrength(SweepRow row) => (row["g_syn_a"] + row["g_syn_b"]) / 2;

    public static double Median(IEnumerable<double> values) => Distribution.Quantile(values, 0.5);

    /// <summary>The networks that meet the paper's criteria under each of some conditions.</summary>
    public SweepRow[] InStep(params string[] conditions) =>
        [.. sweep.Rows.Where(row => conditions.All(condition => row[condition + "in_step"] == 1))];

    public Model Network(SweepRow row) => With(name => row[name]);

    private Model With(Func<string, double> value) => Drawn.Aggregate(model, (network, name) => network.With(name, value(name)));
}
