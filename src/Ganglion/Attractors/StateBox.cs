using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Statistics;

namespace Ganglion.Attractors;

/// <summary>
/// Where random initial states are drawn. The core is what trajectories keep to, where small basins lie among the attractors.
/// The box around it reaches out to the reversal potentials, and holds every gate's whole range.
/// </summary>
internal sealed class StateBox
{
    /// <summary>
    /// How far out the first runs start, in sizes of the states. A model's own start may lie deep inside its attractors.
    /// </summary>
    private static readonly double[] Reaches = [0.5, 1, 1, 1, 3, 3, 10, 30];

    /// <summary>
    /// The box reaches this share of the core's width beyond it. A narrower core than this share of a size is a point.
    /// </summary>
    private const double Margin = 0.5, Narrow = 0.02;

    private const int MostDraws = 50;

    private readonly double[] initial;
    private readonly Constraints constraints;
    private readonly (double Low, double High)[] core;
    private readonly long seed;

    /// <param name="judged">The compiled model.</param>
    /// <param name="stated">The ranges that the user has chosen.</param>
    /// <param name="steps">How long each first run may be.</param>
    /// <param name="explores">Whether runs from far out are worth their cost.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public StateBox(
        JudgedModel judged, IReadOnlyDictionary<string, (double From, double To)> stated, long steps, bool explores,
        Execution execution)
    {
        var model = judged.Engine.Model;
        (initial, seed) = (judged.Engine.System.Equations.InitialState(), judged.Engine.Settings.Seed ?? 0);
        var own = Pilots(judged, [initial], steps, execution)[0];
        var visited = own.Whole.Length > 0 ? own.Whole.Select(motion => (motion.Min, motion.Max)) : initial.Zip(initial);
        var seen = Pooled(model, [.. visited]);
        bool[] isVoltage = [.. model.StateNames.Select(name => model.Cells.Any(cell => cell.Voltage.Name == name))];
        bool[] hasUnit = [.. seen.Select((range, i) => isVoltage[i] && new Rhythms.SignalTraits(model.Units)
            .InMillivolts(new(range.Low, range.High)) is not null)];
        double[] sizes = [.. seen.Select(range => Math.Max(-range.Low, range.High) is > 0 and var size ? size : 1)];
        constraints = new Constraints(judged, initial, isVoltage, Array.ConvertAll(Indices, i => Around(i, 1)));

        double[][] starts = [.. Reaches.Where(_ => explores)
            .Select((reach, k) => Draw(Array.ConvertAll(Indices, i => Clipped(i, reach)), -1 - k))];
        core = [.. seen];
        foreach (var pilot in Pilots(judged, starts, steps, execution).Where(pilot => pilot.Verdict is { IsDrifting: false }))
        {
            foreach (int i in Indices)
            {
                core[i] = (Math.Min(core[i].Low, pilot.Late[i].Min), Math.Max(core[i].High, pilot.Late[i].Max));
            }
        }
        core = Pooled(model, core);
        Ranges = [.. core];
        foreach (int i in Indices)
        {
            double width = core[i].High - core[i].Low;
            if (width < Narrow * sizes[i]) (core[i], width) = (Clipped(i, 0.5), sizes[i]);
            double[] ends =
                [core[i].Low - Margin * width, core[i].High + Margin * width, .. Reversals(model, model.StateNames[i])];
            Ranges[i] = constraints.Whole(i) ?? constraints.Clip(i, (ends.Min(), ends.Max()));
            core[i] = constraints.Clip(i, core[i]);
        }
        foreach (var (name, range) in stated)
        {
            if (!(range.From <= range.To && double.IsFinite(range.To - range.From)))
            {
                throw new InputException($"The range of {name} must run from a lower value to a higher one.");
            }
            int state = model.FindState(name);
            Ranges[state] = core[state] = range;
            constraints.Release(state);
        }


        (double, double) Around(int i, double reach) => (seen[i].Low - reach * sizes[i], seen[i].High + reach * sizes[i]);

        (double, double) Clipped(int i, double reach) =>
            constraints.Whole(i) ?? constraints.Clip(i, Around(i, hasUnit[i] ? Math.Min(reach, Margin) : reach));
    }

    public (double Low, double High)[] Ranges { get; }

    /// <summary>Whether every attractor has a neutral direction, along which no start is moved.</summary>
    public bool HasConservedSums => constraints.HasConservedSums;

    private int[] Indices => [.. Enumerable.Range(0, initial.Length)];

    /// <summary>A start that depends only on its number and the seed. Even numbers fill the box, and odd ones its core.</summary>
    public double[] this[int index] => Draw(index % 2 == 0 ? Ranges : core, index);

    /// <summary>
    /// A cell that loses the first runs can do all that its like can, so the same state of like cells shares one range.
    /// </summary>
    private static (double Low, double High)[] Pooled(Model model, (double Low, double High)[] ranges)
    {
        var alike = ranges.Index().ToLookup(range => Role(model.StateNames[range.Index]), range => range.Item);
        return [.. model.StateNames.Select(name => alike[Role(name)])
            .Select(all => (all.Min(each => each.Low), all.Max(each => each.High)))];

        string Role(string state) =>
            model.Cells.FirstOrDefault(cell => state.StartsWith(cell.Name + ".", StringComparison.Ordinal)) is { } owner
                ? owner.Type + state[owner.Name.Length..]
                : model.Cells.Any(cell => cell.Voltage.Name == state) ? "" : state;
    }

    private static IEnumerable<double> Reversals(Model model, string state) => model.Synapses
        .Where(synapse =>
            synapse.Reversal is not null && model.Cells.Any(cell => cell.Name == synapse.To && cell.Voltage.Name == state))
        .Select(synapse => model.ValueOf(synapse.Reversal!));

    private static AttractorTrial[] Pilots(JudgedModel judged, double[][] starts, long steps, Execution execution)
    {
        var options = new JudgeOptions { Precision = 0.01, Pushes = false, MostSteps = steps };
        var trials = Array.ConvertAll(starts, start =>
            new AttractorTrial(judged, [], start, options) { StartTime = judged.Engine.Model.Schedule.Start });
        if (trials.Length > 0) Ensemble.Run(judged.Engine, trials, execution);
        return trials;
    }

    private double[] Draw((double Low, double High)[] ranges, int stream)
    {
        var random = new RandomStream(seed, stream);
        double[] state = [.. ranges.Select(range => random.Uniform(range.Low, range.High))];
        for (int draws = 1; constraints.PastResets(state).ToList() is [_, ..] past && draws <= MostDraws; draws++)
        {
            foreach (int i in past) state[i] = draws < MostDraws ? random.Uniform(ranges[i].Low, ranges[i].High) : initial[i];
        }
        return constraints.Keep(state);
    }
}
