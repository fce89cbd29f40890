using Ganglion.Bifurcations;
using Ganglion.Checks.Circuits;
using Ganglion.Library;

namespace Ganglion.Checks.Bifurcations;

public class ReferenceChecks
{
    [Fact]
    public void The_cornerstone_fold_of_spiking_orbits_is_found_from_simulation()
    {
        using var run =
            Command.Succeed("continue cornerstone --set theta_h=0.0413565 --vary theta_k2=-0.0107:-0.0104 --no-figures");
        var fold = run["points"].EnumerateArray().Single(point => point.GetProperty("kind").GetString() == "cycle-fold");
        Assert.Equal(-0.01050535, fold.GetProperty("parameter").GetDouble(), 1e-8);
    }

    [Fact]
    public void Every_hopf_point_and_fold_of_the_swim_cell_is_found()
    {
        var rows = ReferenceRow.Read(Paths.Shared("reference", "swim-cell.csv"))
            .Where(row => row.Text("kind") is "hopf" or "fold");
        foreach (var cell in rows.GroupBy(row => (Tau: row["tau_x_ms"], Rho: row["rho_per_ms"], Shift: row["delta_x"])))
        {
            var model = ModelLibrary.Load("swim-cell").With("SiN.tau_x", cell.Key.Tau).With("SiN.rho", cell.Key.Rho)
                .With("delta_x", cell.Key.Shift);
            var diagram = Continuation.Run(model, new ContinuationOptions(new("delta_ca", -100, 300)) { FollowsCycles = false });
            Assert.Equal(cell.Count(row => row.Text("kind") == "hopf"), diagram[BifurcationKind.Hopf].Length);
            foreach (var row in cell)
            {
                var point = diagram[Enum.Parse<BifurcationKind>(row.Text("kind"), ignoreCase: true)].MinBy(p =>
                    Math.Abs(p.Parameter - row["delta_Ca"]));
                Assert.Equal(row["delta_Ca"], point.Parameter, 0.01);
                Assert.Equal(row["period_s"], point.Solution.Period / 1000 ?? double.NaN, 0.002);
            }
        }
    }

    [Theory]
    [InlineData("Ermentrout-xppaut/lecar.ode", "iapp=-0.2:0.5", "fold fold snic hopf cycle-fold")]
    [InlineData("Ermentrout-xppaut/ml1.ode", "i=-0.2:0.5", "fold fold snic hopf cycle-fold")]
    [InlineData("Ermentrout-xppaut/fhn.ode", "I_0=0:1", "hopf hopf")]
    [InlineData("Ermentrout-xppaut/fhn3d.ode", "i=0:1", "hopf hopf")]
    [InlineData("Ermentrout-xppaut/fhn_noise.ode", "I_0=0:1", "hopf hopf")]
    [InlineData("modeldb-116123/2d-ML.ode", "i_dc=0:100", "cycle-fold hopf")]
    [InlineData("youngmp-park_heitmann_ermentrout_wiley_2017/ml.ode", "i=-20:150", "fold fold snic hopf cycle-fold")]
    public void A_published_file_needs_only_a_range(string file, string range, string kinds)
    {
        using var run = Command.Succeed($"continue --no-figures --vary {range}", Paths.Shared("xpp", file));
        Assert.Equal(
            kinds, string.Join(' ', run["points"].EnumerateArray().Select(point => point.GetProperty("kind").GetString())));
        Assert.All(run["branches"].EnumerateArray(), branch => Assert.True(branch.GetProperty("complete").GetBoolean()));
    }

    [Fact]
    public void Curves_of_cycle_bifurcations_pass_through_strong_resonances()
    {
        var options = new ContinuationOptions(new("i_app", 0, 200)) { SecondRange = new("cell.g_k", 10, 50) };
        var diagram = Continuation.Run(ModelLibrary.Load("hodgkin-huxley"), options);
        Assert.All(diagram.Branches, branch => Assert.True(branch.IsComplete, $"{branch.Kind}: {branch.Start}, {branch.End}"));
        Assert.Contains(diagram.Branches, branch => branch is { Kind: BranchKind.PeriodDoubling, End: BranchEnd.Closed });
    }

    [Fact]
    public void The_adjoint_of_a_burster_agrees_with_small_pulses() =>
        Assert.InRange(PhaseResponse.Of(ModelLibrary.Load("swim-cell"), new() { Phases = 32 }).Disagreement.Value, 0, 0.05);

    [Fact]
    public void Curves_are_laid_over_a_sweep_of_the_same_parameters_only()
    {
        using var sweep = Command.Succeed("sweep fitzhugh-nagumo --vary cell.b=0.5:0.9:3 --vary i_app=0:1:3 --no-figures");
        const string Line = "continue fitzhugh-nagumo --no-cycles --vary i_app=0:1 --vary";
        using var run = Command.Succeed($"{Line} cell.b=0.5:0.9 --over", sweep.Folder);
        Assert.Contains("silent", run.Read("curves.svg"));
        Assert.Contains("no column 'cell.a'", Command.Refusal($"{Line} cell.a=0.5:0.9 --over", sweep.Folder));
    }
}
