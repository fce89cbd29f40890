using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>
/// Finds inputs that an adaptive solver at rest could step over: smooth pulses, tables, and switches on a waveform.
/// </summary>
internal static class NarrowInputs
{
    /// <summary>How a function of time alone varies between the jumps that solvers locate.</summary>
    private enum Shape { Flat, Ramp, Wave, OfStates }

    public static bool AreIn(Model model)
    {
        var states = model.States.Where(state => !state.Hidden).Select(state => state.Name).ToHashSet();
        var shapes = new Dictionary<Expr, Shape>();
        foreach (var node in Graph.Nodes(model.States.Select(state => state.Rate).Concat(model.Events.Select(e => e.Condition))))
        {
            var shape = node.Name == Expr.TimeName ? Shape.Ramp : states.Contains(node.Name) ? Shape.OfStates : Shape.Flat;
            foreach (var operand in node.Operands) shape = shapes[operand] > shape ? shapes[operand] : shape;
            if (shape is Shape.Ramp or Shape.Wave)
            {
                if (ShapeOf(node, shape, shapes) is not { } result) return true;
                shape = result;
            }
            shapes[node] = shape;
        }
        return model.Events.Any(e => shapes[e.Condition] == Shape.Wave);
    }

    /// <summary>Null where the node may be narrow.</summary>
    private static Shape? ShapeOf(Expr node, Shape operands, Dictionary<Expr, Shape> shapes) => node.Operation switch
    {
        Operation.Symbol or Operation.Add or Operation.Subtract or Operation.Negate or Operation.Select => operands,
        Operation.Multiply => node.Operands.Any(operand => shapes[operand] == Shape.Flat) ? operands : Shape.Wave,
        Operation.Divide when shapes[node[1]] == Shape.Flat => operands,
        Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.Floor when operands == Shape.Ramp => Shape.Flat,
        Operation.Call when node.Function == MathFunction.Sin || node.Function == MathFunction.Cos => Shape.Wave,
        _ => null,
    };
}
