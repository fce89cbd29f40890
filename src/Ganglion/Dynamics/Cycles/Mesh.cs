namespace Ganglion.Dynamics;

/// <summary>
/// A division of one period, from 0 to 1, into intervals that each carry a polynomial of degree four. A profile on it is the
/// values at equally spaced nodes, five to an interval and shared at the ends, with all the states of a node side by side.
/// </summary>
internal sealed class Mesh
{
    public const int Degree = 4;
    public const int FewestIntervals = 20;
    private const double ErrorConstant = 2.4e-5; // Times the fifth derivative and the fifth power of the width, Gauss's error.
    private const double Grading = 0.6; // How fast the widths may grow, for the distance covered.
    private const double LeastSwingShare = 0.1, LeastSwing = 1e-12; // A state that hardly moves must not dictate the mesh.

    private static readonly double[] Boole = [7 / 90.0, 32 / 90.0, 12 / 90.0, 32 / 90.0, 7 / 90.0];
    private readonly double[] edges;

    private Mesh(double[] edges, int repeats = 1)
    {
        (this.edges, Repeats) = (edges, repeats);
        Quadrature = new double[Nodes];
        for (int j = 0; j < Intervals; j++) Dense.AddScaled(Quadrature.AsSpan(j * Degree, Degree + 1), Width(j), Boole);
    }

    public int Intervals => edges.Length - 1;

    /// <summary>Into how many like parts it divides.</summary>
    public int Repeats { get; }

    public int Nodes => Degree * Intervals + 1;

    /// <summary>The weight of each node in an integral over the period.</summary>
    public double[] Quadrature { get; }

    public static Mesh Uniform(int intervals) => new([.. Enumerable.Range(0, intervals + 1).Select(j => (double)j / intervals)]);

    /// <summary>The mesh whose intervals are in proportion to some widths.</summary>
    public static Mesh OfWidths(double[] widths)
    {
        var edges = new double[widths.Length + 1];
        for (int j = 0; j < widths.Length; j++) edges[j + 1] = edges[j] + widths[j];
        return new([.. edges.Select(edge => edge / edges[^1])]);
    }

    /// <summary>The mesh that holds this one several times.</summary>
    public Mesh Repeated(int times) => new(
        [.. Enumerable.Range(0, times).SelectMany(round => edges[..^1].Select(edge => (round + edge) / times)), 1],
            times * Repeats);

    /// <summary>
    /// A mesh for one of several equal parts of the period, and the demand on it that would satisfy each of them.
    /// </summary>
    public (Mesh Part, double[] Demand) Folded(double[] demand, int parts)
    {
        var part = new Mesh([.. edges.Select(edge => Math.Round(edge * parts % 1, 13)).Append(1).Distinct().Order()]);
        double Density(double phase) => demand[IntervalAt(phase)] / Width(IntervalAt(phase));
        return (part, [.. Enumerable.Range(0, part.Intervals).Select(j => part.Width(j) / parts
            * Enumerable.Range(0, parts).Max(round => Density((round + part.edges[j] + part.Width(j) / 2) / parts)))]);
    }

    /// <summary>The mesh for a first share of the period. Its last interval is at least half as wide as it was.</summary>
    public Mesh First(double share) =>
        new([.. edges.Where((edge, j) => j == 0 || (j < Intervals && edge + Width(j) / 2 < share)).Select(edge => edge / share),
            1]);

    /// <summary>The weight of each node of an interval in the value at a place from 0 to 1 within it.</summary>
    public static double[] Basis(double place)
    {
        double a = Degree * place, b = a - 1, c = a - 2, d = a - 3, e = a - 4;
        return [b * c * d * e / 24, a * c * d * e / -6, a * b * d * e / 4, a * b * c * e / -6, a * b * c * d / 24];
    }

    /// <summary>Adds up the nodes of one interval with some weights.</summary>
    public static void Combine(ReadOnlySpan<double> profile, int interval, ReadOnlySpan<double> weights, Span<double> state)
    {
        var nodes = profile.Slice(interval * Degree * state.Length, (Degree + 1) * state.Length);
        for (int i = 0, size = state.Length; i < size; i++)
        {
            state[i] = weights[0] * nodes[i] + weights[1] * nodes[size + i] + weights[2] * nodes[2 * size + i]
                + weights[3] * nodes[3 * size + i] + weights[4] * nodes[4 * size + i];
        }
    }

    public double Width(int interval) => edges[interval + 1] - edges[interval];

    public double PhaseOf(int node) =>
        node == Nodes - 1 ? 1 : edges[node / Degree] + Width(node / Degree) * (node % Degree) / Degree;

    /// <summary>A profile's states at any phase.</summary>
    public double[] Interpolate(ReadOnlySpan<double> profile, double phase, int size)
    {
        if (phase is < 0 or > 1) phase -= Math.Floor(phase);
        int interval = IntervalAt(phase);
        var state = new double[size];
        Combine(profile, interval, Basis((phase - edges[interval]) / Width(interval)), state);
        return state;
    }

    /// <summary>The integral of a periodic profile of one value, from phase zero to any later phase.</summary>
    public double Integral(double[] profile, double phase)
    {
        double turns = Math.Floor(phase), sum = turns * Dense.Dot(Quadrature, profile);
        for (int j = 0; j < Intervals && edges[j] < phase - turns; j++)
        {
            double width = Math.Min(Width(j), phase - turns - edges[j]);
            if (width == Width(j)) sum += width * Dense.Dot(Boole, profile.AsSpan(j * Degree));
            for (int node = 0; node <= Degree && width < Width(j); node++)
            {
                sum += width * Boole[node] * Interpolate(profile, edges[j] + width * node / Degree, size: 1)[0];
            }
        }
        return sum;
    }

    /// <summary>A vector that begins with a profile on this mesh, with that profile moved to another.</summary>
    public double[] Carry(double[] vector, int size, Mesh other)
    {
        var nodes = Enumerable.Range(0, other.Nodes).SelectMany(node => Interpolate(vector, other.PhaseOf(node), size));
        return [.. nodes, .. vector.AsSpan(Nodes * size)];
    }

    /// <summary>For each interval, how many it should become for a profile to have a given relative error.</summary>
    public double[] Demand(double[] profile, int size, double tolerance)
    {
        double[] roughness = Roughness(profile, size);
        double reach = Math.Pow(tolerance / ErrorConstant, 1.0 / (Degree + 1));
        var widths = new double[Intervals];
        for (int j = 0; j < Intervals; j++)
        {
            widths[j] = Math.Min(1.0 / FewestIntervals, 2 * reach / (roughness[j] + roughness[(j + 1) % Intervals]));
        }
        for (int k = 0; k < 2 * Intervals; k++) Grade((k + 1) % Intervals, k % Intervals);
        for (int k = 2 * Intervals; k > 0; k--) Grade((k - 1) % Intervals, k % Intervals);
        return [.. widths.Select((width, j) => Width(j) / width)];

        void Grade(int j, int beside) =>
            widths[j] = Math.Min(widths[j], widths[beside] + Grading * (Width(j) + Width(beside)) / 2);
    }

    /// <summary>The mesh that shares a demand equally among a number of intervals.</summary>
    public Mesh Equidistributed(double[] demand, int intervals)
    {
        var placed = new double[intervals + 1];
        double share = demand.Sum() / intervals, before = 0;
        for (int k = 1, j = 0; k < intervals; k++)
        {
            while (before + demand[j] < k * share) before += demand[j++];
            placed[k] = edges[j] + Width(j) * (k * share - before) / demand[j];
        }
        placed[intervals] = 1;
        return new Mesh(placed);
    }

    private int IntervalAt(double phase)
    {
        int found = Array.BinarySearch(edges, phase);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, Intervals - 1);
    }

    /// <summary>At the start of each interval, the fifth root of the fifth derivative, from the jump in the fourth.</summary>
    private double[] Roughness(double[] profile, int size)
    {
        var (low, high) = Ranges(profile, size);
        double[] swings = high.Plus(-1, low), fourth = new double[Intervals * size], roughness = new double[Intervals];
        double least = LeastSwingShare * swings.Max() + LeastSwing;
        for (int j = 0; j < Intervals; j++)
        {
            double factor = Math.Pow(Degree / Width(j), Degree);
            Combine(profile, j, [factor, -4 * factor, 6 * factor, -4 * factor, factor], fourth.AsSpan(j * size, size));
        }
        for (int j = 0, before = Intervals - 1; j < Intervals; before = j++)
        {
            double jump = 0;
            for (int i = 0; i < size; i++)
            {
                jump = Math.Max(jump, Math.Abs(fourth[j * size + i] - fourth[before * size + i]) / Math.Max(swings[i], least));
            }
            roughness[j] = Math.Pow(2 * jump / (Width(j) + Width(before)), 1.0 / (Degree + 1));
        }
        return roughness;
    }

    /// <summary>The least and the greatest value of each state at the nodes.</summary>
    public (double[] Least, double[] Greatest) Ranges(double[] profile, int size)
    {
        double[] least = profile[..size], greatest = profile[..size];
        for (int at = 0, i = 0; at < Nodes * size; i = ++at % size)
        {
            (least[i], greatest[i]) = (Math.Min(least[i], profile[at]), Math.Max(greatest[i], profile[at]));
        }
        return (least, greatest);
    }
}
