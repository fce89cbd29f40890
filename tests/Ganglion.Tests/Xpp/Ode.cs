using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Xpp;

namespace Ganglion.Tests.Xpp;

/// <summary>Small .ode models, evaluated at their initial state.</summary>
internal static class Ode
{
    /// <summary>Reads some lines, which follow a state <c>s</c> on line 1.</summary>
    public static Model Read(string lines) => XppReader.Read("s'=0\n" + lines, "test.ode");

    public static InputException Refusal(string lines)
    {
        var error = Assert.Throws<InputException>(() => Read(lines));
        Assert.NotNull(error.Location);
        return error;
    }

    public static double[] Aux(this Model model, double time = 0) =>
        [.. model.Outputs.Select(output => model.At(output.Value, time))];

    public static double At(this Model model, Expr expression, double time = 0) =>
        Interpreter.Evaluate(expression, name => name == Expr.TimeName ? time : model.ValueOf(name));
}
