using Ganglion.Expressions;

namespace Ganglion.Tests.Xpp;

/// <summary>The expected values are those that XPPAUT 6.11b prints.</summary>
public class FormulaTests
{
    [Theory]
    [InlineData("2^3^2", 64)]
    [InlineData("-2**2", -4)]
    [InlineData("3-1>1", 3)]
    [InlineData("2*3>4", 0)]
    [InlineData("3<2^2", 0)]
    [InlineData("-1<0", 0)]
    [InlineData("1&2*3", 3)]
    [InlineData("0|1-1", 0)]
    [InlineData("not(0)>5", 1)]
    [InlineData("1 0", 10)]
    [InlineData("heav(0)+sign(0)+flr(-1.5)+0^0", 0)]
    [InlineData("LOG(exp(2))+ln(1)+log10(100)", 4)]
    [InlineData("mod(-1,3)", 2)]
    [InlineData("mod(1,-3)", 1)]
    [InlineData("mod(-1,-3)", -4)]
    [InlineData("mod(-3,-3)", 0)]
    [InlineData("0/0+1e-15/0", 1 / 2.23)]
    [InlineData("if(-2)then(2)else(3)^2", 4)]
    [InlineData("sum(1,10.7)of(i')+sum(3,1)of(1)", 55)]
    [InlineData("besselj(1.7,2)", 0.576724807757)]
    [InlineData("besselj(-1,2)+besselj(1,-2)", -1.153449615514)]
    [InlineData("bessely(0,2)", 0.510375672650)]
    [InlineData("besseli(1,2)", 1.590636854637)]
    [InlineData("lgamma(3)+lgamma(-0.5)", 1.958659304045)]
    [InlineData("atan2(1,1)*4-PI+erf(1)+erfc(1)", 1)]
    public void Formulas_have_XPPAUTs_values(string formula, double expected) =>
        Assert.Equal(expected, Ode.Read("aux y=" + formula).Aux()[0], 1e-9);

    [Theory]
    [InlineData("2^-1", 0.5)]
    [InlineData("2*-3", -6)]
    [InlineData("(-2)<-1", 1)]
    [InlineData("2!=3", 1)]
    [InlineData("+ceil(1.2) # a comment", 2)]
    public void Plain_formulas_that_XPPAUT_rejects_are_read(string formula, double expected) =>
        Assert.Equal(expected, Ode.Read("aux y=" + formula).Aux()[0]);

    [Theory]
    [InlineData("besselj(2,s)")]
    [InlineData("bessely(0,s)")]
    [InlineData("besseli(1,s)")]
    [InlineData("lgamma(s)")]
    [InlineData("w(s)\ntable w % 7 0 3 t^3")]
    [InlineData("w(s)\npar a=2\ntable w % 7 0 3 a*t^3")]
    public void Slopes_agree_with_differences(string formula)
    {
        var model = Ode.Read($"init s=1.3\naux y={formula}");
        double difference = (model.With("s", 1.3001).Aux()[0] - model.With("s", 1.2999).Aux()[0]) / 0.0002;
        Assert.Equal(difference, model.At(Derivative.Of(model.Outputs[0].Value, "s")), 1e-6);
    }

    [Theory]
    [InlineData("par g.k=2, 2a=3, a=5, ab=7\naux y=g.k*2a+AB", 13)]
    [InlineData("par abcdefghijk=2\naux y=abcdefghij+abcdefghijk", 4)]
    [InlineData("aux y=f(2, 3)\nf(t, u)=g(t)*u\ng(u)=u+q\nr=1\nq=r", 9)]
    [InlineData("par a=2\naux a=a*2", 4)]
    [InlineData("p = 4\nd=5\naux y=p*d", 20)]
    [InlineData("init s=3\n!c=s*2\naux y=c", 6)]
    [InlineData("par a=1,b=2,c=3\nq=5\naux y=shift(a,2)+shift(s,1)", 8)]
    [InlineData("u[0..3]=[j]^2\ninit s=2.5\naux y=shift(u0,s)+shift(u3,-s)", 5)]
    [InlineData("u[1..1]=[j-3]^2\naux y=u[1]", -4)]
    [InlineData("%[1..2]\nu[j]=[j]\nv[j]=[j*10]\n%\naux y=shift(u1,1)", 10)]
    [InlineData("table w % 3 0 2 t*t\naux y=w(-.5)+10*w(2.5)+100*w(1.5)", 304.5)]
    [InlineData("table w % 4 0 3 ran(1)\naux y=w(2)", 0.58972663)]
    [InlineData("table w % 2 0 1 ran(1)\ntable v % 2 0 1 normal(0,1)\naux y=v(1)", 2.3900478)]
    [InlineData("par a=3\nx[1..2]'=0\nx[1..2](0)=[j]*a+ran(1)\ninit x2=1\naux y=x2", 6.0234537)]
    [InlineData("aux y=1+\\ dropped\n2", 3)]
    public void Definitions_have_XPPAUTs_values(string lines, double expected) =>
        Assert.Equal(expected, Ode.Read(lines).Aux()[0], 1e-7);

    // u is 1, 2, 4, 8 and w(i) is 10 + i.
    [Theory]
    [InlineData("conv(0,4,1,w,u0)", new double[] { 35, 80, 160, 128, 0 })]
    [InlineData("conv(even,4,1,w,u0)", new double[] { 55, 80, 160, 176, 0 })]
    [InlineData("conv(periodic,4,1,w,u0)", new double[] { 115, 80, 160, 140, 0 })]
    [InlineData("fconv(0,4,1,w,u0,u0,f)", new double[] { 12, 14, 28, -40, 0 })]
    [InlineData("mmult(2,3,w,u0)", new double[] { 32, 38, 44, 0, 0 })]
    [InlineData("fmmult(2,2,w,u0,u2,f)", new double[] { -52, -162, 0, 0, 0 })]
    [InlineData("sparse(2,2,w,c,u0)", new double[] { 11, 76, 0, 0, 0 })]
    [InlineData("fsparse(2,2,w,c,u0,u1,f)", new double[] { -11, -24, 0, 0, 0 })]
    [InlineData("findext(0,4,1,u0)", new double[] { 8, 3, 1, 0, 0 })]
    [InlineData("interp(0,4,u0)", new double[] { 1, 2, 4, 8, 0 })]
    public void Special_arrays_are_their_documented_sums(string special, double[] expected)
    {
        var model = Ode.Read(
            $"u[0..3]=2^[j]\ntable w % 9 0 8 10+t\ntable c % 4 0 3 t-1\nf(a,b)=a-b\nspecial k={special}\naux k[0..4]=k([j])");
        Assert.Equal(expected, model.Aux(time: 1));
    }

    [Fact]
    public void Later_fixed_variables_and_special_arrays_are_zero_only_in_the_first_row()
    {
        var model = Ode.Read("a=b+1\nb=s+5\ninit s=2\ntable w % 2 0 1 3\nspecial k=mmult(1,1,w,s)\naux x=a\naux y=b\naux z=k(0)");
        Assert.Equal([1, 7, 0], model.Aux());
        Assert.Equal([8, 7, 6], model.Aux(time: 0.05));
    }

    [Fact]
    public void Tables_and_derived_parameters_follow_a_changed_parameter()
    {
        var model = Ode.Read("par a=1\n!b=2*a\ntable w % 3 0 2 b*t*t\ninit s=1.5\naux y=w(s)\naux z=w(2)");
        Assert.Equal([15, 24], model.With("A", 3).Aux());
    }

    [Fact]
    public void A_parameter_that_sets_the_length_of_a_sum_cannot_be_changed()
    {
        var model = Ode.Read("par n=4\naux y=sum(1,n)of(i')/n");
        Assert.Equal(2.5, model.Aux()[0]);
        Assert.Empty(model.ParameterNames);
        Assert.Contains("'n' shapes a sum", Assert.Single(model.Warnings));
    }

    [Theory]
    [InlineData("5", 6.5)]
    [InlineData("i5", 4)]
    [InlineData("s5", 6.25)]
    public void Table_files_interpolate_as_their_first_line_says(string first, double expected)
    {
        using var folder = new Scratch();
        folder.Write("squares.tab", $"{first}\r\n0\r\n4\r\n0\r\n1\r\n4\r\n9\r\n16\r\n");
        var model = Ganglion.Xpp.XppReader.Read("x'=0\ninit x=2.5\ntable w squares.tab\naux y=w(x)", folder["model.ode"]);
        Assert.Equal(expected, model.Aux()[0], 1e-12);
    }
}
