using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Tuning;

/// <summary>What in a model can act on which cells, read from its equations with the fixed parameters folded in.</summary>
internal sealed class Influence
{
    private readonly Model model;
    private readonly Equations equations;
    private readonly Dictionary<string, string> symbols;
    private readonly Dictionary<string, HashSet<string>> reads = [];
    private readonly HashSet<string> stoppers = [];

    public Influence(Model model, IReadOnlyList<string> free)
    {
        this.model = model;
        equations = Equations.Of(model, free);
        symbols = free.Zip(equations.Free).ToDictionary();
        foreach (var (state, rate) in equations.Model.States.Zip(equations.Rates))
        {
            reads[state.Name] = Graph.Symbols(rate, equations.Prepare(state.Initial));
        }
        foreach (var delay in model.Delays)
        {
            reads[delay.Name] = [delay.State, .. Reads(delay.Lag), .. Reads(delay.History ?? Expr.Zero)];
        }
        foreach (var reset in model.Events)
        {
            if (reset.StopsRun) stoppers.UnionWith(Reads(reset.Condition));
            foreach (var (state, value) in reset.Resets) reads[state].UnionWith([.. Reads(reset.Condition), .. Reads(value)]);
        }
    }

    public bool Reaches(string parameter, IEnumerable<string> cells) => Upstream(cells).Contains(symbols[parameter]);

    /// <summary>The model without the states and cells that cannot act on these cells.</summary>
    public Model PartFor(IEnumerable<string> cells)
    {
        var upstream = Upstream(cells);
        var kept = model.Cells.RemoveAll(cell => !Reads(cell.Voltage).IsSubsetOf(upstream));
        return model.Freeze(model.StateNames.Where(state => !upstream.Contains(state))) with
        {
            Cells = kept,
            Stimuli = model.Stimuli.RemoveAll(stimulus => kept.All(cell => cell.Name != stimulus.Cell)),
            Outputs = [],
        };
    }

    private HashSet<string> Reads(Expr expression) => Graph.Symbols(equations.Prepare(expression));

    private HashSet<string> Upstream(IEnumerable<string> cells)
    {
        HashSet<string> found = [.. stoppers, .. cells.SelectMany(cell => Reads(model.FindCell(cell).Voltage))];
        var waiting = new Stack<string>(found);
        while (waiting.TryPop(out string? symbol))
        {
            foreach (string source in (reads.GetValueOrDefault(symbol) ?? []).Where(found.Add)) waiting.Push(source);
        }
        return found;
    }
}
