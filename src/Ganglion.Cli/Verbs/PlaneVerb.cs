using Ganglion.Models;
using Ganglion.PhasePlanes;
using Ganglion.Reports.PhasePlanes;

namespace Ganglion.Cli.Verbs;

internal sealed class PlaneVerb()
    : Verb("plane", "Draws a phase plane: nullclines, knees, equilibria, the flow and trajectories.")
{
    private const int FamilySize = 3, LargestFamily = 50;

    private static readonly Option<string> X =
        Declare.Value("--x", "VAR", "The horizontal state. Default: the first cell's voltage.");
    private static readonly Option<string> Y = Declare.Value("--y", "VAR", "The vertical state. Default: the first other state.");
    private static readonly Option<string[]> Steady =
        Declare.Values("--steady", "VAR,...", "Holds other states at their steady state, as gates are by default.");
    private static readonly Option<string> Time =
        Declare.Value("--time", "T", "The instant at which a forcing is held for the nullclines.");
    private static readonly Option<string[]> Start =
        Declare.Values("--start", "X,Y", "Starts a trajectory here rather than at the initial state. Repeatable.");
    private static readonly Option<string> Duration =
        Declare.Value("--duration", "T", "How long to follow trajectories; 0 for none. Default: until they rest or repeat.");
    private static readonly Option<string[]> Vary =
        Declare.Values("--vary", "P=FROM:TO:COUNT", "Overlays the nullclines for values of a parameter, a frozen state, or t.");
    private static readonly Option<string[]> Overlay =
        Declare.Values("--overlay", "PRESET,...", "Overlays the nullclines of presets.");
    private static readonly Option<string> Grid =
        Declare.Value("--grid", "N", "Cells along each side of the search grid. Default 200.");

    public override IEnumerable<Symbol> Symbols =>
    [
        X, Y, PlaneArguments.XRange, PlaneArguments.YRange, PlaneArguments.Freeze,
        Steady, Time, Start, Duration, Vary, Overlay, Grid,
        .. Common.Model, Common.Pulse, .. Common.Solver, .. Common.Results,
    ];

    public override IEnumerable<string> Examples =>
    [
        "ganglion plane morris-lecar --preset homoclinic",
        "ganglion plane hodgkin-huxley --x cell.v --y cell.m --freeze cell.h=0.6,cell.n=0.32 --set i_app=0",
        "ganglion plane gastric-mill --x LG.v --y s --vary t=100:250:2",
    ];

    public override IEnumerable<string> Outputs(Job job) => ["nullclines.csv", "trajectories.csv", "flow.csv", "plane"];

    public override Report Run(Job job)
    {
        var (model, frozen) = PlaneArguments.Frozen(job);
        var varied = job.All(Vary).Select(given => given.Assignment().Name).Where(name => name != "t")
            .Select(model.Resolve).Where(model.StateNames.Contains);
        var presets = job.Items(Overlay).Select(preset => new PlaneOverlay(preset.Text, model.WithPreset(preset.Text)));
        var options = new PlaneOptions
        {
            X = job[X]?.Text,
            Y = job[Y]?.Text,
            XRange = PlaneArguments.Span(job[PlaneArguments.XRange]),
            YRange = PlaneArguments.Span(job[PlaneArguments.YRange]),
            Frozen = [.. frozen, .. varied],
            Steady = job.Names(Steady),
            Time = job[Time]?.TimeOrZero(model.Units.Time),
            Starts = [.. job.All(Start).Select(Point)],
            Duration = job[Duration]?.TimeOrZero(model.Units.Time),
            Overlays = [.. job.All(Vary).SelectMany(given => Family(model, given)), .. presets],
            Solver = job.Solver,
        };
        if (job[Grid] is { } grid) options = options with { Grid = grid.Integer() };
        return PlaneReport.Of(model, PhasePlane.Of(model, options, job.Execution));
    }

    private static PlanePoint Point(Given given)
    {
        var parts = given.Parts("X,Y", ',');
        return new(parts[0].Number(), parts[1].Number());
    }

    private static IEnumerable<PlaneOverlay> Family(Model model, Given given)
    {
        var axis = given.Axis(FamilySize);
        if (axis.Count > LargestFamily) throw given.Mistake($"a family may have at most {LargestFamily} members.");
        string name = axis.Parameter;
        return Enumerable.Range(0, axis.Count).Select(i => (Label: $"{name} = {Display.Number(axis[i])}", Value: axis[i]))
            .Select(member => name == "t"
                ? new PlaneOverlay(member.Label, model, member.Value)
                : new PlaneOverlay(member.Label, model.With(name, member.Value)));
    }
}
