using Ganglion.Reports;
using Ganglion.Reports.LagMaps;
using static Ganglion.Papers.Polyrhythms.Notation;

namespace Ganglion.Papers.Polyrhythms;

internal sealed class PolyrhythmsPaper() : Paper(
    "polyrhythms",
    "Key bifurcations of bursting polyrhythms in 3-cell central pattern generators",
    "Wojcik, Clewley, Schwabedal and Shilnikov")
{
    public override IEnumerable<string> Outputs => ["rhythms.csv"];

    public override int FigureCount => 30;

    public override IReadOnlyDictionary<string, string> Exhibits { get; } = new Dictionary<string, string>
    {
        ["Fig. 2"] = "The paper's is a sketch, and this one is computed.",
        ["Fig. 3"] = "The paper gives no conductances.",
        ["Fig. 7"] = "The paper perturbs its synapses at random by 5%, with values that it does not give. Here they are equal.",
        ["Fig. 8"] = "The paper's pulse lasts 10 s, but it gives no current or timing, so a pulse is searched for.",
        ["Fig. 16"] = "The caption gives only the first and the last of its maps. The stages between are drawn as curves.",
        ["Fig. 30"] = "The paper's is a sketch, and this one is computed, in two parameters of our choice.",
    };

    /// <summary>Adds every figure, each followed by its claims.</summary>
    public static void Describe(MotifMaps maps, Reproduction reproduction)
    {
        var (report, execution) = (reproduction.Report, reproduction.Execution);
        var (cell, switches, thresholds) =
            (new SingleCell(reproduction), new Switches(reproduction), new Thresholds(reproduction));
        var (figures, traces, claims) =
            (new MotifFigures(maps, execution), new MotifTraces(execution), new MapClaims(reproduction, maps));
        void Maps(params int[] numbers)
        {
            foreach (int number in numbers)
            {
                foreach (var figure in figures.Of(number)) report.Add(figure);
                if (number == 19) report.Add(traces.Episodes(maps["slip"]));
                claims.Check(number);
            }
        }

        report.Note(
            $"The model is the built-in leech-motif. A synapse g₁₂ runs from cell 1 to cell 2. In {P1}, cell 1 alternates "
            + $"with cells 2 and 3, which burst together; in {W123} the cells take turns. Fig. 9 has 40 by 40 starts and the "
            + "other maps 12 by 12, each followed until its rhythm is known. Eq. 1, read literally, is zero in every locked "
            + "rhythm, so a lag is the delay itself, as in Fig. 4.");
        reproduction.Section("The cell and the map");
        cell.Orbit(maps["medium"]);
        cell.Regimes();
        cell.SteadyInput();
        report.Add(traces.Delays(maps["medium"])).Add(figures.Torus());
        reproduction.Section("Homogeneous motifs");
        Maps(6);
        switches.Tour(7, "short", "The synapses are equal here, and the paper varies them at random by 5%.", P1, P3, P2);
        Maps(8);
        switches.Single(8, "C", "long_rot0.1", W132, W123, "The paper's pulse lasts 10 s, and the search allows a longer one.");
        Maps(9, 10);
        switches.Tour(10, "medium_g5e-3", "At this coupling each wave's lags circle slowly, too little for a trace to show.",
            P1, W123, W132, P2, P3);
        reproduction.Section("Rotational asymmetry");
        Maps(11, 12);
        thresholds.Rotation();
        reproduction.Section("One or two synapses changed");
        Maps(13, 14, 15);
        thresholds.OneWeakened();
        Maps(16);
        thresholds.TwoStrengthened();
        Maps(17);
        reproduction.Section("Half-centres and phase slipping");
        Maps(18, 19, 20, 21, 22);
        reproduction.Section("Fine structure near synchrony");
        Maps(23);
        reproduction.Section("Excitatory and mixed motifs");
        Maps(24, 25);
        traces.Converging(reproduction);
        Maps(27);
        reproduction.Section("A gap junction");
        Maps(28);
        reproduction.Section("Sudden death");
        Maps(29);
        switches.Single(29, "", "death_medium_g5e-3", P3, Silent);
        reproduction.Section("Synchronisation zones");
        NestedZones.Reproduce(reproduction, maps["medium"]);
        report.Attach(Rhythms(maps));
        report.Summary["maps"] = Fields.Of(Motif.All, motif => motif.Name, motif => MapReport.Summary(maps[motif.Name]));
    }

    protected override void Reproduce(Reproduction reproduction) => Describe(new MotifMaps(reproduction.Execution), reproduction);

    private static ResultTable Rhythms(MotifMaps maps) => ResultTable.Of(
        "rhythms",
        Motif.All.SelectMany(motif => maps[motif.Name].Rhythms, (motif, rhythm) => (Motif: motif, Rhythm: rhythm)),
        ("case", row => row.Motif.Name),
        ("figure", row => row.Motif.Figure),
        ("rhythm", row => row.Rhythm.Name),
        ("kind", row => row.Rhythm.Kind),
        ("lag_c2", row => row.Rhythm.Lags[0]),
        ("lag_c3", row => row.Rhythm.Lags[1]),
        ("basin_share", row => row.Rhythm.BasinShare),
        ("period_s", row => row.Rhythm.Period),
        ("largest_multiplier", row => row.Rhythm.FixedPoint?.Multipliers[0].Magnitude),
        ("cycles_per_turn", row => row.Rhythm.CyclesPerTurn));
}
