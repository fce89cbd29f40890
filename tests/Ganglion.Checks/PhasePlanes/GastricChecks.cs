using Ganglion.Checks.Circuits;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Papers;
using Ganglion.Papers.Gastric;

namespace Ganglion.Checks.PhasePlanes;

public class GastricChecks
{
    private static readonly Dictionary<string, string> ListingNames = new()
    {
        ["gP"] = "g_p",
        ["gccap"] = "g_ccap",
        ["vccap"] = "v_ccap",
        ["kccap"] = "k_ccap",
        ["vmics"] = "v_mcn1",
        ["kmics"] = "k_mcn1",
        ["gIL"] = "g_il",
        ["gLI"] = "g_li",
        ["ptx"] = "p_gated",
    };

    [Fact]
    public void The_reproduction_has_every_reference_case_and_fails_only_one_claim()
    {
        var paper = new GastricPaper();
        var runs = new GastricRuns(new());
        var rows = ReferenceRow.Read(Paths.Shared("reference", "gastric.csv"));
        Assert.Equal(41, rows.Count);
        Assert.All(rows, row =>
        {
            var (variant, forced) = Match(row, runs);
            CheckRhythm(row, runs[variant, forced], runs.In3D(variant, forced));
            CheckKnees(row, runs, variant, atPeak: false);
            if (forced) CheckKnees(row, runs, variant, atPeak: true);
        });

        var reproduction = new Reproduction(paper, new());
        paper.Describe(runs, reproduction);
        Assert.Equal("Sec. 3.4", Assert.Single(reproduction.Claims, claim => claim.Verdict != Verdict.Reproduces).Where);
        Referee.Review(reproduction);
    }

    /// <summary>The reference table describes a case by its changes to the authors' listing, whose defaults are K08.</summary>
    private static (GastricCase Case, bool Forced) Match(ReferenceRow row, GastricRuns runs)
    {
        var model = row.Text("changes_from_listing").Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(change => change.Split('='))
            .Aggregate(ModelLibrary.Load("gastric-mill").WithPreset("k08"), (changed, change) => change[0] switch
            {
                "micsoff" => changed.With("mcn1_gated", 1),
                "pt" => changed,
                _ => changed.With(ListingNames[change[0]], double.Parse(change[1])),
            });
        bool Same(Model other) =>
            GastricCase.Parameters.All(name =>
                other.ValueOf(name) == model.ValueOf(name) || (name == "p_gated" && model.ValueOf("g_p") == 0));

        return GastricRuns.Conditions.First(c => Same(c.Case.Apply(runs.Model, c.Forced)));
    }

    private static void CheckRhythm(ReferenceRow row, GastricRhythm reduced, GastricRhythm full)
    {
        Assert.Equal(row.Text("state") == "rhythm", reduced.IsGastric);
        Assert.Equal(row["min_VL_mV"], reduced.Lg.MinVoltage.Value, 0.1);
        Assert.Equal(row["max_VL_mV"], reduced.Lg.MaxVoltage.Value, 0.1);
        if (row.Text("state").StartsWith("rest"))
        {
            Assert.Equal(Ganglion.Rhythms.Regime.Silent, reduced.Lg.Regime);
            return;
        }
        foreach (var (rhythm, form) in new[] { (reduced, ""), (full, "_3d") }.Take(reduced.IsGastric ? 2 : 1))
        {
            Assert.Equal(row[$"period{form}_s"], rhythm.Period.Value, 0.02);
            Assert.Equal(row[$"active{form}_s"], rhythm.Active.Value, 0.02);
            Assert.Equal(row[$"inactive{form}_s"], rhythm.Inactive.Value, 0.02);
        }
    }

    private static void CheckKnees(ReferenceRow row, GastricRuns runs, GastricCase variant, bool atPeak)
    {
        var knees = new[] { ("left", runs.LeftKnee(variant, atPeak)), ("right", runs.RightKnee(variant, atPeak)) };
        foreach (var (side, knee) in knees)
        {
            string column = $"p{(atPeak ? 1 : 0)}_{side}_knee";
            Assert.Equal(row[column + "_VL_mV"], knee?.X ?? double.NaN, 0.05);
            Assert.Equal(row[column + "_s"], knee?.Y ?? double.NaN, 1e-4);
        }
    }
}
