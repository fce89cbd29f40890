namespace Ganglion.Dynamics;

/// <summary>A step or a jump of a trajectory.</summary>
/// <param name="Duration">Zero for a jump.</param>
/// <param name="Nodes">The scaled states at five equally spaced instants, from its start to its end.</param>
/// <param name="Modes">The modes at its start.</param>
/// <param name="Growth">The logarithm of the factor by which a typical displacement grows in it.</param>
/// <param name="Guard">For a jump, the guard that is crossed.</param>
internal sealed record Leg(double Duration, double[][] Nodes, double[] Modes, double Growth, int? Guard = null);

/// <summary>
/// A trajectory together with its derivatives by its start and by the free parameters. It stops at every corner, switch and
/// reset, and there allows for the earlier or later arrival of a displaced trajectory: the saltation matrix. The solvers'
/// lanes could give these derivatives only as differences, which lose the digits that a multiplier near 1 needs.
/// </summary>
internal sealed class Flow
{
    private const double Safety = 0.8, MostShrinking = 0.2, MostGrowth = 4, CoarseWeight = 0.01; // Of step control.
    private const double DisplacementSlack = 1e3; // Derivatives may be this much less exact than the trajectory.
    private const double FirstShare = 1e-3, ShortestShare = 1e-15; // Steps, as shares of the duration.
    private const double Continuous = 1e-9; // Rates that change by a smaller share at a guard have only a corner there.
    private const double NoTime = 1e-9; // Of a step. A guard that is crossed back so soon holds the trajectory: it slides.
    private const double StepsPerTurn = 16; // An angle that grows evenly has no error, but its sine must still be resolved.
    private const long MostEntries = 20_000_000; // Steps times entries of the Jacobian: a second or more.
    private const double StepCost = 1.5, DisplacementCost = 0.02; // For each entry, in the units of VectorField.Work.

    private readonly VectorField field;
    private readonly PiecewiseField pieces;
    private readonly double tolerance;
    private readonly int size, firstMode, columns;
    private readonly bool hasAngles;
    private readonly double[] inputs;
    private readonly SmoothStep step;

    /// <summary>A typical one, whose error and growth are watched, and then the columns of the transfer.</summary>
    private readonly Displacements displacements;

    /// <param name="field">The equations.</param>
    /// <param name="point">Ends with the free parameters.</param>
    /// <param name="tolerance">The error allowed in a step, in usual sizes.</param>
    /// <param name="hasTransfer">Whether <see cref="Transfer"/> is wanted.</param>
    public Flow(VectorField field, double[] point, double tolerance, bool hasTransfer)
    {
        (this.field, this.tolerance, pieces, size) = (field, tolerance, field.Pieces, field.Size);
        (firstMode, columns) = (size + field.Ranges.Length, hasTransfer ? field.Columns : 0);
        inputs = [.. new double[size], .. field.Parameters(point), .. new double[pieces.GuardCount]];
        (step, hasAngles) = (new SmoothStep(pieces, inputs), field.Turns.Any(turn => turn > 0));
        displacements = new(pieces.Rates, firstMode, 1 + columns);
        for (int i = 0; i < size; i++) displacements[i, 0] = Math.Cos(i * i + 1) * field.Scales[i];
    }

    /// <summary>The scaled state.</summary>
    public double[] State => this.field.Scaled(inputs[..size]);

    /// <summary>The scaled rates.</summary>
    public double[] Rates => this.field.Scaled(pieces.Rates.Evaluate(inputs)[..size]);

    /// <summary>The derivatives of the state by the start and then by the free parameters, all scaled, by rows.</summary>
    public double[] Transfer
    {
        get
        {
            var transfer = new double[size * columns];
            for (int i = 0; i < transfer.Length; i++)
            {
                transfer[i] = displacements[i / columns, 1 + i % columns] / this.field.Scales[i / columns];
            }
            return transfer;
        }
    }

    /// <summary>Puts the trajectory at a scaled state, in the modes that are given or else in those of that state.</summary>
    public Flow From(ReadOnlySpan<double> state, double[]? modes = null)
    {
        for (int i = 0; i < size; i++) inputs[i] = state[i] * field.Scales[i];
        for (int column = 0; column < columns; column++)
        {
            int own = field.InputOf(column);
            double unit = own < size ? field.Scales[own] : field.Ranges[own - size].SlopeAt(inputs[own]);
            for (int row = 0; row < firstMode; row++) displacements[row, 1 + column] = row == own ? unit : 0;
        }
        modes?.CopyTo(inputs, firstMode);

        // A guard may read the modes of those before it.
        for (int pass = 0; modes is null && pass < pieces.GuardCount; pass++)
        {
            double[] sides = [.. Guards().Select((value, guard) => pieces.SideOf(guard, value))];
            if (sides.AsSpan().SequenceEqual(inputs.AsSpan(firstMode))) break;
            sides.CopyTo(inputs, firstMode);
        }
        return this;
    }

    /// <summary>Goes on for a time, and adds what it passes to a record.</summary>
    /// <returns>False if the trajectory escapes, slides along a switch, or is too stiff to follow.</returns>
    public bool Run(double duration, List<Leg>? record = null)
    {
        int entries = pieces.Rates.Function.OutputCount + pieces.GuardCount, lastGuard = -1;
        double length = FirstShare * duration, left = duration;
        double[] origin = new double[size];
        for (long tried = 0; left > 0; tried++)
        {
            if (tried * entries > MostEntries || !(length > ShortestShare * duration)) return false;
            field.Charge(entries * (StepCost + DisplacementCost * columns));
            step.Take(Math.Min(length, left));
            double error = Math.Max(
                Error(step.Errors(field.Scales)),
                Error(displacements.Errors(step.Outputs, step.Length, field.Scales)) / DisplacementSlack);

            // The method is of order eight.
            if (hasAngles) error = Math.Max(error, Math.Pow(StepsPerTurn * Turned(), 8));
            double factor = Math.Clamp(Safety / Math.Sqrt(Math.Sqrt(Math.Sqrt(error))), MostShrinking, MostGrowth);
            length = step.Length * (double.IsNaN(factor) ? MostShrinking : factor);
            if (!(error <= 1)) continue;

            var crossing = step.FirstCrossing();
            if (crossing?.Guard == lastGuard && crossing.Value.Share < NoTime) return false;
            left -= Finish(crossing?.Share, record);
            lastGuard = crossing?.Guard ?? -1;
            if (crossing is not null) Cross(lastGuard, record);
            if (!(Dense.Distance(inputs, origin, field.Scales) < EquilibriumSearch.Far)) return false;
        }
        return double.IsFinite(duration);
    }

    /// <summary>The <see cref="Transfer"/> from one node of a recorded leg to the next.</summary>
    public double[] Across(Leg leg, int node)
    {
        From(leg.Nodes[leg.Guard is null ? node : 0], leg.Modes);
        if (leg.Guard is not { } guard)
        {
            step.Take(leg.Duration / Mesh.Degree);
            displacements.Advance(step.Outputs, step.Length);
            displacements.Normalise(field.Scales);
        }
        else if (node == 0)
        {
            Cross(guard, null);
        }
        return Transfer;
    }

    /// <summary>The scaled derivative of the rates by the last parameter, at the present state.</summary>
    public double[] Forcing()
    {
        double[] outputs = pieces.Rates.Evaluate(inputs), forcing = new double[size];
        for (int row = 0; row < size; row++)
        {
            int last = pieces.Rates.RowStarts[row + 1] - 1;
            if (last >= pieces.Rates.RowStarts[row] && pieces.Rates.Columns[last] == firstMode - 1)
            {
                forcing[row] = outputs[size + last];
            }
        }
        return field.Scaled(forcing);
    }

    private double Error((double Fine, double Coarse) errors) => errors.Fine == 0 ? 0
        : errors.Fine / tolerance / Math.Sqrt(1 + CoarseWeight * (errors.Coarse / errors.Fine) * (errors.Coarse / errors.Fine));

    /// <summary>The largest share of a turn that an angle makes in the step.</summary>
    private double Turned()
    {
        double most = 0;
        for (int i = 0; i < size; i++)
        {
            if (field.Turns[i] > 0) most = Math.Max(most, Math.Abs(step.End[i] - inputs[i]) / field.Turns[i]);
        }
        return most;
    }

    private double[] Guards()
    {
        var values = new double[pieces.GuardCount];
        pieces.Guards?.Evaluate(inputs, values);
        return values;
    }

    /// <summary>Moves to the end of the step, or to a share of it, and gives the time that took.</summary>
    private double Finish(double? share, List<Leg>? record)
    {
        if (share == 0) return 0;
        double[] end = share is null ? step.End : step.StateAt(share.Value);
        double[][] nodes = record is null ? [] : new double[Mesh.Degree + 1][];
        for (int node = 0; node < nodes.Length; node++)
        {
            nodes[node] = step.StateAt((share ?? 1) * node / Mesh.Degree);
            for (int i = 0; i < size; i++) nodes[node][i] /= field.Scales[i];
        }
        if (share is not null)
        {
            field.Charge(StepCost * (pieces.Rates.Function.OutputCount + pieces.GuardCount));
            step.Take(share.Value * step.Length);
        }
        displacements.Advance(step.Outputs, step.Length, wasTried: share is null);
        double growth = displacements.Normalise(field.Scales);
        record?.Add(new Leg(step.Length, nodes, inputs[firstMode..], Math.Log(growth)));
        end.CopyTo(inputs, 0);
        return step.Length;
    }

    /// <summary>Changes the mode of a guard that has been reached, and of those that jump with it.</summary>
    private void Cross(int guard, List<Leg>? record)
    {
        double[] start = [.. inputs], before = pieces.Rates.Evaluate(inputs), seen = Guards();
        List<(SparseFunction Reset, double[] Outputs)> resets = [];
        List<int> changed = [guard];
        for (int next = 0; next < changed.Count; next++)
        {
            int each = changed[next];
            double old = inputs[firstMode + each];
            inputs[firstMode + each] = next > 0 ? pieces.SideOf(each, seen[each]) : pieces.Beyond(each, seen[each], old);
            if (pieces.ResetOn(each, inputs[firstMode + each]) is { } reset && changed.IndexOf(each) == next)
            {
                resets.Add((reset, reset.Evaluate(inputs)));
                Array.Copy(resets[^1].Outputs, inputs, size);
            }
            double[] now = Guards();
            for (int other = 0; other < now.Length && changed.Count <= 2 * now.Length; other++)
            {
                if (now[other] != seen[other] && pieces.SideOf(other, now[other]) != inputs[firstMode + other])
                {
                    changed.Add(other);
                }
            }
            seen = now;
        }
        double[] after = pieces.Rates.Evaluate(inputs);
        double change = Dense.Distance(before, after, field.Scales);
        double speed = Dense.Distance(before, new double[size], field.Scales);
        if (resets.Count == 0 && change <= Continuous * speed) return;

        var gradients = pieces.GuardGradients;
        double[] slopes = gradients.Evaluate(start);
        double approach = 0;
        for (int k = gradients.RowStarts[guard]; k < gradients.RowStarts[guard + 1]; k++)
        {
            if (gradients.Columns[k] < size) approach += slopes[pieces.GuardCount + k] * before[gradients.Columns[k]];
        }
        var delays = displacements.Delays(gradients, slopes, guard, approach);
        displacements.Shift(before, delays, 1);
        foreach (var (reset, outputs) in resets) displacements.Map(reset, outputs);
        displacements.Shift(after, delays, -1);
        double growth = Math.Log(displacements.Normalise(field.Scales));
        record?.Add(new Leg(0, [field.Scaled(start[..size]), State, State, State, State], start[firstMode..], growth, guard));
    }
}
