using Ganglion.Reports;
using Ganglion.Reports.Writing;

namespace Ganglion.Papers;

/// <summary>The report of one reproduction, and the index of several.</summary>
internal static class ClaimReports
{
    public static Report Of(Reproduction reproduction)
    {
        var (paper, claims) = (reproduction.Paper, reproduction.Claims);
        var report = new Report(paper.Title)
        {
            Summary =
            [
                .. new Fields { ["paper"] = paper.Name, ["citation"] = paper.Citation, ["claims"] = claims.Select(ToFields) },
                .. reproduction.Report.Summary,
            ],
            Settings = reproduction.Report.Settings,
            Failure = reproduction.Report.Failure,
        };
        var corrections = claims.Where(claim => claim.Holds).Select(claim => claim.Correction).OfType<string>().Distinct()
            .ToList();
        report.Say(paper.Citation).Add(Overview(claims, corrections), Places.Terminal).Say(Tally(claims));
        foreach (var (index, correction) in corrections.Index()) report.Say($"Correction {index + 1}: {correction}");
        return report.Section("Claims").Add(Details(claims, corrections)).Attach(Saved(claims)).Include(reproduction.Report);
    }

    public static Report Index(IReadOnlyList<Reproduction> reproductions)
    {
        var all = reproductions.SelectMany(each => each.Claims.Select(claim => (each.Paper.Name, Claim: claim))).ToList();
        var failures = reproductions.Where(each => each.Report.Failure is not null)
            .Select(each => $"{each.Paper.Name}: {each.Report.Failure}").ToList();
        var report = new Report("The papers, reproduced")
        {
            Summary = new Fields
            {
                ["papers"] = reproductions.Select(each => each.Paper.Name),
                ["claims"] = all.Select(Fields (each) => [new("source", each.Name), .. ToFields(each.Claim)]),
            },
            Failure = failures.Count > 0 ? string.Join('\n', failures) : null,
        };
        report.Show(ResultTable.Of("papers", reproductions,
            ("paper", each => new Link(each.Paper.Name, $"{each.Paper.Name}/{HtmlPage.Name}")),
            ("title", each => each.Paper.Title),
            ("reproduce", each => Count(each.Claims, Verdict.Reproduces)),
            ("after a correction", each => Count(each.Claims, Verdict.ReproducesAfterCorrection)),
            ("do not", each => Count(each.Claims, Verdict.DoesNotReproduce))));
        report.Say(Tally([.. all.Select(each => each.Claim)])).Section("What does not reproduce");
        return report.Add(ResultTable.Of(null, all.Where(each => !each.Claim.Holds),
            ("source", each => each.Name), ("claim", each => each.Claim.Statement), ("paper", each => each.Claim.Paper),
            ("computed", each => each.Claim.Computed), ("note", each => each.Claim.Note ?? "")));
    }

    private static string Words(Verdict verdict) => Display.Name(verdict).Replace('-', ' ');

    private static int Count(IEnumerable<Claim> claims, Verdict verdict) => claims.Count(claim => claim.Verdict == verdict);

    private static string Tally(IReadOnlyList<Claim> claims) =>
        $"{Display.Count(claims.Count, "claim")} checked. Reproduced as printed: {Count(claims, Verdict.Reproduces)}. "
        + $"After a correction: {Count(claims, Verdict.ReproducesAfterCorrection)}. "
        + $"Not reproduced: {Count(claims, Verdict.DoesNotReproduce)}.";

    private static Fields ToFields(Claim claim) => new()
    {
        ["claim"] = claim.Statement,
        ["paper"] = claim.Paper,
        ["reference"] = claim.Reference,
        ["computed"] = claim.Computed,
        ["verdict"] = Words(claim.Verdict),
        ["correction"] = claim.Correction,
        ["criterion"] = claim.Criterion,
        ["note"] = claim.Note,
    };

    private static Tag Badge(Claim claim, List<string> corrections) => claim.Verdict switch
    {
        Verdict.ReproducesAfterCorrection =>
            new Tag($"{Words(claim.Verdict)} {corrections.IndexOf(claim.Correction!) + 1}", Tone.Mixed),
        _ => new Tag(Words(claim.Verdict), claim.Holds ? Tone.Good : Tone.Bad),
    };

    private static ResultTable Overview(IReadOnlyList<Claim> claims, List<string> corrections) => ResultTable.Of(null, claims,
        ("claim", claim => claim.Statement), ("paper", claim => claim.Paper), ("computed", claim => claim.Computed),
        ("verdict", claim => Badge(claim, corrections)));

    private static ResultTable Details(IReadOnlyList<Claim> claims, List<string> corrections) => ResultTable.Of(null, claims,
        ("claim", claim => claim.Statement), ("paper", claim => claim.Paper), ("reference", claim => claim.Reference),
        ("computed", claim => claim.Computed), ("verdict", claim => Badge(claim, corrections)),
        ("remarks", claim => string.Join("; ", new[] { claim.Criterion, claim.Note }.OfType<string>())));

    private static ResultTable Saved(IReadOnlyList<Claim> claims) => new(
        "claims",
        [.. ToFields(new Claim("", null, null, false)).Select(field => field.Key)],
        claims.Select(claim => ToFields(claim).Select(field => field.Value).ToArray()));
}
