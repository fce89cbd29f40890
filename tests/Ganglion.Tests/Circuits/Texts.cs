using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.Models;

namespace Ganglion.Tests.Circuits;

/// <summary>Short ways to read a circuit and to look at its equations.</summary>
internal static class Texts
{
    public static string Block(string equations) => $"equations = \"\"\"\n{equations}\n\"\"\"\n";

    public static Model Read(string text) => ModelLibrary.Parse(text);

    public static InputException Mistake(string text) => Assert.Throws<InputException>(() => Read(text));

    /// <summary>A state's rate at the initial state; delayed states and noises are 1.</summary>
    public static double Rate(this Model model, string state, double time = 0)
    {
        var equations = Equations.Of(model);
        var start = equations.StateNames.Zip(equations.InitialState()).Append(("t", time)).ToDictionary();
        return Interpreter.Evaluate(equations.Rates[model.FindState(state)], name => start.GetValueOrDefault(name, 1));
    }
}
