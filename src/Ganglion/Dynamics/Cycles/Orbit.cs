namespace Ganglion.Dynamics;

/// <summary>A periodic orbit in scaled coordinates.</summary>
/// <param name="Field">Its equations.</param>
/// <param name="Mesh">The division of its period.</param>
/// <param name="Point">The profile on the mesh, the logarithm of the period, and the field's free parameters.</param>
internal sealed record Orbit(VectorField Field, Mesh Mesh, double[] Point)
{
    public const double Briefest = 1e-9; // An interval with a smaller share of the period stands for a jump.
    private const int Projections = 8; // Two orbits are unlikely to spread alike along so many directions.
    private const int Comparisons = 16; // Of an orbit with itself at another phase.
    private const int Halvings = 16; // An extreme is flat, so its value gets twice the digits of its phase.
    private const double SlopeSpan = 1e-3; // The share of a bracket over which the slope is taken.

    public int Size => Field.Size;

    /// <summary>Where the logarithm of the period stands in the point.</summary>
    public int PeriodIndex => Mesh.Nodes * Size;

    public double Period => Math.Exp(Point[PeriodIndex]);

    /// <summary>The root mean square distance from the mean state.</summary>
    public double Amplitude => Math.Sqrt(Covariance(Point));

    public double[] Node(int node) => Point[(node * Size)..((node + 1) * Size)];

    public double[] At(double phase) => Mesh.Interpolate(Point, phase, Size);

    public double[] RatesAt(double[] state) => Field.Evaluate([.. state, .. Point.AsSpan(^Field.Freedom)]).Rates;

    public double[] Mean()
    {
        var mean = new double[Size];
        for (int node = 0; node < Mesh.Nodes; node++)
        {
            Dense.AddScaled(mean, Mesh.Quadrature[node], Point.AsSpan(node * Size, Size));
        }
        return mean;
    }

    /// <summary>The mean product of another profile with this one's departure from its mean.</summary>
    public double Covariance(double[] other)
    {
        double[] point = Point, mean = Mean(), otherMean = other == point ? mean : (this with { Point = other }).Mean();
        double sum = 0;
        for (int node = 0, at = 0; node < Mesh.Nodes; node++)
        {
            double product = 0;
            for (int i = 0; i < mean.Length; i++, at++) product += (point[at] - mean[i]) * (other[at] - otherMean[i]);
            sum += Mesh.Quadrature[node] * product;
        }
        return sum;
    }

    /// <summary>The greatest value of a state, or with a sign of -1 the least.</summary>
    public double Extreme(int state, int sign)
    {
        int best = 0, last = Mesh.Nodes - 1;
        bool JumpsAfter(int node) => Mesh.Width((node + last) % last / Mesh.Degree) <= Briefest;
        for (int node = 1; node < last; node++)
        {
            bool isBetter = sign * Point[node * Size + state] > sign * Point[best * Size + state];
            if (isBetter && !(JumpsAfter(node - 1) && JumpsAfter(node))) best = node;
        }

        // A polynomial through a jump would overshoot, and so would one across the whole turn that an angle gains.
        bool hasTurned = best == 0 && Field.Turns[state] > 0;
        double low = JumpsAfter(best - 1) || hasTurned ? Mesh.PhaseOf(best)
            : best == 0 ? Mesh.PhaseOf(last - 1) - 1
            : Mesh.PhaseOf(best - 1);
        double high = Mesh.PhaseOf(JumpsAfter(best) ? best : best + 1);
        var bracket = new Bracket<double>(low, 1, high, -1);
        for (int i = 0; i < Halvings; i++, (low, high) = (bracket.Low.Point, bracket.High.Point))
        {
            double middle = (low + high) / 2, beside = (high - low) * SlopeSpan;
            double rise = sign * (At(middle + beside)[state] - At(middle - beside)[state]);
            bracket.Narrow(middle, rise, movesHigh: !(rise > 0));
        }

        // At a reset the extreme is a node itself.
        return sign * Math.Max(sign * At((low + high) / 2)[state], sign * Point[best * Size + state]);
    }

    /// <summary>The node at which the orbit moves most slowly.</summary>
    public double[] Slowest()
    {
        double Speed(int j) => EquilibriumSearch.Distance(Node(j * Mesh.Degree), Node((j + 1) * Mesh.Degree)) / Mesh.Width(j);
        int slowest = Enumerable.Range(0, Mesh.Intervals).Where(j => Mesh.Width(j) > Briefest).MinBy(Speed);
        return Node(slowest * Mesh.Degree + Mesh.Degree / 2);
    }

    /// <summary>How near the orbit comes to a state.</summary>
    public double DistanceTo(double[] state) =>
        Enumerable.Range(0, Mesh.Nodes).Min(node => Field.Distance(Node(node), state[..Size]));

    /// <summary>The differences between some of its states and those a share of the period later.</summary>
    public double[] Mismatch(double share) =>
    [
        .. Enumerable.Range(0, Comparisons).Select(i => (double)i / Comparisons * (1 - share))
            .SelectMany(phase => Field.Wrapped(At(phase + share).Plus(-1, At(phase)))),
    ];

    /// <summary>
    /// Numbers that depend on neither mesh nor phase: the parameters, the logarithm of the period, the mean state, and the spread
    /// along some oblique directions. The last tell apart rhythms that differ only in their lags.
    /// </summary>
    public double[] Signature()
    {
        double[][] states = [.. Enumerable.Range(0, Mesh.Nodes).Select(node => Field.Embedded(Point.AsSpan(node * Size)))];
        var mean = new double[states[0].Length];
        for (int node = 0; node < states.Length; node++) Dense.AddScaled(mean, Mesh.Quadrature[node], states[node]);
        var spreads = Enumerable.Range(1, Projections).Select(seed =>
        {
            double[] direction = [.. mean.Select((_, i) => Math.Cos(seed * (i + 1.0) * (i + seed + 1)))];
            double centre = Dense.Dot(direction, mean);
            return Math.Sqrt(
                states.Select((state, j) => Mesh.Quadrature[j] * Math.Pow(Dense.Dot(direction, state) - centre, 2)).Sum());
        });
        return [.. Field.Position(Point), Point[PeriodIndex], .. mean, .. spreads];
    }
}
