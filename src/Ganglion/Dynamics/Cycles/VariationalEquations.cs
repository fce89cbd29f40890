using System.Runtime.CompilerServices;

namespace Ganglion.Dynamics;

/// <summary>How small displacements from a periodic orbit are carried along it.</summary>
internal sealed class VariationalEquations(Orbit orbit)
{
    private const double LongestPiece = 1.5; // In time constants of growth or rotation.
    private const double Decayed = -3; // A mode that decays by more time constants than this needs no resolving.
    private const int Degree = Mesh.Degree;
    private const int MostPieces = 64;

    private readonly int size = orbit.Size;
    private readonly double[] state = new double[orbit.Size], rates = new double[orbit.Size];
    private readonly double[] jacobian = new double[orbit.Size * orbit.Field.Columns];
    private readonly double[] matrix = new double[Degree * (Degree + 1) * orbit.Size * orbit.Size];

    /// <summary>The logarithm of the factor by which volumes grow in a period.</summary>
    public double Divergence()
    {
        double sum = 0;
        for (int j = 0; j < orbit.Mesh.Intervals; j++)
        {
            for (int place = 0; place < Degree; place++)
            {
                Linearise(j, Collocation.Gauss.Places[place]);
                double weight = orbit.Mesh.Width(j) * Collocation.Gauss.Weights[place];
                for (int i = 0; i < size; i++) sum += weight * jacobian[i * orbit.Field.Columns + i];
            }
        }
        return sum * orbit.Period;
    }

    /// <summary>The matrix that carries a displacement between two places, from 0 to 1, of an interval.</summary>
    public double[] Across(int interval, double from = 0, double to = 1)
    {
        int pieces = Pieces(interval, from, to);
        double piece = (to - from) / pieces;
        var product = Step(interval, from, piece);
        for (int k = 1; k < pieces; k++) product = Dense.Product(Step(interval, from + k * piece, piece), product, size);
        return product;
    }

    /// <summary>Decay needs no resolving, but growth and rotation do: one long step would damp them too.</summary>
    private int Pieces(int interval, double from, double to)
    {
        Linearise(interval, (from + to) / 2);
        double duration = orbit.Period * orbit.Mesh.Width(interval) * (to - from);
        var square = Dense.Block(jacobian, orbit.Field.Columns, 0, size);
        if (FitsOnePiece(square, duration)) return 1;
        double pace = Dense.Eigenvalues(square, size)
            .Max(value => value.Real * duration > Decayed ? value.Magnitude * duration : 0);
        return (int)Math.Clamp(Math.Ceiling(pace / LongestPiece), 1, MostPieces);
    }

    /// <summary>A quick bound on the eigenvalues, by Gershgorin's discs.</summary>
    private bool FitsOnePiece(double[] square, double duration)
    {
        for (int i = 0; i < size; i++)
        {
            double radius = 0, centre = square[i * size + i];
            for (int k = 0; k < size; k++) radius += k == i ? 0 : Math.Abs(square[i * size + k]);
            double growth = (centre + radius) * duration;
            if (growth > LongestPiece || (radius * duration > LongestPiece && growth > Decayed)) return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Step(int interval, double from, double share)
    {
        int rows = Degree * size, columns = rows + size;
        double duration = orbit.Period * orbit.Mesh.Width(interval) * share;
        for (int place = 0; place < Degree; place++)
        {
            Linearise(interval, from + share * Collocation.Radau.Places[place]);
            Collocation.Radau.WriteRows(place, duration, jacobian, size, matrix.AsSpan(place * size * columns, size * columns));
        }
        double sign = Dense.Solve(matrix, rows, columns) ? -1 : double.NaN;
        var transfer = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            Dense.AddScaled(transfer.AsSpan(i * size, size), sign, matrix.AsSpan((rows - size + i) * columns + rows, size));
        }
        return transfer;
    }

    private void Linearise(int interval, double place)
    {
        Mesh.Combine(orbit.Point, interval, Mesh.Basis(place), state);
        orbit.Field.Evaluate(state, orbit.Point, rates, jacobian);
    }
}
