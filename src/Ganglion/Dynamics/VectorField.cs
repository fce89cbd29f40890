using System.Numerics;
using System.Runtime.CompilerServices;
using Ganglion.Bifurcations;
using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Dynamics;

/// <summary>
/// A model's rates and their Jacobian in scaled coordinates: each state is divided by its usual size, and each free parameter
/// runs from 0 to 1 over its range. Nothing that is built on it depends on the model's units. It is for one thread.
/// </summary>
internal sealed record VectorField
{
    private const int MostOnStack = 4096; // Doubles. More could overflow a thread's stack.
    private const int MostCostlyStates = 40; // A larger model is charged no more, or its branches would end at once.
    private const double SlowestRate = 1e-9, FastestRate = 1e12; // Beyond these an eigenvalue is rounding, or a singularity.

    private readonly CompiledFunction function;
    private readonly (int Row, int Column)[] entries;
    private readonly Lazy<PiecewiseField> pieces;
    private readonly double costOfEvaluation;

    /// <param name="model">An autonomous model.</param>
    /// <param name="ranges">The parameters that may change, two at most, in the model's own spelling.</param>
    public VectorField(Model model, ImmutableArray<ContinuationRange> ranges)
    {
        (Model, Ranges, Size) = (model, ranges, model.States.Length);
        Equations = Equations.Of(model, ranges.Select(range => range.Parameter));
        string[] inputs = [.. Equations.StateNames, .. Equations.Free];
        var jacobian = Derivative.Jacobian(Equations.Rates, inputs);
        function = CompiledFunction.Compile(inputs, [.. Equations.Rates, .. jacobian.Select(entry => entry.Value)]);
        entries = [.. jacobian.Select(entry => (entry.Row, entry.Column))];
        Scales = [.. Enumerable.Repeat(1.0, Size)];
        (Held, Freedom) = (new double?[ranges.Length], ranges.Length);
        var (equations, angles) = (Equations, Angles.Of(Equations, []));
        (pieces, IsSmooth) = (new(() => new PiecewiseField(equations)), PiecewiseField.IsSmooth(model));
        Turns = [.. Equations.StateNames.Select(name => angles.GetValueOrDefault(name))];
        costOfEvaluation = Math.Pow(Math.Min(Size, MostCostlyStates) + 2, 3);
        var voltages = Graph.Symbols(model.Cells.Select(cell => cell.Voltage));
        Gates = [.. jacobian.Where(entry => entry.Row == entry.Column && !voltages.Contains(inputs[entry.Row]))
            .Where(entry => !Graph.Symbols(entry.Value).Contains(inputs[entry.Row])).Select(entry => entry.Row)];
    }

    public Model Model { get; }

    public Equations Equations { get; }

    public ImmutableArray<ContinuationRange> Ranges { get; }

    /// <summary>The number of states.</summary>
    public int Size { get; }

    /// <summary>The states, other than voltages, whose rates are linear in themselves, so that they only relax.</summary>
    public ImmutableArray<int> Gates { get; }

    public double[] Scales { get; init; }

    /// <summary>The number of parameters that are free.</summary>
    public int Freedom { get; private init; }

    /// <summary>For each state that is an angle, its period in the model's units; zero for the others.</summary>
    public double[] Turns { get; }

    /// <summary>The exchanges of states, other than none, that leave the equations and the scales unchanged.</summary>
    public int[][] Symmetries { get; init; } = [];

    /// <summary>Whether the model has no corner, switch or event.</summary>
    public bool IsSmooth { get; }

    public PiecewiseField Pieces => pieces.Value;

    /// <summary>The arithmetic spent on it and on the fields made from it, measured alike on any machine.</summary>
    public long Work => Counter.Value;

    /// <summary>The length of a row of the Jacobian: the states, then the free parameters.</summary>
    public int Columns => Size + Freedom;

    /// <summary>For each range, the scaled value at which its parameter is held, or null if it is free.</summary>
    private double?[] Held { get; init; }

    private StrongBox<long> Counter { get; init; } = new();

    /// <summary>The same field for another thread. Its work is counted apart.</summary>
    public VectorField Apart() => this with { Counter = new() };

    /// <summary>The field with some parameters held at scaled values, and those given as null free.</summary>
    public VectorField Holding(params double?[] values) =>
        this with { Held = values, Freedom = values.Count(value => value is null) };

    /// <summary>The field with its free parameters held at a point's last coordinates.</summary>
    public VectorField At(ReadOnlySpan<double> point) => Holding([.. Position(point)]);

    /// <summary>The scaled values of all the parameters, free or held, given a point that ends with the free ones.</summary>
    public double[] Position(ReadOnlySpan<double> point)
    {
        var position = new double[Held.Length];
        for (int i = 0, next = point.Length - Freedom; i < position.Length; i++) position[i] = Held[i] ?? point[next++];
        return position;
    }

    /// <summary>The same in the model's units.</summary>
    public double[] Parameters(ReadOnlySpan<double> point) => [.. Position(point).Select((share, i) => Ranges[i].ValueAt(share))];

    public void Charge(double arithmetic) => Counter.Value += (long)arithmetic;

    /// <summary>The place among the states and all the parameters of a column of the Jacobian.</summary>
    public int InputOf(int column) => column == Size && Held[0] is not null ? Size + 1 : column;

    /// <summary>A scaled state, or a difference of two, with each angle within half a turn of zero.</summary>
    public double[] Wrapped(double[] state) =>
        [.. state.Select((value, i) => i < Size && Turns[i] > 0 ? Math.IEEERemainder(value, Turns[i] / Scales[i]) : value)];

    /// <summary>The distance between two scaled states, in which whole turns do not count.</summary>
    public double Distance(double[] a, double[] b) => Turns.Any(turn => turn > 0)
        ? EquilibriumSearch.Distance(Wrapped(a), Wrapped(a).Plus(1, Wrapped(b.Plus(-1, a))))
        : EquilibriumSearch.Distance(a, b);

    /// <summary>Coordinates of order one for a scaled state, in which an angle is a point of a circle.</summary>
    public double[] Embedded(ReadOnlySpan<double> state)
    {
        var embedded = new List<double>(Size);
        for (int i = 0; i < Size; i++)
        {
            double angle = Math.Tau * state[i] * Scales[i] / Turns[i];
            if (Turns[i] > 0) embedded.AddRange(Math.Cos(angle), Math.Sin(angle));
            else embedded.Add(Math.Asinh(state[i]));
        }
        return [.. embedded];
    }

    public double[] Scaled(IEnumerable<double> state) => [.. state.Select((value, i) => value / Scales[i])];

    /// <summary>The states at the start of a point, in the model's units.</summary>
    public ImmutableArray<double> Unscaled(IEnumerable<double> point) =>
        [.. point.Take(Size).Select((value, i) => value * Scales[i])];

    public (double[] Rates, double[] Jacobian) Evaluate(double[] point)
    {
        double[] rates = new double[Size], jacobian = new double[Size * Columns];
        Evaluate(point, point, rates, jacobian);
        return (rates, jacobian);
    }

    /// <summary>The derivatives by the states alone.</summary>
    public double[] StateJacobian(double[] point) => Dense.Block(Evaluate(point).Jacobian, Columns, 0, Size);

    /// <summary>The fastest time scale at a scaled state, or a guess where there is none.</summary>
    public double ShortTime(double[] point) =>
        Eigenvalues(point).Max(value => value.Magnitude) is > SlowestRate and < FastestRate and var fastest ? 1 / fastest : 0.01;

    /// <summary>Those of the Jacobian, by falling real part.</summary>
    public Complex[] Eigenvalues(double[] point) => Dense.Eigenvalues(StateJacobian(point), Size);

    /// <param name="state">Begins with the states.</param>
    /// <param name="point">Ends with the free parameters.</param>
    /// <param name="rates">Receives the rates.</param>
    /// <param name="jacobian">Receives the entries that are not always zero.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> state, ReadOnlySpan<double> point, Span<double> rates, Span<double> jacobian)
    {
        Span<double> inputs = stackalloc double[function.InputCount], units = stackalloc double[function.InputCount];
        Span<double> outputs = function.OutputCount <= MostOnStack
            ? stackalloc double[function.OutputCount]
            : new double[function.OutputCount];
        for (int i = 0; i < Size; i++) (inputs[i], units[i]) = (state[i] * Scales[i], Scales[i]);
        for (int i = 0, next = point.Length - Freedom; i < Held.Length; i++)
        {
            inputs[Size + i] = Ranges[i].ValueAt(Held[i] ?? point[next++]);
            units[Size + i] = Ranges[i].SlopeAt(inputs[Size + i]);
        }
        function.Evaluate(inputs, outputs);
        Charge(costOfEvaluation);
        for (int i = 0; i < Size; i++) rates[i] = outputs[i] / Scales[i];
        for (int k = 0; k < entries.Length; k++)
        {
            var (row, input) = entries[k];
            if (input >= Size && Held[input - Size] is not null) continue;
            int column = input > Size && Held[0] is not null ? Size : input;
            jacobian[row * Columns + column] = outputs[Size + k] * units[input] / Scales[row];
        }
    }
}
