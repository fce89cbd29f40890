using System.Runtime.CompilerServices;

namespace Ganglion.Solvers;

/// <summary>
/// For each state of each lane: its extremes at the ends of steps, and the whole distance that it has travelled.
/// </summary>
internal sealed unsafe class StateRanges(Bundle bundle)
{
    private readonly double* least = bundle.AllocateBlock(), greatest = bundle.AllocateBlock();
    private readonly double* travel = bundle.AllocateBlock(), last = bundle.AllocateBlock();

    /// <summary>Takes in the present states of all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Widen<TRows>()
        where TRows : unmanaged, IWide<TRows>
    {
        double* state = bundle.State, low = least, high = greatest, path = travel, before = last;
        for (nint i = 0, end = bundle.BlockSize; i < end; i += TRows.Lanes)
        {
            var value = TRows.Load(state + i);
            TRows.Min(value, TRows.Load(low + i)).Store(low + i);
            TRows.Max(value, TRows.Load(high + i)).Store(high + i);
            (TRows.Load(path + i) + TRows.Abs(value - TRows.Load(before + i))).Store(path + i);
            value.Store(before + i);
        }
    }

    /// <summary>Takes in one instant of one lane.</summary>
    public void Note(int lane, Instant now)
    {
        for (int i = 0, at = lane; i < bundle.Rows; i++, at += bundle.Width)
        {
            double value = now[i];
            (least[at], greatest[at]) = (Math.Min(least[at], value), Math.Max(greatest[at], value));
            (travel[at], last[at]) = (travel[at] + Math.Abs(value - last[at]), value);
        }
    }

    /// <summary>What each state has done since the last call.</summary>
    public Motion[] Take(int lane, Instant now)
    {
        Note(lane, now);
        var motions = new Motion[bundle.Rows];
        for (int i = 0, at = lane; i < motions.Length; i++, at += bundle.Width)
        {
            motions[i] = new Motion(least[at], greatest[at], travel[at], last[at]);
        }

        Reset(lane, now);
        return motions;
    }

    public void Reset(int lane, Instant now)
    {
        for (int i = 0, at = lane; i < bundle.Rows; i++, at += bundle.Width)
        {
            least[at] = greatest[at] = last[at] = now[i];
            travel[at] = 0;
        }
    }
}

/// <summary>What one state did over some time: its extremes, the length of its path, and where it ended.</summary>
internal readonly record struct Motion(double Min, double Max, double Travel, double Last)
{
    public double Swing => Max - Min;

    public double Magnitude => Math.Max(Math.Abs(Min), Math.Abs(Max));

    public Motion Then(Motion later) =>
        new(Math.Min(Min, later.Min), Math.Max(Max, later.Max), Travel + later.Travel, later.Last);
}
