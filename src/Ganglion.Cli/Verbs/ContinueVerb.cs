using Ganglion.Bifurcations;
using Ganglion.Models;
using Ganglion.Reports.Bifurcations;

namespace Ganglion.Cli.Verbs;

internal sealed class ContinueVerb()
    : Verb("continue", "Follows equilibria and cycles along a parameter, and locates their bifurcations.")
{
    private static readonly Option<string[]> Vary = Declare.Values(
        "--vary", "P=FROM:TO",
        "The parameter, or a state to use as one. Give a second for curves of bifurcations; add :log for decades.");
    private static readonly Option<string[]> At =
        Declare.Values("--at", "VALUE,...", "Lists every solution at these values of the first parameter.");
    private static readonly Option<string> Y =
        Declare.Value("--y", "VAR", "The state to draw. Default: the first cell's voltage.");
    private static readonly Option<string> Over =
        Declare.Value("--over", "SWEEP", "Lays the curves over the regimes of a sweep of the same two parameters.");
    private static readonly Option<bool> NoCycles = Declare.Flag("--no-cycles", "Follows equilibria only, which is much faster.");
    private static readonly Option<string> Time =
        Declare.Value("--time", "T", "The instant at which a forcing or a stimulus is held.");
    private static readonly Option<string> Effort =
        Declare.Value("--effort", "X", "Multiplies the work that a branch may take. Default 1.");

    public override IEnumerable<Symbol> Symbols =>
        [Vary, PlaneArguments.Freeze, At, Y, Over, NoCycles, Time, Effort, .. Common.Model, Common.Tolerance, .. Common.Results];

    public override IEnumerable<string> Examples =>
    [
        "ganglion continue hodgkin-huxley --vary i_app=0:200",
        "ganglion continue morris-lecar --preset snic --vary i_app=-20:150 --at 60",
        "ganglion continue morris-lecar --vary i_app=0:300 --vary cell.v3=-10:20",
    ];

    public override IEnumerable<string> Outputs(Job job) => ["points.csv", "branches.csv", "diagram", "curves"];

    public override Report Run(Job job)
    {
        job.Required(Vary);
        var ranges = Array.ConvertAll(job.All(Vary), Range);
        if (ranges.Length > 2) throw job.All(Vary)[2].Mistake("at most two parameters can be varied.");
        var (model, frozen) = PlaneArguments.Frozen(job);
        var options = new ContinuationOptions(ranges[0])
        {
            SecondRange = ranges.ElementAtOrDefault(1),
            Frozen = frozen,
            At = [.. job.Items(At).Select(value => value.Number())],
            FollowsCycles = !job.Has(NoCycles),
            Time = job[Time]?.TimeOrZero(model.Units.Time),
            Effort = job[Effort]?.Positive() ?? 1,
        };
        options = options with { Tolerance = job.Solver.Tolerance ?? options.Tolerance };
        string? drawn = job[Y] is { } y ? model.StateNames[model.FindState(y.Text)] : null;
        var background = job[Over] is { } over ? Background(over, model, ranges) : null;
        var diagram = Continuation.Run(model, options, job.Execution);
        if (drawn is not null && !diagram.StateNames.Contains(drawn))
        {
            job.Warn($"{drawn} does not change here, so another state is drawn.");
        }
        return ContinuationReport.Of(model, options, diagram, drawn, background);
    }

    private static ContinuationRange Range(Given given) => given.Range() is { Count: null } range
        ? new ContinuationRange(range.Name, range.From, range.To) { IsLogarithmic = range.IsLogarithmic }
        : throw given.Mistake("write it as P=FROM:TO; the steps are chosen for you.");

    private static RegimeMap Background(Given over, Model model, ContinuationRange[] ranges) => ranges is [var x, var y]
        ? RegimeMap.Read(over.Text, model.Resolve(x.Parameter), model.Resolve(y.Parameter))
        : throw over.Mistake("a regime map needs two parameters: give --vary twice.");
}
