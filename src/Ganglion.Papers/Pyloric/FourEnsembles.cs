using Ganglion.Reports;
using Ganglion.Statistics;
using Ganglion.Tuning;
using static Ganglion.Papers.Pyloric.EnsembleFigures;

namespace Ganglion.Papers.Pyloric;

/// <summary>Figs 2 to 7: the four ensembles of Supplementary Table 1.</summary>
internal static class FourEnsembles
{
    public const string WeakSynapse = "Ensemble 3, weak synapse";

    /// <summary>For slopes, and for spikes per second: about what two spikes more in the longest burst change.</summary>
    private const double SlopeTolerance = 0.0005, SpikeSlopeTolerance = 0.05;

    /// <summary>
    /// For duty cycles and phases. Spiking followers vary from cycle to cycle in the shortest rows, so they get more.
    /// </summary>
    private const double Steady = 0.001, VaryingDuty = 0.004, VaryingPhase = 0.002;

    /// <summary>Shares: a period is printed to three or four digits, and a fit depends on weights that are not printed.</summary>
    private const double PeriodShare = 0.005, FitShare = 0.05;

    /// <summary>In the order of drawing: PY's open marks would hide LP's crosses.</summary>
    public static readonly string[] Followers = ["PY", "LP"];

    /// <summary>Ensemble 3 with the strongest synapse from LP to PY that Sec. 3.3 allows, at the periods of Fig. 2.</summary>
    public static IEnumerable<PrintedRow> WithWeakSynapse(IEnumerable<PrintedRow> printed) => printed
        .Where(row => row is { Panel: "", Ensemble: 3, Number: 1 or 12 or 20 })
        .Select(row => row.With("LP_PY.g", 2e-8) with { Panel = WeakSynapse });

    public static void Reproduce(Reproduction reproduction, Simulated[] table, Simulated[] weak)
    {
        var ensembles = table.GroupBy(row => row.Row.Ensemble).Select(rows => rows.ToArray()).ToArray();
        var found = Array.ConvertAll(ensembles, rows => PhaseMaintenance.Of([.. rows.Select(row => row.Swept)]));
        reproduction.Section("Fig. 2: three patterns of each ensemble");
        reproduction.Report.Add(Patterns.Of(
            "fig2", "Fig. 2. The patterns, with the parameters of Supplementary Table 1.",
            ensembles.Select((rows, i) => ($"{(char)('A' + i)}", $"Ensemble {i + 1}", rows.AsEnumerable())),
            reproduction.Execution));
        reproduction.Check(table, TableClaims(table));
        Caption(reproduction, ensembles[0][11]);

        Section(3, "the driver", 0, ["AB"], [], Driver(found[0]));
        Section(4, "Ensemble 1, with bursting followers", 0, Followers, [], Bursting(found[0]));
        Section(5, "Ensemble 2, with silent followers", 1, Followers, [PrintedLaw.Silent], Silent(found[1], ensembles[1]));
        Section(6, "Ensemble 3, with spiking followers", 2, Followers, [PrintedLaw.Spiking], Spiking(found[2], ensembles[2]));
        reproduction.Check(weak, Claim.Same("Sec. 3.3",
            "the pattern survives 2e-8 nS from LP to PY (triphasic rows, at 0.5, 14.4 and 30 s)", weak.Length,
            weak.Count(row => row.IsTriphasic)));
        Section(7, "Ensemble 4, with LP silent and PY spiking", 3, Followers, [PrintedLaw.Silent, PrintedLaw.Spiking],
            Mixed(found[3]));

        void Section(int figure, string title, int ensemble, string[] cells, PrintedLaw[] laws, Claim[] claims)
        {
            reproduction.Section($"Fig. {figure}: {title}");
            string caption =
                $"Fig. {figure}. {string.Join(" and ", cells.Order())} in the 20 circuits of Ensemble {ensemble + 1}.";
            reproduction.Report.Add(Of($"fig{figure}", caption, ensembles[ensemble], cells, laws));
            reproduction.Check(ensembles[ensemble], claims);
        }
    }

    private static Claim[] TableClaims(Simulated[] table)
    {
        Claim Periods(int first, int last, double reference)
        {
            double worst = table.Where(row => row.Row.Number >= first && row.Row.Number <= last)
                .Max(row => Math.Abs(row.Rhythm["AB"].Period!.Mean / row.Row.Period - 1));
            return new("Supplementary Table 1", $"the periods of rows {first} to {last} (worst error; %)", 0, 100 * worst,
                worst <= PeriodShare)
            { Reference = reference, Criterion = $"within {100 * PeriodShare}%", Error = worst };
        }

        return
        [
            Claim.Same("Supplementary Table 1", "every row is triphasic (rows that are)", table.Length,
                table.Count(row => row.IsTriphasic)) with { Reference = 80 },
            Periods(7, 20, 0.344),
            Periods(1, 6, 3.624) with { Note = "The printed periods are multiples of 1/30 s, and seem to be nominal." },
        ];
    }

    private static void Caption(Reproduction reproduction, Simulated middle)
    {
        var printed = reproduction.Paper.Printed.In("fig2a2");
        var caption = printed.ApplyTo(Landmarks.Cell).With("cell.c", Landmarks.Cell.ValueOf("cell.c"));
        var tabled = caption.With("theta_k2", middle.Row.Values["AB.theta_k2"]);
        foreach (var (cell, whose, reference) in new[] { (caption, "caption", 7.82), (tabled, "table", 14.42) })
        {
            var period = Rhythms.Simulation.Measure(cell, new() { Solver = PrintedRow.Solver }, reproduction.Execution)
                .Rhythm["cell"].Period;
            reproduction.Check(printed, [cell], Claim.WithinShare(
                "Fig. 2", $"the period of the middle column, with the {whose}'s θK2 (s)", 14.4, period?.Mean, PeriodShare) with
            { Reference = reference });
        }
    }

    private static Claim[] Driver(PhaseMaintenance found) =>
    [
        Slope("Fig. 3A", found, Burst, ["AB"], 0.33608, 0.33613),
        Slope("Fig. 3A", found, Pause, ["AB"], 0.66392, 0.66387),
        Slope("Fig. 3B", found, Spikes, ["AB"], 49.53, 49.54),
        Range("Fig. 3C", found, "AB.duty_cycle", (0.3057, 0.3436), (0.3056, 0.3436), Steady),
    ];

    private static Claim[] Bursting(PhaseMaintenance found) =>
    [
        Slope("Fig. 4A", found, Burst, Followers, 0.32987, 0.3318),
        Slope("Fig. 4A", found, Pause, Followers, 0.67013, null),
        Slope("Fig. 4B", found, Spikes, Followers, 49.095, 48.93),
        NearThirds(found),
    ];

    private static Claim[] Silent(PhaseMaintenance found, Simulated[] rows) =>
    [
        .. BurstLaw(PrintedLaw.Silent.Fit(rows), Burst, -0.241),
        .. BurstLaw(PrintedLaw.Silent.Fit(rows), Pause, -0.385),
        Slope("Fig. 5B", found, Spikes, Followers, 48.921, null),
        Range("Fig. 5C", found, "LP.duty_cycle", (0.3059, 0.3436), (0.3058, 0.3436), Steady),
        Range("Fig. 5C", found, "PY.duty_cycle", (0.2943, 0.3326), (0.2941, 0.3326), Steady),
        Range("Fig. 5D", found, "LP.phase", (0.3220, 0.3542), (0.3220, 0.3542), Steady),
        Range("Fig. 5D", found, "PY.phase", (0.6502, 0.7040), (0.6501, 0.7039), Steady),
    ];

    private static string SharedFollower => "The paper gives one slope for Ensembles 3 and 4, which share only PY.";

    private static Claim[] Spiking(PhaseMaintenance found, Simulated[] rows) =>
    [
        PauseLaw(PrintedLaw.Spiking.Fit(rows), Pause, 4.625e-4),
        PauseLaw(PrintedLaw.Spiking.Fit(rows), Burst, 2.235e-4),
        Slope("Fig. 6B", found, Spikes, ["PY"], 48.699, null) with { Note = SharedFollower },
        Range("Fig. 6C", found, "LP.duty_cycle", (0.3129, 0.3526), (0.3155, 0.3522), VaryingDuty),
        Range("Fig. 6C", found, "PY.duty_cycle", (0.3105, 0.3389), (0.3101, 0.3389), VaryingDuty),
        Range("Fig. 6D", found, "LP.phase", (0.3154, 0.3445), (0.3154, 0.3440), VaryingPhase),
        Range("Fig. 6D", found, "PY.phase", (0.6554, 0.6881), (0.6564, 0.6880), VaryingPhase),
    ];

    private static Claim[] Mixed(PhaseMaintenance found) =>
    [
        Slope("Fig. 7C", found, Spikes, ["PY"], 48.699, null) with { Note = SharedFollower },
        Range("Fig. 7D", found, "LP.duty_cycle", (0.2943, 0.3523), (0.2940, 0.3428), VaryingDuty),
        Range("Fig. 7D", found, "PY.duty_cycle", (0.3105, 0.3389), (0.3101, 0.3389), VaryingDuty),
        Range("Fig. 7E", found, "LP.phase", (0.3162, 0.3541), (0.3220, 0.3540), VaryingPhase),
        Range("Fig. 7E", found, "PY.phase", (0.6554, 0.6881), (0.6564, 0.6880), VaryingPhase),
    ];

    private static string Words(string measure) => measure.Replace('_', ' ').Replace(".", "'s ");

    private static Claim Slope(string where, PhaseMaintenance found, string measure, string[] cells, double paper,
        double? reference)
    {
        double? Of(params string[] some) =>
            Regression.Fit(some.SelectMany(cell => found[$"{cell}.{measure}"]?.Points ?? []))?.Slope.Value;
        string whose = cells is [var only] ? $"{only}'s" : "the followers'";
        return Claim.Within(where, $"the slope of {whose} {Words(measure)} on the period", paper, Of(cells),
            measure == Spikes ? SpikeSlopeTolerance : SlopeTolerance) with
        {
            Reference = reference,
            Note = cells is [_] ? null
                : $"Both cells are pooled. LP alone gives {Display.Number(Of("LP"))}, and PY {Display.Number(Of("PY"))}. "
                    + "The paper does not say which it fitted.",
        };
    }

    private static Claim Range(
        string where, PhaseMaintenance found, string measure, (double Min, double Max) paper, (double Min, double Max) reference,
        double tolerance)
    {
        double[] ends = [found[measure]?.Min ?? double.NaN, found[measure]?.Max ?? double.NaN];
        var (low, high) = (Math.Abs(ends[0] - paper.Min), Math.Abs(ends[1] - paper.Max));
        return new(where, $"the least and greatest of {Words(measure)}", new[] { paper.Min, paper.Max }, ends,
            Math.Max(low, high) <= tolerance)
        {
            Reference = new[] { reference.Min, reference.Max },
            Criterion = $"within {Display.Number(tolerance)}",
            Error = Math.Max(low / paper.Min, high / paper.Max),
        };
    }

    private static Claim NearThirds(PhaseMaintenance found)
    {
        double Off(string measure, double ideal) =>
            found[measure] is { } trend ? Math.Max(trend.Max - ideal, ideal - trend.Min) : 1;
        string[] thirds = ["LP.duty_cycle", "PY.duty_cycle", "LP.phase"];
        double worst = Math.Max(thirds.Max(measure => Off(measure, 1.0 / 3)), Off("PY.phase", 2.0 / 3));
        return new Claim("Fig. 4C, D", "duty cycles and phases stay near thirds (worst distance)", "nearly constant", worst,
            worst <= FewParameters.NearThirds)
        { Criterion = $"within {FewParameters.NearThirds}" };
    }

    private static Claim[] BurstLaw(ImmutableArray<Divergence> laws, string measure, double referenceB)
    {
        var (law, (a, b)) = (laws.FirstOrDefault(each => each.Measure == measure)?.Law, PrintedLaw.Silent.Of(measure));
        string of = $"LP's {Words(measure)} follows a/√distance + b";
        return
        [
            Claim.WithinShare("Fig. 5A", $"{of} (a)", a, law?.A, FitShare),
            new Claim("Fig. 5A", $"{of}, with b positive (b; s)", b, law?.B, law?.B > 0)
            {
                Reference = referenceB,
                Note = "The figure shows that the printed curve comes much nearer with -b, so this may be a slip of the sign.",
            },
        ];
    }

    /// <summary>The paper fixes b at zero, which makes a the ratio of two sums.</summary>
    private static Claim PauseLaw(ImmutableArray<Divergence> laws, string measure, double reference)
    {
        var points = (laws.FirstOrDefault(each => each.Measure == measure)?.Points ?? [])
            .Select(p => (X: 1 / Math.Sqrt(PrintedLaw.Spiking.Critical - p.Parameter), Y: p.Duration)).ToList();
        double a = points.Sum(point => point.X * point.Y) / points.Sum(point => point.X * point.X);
        return Claim.WithinShare(
            "Fig. 6A", $"PY's {Words(measure)} follows a/√distance (a)", PrintedLaw.Spiking.Of(measure).A, a, FitShare) with
        { Reference = reference, Note = "The longest periods decide the fit, and the shortest lie well above the curve." };
    }
}
