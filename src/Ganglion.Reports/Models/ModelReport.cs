using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Models;

namespace Ganglion.Reports.Models;

/// <summary>Describes a model: what it has, and what can be set.</summary>
internal static class ModelReport
{
    public static Report Of(Model model)
    {
        var equations = Equations.Of(model);
        double[] initial = equations.InitialState();
        var values = model.Parameters.ToDictionary(p => p.Name, p => equations.Prepare(Expr.Symbol(p.Name)).Value);
        var states = model.States.Zip(initial).Where(state => !state.First.Hidden).ToList();
        var report = new Report(model.Name)
        {
            Summary = new()
            {
                ["description"] = model.Description,
                ["units"] = new Fields { ["time"] = model.Units.Time, ["voltage"] = model.Units.Voltage, ["current"] = model.Units.Current },
                ["cells"] = Fields.Of(model.Cells, cell => cell.Name, cell => new Fields { ["type"] = cell.Type, ["rule"] = Rule(cell.Rule) }),
                ["synapses"] = Fields.Of(model.Synapses, s => s.Name, s => new Fields { ["from"] = s.From, ["to"] = s.To, ["type"] = s.Type }),
                ["states"] = Fields.Of(states, state => state.First.Name, state => state.Second),
                ["parameters"] = Fields.Of(model.Parameters, p => p.Name, p => values[p.Name]),
                ["outputs"] = model.Outputs.Select(output => output.Name),
                ["presets"] = model.PresetNames,
                ["warnings"] = model.Warnings,
            },
            Failure = UndefinedRate(equations, initial),
        };
        report.Say(model.Description.Length > 0 ? $"{model.Name}: {model.Description}" : model.Name).Say(Contents(model));
        ResultTable[] tables =
        [
            ResultTable.Of(null, model.Cells, ("cell", c => c.Name), ("type", c => c.Type), ("voltage", c => c.Voltage.ToString()),
                ("rule", c => Display.Value(Rule(c.Rule)) is { Length: > 0 } rule ? rule : "inferred from the signal")),
            ResultTable.Of(null, model.Synapses, ("synapse", s => s.Name), ("from", s => s.From), ("to", s => s.To), ("type", s => s.Type)),
            ResultTable.Of(null, states, ("state", state => state.First.Name), ("initial", state => Number(state.Second))),
            ResultTable.Of(null, model.Parameters, ("parameter", p => p.Name), ("value", p => Number(values[p.Name])), ("unit", p => p.Unit),
                ("description", p => p.Value.IsConstant ? p.Description : $"{p.Description} (= {p.Value})".TrimStart())),
            ResultTable.Of(null, model.Presets, ("preset", preset => preset.Name), ("description", preset => preset.Description)),
        ];
        foreach (var table in tables.Where(table => table.Rows.Any())) report.Show(table);
        return model.Outputs.IsEmpty ? report : report.Say($"Outputs: {string.Join(", ", model.Outputs.Select(output => output.Name))}");
    }

    private static string Number(double value) => Display.Number(value, digits: 12);

    private static Fields Rule(BurstRule rule) => new()
    {
        ["burst_threshold"] = rule.BurstThreshold,
        ["spike_threshold"] = rule.SpikeThreshold,
        ["burst_gap"] = rule.BurstGap,
        ["min_spikes"] = rule.MinSpikes,
    };

    private static string Contents(Model model)
    {
        (int Count, string Noun, string? Plural)[] counts =
        [
            (model.Cells.Length, "cell", null), (model.Synapses.Length, "synapse", null),
            (model.States.Count(state => !state.Hidden), "state", null), (model.Parameters.Length, "parameter", null),
            (model.Stimuli.Length, "stimulus", "stimuli"), (model.Events.Length, "event", null),
            (model.Noises.Length, "noise source", null), (model.Delays.Length, "delay", null),
        ];
        (string Quantity, string Unit)[] units = [("time", model.Units.Time), ("voltage", model.Units.Voltage), ("current", model.Units.Current)];
        string stated = string.Join(", ", units.Where(u => u.Unit.Length > 0).Select(u => $"{u.Quantity} in {u.Unit}"));
        return string.Join(", ", counts.Where(c => c.Count > 0).Select(c => Display.Count(c.Count, c.Noun, c.Plural)))
            + (stated.Length > 0 ? $"; {stated}." : "; no units.");
    }

    /// <summary>A model that cannot take its first step is broken, however well it reads.</summary>
    private static string? UndefinedRate(Equations equations, double[] initial)
    {
        var start = equations.StateNames.Zip(initial).ToDictionary();
        foreach (var delay in equations.Model.Delays) start[delay.Name] = start[delay.State];
        foreach (var noise in equations.Model.Noises) start[noise.Name] = 0.5;
        start[Expr.TimeName] = equations.Model.Schedule.Start;
        var values = Interpreter.Values(equations.Rates, start.GetValueOrDefault);
        int broken = Array.FindIndex(equations.Rates, rate => !double.IsFinite(values[rate]));
        if (broken < 0) return null;
        var cause = equations.Rates[broken];
        while (cause.Operands.FirstOrDefault(operand => !operand.IsConstant && !double.IsFinite(values[operand])) is { } inner) cause = inner;
        return $"At the initial state the rate of '{equations.StateNames[broken]}' is not a number: {cause} is {values[cause]}.";
    }
}
