namespace Ganglion.Checks.Dynamics;

/// <summary>Published circuits that invite a false verdict, against the answers in the reference material.</summary>
public class CircuitChecks
{
    [Fact]
    public void A_pacemaker_that_lingers_beside_fast_cells_is_not_called_silent()
    {
        using var run = Command.Succeed(
            "run pyloric --set AB.theta_h=0.04135649459604512 --set AB.theta_k2=-0.01050026587779319 --no-figures");
        Assert.Equal(23.455, run["cells/AB/period"].GetDouble(), 0.002);
    }

    [Fact]
    public void A_half_centre_whose_bursts_magnify_every_push_is_shown_to_be_stable()
    {
        using var run = Command.Succeed("run swim-hco --every 1s --no-figures");
        Assert.Equal("periodic", run["attractor/kind"].GetString());
        Assert.Equal(11_367, run["attractor/period"].GetDouble(), 2.0);
    }

    [Fact]
    public void A_quadruped_that_slows_down_gallops_and_then_trots()
    {
        using var run = Command.Succeed(
            "sweep --vary alpha=0.837,0.872,0.908,0.943,1.05 --hysteresis --no-figures", Paths.Shared("circuits", "danner.toml"));
        var back = Csv.Rows(Path.Combine(run.Folder, "results.csv")).FindAll(row => row["direction"] == "backward");
        double[] lags = [.. back.Select(row => double.Parse(row["F_rh.phase"])).Select(lag => Math.Min(lag, 1 - lag))];
        Assert.Equal(0, lags[0], 0.01);
        Assert.All(lags[1..4], lag => Assert.InRange(lag, 0.1, 0.3));
        Assert.Equal(0.5, lags[4], 0.01);
    }

    [Fact]
    public void A_map_infers_the_rule_that_a_run_does()
    {
        // RK4 at 0.002 confirms a third rhythm, whose cycles last 198.05, 198.27, 194.32 and 197.90. Errors of 1e-6 knock
        // the circuit off it, so the default tolerance need not find it.
        double[] robust = [195.4, 203.0], all = [195.4, 197.1, 203.0];
        Assert.Equal(all, Periods("--tolerance 1e-9"));
        Assert.Contains(Periods(""), new[] { robust, all });

        static double[] Periods(string options)
        {
            using var run = Command.Succeed(
                $"map --coupling g --grid 8 --set ts=50 --no-figures {options}", Paths.Shared("faults", "burster-pair.ode"));
            var periods = run["attractors"].EnumerateArray().Select(each => each.GetProperty("period").GetDouble());
            return [.. periods.Select(period => Math.Round(period, 1)).Distinct().Order()];
        }
    }

    [Fact]
    public void Buteras_cell_is_dissected_along_its_slow_gate()
    {
        using var run = Command.Succeed("dissect --no-figures", Paths.Shared("circuits", "butera.toml"));
        Assert.Contains("Slow: c.h.", run.Output);
        Assert.Contains("0.5745072", run.Output);
        Assert.Contains("0.532118", run.Output);
    }
}
