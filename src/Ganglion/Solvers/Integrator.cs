using System.Numerics;
using System.Runtime.CompilerServices;
using Ganglion.Compilation;

namespace Ganglion.Solvers;

internal abstract class Integrator
{
    public abstract void Run(Func<Trial?> next, CancellationToken cancellation);
}

/// <summary>
/// One thread's loop. All lanes step together, each with its own time and step; the few that need more than that (a crossing,
/// a sample, the end of a trial) are then attended to one by one, and a lane that finishes takes the next trial.
/// </summary>
internal sealed unsafe class Integrator<TLanes, TRows> : Integrator
    where TLanes : unmanaged, IWide<TLanes> where TRows : unmanaged, IWide<TRows>
{
    private readonly Engine engine;
    private readonly StepControl<TLanes> control;
    private readonly Team[] teams;
    private readonly KernelCall[] interleaved;
    private readonly int watchRows;
    private readonly int[] turningStates;
    private readonly bool keepsSlope, needsSlope;

    public Integrator(Engine engine, int bundles)
    {
        this.engine = engine;
        control = new(engine);
        teams = [.. Enumerable.Range(0, bundles).Select(_ => new Team(new Bundle(engine, TLanes.Lanes, TRows.Lanes)))];
        var (first, second) = (teams[0].Main?.Calls ?? [], teams[^1].Main?.Calls ?? []);
        interleaved = new KernelCall[2 * first.Length];
        for (int i = 0; i < first.Length; i++) (interleaved[2 * i], interleaved[2 * i + 1]) = (first[i], second[i]);
        turningStates =
        [
            .. engine.System.WatchedState.Take(engine.Ranges == RangeDetail.None ? 0 : engine.System.ProbeCount)
                .Select(state => engine.Ranges == RangeDetail.InsideSteps ? state : -1),
        ];
        watchRows = engine.System.Watches.Length * TLanes.Lanes;
        keepsSlope = engine.IsAdaptive && engine.System.Lags.Length == 0;
        needsSlope = engine.IsAdaptive || engine.Tableau is not null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Func<Trial?> next, CancellationToken cancellation)
    {
        foreach (var team in teams)
        {
            foreach (var pilot in team.Pilots) pilot.Board(next, cancellation);
        }
        for (bool busy = true; busy;)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var team in teams) Begin(team);
            Stepper.Run(teams.Length == 2 && teams[0].NeedsMain && teams[1].NeedsMain
                ? interleaved
                : teams[teams[0].NeedsMain ? 0 : ^1].MainCalls);
            busy = false;
            foreach (var team in teams)
            {
                if (team.Bundle.ActiveLanes == 0) continue;
                if (team.Bundle.StiffLanes != 0) Stepper.Run(team.Stiff.Calls);
                for (uint lanes = Review(team.Bundle); lanes != 0; lanes &= lanes - 1)
                {
                    var pilot = team.Pilots[BitOperations.TrailingZeroCount(lanes)];
                    if (!pilot.Attend()) pilot.Board(next, cancellation);
                }
                if (turningStates.Length > 0) WidenRanges(team.Bundle);
                Commit(team.Bundle);
                busy = true;
            }
        }
        GC.KeepAlive(teams);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(Team team)
    {
        var b = team.Bundle;
        if (b.ActiveLanes == 0) return;
        control.Choose(b);
        if (engine.IsNoisy)
        {
            foreach (var pilot in team.Pilots) pilot.Noise.DrawForStep();
        }
        if (needsSlope && (b.SlopeIsStale || !keepsSlope))
        {
            TLanes.Load(b.Time).Store(b.InputTime);
            b.Evaluate(Routine.Rates, b.State, b.Slope);
            b.SlopeIsStale = false;
        }
    }

    /// <summary>Judges the step, and gives a bit for each lane that needs attention.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Review(Bundle b)
    {
        var stuck = control.Judge(b);
        var steps = TLanes.Load(b.Steps) + 1.0;
        steps.Store(b.Steps);
        TLanes.Load(b.End).Store(b.InputTime);
        if (watchRows > 0) b.Evaluate(Routine.Watches, b.Next, b.Watched);
        var due =
            TLanes.LessOrEqual(TLanes.Load(b.Wake), TLanes.Load(b.End)) | TLanes.LessOrEqual(TLanes.Load(b.Checkpoint), steps);
        for (int i = 0; i < watchRows; i += TLanes.Lanes)
        {
            var value = TLanes.Load(b.Watched + i);
            due |= TLanes.Less(value, TLanes.Load(b.Low + i)) | TLanes.LessOrEqual(TLanes.Load(b.High + i), value);
        }
        return ((due & TLanes.Load(b.Accepted)) | stuck).Bits & b.ActiveLanes;
    }

    /// <summary>Moves the lanes whose step stands to its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Commit(Bundle b)
    {
        var moved = ErrorNorm.Spread<TLanes, TRows>(b.Accepted);
        TRows inflow = (1 - Tolerances.PeakMemory) * Tolerances.SmallestSize;
        double* state = b.State, next = b.Next, slope = b.Slope, nextSlope = b.NextSlope, scale = b.Scale;
        for (nint i = 0, end = b.BlockSize; i < end; i += TRows.Lanes)
        {
            var value = TRows.Select(moved, TRows.Load(next + i), TRows.Load(state + i));
            value.Store(state + i);
            TRows.Select(moved, TRows.Load(nextSlope + i), TRows.Load(slope + i)).Store(slope + i);
            TRows.Max(TRows.Abs(value), TRows.MultiplyAdd(TRows.Load(scale + i), Tolerances.PeakMemory, inflow)).Store(scale + i);
        }
        TLanes.Select(TLanes.Load(b.Accepted), TLanes.Load(b.End), TLanes.Load(b.Time)).Store(b.Time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WidenRanges(Bundle b)
    {
        var accepted = TLanes.Load(b.Accepted);
        for (int probe = 0; probe < turningStates.Length; probe++)
        {
            Widen(b, probe, accepted, TLanes.Load(b.Watched + probe * TLanes.Lanes));
            int row = turningStates[probe] * TLanes.Lanes;
            if (row < 0) continue;
            TLanes first = TLanes.Load(b.Slope + row), last = TLanes.Load(b.NextSlope + row);
            var turns = accepted & TLanes.Less(first * last, 0.0);
            if (turns.Bits == 0) continue;

            // The cubic through the step's ends and slopes, where the slope's chord passes zero.
            TLanes span = TLanes.Load(b.Span), start = TLanes.Load(b.State + row), rise = TLanes.Load(b.Next + row) - start;
            TLanes x = first / (first - last), rest = (TLanes)1.0 - x;
            Widen(b, probe, turns, start + x * (rise + rest * (rest * (span * first - rise) - x * (span * last - rise))));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen(Bundle b, int probe, TLanes where, TLanes value)
    {
        double* least = b.Least + probe * TLanes.Lanes, greatest = b.Greatest + probe * TLanes.Lanes;
        TLanes.Select(where & TLanes.Less(value, TLanes.Load(least)), value, TLanes.Load(least)).Store(least);
        TLanes.Select(where & TLanes.Less(TLanes.Load(greatest), value), value, TLanes.Load(greatest)).Store(greatest);
    }

    /// <summary>A bundle with its methods and the pilots of its lanes.</summary>
    private sealed class Team
    {
        private Stepper? stiff;

        public Team(Bundle bundle)
        {
            Bundle = bundle;
            Main = bundle.Engine.Tableau is { } tableau ? new RungeKutta<TLanes, TRows>(bundle, tableau)
                : bundle.Engine.IsAdaptive ? null
                : new FormulaStepper(bundle);
            Pilots = [.. Enumerable.Range(0, bundle.Width)
                .Select(lane => new Pilot(bundle, lane, () => bundle.IsStiff(lane) ? Stiff : Main!))];
        }

        public Bundle Bundle { get; }

        /// <summary>The method of the lanes that are not stiff.</summary>
        public Stepper? Main { get; }

        public bool NeedsMain => Bundle.ActiveLanes != Bundle.StiffLanes;

        public KernelCall[] MainCalls => NeedsMain ? Main!.Calls : [];

        public Stepper Stiff => stiff ??= new Rosenbrock<TLanes>(Bundle);

        public Pilot[] Pilots { get; }
    }
}
