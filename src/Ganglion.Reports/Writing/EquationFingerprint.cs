using Ganglion.Expressions;
using Ganglion.Jobs;
using Ganglion.Models;

namespace Ganglion.Reports.Writing;

/// <summary>A fingerprint of a model's equations. Unlike its text, it changes when a file that the model includes does.</summary>
internal static class EquationFingerprint
{
    public static string Of(Model model)
    {
        List<Expr> roots = [.. model.Parameters.Select(parameter => parameter.Value),
            .. model.States.Select(state => state.Initial)];
        model.WithStimuliApplied().Rewrite(expression =>
        {
            roots.Add(expression);
            return expression;
        });
        var print = new Fingerprint().Add($"{model.Solver} {model.FileSolver} {model.Schedule}");
        var numbers = new Dictionary<Expr, int>();
        foreach (var node in Graph.Nodes(roots))
        {
            numbers[node] = numbers.Count;
            print.Add($"{(int)node.Operation} {node.Value:R} {node.Name} {node.Function?.Name}")
                .Add(string.Join(' ', node.Operands.Select(operand => numbers[operand])));
        }
        return print.Add(string.Join(' ', roots.Select(root => numbers[root]))).ToString();
    }
}
