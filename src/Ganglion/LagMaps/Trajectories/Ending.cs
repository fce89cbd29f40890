using Ganglion.Attractors;
using Ganglion.Jobs;
using Ganglion.Rhythms;

namespace Ganglion.LagMaps;

/// <summary>How the simulation of one start ended. It is what a shard of a map stores.</summary>
/// <param name="Status">Why it ended.</param>
/// <param name="Cycles">The cycles simulated.</param>
/// <param name="Lags">The last lags; empty if there were none.</param>
/// <param name="At">The last state.</param>
internal sealed record Ending(StartStatus Status, int Cycles, double[] Lags, TimedState At)
{
    /// <summary>What it settled into.</summary>
    public Pattern? Pattern { get; init; }

    /// <summary>The number of its attractor among those known, once that is known.</summary>
    public int? Attractor { get; init; }

    /// <summary>The lags along the way, where they are kept.</summary>
    public double[][] Path { get; init; } = [];

    /// <summary>Why the solver failed.</summary>
    public string Message { get; init; } = "";

    /// <summary>What it settled on, in full, where that was asked for. It is not stored.</summary>
    public Attractor? Traced { get; init; }

    /// <summary>The length of the first cell's last cycle. It is not stored.</summary>
    public double? LastCycle { get; init; }

    public static Ending FromBytes(byte[] bytes) => Payload.Read(bytes, reader =>
    {
        return new Ending(
            (StartStatus)reader.ReadByte(), reader.ReadInt32(), Numbers(), new TimedState(Numbers(), reader.ReadDouble()))
        {
            Attractor = reader.ReadInt32() is >= 0 and var known ? known : null,
            Path = List(Numbers),
            Message = reader.ReadString(),
            Pattern = reader.ReadBoolean()
                ? new Pattern(
                    (RhythmKind)reader.ReadByte(), List(() => (Regime)reader.ReadByte()), List(reader.ReadInt32), Numbers())
                {
                    IsBlurred = reader.ReadBoolean(),
                }
                : null,
        };

        double[] Numbers() => List(reader.ReadDouble);

        T[] List<T>(Func<T> read)
        {
            var items = new T[reader.Read7BitEncodedInt()];
            for (int i = 0; i < items.Length; i++) items[i] = read();
            return items;
        }
    });

    public byte[] ToBytes() => Payload.Write(writer =>
    {
        writer.Write((byte)Status);
        writer.Write(Cycles);
        Numbers(Lags);
        Numbers(Attractor is null ? At.State : []);
        writer.Write(At.Time);
        writer.Write(Attractor ?? -1);
        List(Path, Numbers);
        writer.Write(Message);
        writer.Write(Pattern is not null);
        if (Pattern is null) return;
        writer.Write((byte)Pattern.Kind);
        List(Pattern.Regimes, regime => writer.Write((byte)regime));
        List(Pattern.Bursts, writer.Write);
        Numbers(Pattern.Drift);
        writer.Write(Pattern.IsBlurred);

        void Numbers(double[] numbers) => List(numbers, writer.Write);

        void List<T>(T[] items, Action<T> write)
        {
            writer.Write7BitEncodedInt(items.Length);
            Array.ForEach(items, write);
        }
    });
}
