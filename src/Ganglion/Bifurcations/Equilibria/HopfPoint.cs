using System.Numerics;
using Ganglion.Dynamics;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<System.Numerics.Complex>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Ganglion.Bifurcations;

/// <summary>An equilibrium with a pair of imaginary eigenvalues: its normal form, and the small cycles around it.</summary>
internal sealed class HopfPoint
{
    private const double Spacing = 2e-4; // Fourth-order differences of the exact Jacobian then give about eight digits.
    private const double Cancelled = 1e-7; // The accuracy of the Lyapunov coefficient's terms, which follows from that.
    private const double BesideValue = 1e-9, BesideNorm = 1e-14; // Shifts of an eigenvalue that just outweigh rounding error.

    private readonly VectorField field;
    private readonly double[] point;
    private readonly Matrix jacobian;
    private readonly Vector mode;

    /// <param name="field">The equations.</param>
    /// <param name="point">The states and the free parameters.</param>
    /// <param name="frequency">The imaginary part of the eigenvalues.</param>
    public HopfPoint(VectorField field, double[] point, double frequency) : this(field, point, frequency, null) { }

    private HopfPoint(VectorField field, double[] point, double frequency, Vector? chosen)
    {
        (this.field, this.point, Frequency) = (field, point, Math.Abs(frequency));
        jacobian = JacobianAt(point);
        mode = chosen ?? Eigenvector(jacobian, new Complex(0, Frequency));
    }

    public double Frequency { get; }

    public double Period => 2 * Math.PI / Frequency;

    /// <summary>The eigenvector, where the frequency is zero.</summary>
    public double[] RealMode => [.. mode.Select(entry => (entry / mode[mode.AbsoluteMaximumIndex()]).Real)];

    /// <summary>Where the eigenvalue is multiple, the same point with each mode along which a branch leaves it.</summary>
    public List<HopfPoint> Modes(bool isReal)
    {
        var other = Eigenvector(jacobian, new Complex(0, Frequency), seed: 2);
        var singled = SymmetricModes.Of(field, point[..field.Size], [.. mode], [.. other], isReal);
        return [.. (singled.Count == 0 ? [mode, other] : singled.Select(Vector.Build.DenseOfArray))
            .Select(each => new HopfPoint(field, point, Frequency, each))];
    }

    /// <summary>
    /// The first Lyapunov coefficient, by the projection formula in Kuznetsov's Elements of Applied Bifurcation Theory.
    /// It is zero where its terms cancel to within their accuracy.
    /// </summary>
    public double LyapunovCoefficient(double cancelled = Cancelled)
    {
        var adjoint = Eigenvector(jacobian.Transpose(), new Complex(0, Frequency));
        adjoint /= adjoint.DotProduct(mode);
        var (realSlope, realCurvature) = Derivatives([.. mode.Select(entry => entry.Real)]);
        var (imaginarySlope, imaginaryCurvature) = Derivatives([.. mode.Select(entry => entry.Imaginary)]);
        var slope = realSlope + Complex.ImaginaryOne * imaginarySlope;
        var resonance = Matrix.Build.DenseIdentity(field.Size) * new Complex(0, 2 * Frequency) - jacobian;
        Complex[] terms =
        [
            adjoint.DotProduct((realCurvature + imaginaryCurvature) * mode),
            -2 * adjoint.DotProduct(slope * jacobian.Solve(slope * mode.Conjugate())),
            adjoint.DotProduct(slope.Conjugate() * resonance.Solve(slope * mode)),
        ];
        double sum = terms.Sum(term => term.Real);
        double squaredLength = mode.Select((entry, i) => Math.Pow(entry.Magnitude * field.Scales[i], 2)).Sum();
        return Math.Abs(sum) > cancelled * (terms.Sum(term => term.Magnitude) + Frequency)
            ? sum / (2 * Frequency * squaredLength)
            : 0;
    }

    /// <summary>The small ellipse that approximates a cycle, and the direction in which it grows.</summary>
    public (Orbit Orbit, double[] Growth) Ellipse(double radius)
    {
        var mesh = Mesh.Uniform(Mesh.FewestIntervals);
        double[] centre = point[..field.Size], parameters = point[field.Size..];
        var turns = Enumerable.Range(0, mesh.Nodes)
            .Select(node => Complex.FromPolarCoordinates(1, 2 * Math.PI * mesh.PhaseOf(node))).ToList();
        double[] growth =
            [.. turns.SelectMany(turn => mode.Select(entry => (entry * turn).Real)), 0, .. new double[parameters.Length]];
        double[] still = [.. turns.SelectMany(_ => centre), Math.Log(Period), .. parameters];
        return (new Orbit(field, mesh, still.Plus(radius, growth)), growth);
    }

    /// <summary>Inverse iteration, from just beside the eigenvalue so that the matrix is not exactly singular.</summary>
    private static Vector Eigenvector(Matrix matrix, Complex eigenvalue, int seed = 1)
    {
        double beside = BesideValue * eigenvalue.Magnitude + BesideNorm * matrix.InfinityNorm() + Dense.Tiny;
        var factors = (matrix - Matrix.Build.DenseIdentity(matrix.RowCount) * (eigenvalue + beside)).LU();
        var vector =
            Vector.Build.Dense(matrix.RowCount, i => new Complex(Math.Cos(seed * i * i + 1), Math.Sin(2 * i * i + seed)));
        for (int i = 0; i < 3; i++) vector = factors.Solve(vector).Normalize(2);
        return vector;
    }

    /// <summary>The first and second derivatives of the Jacobian along a direction.</summary>
    private (Matrix Slope, Matrix Curvature) Derivatives(double[] direction)
    {
        Matrix Change(int steps) =>
            JacobianAt(point.Plus(steps * Spacing, [.. direction, .. new double[field.Freedom]])) - jacobian;
        Matrix ahead = Change(1), behind = Change(-1), farAhead = Change(2), farBehind = Change(-2);
        return ((8 * (ahead - behind) - (farAhead - farBehind)) / (12 * Spacing),
            (16 * (ahead + behind) - (farAhead + farBehind)) / (12 * Spacing * Spacing));
    }

    private Matrix JacobianAt(double[] place)
    {
        double[] entries = field.StateJacobian(place);
        return Matrix.Build.Dense(field.Size, field.Size, (i, j) => entries[i * field.Size + j]);
    }
}
