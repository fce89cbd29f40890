using Ganglion.Reports;
using Ganglion.Reports.Tuning;
using Ganglion.Rhythms;
using Ganglion.Statistics;
using Ganglion.Tuning;

namespace Ganglion.Papers.Pyloric;

/// <summary>Figs 2 to 7: the four ensembles of Supplementary Table 1.</summary>
internal static class FourEnsembles
{
    /// <summary>The critical values that the paper's fits use.</summary>
    private const double CriticalK2 = -0.010505, CriticalH = 0.041358046586;

    private static readonly string[] Kinds = ["bursting followers", "silent followers", "spiking followers",
        "LP silent and PY spiking"];

    public static void Reproduce(Reproduction reproduction, Simulated[] table)
    {
        var ensembles = table.GroupBy(row => row.Row.Ensemble).Select(rows => rows.ToArray()).ToArray();
        reproduction.Section("Fig. 2: three patterns of each ensemble");
        TableClaims(reproduction, table, ensembles[0][11]);
        reproduction.Report.Add(Patterns.Of(
            "fig2", "Fig. 2, with the parameters of Supplementary Table 1.",
            ensembles.Select((rows, i) => ($"Ensemble {i + 1}", rows.AsEnumerable())), reproduction.Execution));

        var critical = new Dictionary<string, double> { ["LP.theta_k2"] = CriticalK2, ["PY.theta_h"] = CriticalH };
        var analyses = Array.ConvertAll(ensembles, rows => PhaseMaintenance.Of([.. rows.Select(row => row.Swept)]));
        var units = PrintedRow.Circuit.Units;
        reproduction.Section("Fig. 3: the driver");
        reproduction.Report.Add(
            MaintenanceReport.TrendFigure(analyses[0], units, "fig3", ["AB"]) with { Caption = "Fig. 3. AB at each period." });
        DriverClaims(reproduction, analyses[0]);
        foreach (var (index, rows) in ensembles.Index())
        {
            int figure = index + 4;
            reproduction.Section($"Fig. {figure}: Ensemble {index + 1}, {Kinds[index]}");
            reproduction.Report.Add(MaintenanceReport.TrendFigure(analyses[index], units, $"fig{figure}") with
            { Caption = $"Fig. {figure}. The three cells at each period." });
            string[] diverging = index switch
            {
                1 => ["LP.theta_k2"],
                2 => ["PY.theta_h"],
                3 => ["LP.theta_k2", "PY.theta_h"],
                _ => [],
            };
            var laws = diverging.SelectMany(parameter => Laws(rows, parameter, critical[parameter])).ToList();
            if (laws.Count > 0) reproduction.Report.Add(MaintenanceReport.DivergenceFigure(laws, units, $"fig{figure}a"));
            PyloricPaper.Add(reproduction, FollowerClaims(index + 1, analyses[index], laws));
        }
    }

    private static ImmutableArray<Divergence> Laws(Simulated[] rows, string parameter, double critical)
    {
        var own = rows.Select(row => new SweptRhythm(
            [KeyValuePair.Create(parameter, row.Row.Values[parameter])],
            [.. row.Swept.Cells.Where(cell => parameter.StartsWith(cell.Name, StringComparison.Ordinal))]));
        return PhaseMaintenance.Of([.. own], new Dictionary<string, double> { [parameter] = critical }).Divergences;
    }

    private static void TableClaims(Reproduction reproduction, Simulated[] table, Simulated middle)
    {
        double Worst(Func<int, bool> rows) =>
            100 * table.Where(row => rows(row.Row.Number))
                .Max(row => Math.Abs(row.Rhythm["AB"].Period!.Mean / row.Row.Period - 1));
        Claim Periods(string rows, double worst, double reference) =>
            new($"Table 1: the printed periods of rows {rows}, worst error (%)", 0, worst,
                worst <= 0.5)
            { Reference = reference, Criterion = "within 0.5%" };

        var caption = Landmarks.Cell.With("theta_h", middle.Row.Values["AB.theta_h"]).With("theta_k2", -0.0104655);
        var captioned = Simulation.Measure(caption, new() { Solver = PrintedRow.Solver }, reproduction.Execution).Rhythm["cell"];
        PyloricPaper.Add(reproduction,
            Claim.Same("Table 1: rows with a triphasic rhythm", table.Length, table.Count(row => row.IsTriphasic)) with
            { Reference = 80 },
            Periods("7 to 20", Worst(number => number >= 7), 0.344),
            Periods("1 to 6", Worst(number => number < 7), 3.624) with
            {
                Note = "the printed periods are nominal, in multiples of 1/30 s",
            },
            Claim.WithinShare("Fig. 2: the period with the caption's theta_K2 = -0.0104655 (s)", 14.4,
                captioned.Period?.Mean, 0.005) with
            {
                Reference = 7.82,
                Note = $"the table's -0.0104644 gives {middle.Rhythm["AB"].Period!.Mean:F3} s",
            });
    }

    private static void DriverClaims(Reproduction reproduction, PhaseMaintenance first) => PyloricPaper.Add(reproduction,
        Claim.Within("Fig. 3A: slope of AB's burst duration on period", 0.33608,
            Slope(first, "burst_duration", "AB"), 0.0005) with
        { Reference = 0.33613 },
        Claim.Within("Fig. 3A: slope of AB's interburst interval", 0.66392,
            Slope(first, "interburst_interval", "AB"), 0.0005) with
        { Reference = 0.66387 },
        Claim.Within("Fig. 3B: slope of AB's spikes per burst (1/s)", 49.53, Slope(first, "spikes_per_burst", "AB"), 0.05) with
        { Reference = 49.54 },
        Range("Fig. 3C: AB's duty cycle", first["AB.duty_cycle"], (0.3057, 0.3436), (0.3056, 0.3436), 0.001));

    private static Claim[] FollowerClaims(int ensemble, PhaseMaintenance found, List<Divergence> laws) => ensemble switch
    {
        1 =>
        [
            Claim.Within("Fig. 4A: slope of the followers' burst duration", 0.32987,
                Slope(found, "burst_duration", "LP", "PY"), 0.0005) with
            {
                Reference = 0.3318,
                Note = $"LP alone gives {Slope(found, "burst_duration", "LP"):F4} and PY "
                    + $"{Slope(found, "burst_duration", "PY"):F4}",
            },
            Claim.Within("Fig. 4B: slope of the followers' spikes (1/s)", 49.095,
                Slope(found, "spikes_per_burst", "LP", "PY"), 0.05) with { Reference = 48.93 },
            NearThirds(found),
        ],
        2 =>
        [
            .. BurstLaw(laws, "burst_duration", 0.03237, 0.2705199, -0.241),
            .. BurstLaw(laws, "interburst_interval", 0.06474007, 0.54103987, -0.385),
            Claim.Within("Fig. 5B: slope of the followers' spikes (1/s)", 48.921,
                Slope(found, "spikes_per_burst", "LP", "PY"), 0.05),
            Range("Fig. 5C: LP's duty cycle", found["LP.duty_cycle"], (0.3059, 0.3436), (0.3058, 0.3436), 0.001),
            Range("Fig. 5C: PY's duty cycle", found["PY.duty_cycle"], (0.2943, 0.3326), (0.2941, 0.3326), 0.001),
            Range("Fig. 5D: LP's phase", found["LP.phase"], (0.3220, 0.3542), (0.3220, 0.3542), 0.001),
            Range("Fig. 5D: PY's phase", found["PY.phase"], (0.6502, 0.7040), (0.6501, 0.7039), 0.001),
        ],
        3 =>
        [
            PauseLaw(laws, "interburst_interval", 4.608614e-4, 4.625e-4),
            PauseLaw(laws, "burst_duration", 2.304307e-4, 2.235e-4),
            Range("Fig. 6C: LP's duty cycle", found["LP.duty_cycle"], (0.3129, 0.3526), (0.3155, 0.3522), 0.004),
            Range("Fig. 6C: PY's duty cycle", found["PY.duty_cycle"], (0.3105, 0.3389), (0.3101, 0.3389), 0.004),
            Range("Fig. 6D: LP's phase", found["LP.phase"], (0.3154, 0.3445), (0.3154, 0.3440), 0.002),
            Range("Fig. 6D: PY's phase", found["PY.phase"], (0.6554, 0.6881), (0.6564, 0.6880), 0.002),
        ],
        _ =>
        [
            Range("Fig. 7D: LP's duty cycle", found["LP.duty_cycle"], (0.2943, 0.3523), (0.2940, 0.3428), 0.004),
            Range("Fig. 7D: PY's duty cycle", found["PY.duty_cycle"], (0.3105, 0.3389), (0.3101, 0.3389), 0.004),
            Range("Fig. 7E: LP's phase", found["LP.phase"], (0.3162, 0.3541), (0.3220, 0.3540), 0.002),
            Range("Fig. 7E: PY's phase", found["PY.phase"], (0.6554, 0.6881), (0.6564, 0.6880), 0.002),
        ],
    };

    private static double? Slope(PhaseMaintenance found, string measure, params string[] cells) =>
        Regression.Fit(cells.SelectMany(cell => found[$"{cell}.{measure}"]?.Points ?? []))?.Slope.Value;

    private static Claim Range(
        string statement, PeriodTrend? trend, (double Min, double Max) paper, (double Min, double Max) reference,
        double tolerance) =>
        new(statement + ", least and greatest", new[] { paper.Min, paper.Max }, new[] { trend?.Min, trend?.Max },
            Math.Abs(trend?.Min - paper.Min ?? 1) <= tolerance && Math.Abs(trend?.Max - paper.Max ?? 1) <= tolerance)
        {
            Reference = new[] { reference.Min, reference.Max },
            Criterion = $"within {Display.Number(tolerance)}",
        };

    private static Claim NearThirds(PhaseMaintenance found)
    {
        double Off(string measure, double ideal) =>
            found[measure] is { } trend ? Math.Max(trend.Max - ideal, ideal - trend.Min) : 1;
        string[] thirds = ["LP.duty_cycle", "PY.duty_cycle", "LP.phase"];
        double worst = Math.Max(thirds.Max(measure => Off(measure, 1.0 / 3)), Off("PY.phase", 2.0 / 3));
        return new Claim("Fig. 4C, D: duty cycles and phases stay near thirds, worst distance",
            "nearly constant", worst, worst <= FewParameters.NearThirds)
        {
            Criterion = $"within {FewParameters.NearThirds}",
        };
    }

    private static Claim[] BurstLaw(List<Divergence> laws, string measure, double a, double b, double referenceB)
    {
        var law = laws.Find(each => each.Measure == measure)?.Law;
        string of = $"Fig. 5A: LP's {measure.Replace('_', ' ')}";
        return
        [
            Claim.WithinShare($"{of}, coefficient a", a, law?.A, 0.05),
            new Claim($"{of}, sign of the constant b (s)", b, law?.B, law?.B > 0)
            {
                Reference = referenceB,
                Note = "the printed curve fits with -b",
            },
        ];
    }

    /// <summary>The paper fixes b at zero, which makes a the ratio of two sums.</summary>
    private static Claim PauseLaw(List<Divergence> laws, string measure, double paper, double reference)
    {
        var points = (laws.Find(each => each.Measure == measure)?.Points ?? [])
            .Select(p => (X: 1 / Math.Sqrt(CriticalH - p.Parameter), Y: p.Duration)).ToList();
        double a = points.Sum(point => point.X * point.Y) / points.Sum(point => point.X * point.X);
        return Claim.WithinShare($"Fig. 6A: PY's {measure.Replace('_', ' ')}, coefficient a", paper, a, 0.05) with
        { Reference = reference };
    }
}
