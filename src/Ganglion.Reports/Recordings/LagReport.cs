using Ganglion.Recordings;
using Ganglion.Reports.Figures;
using Ganglion.Reports.LagMaps;

namespace Ganglion.Reports.Recordings;

/// <summary>The phase-lag trajectories of a recording, drawn as those of a model's map are.</summary>
internal static class LagReport
{
    private const int MostLags = 8;

    public static void AddTo(Report report, IReadOnlyList<Preparation> preparations)
    {
        var traced = preparations.Where(preparation => preparation.Lags is not null).ToList();
        if (traced.Count == 0) return;
        report.Section("Phase lags");
        foreach (var preparation in traced)
        {
            string where = preparations.Count > 1 ? $" in {preparation.Name}" : "";
            report.Say($"Rhythm at the end{where}: {preparation.Lags!.Description ?? "the lags are not steady"}.");
        }
        // Trajectories share a torus only if they are of the same cells.
        var alike = traced.FindAll(preparation => Roles(preparation).SequenceEqual(Roles(traced[0])));
        report.Add(FigureOf(alike)).Attach(Table(traced));
    }

    public static Fields? ToFields(LagTrajectory? lags) => lags is null ? null : new Fields
    {
        ["cells"] = lags.Cells,
        ["final"] = lags.Final,
        ["rhythm"] = lags.Name,
    };

    private static List<string> Roles(Preparation preparation) =>
        [.. preparation.Lags!.Cells.Select(
            name => preparation.Origins[preparation.Rhythm.Cells.IndexOf(preparation.Rhythm[name])].Role)];

    private static Figure FigureOf(List<Preparation> preparations) => new(
        "lags",
        "Left: the path of the first two lags on their torus, from the ring to the dot. Right: each lag, cycle by cycle"
            + (preparations.Count > 1 ? $", in {preparations[0].Name}." : "."),
        sheet =>
        {
            var roles = Roles(preparations[0]);
            var torus = new TorusPanel(sheet.Panel(300, 300), roles);
            foreach (var (index, preparation) in preparations.Index())
            {
                var colour = preparations.Count > 1 ? Palette.Series(index) : Palette.Ink;
                List<IReadOnlyList<double>> path =
                    [.. preparation.Lags!.Cycles.Select(cycle => (IReadOnlyList<double>)cycle.Lags)];
                torus.Paths([path], colour.Tint(0.6), label: preparations.Count > 1 ? preparation.Name : null)
                    .Mark(path[0], colour, Marker.Ring, size: 7).Mark(preparation.Lags.Final, colour, size: 7);
            }

            var cycles = preparations[0].Lags!.Cycles;
            var panel = sheet.Panel(360, 300).Labels("Cycle", $"Lag behind {roles[0]}")
                .Limits(0, cycles.Length + 1, -0.025, 1.025);
            panel.Y.Ticks = TorusPanel.LagTicks;
            foreach (var (lag, role) in roles.Skip(1).Take(MostLags).Index())
            {
                panel.Points(cycles.Select((_, i) => i + 1.0), cycles.Select(cycle => cycle.Lags[lag]), Palette.Series(lag + 1),
                    role, 4);
            }
        });

    private static ResultTable Table(List<Preparation> preparations) => ResultTable.Of(
        "lags",
        from preparation in preparations
        from cycle in preparation.Lags!.Cycles.Index()
        from lag in cycle.Item.Lags.Zip(preparation.Lags!.Cells.Skip(1))
        select (preparation.Name, Cycle: cycle.Index + 1, cycle.Item.Onset, Cell: lag.Second, Lag: lag.First),
        ("preparation", row => row.Name), ("cycle", row => row.Cycle), ("time", row => row.Onset),
        ("cell", row => row.Cell), ("lag", row => row.Lag));
}
