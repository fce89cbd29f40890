using System.Text.Json;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Reports.Tuning;
using Ganglion.Reports.Writing;
using Ganglion.Tuning;

namespace Ganglion.Cli.Verbs;

internal sealed class PhasesVerb() : Verb("phases", "Shows whether a sweep's circuits keep their phases as the period changes.")
{
    private static readonly Argument<string> Results = Declare.Argument("SWEEP", "A sweep's results.csv, or its folder.");
    private static readonly Option<string[]> Critical = Declare.Values(
        "--critical", "P=VALUE",
        "A parameter's value at the bifurcation, for the inverse-square-root fits. Default: fitted. Repeatable.");
    private static readonly Option<string[]> Mean = Declare.Values(
        "--mean", "VARIABLE:CELL:PART:FROM:TO",
        "Averages over a window of a cell's burst, interburst or cycle, from one share of it to another. Repeatable.");
    private static readonly Option<string> ModelName = Declare.Value(
        "--model", "MODEL", "The model that was swept, which --mean runs again.");

    public override IEnumerable<Symbol> Symbols =>
        [Results, Critical, Mean, ModelName, .. Common.ModelChanges, .. Common.BurstRule, .. Common.Solver, .. Common.Results];

    public override IEnumerable<string> Examples =>
    [
        "ganglion sweep cornerstone --vary theta_k2=-0.0102:-0.004:16 --set theta_h=0.0412 --out bursts",
        "ganglion phases bursts",
        "ganglion phases bursts --model cornerstone --set theta_h=0.0412 --mean cell.m_k2:cell:burst:0.4:0.6",
    ];

    public override IEnumerable<string> Outputs(Job job) =>
        ["trends.csv", "divergences.csv", "maintenance", "divergence", .. job.Has(Mean) ? (string[])["means.csv", "means"] : []];

    public override Report Run(Job job)
    {
        string path = job.Required(Results).Text;
        if (Directory.Exists(path)) path = Path.Combine(path, "results.csv");
        var rows = SweptRhythm.Read(path);
        job.DependsOn(new Fingerprint().AddFile(path).ToString());
        var model = job[ModelName] is { } name ? job.Use(ModelLibrary.Load(name.Text)) : null;
        var units = model?.Units ?? UnitsBeside(path);

        var report = MaintenanceReport.Of(PhaseMaintenance.Of(rows, ReadCritical(job, rows)), units);
        if (!job.Has(Mean)) return report;
        if (model is null) throw new InputException("--mean needs the model that was swept: add --model MODEL.");
        var windows = Array.ConvertAll(job.All(Mean), ReadWindow);
        return report.AddMeans(CycleMeans.Across(model, rows, windows, job.Solver, job.Execution), units);
    }

    private static Dictionary<string, double> ReadCritical(Job job, IEnumerable<SweptRhythm> rows)
    {
        var known = rows.SelectMany(row => row.Parameters).Select(parameter => parameter.Key).ToHashSet();
        var critical = new Dictionary<string, double>();
        foreach (var given in job.All(Critical))
        {
            var (name, value) = given.Assignment("P=VALUE");
            critical[name] = known.Contains(name)
                ? value.Number()
                : throw given.Mistake($"the sweep has no parameter '{name}'.{Spelling.Hint(name, known)}");
        }
        return critical;
    }

    private static CycleWindow ReadWindow(Given given)
    {
        var parts = given.Parts(Mean.HelpName!);
        return new CycleWindow(parts[0].Text, parts[1].Text, parts[2].Choice<CyclePart>(), parts[3].Number(), parts[4].Number());
    }

    /// <summary>A table has no units, but the summary of the sweep that wrote it has.</summary>
    private static Units UnitsBeside(string table)
    {
        string path = Path.Combine(Path.GetDirectoryName(table) ?? "", SummaryFile.Name);
        var found = File.Exists(path) ? SummaryFile.Read(path) : default;
        foreach (string key in (string[])["model", "units", "time"])
        {
            if (found.ValueKind != JsonValueKind.Object || !found.TryGetProperty(key, out found))
            {
                return new Units();
            }
        }
        return new Units(found.ToString());
    }
}
