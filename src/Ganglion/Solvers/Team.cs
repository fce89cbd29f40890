using System.Runtime.CompilerServices;
using Ganglion.Compilation;

namespace Ganglion.Solvers;

/// <summary>A bundle with its methods and the pilots of its lanes. A method is compiled when a lane first needs it.</summary>
internal sealed class Team<TLanes, TRows>
    where TLanes : unmanaged, IWide<TLanes> where TRows : unmanaged, IWide<TRows>
{
    private Stepper? main, stiff;

    /// <param name="bundle">The bundle.</param>
    /// <param name="floats">The method of the lanes that are in floats.</param>
    public Team(Bundle bundle, FloatStepper? floats)
    {
        Bundle = bundle;
        Pilots = [.. Enumerable.Range(0, bundle.Width).Select(lane =>
            new Pilot(bundle, lane, floats, () => bundle.IsFloat(lane) ? floats! : bundle.IsStiff(lane) ? Stiff : Main!))];
    }

    public Bundle Bundle { get; }

    public Pilot[] Pilots { get; }

    /// <summary>The method of the lanes that are neither stiff nor in floats.</summary>
    public Stepper? Main => main ??= Bundle.Engine.Tableau is { } tableau ? new RungeKutta<TLanes, TRows>(Bundle, tableau)
        : Bundle.Engine.IsAdaptive ? null
        : new FormulaStepper(Bundle);

    public Stepper Stiff
    {
        get
        {
            // Bundles share code, so they must all take their blocks in the same order.
            _ = Main;
            return stiff ??= new Rosenbrock<TLanes>(Bundle);
        }
    }
}

/// <summary>Runs the steps of two vectors by turns, so that each fills the time that the other waits.</summary>
internal sealed class Duet(Func<KernelCall[]> first, Func<KernelCall[]> second)
{
    private KernelCall[]? both;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public KernelCall[] Calls(bool withFirst, bool withSecond) =>
        withFirst && withSecond ? both ??= Interleave(first(), second())
        : withFirst ? first()
        : withSecond ? second()
        : [];

    private static KernelCall[] Interleave(KernelCall[] first, KernelCall[] second)
    {
        var calls = new KernelCall[2 * first.Length];
        for (int i = 0; i < first.Length; i++) (calls[2 * i], calls[2 * i + 1]) = (first[i], second[i]);
        return calls;
    }
}
