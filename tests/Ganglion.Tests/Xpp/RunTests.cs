using Ganglion.Rhythms;

namespace Ganglion.Tests.Xpp;

/// <summary>Constructs whose meaning shows only in a run, against exact solutions.</summary>
public class RunTests
{
    [Theory]
    [InlineData("y'=a\npar a=1\n!b=2*a\nglobal 1 t-1 {a=b+1}", 4)]
    [InlineData("y'=1\nglobal 1 (y-5)*heav(1-t) {y=100}", 2)]
    [InlineData("y'=1\nglobal 1 (y-1.5)*heav(t-1) {y=100}", 100.5)]
    [InlineData("y'=0\nglobal 0 t {s=3;y=2*s}", 6)]
    [InlineData("y'=delay(s,1)\ns(0)=4+t\n@ delay=1", 7.5)]
    [InlineData("y'=delay(s,1)\ninit s=4\n@ delay=1", 4)]
    [InlineData("y'=t\n@ dt=-.1", 2)]
    [InlineData("y(t+1)=y+q\nq=q+1", 3)]
    [InlineData("y'=w(t)\ntable w % 2001 0 2 1000*(abs(t-1.5)<.0005)\n@ dt=.0002", 1)]
    public void A_run_to_time_two_ends_at_the_exact_value(string lines, double expected)
    {
        var trace = Simulation.Run(Ode.Read(lines), new RunOptions { Duration = 2, Every = 1 }).Trace;
        Assert.Equal(expected, trace["y"][^1], 1e-5);
    }

    [Fact]
    public void New_data_in_a_table_file_make_a_different_job()
    {
        using var scratch = new Scratch();
        string[] words = [scratch.Write("driven.ode", "table w drive.tab\nx'=w(t)\n@ total=1\ndone\n"), "--out", scratch["out"]];
        scratch.Write("drive.tab", "2\n0\n1\n3\n3\n");
        Command.Succeed("run --no-figures", words).Dispose();
        Command.Succeed("run --no-figures", words).Dispose();
        scratch.Write("drive.tab", "2\n0\n1\n4\n4\n");

        Assert.Contains("--force", Command.Refusal("run --no-figures", words));
    }

    [Fact]
    public void Gillespie_steps_and_Poisson_counts_have_their_means()
    {
        var model = Ode.Read("r1=1\nr2=3\nspecial z=gill(0,r{1-2})\nw(t+1)=w+z(0)\nn(t+1)=n+z(2)\np(t+1)=p+poisson(4)");
        var trace = Simulation.Run(model, new RunOptions { Duration = 10_000, Every = 10_000 }).Trace;
        Assert.Equal(2500, trace["w"][^1], 100.0);
        Assert.Equal(7500, trace["n"][^1], 200.0);
        Assert.Equal(40_000, trace["p"][^1], 800.0);
    }

    [Fact]
    public void Export_writes_a_file_that_runs_and_never_overwrites_unasked()
    {
        using var folder = new Scratch();
        using var export = Command.Succeed("export fitzhugh-nagumo --to ode --out", folder.Path);
        using var original = Command.Succeed("run fitzhugh-nagumo --no-figures");
        using var copy = Command.Succeed("run --no-figures --cell cell=cell_v", folder["fitzhugh-nagumo.ode"]);
        Assert.Equal(original["cells/cell/period"].GetDouble(), copy["cells/cell/period"].GetDouble(), 1e-2);
        Assert.Contains("--force", Command.Refusal("export morris-lecar --out", folder["fitzhugh-nagumo.ode"]));
        Assert.Contains("ode", Command.Refusal("export morris-lecar --to sbml"));
    }
}
