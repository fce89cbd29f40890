using Ganglion.Reports;
using Ganglion.Rhythms;
using Ganglion.Tuning;

namespace Ganglion.Papers.Pyloric;

/// <summary>The paper found no way to hold Ensemble 2's phases with one follower parameter. This looks for one.</summary>
internal static class OneParameterSearch
{
    public const string Panel = "Ensemble 2, one parameter";

    private const int Budget = 96;

    /// <summary>The followers stay silent in isolation, as Ensemble 2 requires, within these bounds.</summary>
    private static readonly FreeParameter[] Candidates =
    [
        new("LP.theta_k2", -0.0105, -0.003), new("PY.theta_k2", -0.0105, -0.003), new("LP.theta_h", 0.04136, 0.042),
        new("PY.theta_h", 0.04136, 0.042),
    ];

    /// <summary>
    /// Ensemble 2 with PY held at its values for 30 s, so that of the followers' parameters only LP's theta_K2 moves.
    /// </summary>
    public static IEnumerable<PrintedRow> Family(IEnumerable<PrintedRow> printed)
    {
        var rows = Ensemble(printed);
        return rows.Select(row => row.With("PY.theta_k2", rows[^1].Values["PY.theta_k2"]) with { Panel = Panel });
    }

    public static void Reproduce(Reproduction reproduction, IEnumerable<PrintedRow> printed, Simulated[] family)
    {
        reproduction.Section("Beyond the paper: Ensemble 2 with one follower parameter");
        var rows = Ensemble(printed);
        var (shortest, longest) = (rows[0], rows[^1]);
        // As in the paper's method, the followers begin with their values for the longest period, and AB is set to another.
        var circuit = longest.Values.Aggregate(PrintedRow.Circuit, (model, value) =>
            model.With(value.Key,
                value.Key.StartsWith("AB.", StringComparison.Ordinal) ? shortest.Values[value.Key] : value.Value));
        var found = Array.ConvertAll(Candidates, free => Tuner.Tune(circuit, new TuningOptions
        {
            Free = [free],
            Targets =
            [
                new("LP.phase", 1.0 / 3) { Tolerance = FewParameters.NearThirds },
                new("PY.phase", 2.0 / 3) { Tolerance = FewParameters.NearThirds },
            ],
            Measuring = new MeasureOptions
            {
                Solver = new() { Tolerance = 1e-7 },
                Duration = 8 * shortest.Period,
                Transient = 4 * shortest.Period,
            },
            Budget = Budget,
        }, reproduction.Execution with { Progress = null }));

        string[] working = [.. found.Where(result => result.Met).Select(result => result.Parameters[0].Key)];
        int held = family.Count(row => row.PhaseError <= FewParameters.NearThirds);
        var analysis = PhaseMaintenance.Of([.. family.Select(row => row.Swept)]);
        string Span(string measure) => analysis[measure] is { } trend ? $"{trend.Min:F3} to {trend.Max:F3}" : "undefined";
        reproduction.Report.Note(
            "Sec. 3.5 leaves open whether one follower parameter can hold this ensemble's pattern, so this is no claim. "
            + $"With the followers at their values for 30 s and AB at {shortest.Period} s, each follower parameter was tuned "
            + $"alone. The phases came within {FewParameters.NearThirds} of thirds for: "
            + $"{string.Join(", ", working.DefaultIfEmpty("none")).Replace(".theta_k2", "'s θK2").Replace(".theta_h", "'s θh")}. "
            + $"With LP's θK2 equal to AB's and all else fixed, {held} of the {family.Length} periods hold their phases: "
            + $"LP {Span("LP.phase")}, PY {Span("PY.phase")}. PY's burst is then ended by AB, whatever its own length.");
        reproduction.Report.Add(ResultTable.Of("one-parameter-search", found,
            ("parameter", result => result.Parameters[0].Key), ("value", result => result.Parameters[0].Value),
            ("LP.phase", result => result.Targets[0].Achieved), ("PY.phase", result => result.Targets[1].Achieved),
            ("met", result => result.Met)));
        reproduction.Report.Add(EnsembleFigures.Of(
            "one-parameter", "Ensemble 2 with LP's θK2 as the only follower parameter.", family, FourEnsembles.Followers));
        reproduction.Report.Attach(PyloricPaper.Table("one-parameter", family, "The parameters and rhythms of that family."));
        reproduction.Report.Summary["ensemble2_one_parameter"] = new Fields { ["parameters"] = working, ["periods_held"] = held };
    }

    private static List<PrintedRow> Ensemble(IEnumerable<PrintedRow> printed) =>
        [.. printed.Where(row => row is { Panel: "", Ensemble: 2 })];
}
