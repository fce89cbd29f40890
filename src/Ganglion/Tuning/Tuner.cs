using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Rhythms;

namespace Ganglion.Tuning;

/// <summary>Finds the parameters that give a wanted rhythm.</summary>
public static class Tuner
{
    /// <summary>The most values that can be free at once.</summary>
    internal const int MostFree = 24;

    /// <summary>
    /// Tunes a model. When the targets cannot be met, the result says so and holds the closest parameters found.
    /// </summary>
    public static TuningResult Tune(Model model, TuningOptions options, Execution? execution = null) =>
        TuneSeries(model, options, [[]], execution)[0];

    /// <summary>
    /// Tunes a model to each of several rhythms in turn, each search starting from what the earlier ones learnt.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The free parameters, and the targets that all the rhythms share.</param>
    /// <param name="series">The further targets of each rhythm.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static ImmutableArray<TuningResult> TuneSeries(
        Model model, TuningOptions options, IReadOnlyList<IReadOnlyList<Target>> series, Execution? execution = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(series);
        execution ??= new Execution();
        options = options with { Free = Checked(model, options.Free) };
        options.Measuring.Check();
        if (options.Budget < 1) throw new InputException("The budget must allow at least one simulation.");
        if (options.Targets.Count == 0 && series.Any(targets => targets.Count == 0))
        {
            throw new InputException("Tuning needs at least one target.");
        }
        var goals =
            series.Select(targets => Goal.For(model, [.. targets, .. options.Targets], options.Measuring.Reference)).ToList();

        var search = new StagedSearch(model, options, execution);
        return
        [
            .. goals.Select((each, i) => search.Tune(each,
                new Budget(options, execution, goals.Count > 1 ? $"Tuning {i + 1} of {goals.Count}" : "Tuning"))),
        ];
    }

    private static FreeParameter[] Checked(Model model, IReadOnlyList<FreeParameter> free)
    {
        if (free.Count is 0 or > MostFree) throw new InputException($"Tuning needs from 1 to {MostFree} free parameters.");
        FreeParameter[] resolved =
            [.. free.Select(parameter => parameter with { Names = [.. parameter.Names.Select(model.Resolve)] })];
        foreach (var parameter in resolved)
        {
            var (names, low, high) = parameter;
            if (names.Count == 0 || !(low < high && double.IsFinite(high - low)))
            {
                throw new InputException($"The bounds of {string.Join(", ", names)} must be two numbers, the lower first.");
            }
            if (!parameter.Spacing.IsValid) throw new InputException($"The logarithmic range of {names[0]} cannot reach 0.");
        }
        var twice = resolved.SelectMany(parameter => parameter.Names).GroupBy(name => name)
            .FirstOrDefault(group => group.Count() > 1);
        return twice is null ? resolved : throw new InputException($"{twice.Key} is free twice.");
    }
}
