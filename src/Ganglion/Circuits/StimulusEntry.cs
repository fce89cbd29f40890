using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>A pulse, a step or a train in a circuit file. If it has a name, its numbers are parameters.</summary>
internal sealed class StimulusEntry
{
    private const int CountLimit = 1000;

    private static readonly string[] Numbers = ["start", "duration", "amplitude", "period"];

    private readonly Circuit circuit;
    private readonly TomlNode table;
    private readonly Part? part;

    public StimulusEntry(Circuit circuit, TomlNode table)
    {
        (this.circuit, this.table) = (circuit, table.Allow(["cell", "name", "count", .. Numbers]));
        table.Require("amplitude", "A stimulus");
        if (table["count"] is not null) table.Require("period", "A train");
        if (table["period"] is not null) table.Require("duration", "A train");
        if (table["name"] is not { } name) return;
        part = circuit.Add(name.AsText(), name.Place);
        foreach (var node in table.Children.Where(node => Numbers.Contains(node.Key)))
        {
            string unit = node.Key == "amplitude" ? circuit.Units.Current : circuit.Units.Time;
            part.Members[node.Key] =
                new(part, node.Key, circuit.Declarations.Setting(node.Key, node), null) { Comment = $"[{unit}]" };
        }
    }

    public IEnumerable<Stimulus> Stimuli(Wiring wiring, Settings settings)
    {
        settings.Number(table["amplitude"]);
        if (settings.Number(table["duration"]) is var length && length < 0)
        {
            throw table["duration"]!.Error("A duration cannot be negative.");
        }
        if (length > settings.Positive(table["period"]))
        {
            throw table["duration"]!.Error("A pulse cannot last longer than its period.");
        }
        settings.Number(table["start"]);

        var (start, duration, amplitude, period) =
            (Value("start") ?? Expr.Zero, Value("duration") ?? double.PositiveInfinity, Value("amplitude")!, Value("period"));
        var cells = table.Require("cell", "A stimulus").AsList().Select(wiring.CellNamed).ToList();
        if (table["count"] is not { } count)
        {
            return cells.Select(cell => new Stimulus(cell, start, duration, amplitude) { Period = period });
        }
        var pulses = Enumerable.Range(0, (int)count.AsInteger(1, CountLimit));
        circuit.Lowering.Spend(10 * cells.Count * pulses.Count(), count.Place);
        return cells.SelectMany(cell => pulses.Select(i => new Stimulus(cell, start + i * period!, duration, amplitude)));
    }

    private Expr? Value(string key) => table[key] is not { } node ? null : part?.Members[key].Symbol ?? circuit.Constant(node);
}
