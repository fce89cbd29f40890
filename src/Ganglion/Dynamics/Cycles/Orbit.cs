namespace Ganglion.Dynamics;

/// <summary>A periodic orbit in scaled coordinates.</summary>
/// <param name="Field">Its equations.</param>
/// <param name="Mesh">The division of its period.</param>
/// <param name="Point">The profile on the mesh, the logarithm of the period, and the field's free parameters.</param>
internal sealed record Orbit(VectorField Field, Mesh Mesh, double[] Point)
{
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
        double[] mean = Mean(), otherMean = (this with { Point = other }).Mean();
        double sum = 0;
        for (int at = 0; at < PeriodIndex; at++)
        {
            sum += Mesh.Quadrature[at / Size] * (Point[at] - mean[at % Size]) * (other[at] - otherMean[at % Size]);
        }
        return sum;
    }

    /// <summary>The greatest value of a state, or with a sign of -1 the least.</summary>
    public double Extreme(int state, int sign)
    {
        int best = 0, last = Mesh.Nodes - 1;
        for (int node = 1; node < last; node++)
        {
            if (sign * Point[node * Size + state] > sign * Point[best * Size + state]) best = node;
        }
        double low = best == 0 ? Mesh.PhaseOf(last - 1) - 1 : Mesh.PhaseOf(best - 1), high = Mesh.PhaseOf(best + 1);
        var bracket = new Bracket<double>(low, 1, high, -1);
        for (int i = 0; i < Halvings; i++, (low, high) = (bracket.Low.Point, bracket.High.Point))
        {
            double middle = (low + high) / 2, beside = (high - low) * SlopeSpan;
            double rise = sign * (At(middle + beside)[state] - At(middle - beside)[state]);
            bracket.Narrow(middle, rise, movesHigh: !(rise > 0));
        }
        return At((low + high) / 2)[state];
    }

    /// <summary>The node at which the orbit moves most slowly.</summary>
    public double[] Slowest()
    {
        double Speed(int j) => EquilibriumSearch.Distance(Node(j * Mesh.Degree), Node((j + 1) * Mesh.Degree)) / Mesh.Width(j);
        return Node(Enumerable.Range(0, Mesh.Intervals).MinBy(Speed) * Mesh.Degree + Mesh.Degree / 2);
    }

    /// <summary>How near the orbit comes to a state.</summary>
    public double DistanceTo(double[] state) =>
        Enumerable.Range(0, Mesh.Nodes).Min(node => EquilibriumSearch.Distance(Node(node), state));
}
