using Ganglion.Bifurcations;
using Ganglion.Library;

namespace Ganglion.Checks.Bifurcations;

/// <summary>Bifurcation points and periods must agree with AUTO-07p to one part in 100,000.</summary>
public class AutoChecks
{
    private const double Tolerance = 1e-5;
    private double worst;
    private int compared;

    [Fact]
    public void Morris_lecar_from_its_ode_file_agrees_in_one_parameter_and_in_two()
    {
        var labels = Auto.Run(
            """
            v = u(1); w = u(2)
            f(1) = par(1) - (v + .5d0)/2 - 2*w*(v + .7d0) - (1 + tanh((v + .01d0)/.15d0))/2*(v - 1)
            f(2) = .333d0*cosh((v - par(2))/.29d0)*((1 + tanh((v - par(2))/.145d0))/2 - w)
            """,
            "par(1) = -.2d0; par(2) = .1d0; u = (/-.9d0, 0d0/)",
            """
            rest = report('rest', run(NDIM=2, IPS=1, ICP=[1], DS=1e-3, DSMAX=0.02, UZSTOP={1: 0.5}, **common))
            report('cycles', run(rest('HB1'), IPS=2, ICP=[1, 11], DSMAX=0.3, UZR={1: [0.1, 0.22]}, UZSTOP={11: 30}))
            for ds in (1e-3, -1e-3):
                plane = dict(ICP=[1, 2], ISW=2, ILP=0, DS=ds, DSMAX=0.01, UZSTOP={1: [-0.2, 0.5], 2: [-0.1, 0.25]})
                report('folds', run(rest('LP1'), **plane))
                report('hopf', run(rest('HB1'), STOP=['BT1'], **plane))
            """);
        var model = ModelLibrary.Load(Paths.Shared("xpp", "Ermentrout-xppaut", "lecar.ode"));
        var options = new ContinuationOptions(new("iapp", -0.2, 0.5)) { At = [0.1, 0.22] };
        var diagram = Continuation.Run(model, options with { SecondRange = new("v3", -0.1, 0.25) });
        Match(labels, "rest", "LP", diagram[BifurcationKind.Fold], 2);
        Match(labels, "rest", "HB", diagram[BifurcationKind.Hopf], 1);
        Match(labels, "cycles", "LP", diagram[BifurcationKind.CycleFold], 1);
        MatchPeriods(labels, diagram, options, 3);
        Match(labels, "folds", "CP", diagram[BifurcationKind.Cusp], 1);
        Match(labels, "folds", "BT", diagram[BifurcationKind.BogdanovTakens], null);
        Match(labels, "hopf", "GH", diagram[BifurcationKind.Bautin], null);
        Print("Morris-Lecar");
    }

    [Fact]
    public void Hodgkin_huxley_agrees_in_its_three_cycle_folds_and_a_period_doubling()
    {
        var labels = Auto.Run(
            """
            v = u(1)
            f(1) = par(1) - 120*u(2)**3*u(3)*(v - 50) - 36*u(4)**4*(v + 77) - .3d0*(v + 54.387d0)
            f(2) = .1d0*(v + 40)/(1 - exp(-(v + 40)/10))*(1 - u(2)) - 4*exp(-(v + 65)/18)*u(2)
            f(3) = .07d0*exp(-(v + 65)/20)*(1 - u(3)) - u(3)/(1 + exp(-(v + 35)/10))
            f(4) = .01d0*(v + 55)/(1 - exp(-(v + 55)/10))*(1 - u(4)) - .125d0*exp(-(v + 65)/80)*u(4)
            """,
            "par(1) = 0; u = (/-64.9964d0, .052955d0, .595994d0, .317732d0/)",
            """
            rest = report('rest', run(NDIM=4, IPS=1, ICP=[1], DS=0.1, DSMAX=1, UZSTOP={1: 200}, **common))
            cycles = report('cycles', run(rest('HB1'), IPS=2, ICP=[1, 11], NTST=80, DSMAX=0.2, UZR={1: [7]}, UZSTOP={1: 10}))
            report('doubling', run(cycles('LP1'), DS=0.002, DSMAX=0.002, NMX=300, STOP=['PD1']))
            """);
        var options = new ContinuationOptions(new("i_app", 0, 200)) { At = [7, 10] };
        var diagram = Continuation.Run(ModelLibrary.Load("hodgkin-huxley"), options);
        Match(labels, "rest", "HB", diagram[BifurcationKind.Hopf], 2);

        // AUTO follows only the branch from the Hopf point, and the doubled branches have folds of their own.
        var folds = diagram[BifurcationKind.CycleFold].Where(fold => diagram.Branches[fold.Branch].Start == BranchEnd.Hopf);
        Match(labels, "cycles", "LP", [.. folds], 3);
        Match(labels, "doubling", "PD", diagram[BifurcationKind.PeriodDoubling], null);
        MatchPeriods(labels, diagram, options, 3);
        Print("Hodgkin-Huxley");
    }

    [Fact]
    public void The_swim_cell_agrees_in_its_hopf_points_and_its_slow_oscillations()
    {
        var labels = Auto.Run(
            """
            v = u(1); s = (127*v + 8265)/105
            am = .1d0*(50 - s)/(exp((50 - s)/10) - 1); gate = am/(am + 4*exp((25 - s)/18))
            f(1) = -(4*gate**3*u(2) + .01d0*u(4))*(v - 30) - (.3d0*u(3)**4 + .03d0*u(5)/(.5d0 + u(5)))*(v + 75) - .003d0*(v + 40)
            f(2) = (.07d0*exp((25 - s)/20)*(1 - u(2)) - u(2)/(1 + exp((55 - s)/10)))/12.5d0
            f(3) = (.01d0*(55 - s)/(exp((55 - s)/10) - 1)*(1 - u(3)) - .125d0*exp((45 - s)/80)*u(3))/12.5d0
            f(4) = (1/(1 + exp(-.15d0*(v + 54))) - u(4))/100
            f(5) = 3d-4*(.0085d0*u(4)*(140 - v + par(1)) - u(5))
            """,
            "par(1) = 0; u = (/-45.9651d0, .65d0, .08d0, .769455d0, 1.21628d0/)",
            """
            rest = report('rest', run(NDIM=5, IPS=1, ICP=[1], DS=0.1, DSMAX=1, UZSTOP={1: 300}, **common))
            report('cycles', run(rest('HB1'), IPS=2, ICP=[1, 11], NTST=60, DSMAX=5, ISP=0, ILP=0,
                                 UZR={1: [125, 200]}, UZSTOP={1: 250}))
            """);
        var options = new ContinuationOptions(new("delta_ca", 0, 300)) { At = [125, 200, 250] };
        var diagram = Continuation.Run(ModelLibrary.Load("swim-cell").With("delta_x", -4), options);
        Match(labels, "rest", "HB", diagram[BifurcationKind.Hopf], 2);
        MatchPeriods(labels, diagram, options, 3);
        Print("Swim cell");
    }

    [Theory]
    [InlineData(3, 1, 3)]
    [InlineData(9, 0.5, 1.5)]
    public void A_ring_of_adapting_cells_agrees_in_its_travelling_wave(int cells, double from, double to)
    {
        var labels = Auto.Run(
            $"""
            do i = 1, {cells}
            f(2*i - 1) = -u(2*i - 1) - par(1)*tanh(u(2*modulo(i - 2, {cells}) + 1)) - .2d0*u(2*i)
            f(2*i) = (u(2*i - 1) - u(2*i))/5
            end do
            """,
            $"par(1) = {from}; u = 0",
            $$"""
            rest = report('rest', run(NDIM={{2 * cells}}, IPS=1, ICP=[1], DS=0.01, DSMAX=0.05, UZSTOP={1: {{to}}}, **common))
            report('cycles', run(rest('HB1'), IPS=2, ICP=[1, 11], NTST=30, DSMAX=0.5, ISP=0, UZSTOP={1: {{to}}}))
            """);
        var rates = Enumerable.Range(0, cells).Select(i =>
            $"x{i}' = -x{i} - p*tanh(x{(i + cells - 1) % cells}) - 0.2*y{i}; y{i}' = (x{i} - y{i})/5");
        var options = new ContinuationOptions(new("p", from, to)) { At = [to] };
        var diagram = Continuation.Run(Parse($"{string.Join("; ", rates)}; p = 1; x0(0) = 0.5"), options);
        Match(labels, "rest", "HB", diagram[BifurcationKind.Hopf], 1);
        MatchPeriods(labels, diagram, options, 1);
        Print($"Ring of {cells}");
    }

    [Fact]
    public void The_brusselator_agrees_in_its_relaxation_cycles()
    {
        var labels = Auto.Run(
            "f(1) = 1 - (par(1) + 1)*u(1) + u(1)**2*u(2); f(2) = par(1)*u(1) - u(1)**2*u(2)",
            "par(1) = 1; u = 1",
            """
            rest = report('rest', run(NDIM=2, IPS=1, ICP=[1], DS=0.01, DSMAX=0.1, UZSTOP={1: 6}, **common))
            report('cycles', run(rest('HB1'), IPS=2, ICP=[1, 11], DSMAX=0.5, UZR={1: [3]}, UZSTOP={1: 6}))
            """);
        var options = new ContinuationOptions(new("b", 1, 6)) { At = [3, 6] };
        var diagram = Continuation.Run(Parse("x' = 1 - (b + 1)*x + x^2*y; y' = b*x - x^2*y; b = 3"), options);
        Match(labels, "rest", "HB", diagram[BifurcationKind.Hopf], 1);
        MatchPeriods(labels, diagram, options, 2);
        Print("Brusselator");
    }

    [Fact]
    public void A_food_chain_of_two_agrees_in_its_cycles()
    {
        var labels = Auto.Run(
            "g = u(1)*u(2)/(1 + u(1)); f(1) = u(1)*(1 - u(1)/par(1)) - g; f(2) = g - u(2)/2",
            "par(1) = 2; u = 1",
            """
            rest = report('rest', run(NDIM=2, IPS=1, ICP=[1], DS=0.01, DSMAX=0.1, UZSTOP={1: 5}, **common))
            report('cycles', run(rest('HB1'), IPS=2, ICP=[1, 11], DSMAX=0.5, UZR={1: [4]}, UZSTOP={1: 5}))
            """);
        var options = new ContinuationOptions(new("k", 2, 5)) { At = [4, 5] };
        var diagram =
            Continuation.Run(Parse("g = x*y/(1 + x); x' = x*(1 - x/k) - g; y' = g - y/2; k = 4; x(0) = 1; y(0) = 1"), options);
        Match(labels, "rest", "HB", diagram[BifurcationKind.Hopf], 1);
        MatchPeriods(labels, diagram, options, 2);
        Print("Predator and prey");
    }

    [Fact]
    public void The_homoclinic_curve_from_a_bogdanov_takens_point_agrees()
    {
        var labels = Auto.Run(
            "f(1) = u(2); f(2) = par(1) + par(2)*u(1) + u(1)**2 - u(1)*u(2)",
            "par(1) = .04d0; par(2) = -.5d0; u = (/.1d0, 0d0/)",
            """
            rest = run(NDIM=2, IPS=1, ICP=[1], DS=-0.003, DSMAX=0.01, UZSTOP={1: -0.1}, **common)
            cycles = run(rest('HB1'), IPS=2, ICP=[1, 11], DSMAX=5, ISP=0, ILP=0, UZSTOP={11: 200})
            for ds in (0.01, -0.01):
                report('loop', run(cycles('UZ1'), ICP=[1, 2], DS=ds, DSMAX=0.02, UZR={2: [-0.1]}, UZSTOP={2: [-1, -0.1]}))
            """);
        var options = new ContinuationOptions(new("a", -0.4, 0.3)) { SecondRange = new("b", -1, -0.1) };
        var diagram = Continuation.Run(Parse("x' = y; y' = a + b*x + x^2 - x*y; a = -0.02; b = -0.5; x(0) = -0.1"), options);
        var curve = Assert.Single(diagram.Branches, branch => branch.Kind == BranchKind.Homoclinic).Solutions;
        foreach (var end in new[] { curve[0], curve[^1] })
        {
            var label = labels.First(each => each.Type == "UZ" && Math.Abs(each.Second - end.Parameters[1]) < 1e-6);
            Compare(label.First, end.Parameter, label);
        }
        Print("Homoclinic curve");
    }

    private static Ganglion.Models.Model Parse(string equations) => ModelLibrary.Parse($"equations = \"{equations}\"");

    /// <summary>Each of AUTO's points must be among ours, and there must be some.</summary>
    private void Match(List<Auto.Label> labels, string run, string type, IReadOnlyList<Bifurcation> ours, int? count)
    {
        var theirs = labels.FindAll(label => label.Run == run && label.Type == type);
        Assert.True(
            theirs.Count > 0 && theirs.Count == (count ?? theirs.Count), $"AUTO found {theirs.Count} of {type} among {run}.");
        Assert.Equal(count ?? ours.Count, ours.Count);
        foreach (var label in theirs)
        {
            var nearest = ours.MinBy(point => Math.Abs(point.Parameter - label.First)).Solution;
            Compare(label.First, nearest.Parameter, label);
            if (nearest.Parameters is [_, var second]) Compare(label.Second, second, label);
            if (type == "HB" || run is "cycles" or "doubling") Compare(label.Period, nearest.Period.Value, label);
        }
    }

    private void MatchPeriods(List<Auto.Label> labels, BifurcationDiagram diagram, ContinuationOptions options, int count)
    {
        var theirs = labels.FindAll(label =>
            label is { Run: "cycles", Type: "UZ" } && options.At.Any(value => Math.Abs(value - label.First) < 1e-5));
        var ours = options.At.SelectMany(value =>
            diagram.Branches.Where(b => b.Kind == BranchKind.Cycles).SelectMany(b => diagram.On(b, value))).ToList();
        Assert.Equal(count, theirs.Count);
        foreach (var label in theirs)
        {
            Compare(
                label.Period, ours.Select(cycle => cycle.Period.Value).MinBy(period => Math.Abs(period - label.Period)), label);
        }
    }

    private void Compare(double theirs, double ours, Auto.Label label)
    {
        double difference = Math.Abs(ours / theirs - 1);
        Assert.True(difference < Tolerance, $"{label}: Ganglion has {ours} for {theirs}.");
        (worst, compared) = (Math.Max(worst, difference), compared + 1);
    }

    private void Print(string model) => Tally.Print($"{model}: {compared} values within {worst:0.0e0} of AUTO's");
}
