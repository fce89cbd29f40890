using System.Text.Json;
using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>Reads the plain numbers of a circuit: burst rules, the solver, and the times of a run.</summary>
internal sealed class Settings(Circuit circuit, Func<Expr, Expr> bind)
{
    public static readonly ImmutableArray<string> RuleKeys = ["burst_threshold", "spike_threshold", "burst_gap", "min_spikes"];

    /// <summary>A level and a gap are rival rules, so whichever a later table gives replaces the other.</summary>
    public BurstRule Rule(Layers layers) => layers.Tables.Aggregate(new BurstRule(), (rule, table) =>
    {
        var (level, gap) = (table["burst_threshold"], table["burst_gap"]);
        if (level is not null && gap is not null)
        {
            throw gap.KeyPlace.Error("Bursts are found by 'burst_threshold' or by 'burst_gap', not both.");
        }
        return new()
        {
            BurstThreshold = gap is null ? Number(level) ?? rule.BurstThreshold : null,
            BurstGap = level is null ? Positive(gap) ?? rule.BurstGap : null,
            SpikeThreshold = Number(table["spike_threshold"]) ?? rule.SpikeThreshold,
            MinSpikes = (int?)table["min_spikes"]?.AsInteger(1, 1_000_000) ?? rule.MinSpikes,
        };
    });

    /// <summary>The file's settings; where it names no tolerance, the tightest that a cell's type asks for.</summary>
    public SolverSettings Solver(TomlNode? table, IEnumerable<Layers> cells)
    {
        table?.Allow("method", "tolerance", "step", "max_step", "step_limit", "seed");
        return new()
        {
            Method = table?["method"] is { } method ? Method(method) : null,
            Tolerance = Tolerance(table?["tolerance"]) ?? cells.Min(cell => Tolerance(cell["tolerance"])),
            Step = Positive(table?["step"]),
            MaxStep = Positive(table?["max_step"]),
            StepLimit = table?["step_limit"]?.AsInteger(1, long.MaxValue),
            Seed = table?["seed"]?.AsInteger(0, long.MaxValue),
        };
    }

    public Schedule Schedule(TomlNode? table)
    {
        table?.Allow("duration", "transient", "every");
        var schedule = new Schedule
        {
            Duration = Positive(table?["duration"]),
            Transient = Number(table?["transient"]),
            Every = Positive(table?["every"]),
        };
        if (schedule.Transient < 0 || schedule.Transient >= schedule.Duration)
        {
            throw table!["transient"]!.Error("The transient is part of the duration, so it must lie between 0 and the duration.");
        }
        return schedule;
    }

    public double? Number(TomlNode? node)
    {
        if (node is null) return null;
        double value = bind(circuit.Constant(node)).Value;
        return double.IsFinite(value) ? value : throw node.Error($"'{node.Key}' must be a finite number.");
    }

    public double? Positive(TomlNode? node) => Number(node) is not { } value ? null
        : value > 0 ? value : throw node!.Error($"'{node.Key}' must be more than zero.");

    private double? Tolerance(TomlNode? node) => Number(node) is not { } value ? null
        : value is >= 1e-15 and < 1 ? value : throw node!.Error("The tolerance must lie between 1e-15 and 1.");

    private static SolverMethod Method(TomlNode node)
    {
        var methods = Enum.GetValues<SolverMethod>().Where(method => method is not (SolverMethod.File or SolverMethod.Discrete))
            .ToDictionary(method => JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString()));
        string name = node.AsText();
        return methods.TryGetValue(name, out var found)
            ? found
            : throw node.Error($"Unknown method '{name}'.{Spelling.Hint(name, methods.Keys)}");
    }
}
