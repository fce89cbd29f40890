using System.Text;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Xpp;

namespace Ganglion.Tests.Xpp;

public class ReaderTests
{
    private const string Oscillator =
        "# caf\u00e9\npar a=-0.5, b=2\nv'=-w+a\ndw/dt=b*v\nv(0)=-1\naux e=v-w\n@ total=7,dt=.5\ndone\n";

    [Theory]
    [InlineData("par a=1/2", "a", 1, "leading number")]
    [InlineData("par a=b", "a", 0, "leading number")]
    [InlineData("par a=-85x", "a", -85, "leading number")]
    [InlineData("par a=2 # b=3\naux y=b", "b", 3, "no comment")]
    [InlineData("par a= 2", "a", 2, "XPPAUT 6")]
    [InlineData("s(0)=2*3", "s", 2, "does not evaluate")]
    [InlineData("s(0)=-1/2", "s", -1, "does not evaluate")]
    [InlineData("s(0)= -2", "s", 0, "does not evaluate")]
    [InlineData("s(0)=+2", "s", 0, "does not evaluate")]
    [InlineData("s(0)=2 # c", "s", 0, "does not evaluate")]
    [InlineData("init\ts=2", "s", 0, "tab")]
    [InlineData("init s=1\ts=2", "s", 1, "tab")]
    [InlineData("# note \\\ninit s=2", "s", 0, "backslash")]
    [InlineData("dog food\ninit s=2", "s", 0, "'done'")]
    [InlineData("a y=3", "s", 0, "no command")]
    [InlineData("aux y=t>1+2", "s", 0, "compares before")]
    [InlineData("aux y=t^2^3", "s", 0, "from the left")]
    [InlineData("u[1..2]=[2*j]", "s", 0, "index")]
    [InlineData("q=r\nr=1", "s", 0, "defined later")]
    [InlineData("q=q+1", "s", 0, "cyclic")]
    [InlineData("aux y=delay(s,1)", "s", 0, "@ delay")]
    [InlineData("global 1 s>1 {s=0}", "s", 0, "never fires")]
    [InlineData("global 0 s-1 {s=0}", "s", 0, "either direction")]
    [InlineData("@total=2,dt=.5", "s", 0, "'total=2'")]
    [InlineData("@ total = 2", "s", 0, "no spaces")]
    [InlineData("@ totl=2", "s", 0, "no such option")]
    [InlineData("@ meth=ode45", "s", 0, "discrete map")]
    [InlineData("#include absent.ode", "s", 0, "no file")]
    public void Surprises_give_XPPAUTs_value_and_a_warning_with_the_line(string lines, string name, double value, string warning)
    {
        var model = Ode.Read(lines);
        Assert.Equal(value, model.ValueOf(name));
        Assert.StartsWith("test.ode:2: ", Assert.Single(model.Warnings));
        Assert.Contains(warning, model.Warnings[0]);
    }

    [Fact]
    public void An_ordinary_file_has_no_warnings()
    {
        var model = Ode.Read("""
            " a note
            % another
            potato a = 2 b=3, c =4 # in mV
            number k=1 # in mV
            s(0)= 2
            aux y=a*(t>1)+(t>1&t<=2)
            only t,s
            @ XP=t, yp=s, xlo=0, bounds=1e4, maxstor=10, method=cvode
            d
            anything at all (
            """);
        Assert.Empty(model.Warnings);
        Assert.Equal(["a", "b", "c"], model.ParameterNames.ToArray());
        Assert.Equal([2, 3, 4, 2], new[] { "a", "b", "c", "s" }.Select(model.ValueOf));
    }

    [Theory]
    [InlineData("u(t)=1+int{exp(-t)#u}", "Volterra")]
    [InlineData("u'=int[.5]{1#u}", "Volterra")]
    [InlineData("volt u=1", "Volterra")]
    [InlineData("bdry s-s'", "boundary-value")]
    [InlineData("0= s+y-1", "differential-algebraic")]
    [InlineData("solv y=1", "differential-algebraic")]
    [InlineData("markov z 2\n{0} {1}\n{1} {0}", "Markov")]
    [InlineData("export {s} {y}", "compiled library")]
    [InlineData("aux y=sum(0,t)of(1)", "size changes")]
    [InlineData("y'=gna\npar gnaa=1", "Did you mean 'gnaa'?")]
    [InlineData("y'=z\naux z=1", "only labels a column")]
    [InlineData("y'=(1", "Expected ')'")]
    [InlineData("y'=max(1)", "takes 2 arguments")]
    [InlineData("par S=1", "already defined on line 1")]
    [InlineData("par pi=3", "built into")]
    [InlineData("init z=1", "not a state")]
    [InlineData("global 1 s {z=1}", "neither")]
    [InlineData("y'=[j]", "needs a range")]
    [InlineData("table w absent.tab", "no file")]
    [InlineData("g(x)=f(x)\nf(x)=g(x)+g(x)\ny'=f(1)", "f -> g -> f")]
    [InlineData("u[0..999999999999]'=0", "limit")]
    [InlineData("table w % 1e9 0 1 t", "points")]
    [InlineData("aux y=sum(0,1e12)of(s)", "limit")]
    public void Refusals_name_the_line_and_the_cause(string lines, string cause)
    {
        var error = Ode.Refusal(lines);
        Assert.Contains(cause, error.Cause);
        Assert.Equal(2, error.Location.Line);
    }

    [Fact]
    public void Deep_or_explosive_definitions_are_refused_and_long_ones_are_not()
    {
        Assert.Contains("nested", Ode.Refusal($"y'={new string('(', 50_000)}").Cause);
        Assert.Contains("nested", Ode.Refusal($"y'={new string('-', 50_000)}").Cause);
        Assert.Contains("nested", Ode.Refusal("q[0..5000]=q[j+1]\nq5001=1").Cause);
        Assert.Contains("limit", Ode.Refusal("f0(a,b)=1\nf[1..60](a,b)=f[j-1](a,b)+f[j-1](b,a)\ny'=f60(1,2)").Cause);
        Assert.Equal(20_001, Ode.Read($"init s=1\naux y=s{string.Concat(Enumerable.Repeat("+s", 20_000))}").Aux()[0]);
    }

    [Fact]
    public void Includes_are_read_beside_their_file_and_cycles_are_refused()
    {
        using var folder = new Scratch();
        folder.Write("parts/values.ode", "par a=3\n#include more.ode\ndone\npar a=4");
        folder.Write("parts/more.ode", "par b=5");
        string path = folder.Write("main.ode", "#include parts/values.ode\nx'=a*b\naux y=a*b");
        var model = ModelLibrary.Load(path);
        Assert.Equal(15, model.Aux()[0]);
        Assert.Equal(15, ModelLibrary.Parse(model.Text, "copy.ode").Aux()[0]);
        Assert.Contains("cannot read",
            Assert.Throws<InputException>(() => ModelLibrary.Parse(File.ReadAllText(path), path)).Cause);

        folder.Write("parts/more.ode", "#include values.ode");
        Assert.Contains("cycle", Assert.Throws<InputException>(() => ModelLibrary.Load(path)).Cause);
    }

    [Fact]
    public void Encodings_line_ends_and_typographic_signs_read_as_the_clean_file()
    {
        using var folder = new Scratch();
        string pasted = Oscillator.Replace('-', '\u2212').Replace('\'', '\u2019').Replace("par ", "par\u00A0");
        (string Text, Encoding Encoding)[] variants =
        [
            (Oscillator.Replace("\n", "\r\n"), Encoding.UTF8), (Oscillator.Replace('\n', '\r'), Encoding.Latin1),
            (Oscillator, Encoding.Unicode), (pasted, Encoding.UTF8), (pasted, Encoding.BigEndianUnicode),
        ];
        foreach (var (text, encoding) in variants)
        {
            File.WriteAllText(folder["model.ode"], text, encoding);
            var model = ModelLibrary.Load(folder["model.ode"]);
            Assert.Equal([-0.5, -2], model.States.Select(state => model.At(state.Rate)));
            Assert.Empty(model.Warnings);
        }
    }

    [Theory]
    [InlineData("", SolverMethod.Rk4, 20, 0.05)]
    [InlineData("@ totally=3 dt=.5,nout=4,meth=Euler", SolverMethod.Euler, 3, 2)]
    [InlineData("@ dt=.5,njmp=4,meth=cvode,dtmax=3", SolverMethod.Stiff, 20, 0.5)]
    [InlineData("@ meth=rosenbrock", SolverMethod.Rk4, 20, 0.05)]
    [InlineData("y(t+1)=y\n@ meth=euler,dt=.5,nout=2", SolverMethod.Discrete, 20, 2)]
    public void Options_give_the_schedule_and_the_files_solver(string lines, SolverMethod method, double duration, double every)
    {
        var model = Ode.Read(lines);
        Assert.Equal((method, duration, every), (model.FileSolver.Method, model.Schedule.Duration, model.Schedule.Every));
        Assert.Equal(method == SolverMethod.Discrete ? method : null, model.Solver.Method);
    }

    [Theory]
    [InlineData("heav(t-5)*heav(6-mod(t,9))+sin(t)*exp(y)", false)]
    [InlineData("exp(-(t-50)^2)", true)]
    [InlineData("heav(sin(t)-.99)", true)]
    public void Only_narrow_inputs_limit_the_step(string rate, bool limited) =>
        Assert.Equal(limited, Ode.Read("y'=" + rate).Solver.MaxStep > 0);

    [Fact]
    public void Events_assign_states_in_order_and_parameters_afterwards()
    {
        var model = Ode.Read("y'=0\npar a=7\ninit s=1\nglobal 1 {t-1} {a=3;s=0;y=s+5}\nglobal 1 t - 1 {s=y+a}").With("a", 8);
        var resets = Assert.Single(model.Events).Resets.ToDictionary(reset => reset.Name, reset => model.At(reset.Value));
        Assert.Equal(new Dictionary<string, double> { ["a(t)"] = 3, ["s"] = 13, ["y"] = 5 }, resets);
    }

    [Fact]
    public void Sets_are_presets()
    {
        var model = Ode.Read("par a=1,b=2\nset Hopf {A=.3, s=1.2, xp=t}").WithPreset("hopf");
        Assert.Equal([0.3, 2, 1.2], new[] { "a", "b", "s" }.Select(model.ValueOf));
    }

    [Fact]
    public void A_set_file_is_read_by_position()
    {
        const string Saved = "## Set file\n3 equations\n2 parameters\n" +
            "# Numerical stuff\n2 nout\n40\n1 Euler\n30 total\n0.25 dt\n0\n10\n100\n1e-12\n1\n1e-6\n1e-6\n0\n" +
            "# Delays\n0.0\n0.0\n# Old ICs\n4 V\n5 W\n# Ending  ICs\n8 V\n9 W\n# Parameters\n6 b\n7 a\n";
        var model = SetFile.Apply(XppReader.Read(Oscillator, "a.ode"), Saved, "a.set");
        Assert.Equal([4, 5, 6, 7], new[] { "v", "w", "a", "b" }.Select(model.ValueOf));
        Assert.Equal(new Schedule { Duration = 30, Transient = 10, Every = 0.5 }, model.Schedule);
        Assert.Equal(SolverMethod.Euler, model.FileSolver.Method);
        Assert.Contains("another model", Assert.Throws<InputException>(() => SetFile.Apply(Ode.Read(""), Saved, "a.set")).Cause);
    }

    [Theory]
    [InlineData("y'=0", "s")]
    [InlineData("y'=0\n@ yp=Y", "y")]
    [InlineData("v[1..2]'=0\nvolume'=0\n@ yp=s", "v1 v2")]
    [InlineData("v[1..20]'=0\n@ yp=v7", "v7")]
    public void Voltages_or_the_plotted_variable_are_the_default_cells(string lines, string cells) =>
        Assert.Equal(cells.Split(' '), Ode.Read(lines).Cells.Select(cell => cell.Name));

    [Fact]
    public void Named_cells_replace_the_default_and_coupling_takes_only_parameters()
    {
        var model = XppReader.Read(Oscillator, "a.ode").WithCell("A", "W").WithCell("B", "e").WithCoupling(["B"]);
        Assert.Equal([("A", 0), ("B", -1)], model.Cells.Select(cell => (cell.Name, model.At(cell.Voltage))));
        Assert.Equal("b", Assert.Single(model.Coupling));
        Assert.Throws<InputException>(() => model.WithCoupling(["v"]));
        Assert.Throws<InputException>(() => model.WithCell("C", "absent"));
    }
}
