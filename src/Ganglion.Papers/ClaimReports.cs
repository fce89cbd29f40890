using System.Text.RegularExpressions;
using Ganglion.Reports;
using Ganglion.Reports.Figures;
using Ganglion.Reports.Writing;

namespace Ganglion.Papers;

/// <summary>The report of one reproduction, and the index of several.</summary>
internal static class ClaimReports
{
    public static Report Of(Reproduction reproduction)
    {
        var (paper, claims, exhibits) = (reproduction.Paper, reproduction.Claims, Exhibits(reproduction));
        var report = new Report(paper.Title)
        {
            Summary =
            [
                .. new Fields { ["paper"] = paper.Name, ["citation"] = paper.Citation, ["claims"] = claims.Select(ToFields) },
                new("exhibits", exhibits.Select(each =>
                    new Fields { ["name"] = each.Name, ["files"] = each.Files, ["remark"] = each.Remark })),
                .. reproduction.Report.Summary,
            ],
            Settings = reproduction.Report.Settings,
            Failure = reproduction.Report.Failure,
        };
        report.Say(paper.Citation).Section("What was compared").Say(Caveat([paper]))
            .Add(Overview(claims), Places.Terminal).Say(Tally(claims)).Show(ByBasis(claims)).Attach(Saved(claims));
        AddBody(report, reproduction.Report);
        return report.Section("The paper's figures and tables").Add(ResultTable.Of(null, exhibits,
            ("In the paper", each => each.Name), ("Redrawn as", each => each.Files), ("Remark", each => each.Remark ?? "")) with
        { IsText = true });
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
        report.Say(Caveat(reproductions.Select(each => each.Paper))).Show(ResultTable.Of("papers", reproductions,
            ("paper", each => new Link(each.Paper.Name, $"{each.Paper.Name}/{HtmlPage.Name}")),
            ("title", each => each.Paper.Title),
            ("reproduce", each => Count(each.Claims, Verdict.Reproduces)),
            ("after a correction", each => Count(each.Claims, Verdict.ReproducesAfterCorrection)),
            ("do not", each => Count(each.Claims, Verdict.DoesNotReproduce))));
        List<Claim> claims = [.. all.Select(each => each.Claim)];
        report.Say(Tally(claims)).Show(ByBasis(claims)).Section("What does not reproduce");
        return report.Add(ResultTable.Of(null, all.Where(each => !each.Claim.Holds),
            ("Source", each => each.Name), ("Claim", each => Explained(each.Claim)), ("Paper", each => each.Claim.Paper),
            ("Computed", each => each.Claim.Computed), ("Basis", each => Words(each.Claim.Basis)),
            ("Verdict", each => Badge(each.Claim))) with
        { IsText = true });
    }

    private static string Caveat(IEnumerable<Paper> papers) =>
        "No original figure was seen: every claim is checked against the text and the captions alone, and a redrawn figure "
        + "shows what its caption describes." + string.Concat(papers.Where(each => each.Unseen is not null).Select(each =>
            " " + each.Unseen));

    /// <summary>Copies the body of the page, with each run of claims as a table and their departures under it.</summary>
    private static void AddBody(Report report, Report body)
    {
        List<Claim> waiting = [];
        foreach (var entry in body.Entries.Append(null))
        {
            if (entry?.Block is CheckedClaim(var claim))
            {
                waiting.Add(claim);
                continue;
            }
            if (waiting.Count > 0 && entry?.Places != Places.Folder)
            {
                AddClaims(report, waiting);
                waiting = [];
            }
            if (entry is not null) report.Add(entry.Block, entry.Places & ~Places.Terminal);
        }
    }

    private static void AddClaims(Report report, List<Claim> claims)
    {
        var corrections = claims.Select(Correction).OfType<string>().Distinct().ToList();
        string Mark(string? correction) => correction is null ? "" : $" ({corrections.IndexOf(correction) + 1})";
        report.Add(ResultTable.Of(null, claims,
            ("Claim", Explained), ("Paper", claim => claim.Paper),
            ("Computed", claim => claim.Reference is null
                ? claim.Computed
                : $"{Display.Value(claim.Computed)}\n(independently: {Display.Value(claim.Reference)})"),
            ("Basis", claim => Words(claim.Basis) + Mark(Correction(claim))), ("Verdict", Badge)) with
        { IsText = true });
        foreach (string correction in corrections) report.Note($"{Mark(correction).Trim()} {correction}");
    }

    /// <summary>Each of the paper's figures and tables, with the files whose captions begin with its name.</summary>
    private static List<(string Name, string[] Files, string? Remark)> Exhibits(Reproduction reproduction)
    {
        var paper = reproduction.Paper;
        var files = reproduction.Report.In(Places.Folder).Select(block => block switch
        {
            Figure figure => (File: figure.Name + ".png", figure.Caption),
            ResultTable { Name: { } name } table => (File: name + ".csv", table.Caption),
            _ => (File: "", Caption: ""),
        }).ToList();
        string[] FilesOf(string name) =>
            [.. files.Where(each => Regex.IsMatch(each.Caption, $@"^{Regex.Escape(name)}(?!\d)")).Select(each => each.File)];
        var names = Enumerable.Range(1, paper.FigureCount).Select(number => $"Fig. {number}").Union(paper.Exhibits.Keys);
        return [.. names.Select(name => (name, FilesOf(name), paper.Exhibits.GetValueOrDefault(name)))];
    }

    private static string Words(Verdict verdict) => Display.Name(verdict).Replace('-', ' ');

    private static string Words(Basis basis) => Departure.BasisNames[(int)basis];

    private static int Count(IEnumerable<Claim> claims, Verdict verdict) => claims.Count(claim => claim.Verdict == verdict);

    private static string Tally(IReadOnlyList<Claim> claims) =>
        $"{Display.Count(claims.Count, "claim")} checked. Reproduced as printed: {Count(claims, Verdict.Reproduces)}. "
        + $"After a correction: {Count(claims, Verdict.ReproducesAfterCorrection)}. "
        + $"Not reproduced: {Count(claims, Verdict.DoesNotReproduce)}, of which {claims.Count(claim => claim.IsClose)} "
        + $"miss by less than {100 * Claim.CloseShare}%.";

    private static ResultTable ByBasis(IReadOnlyList<Claim> claims) => ResultTable.Of(
        null, claims.GroupBy(claim => claim.Basis).OrderBy(basis => basis.Key),
        ("basis", basis => Words(basis.Key)), ("hold", basis => basis.Count(claim => claim.Holds)),
        ("close misses", basis => basis.Count(claim => claim.IsClose)),
        ("other misses", basis => basis.Count(claim => !claim.Holds && !claim.IsClose)));

    private static string? Correction(Claim claim) => claim.Departures.IsEmpty ? null : string.Join(' ', claim.Departures
        .OrderBy(departure => departure.Basis).GroupBy(departure => departure.Reason)
        .Select(alike => $"{string.Join(", ", alike.Select(departure => departure.Change))}; {alike.Key}."));

    private static string Explained(Claim claim) =>
        string.Join('\n',
            new[] { claim.Title, claim.Criterion is { } rule ? $"Test: {rule}." : null, claim.Note }.OfType<string>());

    private static Fields ToFields(Claim claim) => new()
    {
        ["claim"] = claim.Title,
        ["paper"] = claim.Paper,
        ["reference"] = claim.Reference,
        ["computed"] = claim.Computed,
        ["verdict"] = Words(claim.Verdict),
        ["correction"] = Correction(claim),
        ["criterion"] = claim.Criterion,
        ["note"] = claim.Note,
        ["where"] = claim.Where,
        ["basis"] = Words(claim.Basis),
        ["departures"] = claim.Departures.Select(departure => departure.ToString()).ToList(),
        ["close"] = claim.IsClose,
    };

    private static Tag Badge(Claim claim) => claim.IsClose
        ? new Tag("misses narrowly", Tone.Mixed)
        : new Tag(Words(claim.Verdict), claim.Verdict switch
        {
            Verdict.Reproduces => Tone.Good,
            Verdict.ReproducesAfterCorrection => Tone.Mixed,
            _ => Tone.Bad,
        });

    private static ResultTable Overview(IReadOnlyList<Claim> claims) => ResultTable.Of(null, claims,
        ("claim", claim => claim.Title), ("paper", claim => claim.Paper), ("computed", claim => claim.Computed),
        ("basis", claim => Words(claim.Basis)), ("verdict", Badge));

    private static ResultTable Saved(IReadOnlyList<Claim> claims) => new(
        "claims",
        [.. ToFields(new Claim("", "", null, null, false)).Select(field => field.Key)],
        claims.Select(claim => ToFields(claim).Select(field => field.Value).ToArray()));
}
