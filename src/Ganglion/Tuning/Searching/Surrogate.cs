using MathNet.Numerics.LinearAlgebra;

namespace Ganglion.Tuning;

/// <summary>
/// A polynomial model of the goals around one candidate, fitted to its neighbours. Its axes are those of the cloud of neighbours,
/// so a ridge 1e-10 wide is as well conditioned as an open plain.
/// </summary>
internal sealed class Surrogate
{
    private const double Solved = 1e-5; // Far below any tolerance of a target, in the units of distances.
    private const int MostIterations = 25;

    private readonly Scored centre;
    private readonly bool quadratic;
    private readonly Matrix<double> toCloud, fromCloud;
    private readonly List<(int Goal, Func<Vector<double>, double> Distance)> models = [];

    /// <param name="centre">The candidate through which the model passes exactly.</param>
    /// <param name="neighbours">Other candidates in which the same measures are defined.</param>
    /// <param name="goals">The goals.</param>
    /// <param name="quadratic">Whether the polynomial has terms of second order.</param>
    /// <param name="power">
    /// The power of each duration that is modelled, with 0 for its logarithm; null models the measures.
    /// </param>
    public Surrogate(Scored centre, IReadOnlyList<Scored> neighbours, Goal[] goals, bool quadratic, double? power)
    {
        (this.centre, this.quadratic) = (centre, quadratic);
        var offsets = Matrix<double>.Build.Dense(neighbours.Count, centre.Point.Length,
            (k, i) => neighbours[k].Point[i] - centre.Point[i]);
        var cloud = offsets.Svd();
        var widths = cloud.S.Map(size => Math.Max(size / Math.Sqrt(neighbours.Count), 1e-15));
        fromCloud = cloud.VT.Transpose() * Matrix<double>.Build.DenseOfDiagonalVector(widths);
        toCloud = Matrix<double>.Build.DenseOfDiagonalVector(1 / widths) * cloud.VT;

        var terms = neighbours.Select(neighbour => Terms(neighbour.Point)).ToArray();
        foreach (int g in Enumerable.Range(0, goals.Length).Where(g => centre.Distances[g] is not null && !goals[g].IsRegime))
        {
            if (power is { } p && centre.Durations[g] is { } parts
                && neighbours.All(neighbour => neighbour.Durations[g] is not null))
            {
                var fits = parts.Select((_, i) => FitDuration(terms, neighbours, point => point.Durations[g]![i], p)).ToArray();
                // The mean of a ratio is not quite the ratio of the means, and the centre must be exact.
                double bias = centre.Distances[g]!.Value - goals[g].Distance(goals[g].FromDurations(parts));
                models.Add((g, at => bias + goals[g].Distance(goals[g].FromDurations(Array.ConvertAll(fits, fit => fit(at))))));
            }
            else
            {
                models.Add((g, Fit(terms, neighbours, point => point.Distances[g]!.Value, _ => 1)));
            }
        }
    }

    public bool IsEmpty => models.Count == 0;

    public static int TermCount(int dimensions, bool quadratic) => quadratic ? dimensions * (dimensions + 3) / 2 : dimensions;

    /// <summary>A point moved along the axes of the cloud, by shares of its widths.</summary>
    public double[] Move(double[] point, Vector<double> step) =>
        [.. (fromCloud * step).Select((change, i) => Math.Clamp(point[i] + change, 0, 1))];

    /// <summary>How far a point is from the centre, in widths of the cloud.</summary>
    public double Separation(double[] point) => InCloud(point).L2Norm();

    /// <summary>The point nearest to a start at which the goals' distances are predicted to be the ones aimed at.</summary>
    public double[] Solve(double[] start, double[] aim, double[] weights)
    {
        var (point, residual) = (start, Residual(start));
        for (int iteration = 0; iteration < MostIterations && residual.L2Norm() > Solved; iteration++)
        {
            var columns = Enumerable.Range(0, point.Length).Select(axis => Slope(point, residual, axis));
            var jacobian = Matrix<double>.Build.DenseOfColumnVectors(columns);
            if (!double.IsFinite(jacobian.FrobeniusNorm())) break;
            var step = -Regularised(jacobian, residual, 1e-6);
            var (next, share) = (Move(point, step), 1.0);
            // A prediction beyond a fold is not a number, which compares as no better.
            while (!(Residual(next).L2Norm() < residual.L2Norm()) && share > 1e-6) next = Move(point, (share /= 3) * step);
            if (share <= 1e-6) break;
            (point, residual) = (next, Residual(next));
        }
        return point;

        Vector<double> Residual(double[] at)
        {
            var terms = Terms(at);
            return Vector<double>.Build.DenseOfEnumerable(
                models.Select(model => weights[model.Goal] * (model.Distance(terms) - aim[model.Goal])));
        }

        // Taken on whichever side is not across a bound or a fold.
        Vector<double> Slope(double[] at, Vector<double> here, int axis)
        {
            var slopes = new[] { 1e-5, -1e-5 }.Select(
                h => (Residual(Move(at, Vector<double>.Build.Dense(at.Length, i => i == axis ? h : 0))) - here) / h);
            return slopes.MaxBy(slope => slope.L2Norm() is var size && double.IsFinite(size) ? size : -1)!;
        }
    }

    /// <summary>The least-squares solution, with the directions that the matrix hardly sees held back.</summary>
    private static Vector<double> Regularised(Matrix<double> matrix, Vector<double> right, double damping) =>
        Dense.LeastSquares(matrix, right.ToColumnMatrix(), damping * matrix.FrobeniusNorm() + Dense.Tiny).Column(0);

    private Vector<double> InCloud(double[] point) =>
        toCloud * Vector<double>.Build.Dense(point.Length, i => point[i] - centre.Point[i]);

    private Vector<double> Terms(double[] point)
    {
        var z = InCloud(point);
        if (!quadratic) return z;
        var products = Enumerable.Range(0, z.Count).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => z[i] * z[j] / 4));
        return Vector<double>.Build.DenseOfEnumerable(z.Concat(products));
    }

    private Func<Vector<double>, double> FitDuration(
        Vector<double>[] terms, IReadOnlyList<Scored> points, Func<Scored, double> read, double power)
    {
        double unit = read(centre);
        if (power == 0)
        {
            var logarithm = Fit(terms, points, point => Math.Log(read(point) / unit), _ => 1);
            return at => unit * Math.Exp(logarithm(at));
        }
        // Errors are relative, so the points far from the fold, whose values are huge, must not outweigh those near it.
        var fit = Fit(terms, points, point => Math.Pow(read(point) / unit, power), value => 1 / (1 + value));
        return at => unit * Math.Pow(fit(at), 1 / power);
    }

    private Func<Vector<double>, double> Fit(
        Vector<double>[] terms, IReadOnlyList<Scored> points, Func<Scored, double> read, Func<double, double> weight)
    {
        double own = read(centre);
        double[] values = [.. points.Select(read)];
        var rows = Matrix<double>.Build.DenseOfRowVectors(terms.Select((row, k) => weight(values[k]) * row));
        var coefficients = Regularised(rows,
            Vector<double>.Build.Dense(values.Length, k => weight(values[k]) * (values[k] - own)), 1e-7);
        return at => own + coefficients * at;
    }
}
