using Ganglion.Circuits;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.Models;

namespace Ganglion.Tests.Circuits;

public class ExpressionTests
{
    [Theory]
    [InlineData("1 + 2*3", 7)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2**-1", 0.5)]
    [InlineData("8/4/2", 1)]
    [InlineData("8 - 4 - 2", 2)]
    [InlineData("2*-3", -6)]
    [InlineData("3*[1 + .5e1]", 18)]
    [InlineData("1 + 1 < 3", 1)]
    [InlineData("3 > 2 > 1", 1)]
    [InlineData("1 < 3 < 2", 0)]
    [InlineData("1 or 0 and 0", 1)]
    [InlineData("not 1 == 2", 1)]
    [InlineData("5 and 7", 1)]
    [InlineData("if(1 != 1, 10, 20)", 20)]
    [InlineData("mod(-1, 3)", 2)]
    [InlineData("heav(0) + sign(-3) + ceil(0.2) + floor(-0.2)", 0)]
    [InlineData("max(1, 5, 3) - min(2, 4)", 3)]
    [InlineData("ln(exp(2)) + log(exp(1)) + log10(100) + cos(pi)", 4)]
    [InlineData("\u22122 \u00D7\u00A03", -6)]
    [InlineData("2s + 500 ms", 2500)]
    [InlineData("-40mV", -0.04)]
    [InlineData("1/mV", 1000)]
    [InlineData("2*a.b", 14)]
    public void Expressions_have_their_ordinary_values(string text, double expected)
    {
        var value =
            ExpressionParser.Parse(text, name =>
                name == "a.b" ? Ganglion.Expressions.Expr.Constant(7) : null, units: new("ms", "V"));
        Assert.Equal(expected, value.Value, 1e-12);
    }

    [Fact]
    public void A_setting_follows_other_parameters_and_may_scale_its_own()
    {
        var model = ModelLibrary.Load("leech-motif").WithSetting("g12", "2*g").WithSetting("g", "3*g").WithSetting("e", "-70mV");
        Assert.Equal(3e-3, model.ValueOf("c1_c2.g"), 1e-18);
        Assert.Equal(-0.07, model.ValueOf("c3_c1.e"));
        Assert.Contains("g -> g12 -> g", Assert.Throws<InputException>(() => model.WithSetting("g", "g12")).Message);
        Assert.Contains("finite", Assert.Throws<InputException>(() => model.WithSetting("g", "1/0")).Message);
    }
}
