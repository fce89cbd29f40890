using Ganglion.Attractors;
using Ganglion.Ensembles;
using Ganglion.Expressions;
using Ganglion.LagMaps;
using Ganglion.Models;

namespace Ganglion.Switching;

/// <summary>Gives pulses to a circuit on any of its attractors, and has the judge say where each leads.</summary>
internal sealed class JudgedPulses
{
    /// <summary>
    /// Of the judge's usual work. A pulse whose outcome is still in doubt by then lies on a border, and is of no use.
    /// </summary>
    private const double Effort = 0.02;

    private readonly LagMap map;
    private readonly string[] cells;
    private readonly StateFollower follower;
    private readonly Execution execution;

    public JudgedPulses(LagMap map, string[] cells, Execution execution)
    {
        (this.map, this.cells, this.execution) = (map, cells, execution);
        string[] varied = ["#pulse.start", "#pulse.duration", .. cells.Select(cell => "#pulse." + cell)];
        var symbols = Array.ConvertAll(varied, Expr.Symbol);
        var model = map.Circuit with
        {
            Parameters = map.Circuit.Parameters.AddRange(varied.Select(name => new Parameter(name, Expr.Zero))),
            Stimuli = [.. cells.Select((cell, i) => new Stimulus(cell, symbols[0], symbols[1], symbols[i + 2]))],
        };
        model = model.WithStimuliApplied() with
        {
            Stimuli = [],
            Cells = [.. map.Model.Cells.Zip(map.Rules, (cell, rule) => cell with { Rule = rule })],
        };
        follower = new StateFollower(model, map.Options.Solver, spikesAreBursts: map.Starts.IsEmpty, varied);
    }

    /// <summary>The attractor that follows each pulse, and a time by which it holds; null where that is not clear.</summary>
    public (MapRhythm? Rhythm, double Time)[] After(MapRhythm from, IEnumerable<Pulse> pulses)
    {
        Pulse[] given = [.. pulses];
        var start = from.Attractor.At with { Time = map.Model.Schedule.Start };
        var ends = follower.Follow([.. given.Select(_ => start)], Effort, execution, index =>
            [given[index].Start, given[index].Duration,
                .. cells.Select(cell => cell == given[index].Cell ? given[index].Amplitude : 0)]);
        return Array.ConvertAll(ends, end => end is { Verdict: { IsDrifting: false, IsUnstable: false } }
            ? (map.Identify(end), end.Measurement.Start)
            : (null, 0));
    }
}
