using System.Numerics;
using Ganglion.Ensembles;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.LagMaps;
using Ganglion.Models;
using Ganglion.Solvers;

namespace Ganglion.Zones;

/// <summary>The maps of a grid of parameters, as a job whose units are the maps.</summary>
internal sealed class ZoneWork : IWork
{
    private const int MostMaps = 100_000;

    private readonly Model model;
    private readonly ZoneOptions options;
    private readonly Lock gate = new();
    private string[]? cells;

    public ZoneWork(Model model, ZoneOptions options)
    {
        (this.model, this.options) = (model, options);
        options.Map.For(Math.Max(1, ((options.Map.Cells ?? options.Map.Legs)?.Count ?? model.Cells.Length) - 1));
        if (options.Axes.Count is not (1 or 2)
            || options.Axes.DistinctBy(axis => model.Resolve(axis.Parameter)).Count() < options.Axes.Count)
        {
            throw new InputException("Rhythms are followed through one parameter, or through two different ones.");
        }
        Count = options.Axes.Aggregate(1L, (count, axis) => count * axis.Count);
        if (Count > MostMaps) throw new InputException($"That grid has {Count:N0} maps, and the limit is {MostMaps:N0}.");
    }

    public long Count { get; }

    public string Noun => "map";

    /// <summary>What a map finds may change with any release.</summary>
    public string Revision => Release.Current;

    public void Compute(IEnumerable<long> units, Action<long, byte[]> finished, Execution execution) =>
        execution.ForEach(units, (unit, inner) => finished(unit, Payload.Write(writer => Write(writer, MapAt(unit, inner)))));

    public ZoneMap Assemble(IEnumerable<byte[]> results, Execution execution)
    {
        ZonePoint[] points = [.. results.Select((bytes, unit) => Payload.Read(bytes, reader => Read(reader, ValuesOf(unit))))];
        if (Array.TrueForAll(points, point => point.Failure is not null)) throw new InputException(points[0].Failure!);
        var circuit = MappedCircuit.Mappable(model);
        circuit = circuit with { Cells = [.. Cells(execution).Select(circuit.FindCell)] };
        return new ZoneLinks(circuit, options, points).Link(execution);
    }

    public static Model At(Model model, ZoneOptions options, IEnumerable<double> values) =>
        options.Axes.Zip(values).Aggregate(model, (result, axis) => result.With(axis.First.Parameter, axis.Second));

    private ImmutableArray<double> ValuesOf(long unit) => options.Axes is [var slow, var fast]
        ? [slow[(int)(unit / fast.Count)], fast[(int)(unit % fast.Count)]]
        : [options.Axes[0][(int)unit]];

    /// <summary>The cells whose lags count in every map: those that count at either end of the grid or in its middle.</summary>
    private string[] Cells(Execution execution)
    {
        lock (gate)
        {
            if (cells is not null) return cells;
            if ((options.Map.Cells ?? options.Map.Legs) is { } named) return cells = [.. named];
            var counted = new HashSet<string>();
            foreach (
                long unit in ((long[])[Count / 2, 0, Count - 1]).TakeWhile(_ => counted.Count < Math.Max(1, model.Cells.Length)))
            {
                var circuit = new MappedCircuit(At(model, options, ValuesOf(unit)), options.Map, execution);
                if (circuit.Idle.Length > 0 && circuit.Legs is { } legs && legs.Length == circuit.Model.Cells.Length)
                {
                    return cells = [.. circuit.Model.Cells.Select(cell => cell.Name)];
                }
                counted.UnionWith(circuit.Model.Cells.Select(cell => cell.Name));
            }
            return cells = [.. model.Cells.Select(cell => cell.Name).Where(counted.Contains)];
        }
    }

    private ZonePoint MapAt(long unit, Execution execution)
    {
        var each = options.Map with { Cells = Cells(execution) };
        try
        {
            var map = ReturnMap.Compute(At(model, options, ValuesOf(unit)), each, execution);
            var rhythms = map.Attractors.Select(rhythm =>
                new ZoneRhythm(rhythm.Name, rhythm.Kind, rhythm.Lags, rhythm.BasinShare, rhythm.Period, null)
                {
                    FixedPoint = rhythm.Attractor.WholeCycle ?? rhythm.FixedPoint,
                    Gait = rhythm.Gait,
                    StateShare = rhythm.StateShare,
                });
            return new ZonePoint([], [.. rhythms], map.UnresolvedShare, null);
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            return new ZonePoint([], [], 1, error.Message);
        }
    }

    private static void Write(BinaryWriter writer, ZonePoint point)
    {
        writer.Write(point.UnresolvedShare);
        writer.Write(point.Failure ?? "");
        writer.Write(point.Rhythms.Length);
        foreach (var rhythm in point.Rhythms)
        {
            writer.Write(rhythm.Name);
            writer.Write((byte)rhythm.Kind);
            writer.Write(rhythm.BasinShare);
            writer.Write(rhythm.Period ?? double.NaN);
            Numbers([.. rhythm.Lags.Select(lag => lag ?? double.NaN)]);
            Numbers(
                [.. rhythm.FixedPoint?.Multipliers.SelectMany(multiplier => (double[])[multiplier.Real, multiplier.Imaginary])
                    ?? []]);
            Numbers(rhythm.FixedPoint?.At.State ?? []);
            Numbers([rhythm.FixedPoint?.At.Time ?? 0, rhythm.StateShare]);
            writer.Write(rhythm.Gait ?? "");
            writer.Write(rhythm.FixedPoint?.IsOfWholeState ?? false);
        }

        void Numbers(double[] numbers)
        {
            writer.Write(numbers.Length);
            Array.ForEach(numbers, writer.Write);
        }
    }

    private static ZonePoint Read(BinaryReader reader, ImmutableArray<double> values)
    {
        var (unresolved, failure) = (reader.ReadDouble(), reader.ReadString());
        var rhythms = new ZoneRhythm[reader.ReadInt32()];
        for (int i = 0; i < rhythms.Length; i++)
        {
            var (name, kind, share, period) =
                (reader.ReadString(), (RhythmKind)reader.ReadByte(), reader.ReadDouble(), reader.ReadDouble());
            var (lags, parts, state, more, gait) = (Numbers(), Numbers(), Numbers(), Numbers(), reader.ReadString());
            bool isWhole = reader.ReadBoolean();
            var point = parts.Length == 0 ? null
                : new FixedPoint([.. lags], [.. parts.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))], period)
                {
                    At = new(state, more[0]),
                    IsOfWholeState = isWhole,
                };
            rhythms[i] = new(name, kind, [.. lags.Select(Defined)], share, Defined(period), point?.Multipliers[0].Magnitude)
            {
                FixedPoint = point,
                StateShare = more[1],
                Gait = gait.Length > 0 ? gait : null,
            };
        }
        return new ZonePoint(values, [.. rhythms], unresolved, failure.Length > 0 ? failure : null);

        double[] Numbers() => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())];
        static double? Defined(double number) => double.IsNaN(number) ? null : number;
    }
}
