using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>Changes to a model that are given as text, as on a command line.</summary>
public static class ModelSettings
{
    /// <summary>
    /// Sets a parameter or an initial state to an expression, such as <c>1e-3</c>, <c>-40mV</c> or <c>2*g</c>. It goes on
    /// following the other parameters that it names; its own name stands for its value so far.
    /// </summary>
    public static Model WithSetting(this Model model, string name, string expression)
    {
        string exact = model.Resolve(name);
        var value = ExpressionParser.Parse(expression, Lookup, model.ParameterNames, model.Units);
        var changed = model.With(exact, value);
        return double.IsFinite(changed.ValueOf(exact))
            ? changed
            : throw new Input.InputException($"'{name}' must be a finite number, and '{expression}' is not.");

        Expr? Lookup(string word)
        {
            if (model.States.FirstOrDefault(s => s.Name.Equals(word, model.NameComparison)) is { } state) return state.Initial;
            var parameter = model.Parameters.FirstOrDefault(p => p.Name.Equals(word, model.NameComparison));
            return parameter is null ? null : parameter.Name == exact ? parameter.Value : Expr.Symbol(parameter.Name);
        }
    }
}
