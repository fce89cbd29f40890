using System.Text.Json;
using Ganglion.Library;
using Ganglion.Papers;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Writing;

namespace Ganglion.Tests.Papers;

public sealed class ClaimTests
{
    private static readonly Report Page = ClaimReports.Of(new PaperOnPi().Reproduce(new Ganglion.Ensembles.Execution()));
    private static readonly JsonElement Summary = JsonElement.Parse(Json.Text(Page.Summary));

    [Fact]
    public void A_verdict_follows_from_the_computed_value_and_the_model_that_ran() => Assert.Equal(
        [
            "reproduces", "does not reproduce", "does not reproduce", "reproduces after correction", "does not reproduce",
            "reproduces after correction",
        ],
        Each("verdict").Select(verdict => verdict.GetString()));

    [Fact]
    public void The_basis_is_that_of_the_farthest_departure() => Assert.Equal(
        ["as printed", "as printed", "as printed", "caption slip", "authors' code", "our inference"],
        Each("basis").Select(basis => basis.GetString()));

    [Fact]
    public void Every_changed_value_is_listed_even_if_no_source_gives_it()
    {
        Assert.Equal([0, 0, 0, 1, 2, 1], Each("departures").Select(list => list.GetArrayLength()));
        Assert.StartsWith("turns = 7 (printed 1 to 2); our inference", Each("departures").Last()[0].GetString());
    }

    [Fact]
    public void Only_a_small_miss_is_close() =>
        Assert.Equal([false, true, false, false, false, false], Each("close").Select(close => close.GetBoolean()));

    [Fact]
    public void Claims_stand_under_their_figure_and_each_figure_is_listed()
    {
        var under = Page.In(Places.Page).SkipWhile(block => block is not Figure).ElementAt(1);

        Assert.Equal(6, Assert.IsType<ResultTable>(under).Rows.Count());
        Assert.Equal([1, 0],
            Summary.GetProperty("exhibits").EnumerateArray().Select(each => each.GetProperty("files").GetArrayLength()));
    }

    private static IEnumerable<JsonElement> Each(string key) =>
        Summary.GetProperty("claims").EnumerateArray().Select(claim => claim.GetProperty(key));

    private sealed class PaperOnPi() : Paper("pi", "On pi", "")
    {
        public override int FigureCount => 2;

        public override IReadOnlyDictionary<string, string> Exhibits { get; } = new Dictionary<string, string>();

        public override string Resource(string fileName) => """
            case,basis,source,values
            ,as printed,the text,radius=2 turns=1:2
            ,caption slip,it gives the diameter,radius=1
            ,authors' code,their script,turns=3
            """.ReplaceLineEndings("\n");

        protected override void Reproduce(Reproduction reproduction)
        {
            var circle = ModelLibrary.Parse("par radius=5, turns=1\nx'=radius*turns\n", "circle.ode");
            var (printed, unit) = (Printed.ApplyTo(circle), circle.With("radius", 1));
            reproduction.Report.Add(new Figure("fig1", "Fig. 1. A circle.", _ => { }));
            reproduction.Check(Printed, [printed],
                Claim.Within("Fig. 1", "pi", 3.14, Math.PI, 0.005),
                Claim.WithinShare("Fig. 1", "pi, roughly", 3, Math.PI, 0.01) with { Reference = Math.PI },
                Claim.Within("Fig. 1", "what could not be computed", 0, null, 1));
            reproduction.Check(Printed, [printed, unit], Claim.Between("Fig. 1", "the circumference", 6, 7, 2 * Math.PI));
            reproduction.Check(Printed, [unit.With("turns", 3)], Claim.Same("Fig. 1", "its whole part", 4, (int)Math.PI));
            reproduction.Check(Printed, [printed.With("turns", 7)], Claim.Same("Fig. 1", "its whole part", 3, (int)Math.PI));
        }
    }
}
