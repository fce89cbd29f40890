using System.Text.Json;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>Reads the plain numbers of a circuit or a study: burst rules, the solver, and the times of a run.</summary>
/// <param name="evaluate">Works out a value, which may be an expression or carry a unit.</param>
internal sealed class Settings(Func<TomlNode, double> evaluate)
{
    public static readonly ImmutableArray<string> RuleKeys = ["burst_threshold", "spike_threshold", "burst_gap", "min_spikes"];
    public static readonly ImmutableArray<string> SolverKeys = ["tolerance", "step", "max_step", "step_limit", "seed"];

    /// <summary>A level and a gap are rival rules, so whichever a later table gives replaces the other.</summary>
    public BurstRule Rule(IEnumerable<TomlNode> tables) => tables.Aggregate(new BurstRule(), (rule, table) =>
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
        table?.Allow(["method", .. SolverKeys]);
        var stated = Solver(table, "method");
        return stated with { Tolerance = stated.Tolerance ?? cells.Min(cell => Tolerance(cell["tolerance"])) };
    }

    /// <summary>What a table says of the solver, naming the method under a given key.</summary>
    public SolverSettings Solver(TomlNode? table, string methodKey, bool hasFileMethod = false) => new()
    {
        Method = table?[methodKey] is { } method ? Method(method, hasFileMethod) : null,
        Tolerance = Tolerance(table?["tolerance"]),
        Step = Positive(table?["step"]),
        MaxStep = Positive(table?["max_step"]),
        StepLimit = table?["step_limit"]?.AsInteger(1, long.MaxValue),
        Seed = table?["seed"]?.AsInteger(0, long.MaxValue),
    };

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
        double value = evaluate(node);
        return double.IsFinite(value) ? value : throw node.Error($"'{node.Key}' must be a finite number.");
    }

    public double? Positive(TomlNode? node) => Number(node) is not { } value ? null
        : value > 0 ? value : throw node!.Error($"'{node.Key}' must be more than zero.");

    private double? Tolerance(TomlNode? node) => Number(node) is not { } value ? null
        : SolverSettings.IsTolerance(value) ? value
        : throw node!.Error($"The tolerance must lie {SolverSettings.ToleranceRange}.");

    private static SolverMethod Method(TomlNode node, bool hasFileMethod)
    {
        var methods = Enum.GetValues<SolverMethod>()
            .Where(method => method != SolverMethod.Discrete && (hasFileMethod || method != SolverMethod.File))
            .ToDictionary(method => JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString()));
        string name = node.AsText();
        return methods.TryGetValue(name, out var found)
            ? found
            : throw node.Error($"Unknown method '{name}'.{Spelling.Hint(name, methods.Keys)}");
    }
}
