using Ganglion.Library;
using Ganglion.Reports;
using Ganglion.Reports.LagMaps;

namespace Ganglion.Papers.Polyrhythms;

internal sealed class PolyrhythmsPaper() : Paper(
    "polyrhythms",
    "Key bifurcations of bursting polyrhythms in 3-cell central pattern generators",
    "Wojcik, Clewley, Schwabedal and Shilnikov")
{
    private static readonly (string Heading, int[] Figures)[] Sections =
    [
        ("Homogeneous motifs", [6, 8, 9, 10]),
        ("Rotational asymmetry", [11, 12]),
        ("One or two synapses changed", [13, 14, 15, 16, 17]),
        ("Half-centres and phase slipping", [18, 19, 20, 21, 22]),
        ("Fine structure near synchrony", [23]),
        ("Excitatory and mixed motifs", [24, 25, 27]),
        ("A gap junction", [28]),
        ("Sudden death", [29]),
    ];

    /// <summary>Adds the claims, figures and table that the maps give.</summary>
    public static void Describe(MotifMaps maps, Reproduction reproduction)
    {
        var figures = new MotifFigures(maps, reproduction.Execution);
        reproduction.Report.Note("The model is the built-in leech-motif, as printed. A synapse gIJ runs from cell I to cell J. "
            + "Fig. 9 has 40 by 40 starts and the other maps 12 by 12, each followed until its rhythm is known.");
        reproduction.Section("The isolated cell");
        SingleCell.Describe(reproduction);
        foreach (var (heading, numbers) in Sections)
        {
            reproduction.Section(heading);
            reproduction.Add(numbers.SelectMany(number => MapClaims.Of(number, maps)));
            foreach (var figure in numbers.SelectMany(figures.Of)) reproduction.Report.Add(figure);
        }
        reproduction.Report.Attach(Rhythms(maps));
        reproduction.Report.Summary["maps"] =
            Fields.Of(Motif.All, motif => motif.Name, motif => MapReport.Summary(maps[motif.Name]));
    }

    /// <summary>Adds the switches and the bifurcations.</summary>
    public void DescribeTransitions(Reproduction reproduction) =>
        Transitions.Describe(reproduction, ModelLibrary.Parse(Resource("asymmetric.toml"), "leech-motif.toml"));

    public override IEnumerable<string> Outputs => ["rhythms.csv"];

    protected override void Reproduce(Reproduction reproduction)
    {
        Describe(new MotifMaps(reproduction.Execution), reproduction);
        DescribeTransitions(reproduction);
    }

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
