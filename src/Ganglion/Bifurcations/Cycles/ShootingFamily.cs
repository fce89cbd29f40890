using System.Numerics;
using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>
/// Periodic orbits by multiple shooting. Its steps follow the spikes wherever a change of lags moves them, it passes corners and
/// jumps, and its work grows only as the connections times the states.
/// </summary>
internal sealed class ShootingFamily : CycleFamily
{
    private const double StepShare = 1e-5, TightestStep = 1e-14; // A multiplier near 1 magnifies the error of the steps.
    private const int MostUnknowns = 800, MostSegments = 60; // The linear system is dense.
    private const double LoosestCorrection = 1e-6;
    private const double SamePoint = 2e-8; // So small a correction does not change the multipliers.
    private const double NearCircle = 1e-2; // Farther from the unit circle, nor does any that ends Newton's method.
    private const double Difference = 1e-6; // Far above the error of the steps, and far below the curvature.
    private const double SlowEnough = 2, SameCut = 0.03; // Nodes are kept within this ratio of speeds, and this much phase.
    private const double SolveCost = 2e-3; // For the cube of the unknowns, in the units of VectorField.Work.

    /// <summary>The phase of each node, from 0, and then 1.</summary>
    private readonly double[] phases;

    /// <summary>What a period adds to each state: whole turns of the angles.</summary>
    private readonly double[] winding;

    private (double[] Point, Segment[] Segments)? lastShot;
    private (double[] Point, Passage Passage)? lastPassage;

    private ShootingFamily(VectorField field, double tolerance, double[] phases, double[] winding, double[] near)
        : base(field, tolerance)
    {
        (this.phases, this.winding) = (phases, winding);
        var states = near.Take(Count * Size).Select((value, i) => (field.Turns[i % Size] > 0 ? 1 : WeightOf(value)) / Count);
        Weights = [.. states, PeriodWeight, .. Enumerable.Repeat(1.0, field.Freedom)];
    }

    public override double[] Weights { get; }

    /// <summary>The error of the steps, which a weakly attracting cycle magnifies, would keep it from less.</summary>
    public override double Converged => Math.Min(Tolerance, LoosestCorrection);

    private int Size => Field.Size;

    private int Count => phases.Length - 1;

    /// <summary>The form that suits the orbit from a scaled state; null if the flow cannot follow it.</summary>
    /// <param name="field">The equations.</param>
    /// <param name="tolerance">The relative error allowed.</param>
    /// <param name="point">The state, the logarithm of the period, and the free parameters.</param>
    public static (ShootingFamily Family, double[] Point)? Through(VectorField field, double tolerance, double[] point)
    {
        var (flow, record) = (FlowOf(field, point, tolerance, hasTransfer: false), new List<Leg>());
        if (!flow.From(point).Run(Math.Exp(point[field.Size]), record)) return null;
        double[] change = flow.State.Plus(-1, point[..field.Size]);
        var family = new ShootingFamily(field, tolerance, [0, 1], change.Plus(-1, field.Wrapped(change)), point);
        return family.Recut(point, new Passage(field, record, point[field.Size..])) is (ShootingFamily better, var moved, _)
            ? (better, moved)
            : null;
    }

    /// <summary>A form with equal segments for a small orbit, and the map that takes the orbit's vectors over to it.</summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="tolerance">The relative error allowed.</param>
    /// <param name="segments">How many are wanted.</param>
    public static (ShootingFamily Family, Func<double[], double[]> Carry) Around(Orbit orbit, double tolerance, double segments)
    {
        int count = (int)Math.Clamp(Math.Ceiling(segments), 1, MostSegmentsOf(orbit.Field));
        double[] phases = [.. Enumerable.Range(0, count + 1).Select(node => (double)node / count)];
        double[] Carry(double[] vector) =>
            [.. phases[..^1].SelectMany(phase => orbit.Mesh.Interpolate(vector, phase, orbit.Size)),
                .. vector[orbit.PeriodIndex..]];
        return (new ShootingFamily(orbit.Field, tolerance, phases, new double[orbit.Size], Carry(orbit.Point)), Carry);
    }

    public override SolutionFamily In(VectorField other) =>
        new ShootingFamily(other, Tolerance, phases, winding, new double[Count * Size]);

    /// <summary>A flow whose steps suit the error allowed on an orbit.</summary>
    public static Flow FlowOf(VectorField field, double[] point, double tolerance, bool hasTransfer) =>
        new(field, point, Math.Max(StepShare * tolerance, TightestStep), hasTransfer);

    public Passage PassageAt(double[] point)
    {
        if (lastPassage is var (known, passage) && known == point) return passage;
        var (flow, record) = (FlowAt(point, hasTransfer: false), new List<Leg>());
        for (int node = 0; node < Count; node++) flow.From(point.AsSpan(node * Size)).Run(Duration(point, node), record);
        if (record.Count == 0) record.Add(new Leg(Duration(point, 0), [.. Enumerable.Repeat(point[..Size], 5)], [], 0));
        lastPassage = (point, new Passage(Field, record, point[PeriodIndex..]));
        return lastPassage.Value.Passage;
    }

    public override Orbit OrbitAt(double[] point) => PassageAt(point).Orbit;

    public override bool Shrinks(double[] point, double[] direction)
    {
        var (amplitude, kept) = (OrbitAt(point).Amplitude, lastPassage);
        bool shrinks = OrbitAt(point.Plus(amplitude / 100, direction)).Amplitude < amplitude;
        lastPassage = kept;
        return shrinks;
    }

    public override Linearisation? Linearise(double[] point, double[][] normals) => Solve(point, normals, kick: null);

    public override double[]? Response(double[] point, double[] normal, double[] kick) =>
        Solve(point, [normal], kick)?.Correction;

    public override Complex[] Exponents(double[] point)
    {
        var rough = Exponents(Shoot(point, near: 2 * Converged));
        return rough.Any(value => Math.Abs(value.Real) < NearCircle) ? Exponents(Shoot(point, SamePoint)) : rough;
    }

    private Complex[] Exponents(Segment[]? segments) => segments is not null
        ? Floquet.Exponents([.. segments.Select(segment => segment.StartRates)], node => Across(segments[node]))
        : [.. Enumerable.Repeat(Complex.NaN, Size - 1)];

    public override (CycleFamily Family, double[] Point, Func<double[], double[]> Carry) Doubled(double[] point)
    {
        double[] Twice(double[] vector) => [.. vector[..PeriodIndex], .. vector];
        double[] doubled = Twice(point), halves = [.. phases[..^1].Select(x => x / 2), .. phases.Select(x => (1 + x) / 2)];
        for (int node = Count; node < 2 * Count; node++) Dense.AddScaled(doubled.AsSpan(node * Size, Size), 1, winding);
        doubled[PeriodIndex] += Math.Log(2);
        return (new ShootingFamily(Field, Tolerance, halves, winding.Times(2), doubled), doubled, Twice);
    }

    public override Refitted? Refit(double[] point)
    {
        var passage = PassageAt(point);
        var cuts = passage.Cuts();
        bool IsKept(int cut) => phases.Any(phase => Math.Abs(phase - passage.PhaseOf(cut)) < SameCut);
        bool suits = !passage.HasJumps && Math.Min(cuts.Count, MostSegmentsOf(Field)) == Count && cuts.Skip(1).All(IsKept)
            && passage.SpeedIn(0) < SlowEnough * passage.SpeedIn(cuts[0]);
        return suits ? null : Recut(point, passage);
    }

    private static int MostSegmentsOf(VectorField field) => Math.Min(MostSegments, MostUnknowns / field.Size);

    private Flow FlowAt(double[] point, bool hasTransfer) => FlowOf(Field, point, Tolerance, hasTransfer);

    private double Duration(double[] point, int node) => Math.Exp(point[PeriodIndex]) * (phases[node + 1] - phases[node]);

    /// <summary>
    /// The transfer, less what arrives along the flow. Near a saddle that part is vast, and the least gap between the segment's
    /// end and the next node would turn some of it across the flow.
    /// </summary>
    private double[] Across(Segment segment)
    {
        double[] transfer = Dense.Block(segment.Transfer, Field.Columns, 0, Size), flow = segment.EndRates;
        var (along, squared) = (new double[Size], Dense.Dot(flow, flow));
        for (int i = 0; i < Size; i++) Dense.AddScaled(along, flow[i] / squared, transfer.AsSpan(i * Size, Size));
        for (int i = 0; i < Size; i++) Dense.AddScaled(transfer.AsSpan(i * Size, Size), -flow[i], along);
        return transfer;
    }

    private Refitted? Recut(double[] point, Passage passage)
    {
        var cuts = passage.Cuts();
        int stride = (cuts.Count - 1) / MostSegmentsOf(Field) + 1;
        double[] places = [.. cuts.Where((_, i) => i % stride == 0).Select(passage.PhaseOf)];
        if (NodesAt(point, places) is not var (moved, flows)) return null;
        double[] wrapped = [.. moved], turns = Field.Wrapped(moved[..Size]).Plus(-1, moved[..Size]);
        for (int node = 0; node < places.Length; node++) Dense.AddScaled(wrapped.AsSpan(node * Size, Size), 1, turns);
        double[] shifted = [.. places.Select(place => place - places[0] + (place < places[0] ? 1 : 0)), 1];
        return new(new ShootingFamily(Field, Tolerance, shifted, winding, wrapped), wrapped, vector =>
        {
            double step = Difference / Length(vector);
            var change = (NodesAt(point.Plus(step, vector), places)?.Point ?? moved).Plus(-1, moved).Times(1 / step);
            return change.Plus(-Dense.Dot(flows.AsSpan(0, Size), change) / Dense.Dot(flows.AsSpan(0, Size), flows), flows);
        });
    }

    /// <summary>The point whose nodes lie at some phases, which may wrap round once, and the rates at those nodes.</summary>
    private (double[] Point, double[] Flows)? NodesAt(double[] point, double[] places)
    {
        var flow = FlowAt(point, hasTransfer: false);
        List<double> states = [], flows = [];
        foreach (double place in places)
        {
            int node = Array.FindLastIndex(phases, phase => phase <= place);
            if (!flow.From(point.AsSpan(node * Size)).Run(Math.Exp(point[PeriodIndex]) * (place - phases[node]))) return null;
            states.AddRange(flow.State.Plus(place < places[0] ? 1 : 0, winding));
            flows.AddRange(flow.Rates);
        }
        return ([.. states, .. point[PeriodIndex..]], [.. flows, .. new double[1 + Field.Freedom]]);
    }

    private Segment[]? Shoot(double[] point, double near)
    {
        if (lastShot is var (known, shot) && Dense.LargestSize(point.Plus(-1, known)) <= near) return shot;
        var (flow, segments) = (FlowAt(point, hasTransfer: true), new Segment[Count]);
        for (int node = 0; node < Count; node++)
        {
            double[] rates = flow.From(point.AsSpan(node * Size)).Rates;
            if (!flow.Run(Duration(point, node))) return null;
            segments[node] = new Segment(rates, flow.State, flow.Rates, flow.Transfer);
        }
        lastShot = (point, segments);
        return segments;
    }

    /// <summary>Each segment must end at the next node, and the first node may move only across the flow.</summary>
    private Linearisation? Solve(double[] point, double[][] normals, double[]? kick)
    {
        if (Shoot(point, near: 0) is not { } segments) return null;
        int states = Count * Size, width = point.Length;
        double[] residual = new double[states + 1], jacobian = new double[(states + 1) * width];
        for (int at = 0; at < states; at++)
        {
            var (node, i) = Math.DivRem(at, Size);
            Span<double> row = jacobian.AsSpan(at * width, width), transfer = segments[node].Transfer.AsSpan(i * Field.Columns);
            transfer[..Size].CopyTo(row[(node * Size)..]);
            transfer[Size..Field.Columns].CopyTo(row[(states + 1)..]);
            row[states] = segments[node].EndRates[i] * Duration(point, node);
            row[(at + Size) % states] -= 1;
            residual[at] = segments[node].End[i] - point[(at + Size) % states];
            if (node == Count - 1) residual[at] += (kick?[i] ?? 0) - winding[i];
        }
        segments[0].StartRates.CopyTo(jacobian, states * width);
        Field.Charge(SolveCost * Math.Pow(width, 3) / Count);
        return Linearisation.Of(residual, jacobian, normals);
    }

    private sealed record Segment(double[] StartRates, double[] End, double[] EndRates, double[] Transfer);
}
