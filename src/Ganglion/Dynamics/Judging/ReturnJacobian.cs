using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Ganglion.Dynamics;

/// <summary>
/// The Jacobian of a return map, in the few directions that it does not flatten. Arnoldi's method finds them: each push is
/// along what the last one has left, so a large circuit costs as many cycles as it has slow directions.
/// </summary>
/// <param name="size">The number of states.</param>
/// <param name="respond">Follows a push of unit length for one period, and gives what is left of it; null if that fails.</param>
internal sealed class ReturnJacobian(int size, Func<double[], Procedure<double[]?>> respond)
{
    private const int MostPushes = 48;

    /// <summary>
    /// A chain of pushes ends when no more than this share of its first can lie in a lasting direction not yet seen.
    /// </summary>
    private const double Unseen = 1e-3;

    private const double Independent = 1e-9;

    private readonly List<double[]> pushes = [], responses = [];

    /// <summary>The multipliers that have been seen.</summary>
    public Complex[] Multipliers { get; private set; } = [];

    public double Largest => Multipliers.Select(Complex.Abs).DefaultIfEmpty().Max();

    /// <summary>Whether it has more slow directions than are worth following one by one.</summary>
    public bool IsTooLarge => pushes.Count == MostPushes;

    /// <summary>Takes in a direction, and all that lasts of it.</summary>
    /// <param name="direction">The direction.</param>
    /// <param name="resolution">Multipliers cannot be told from 1 more closely than this.</param>
    /// <returns>False if a push could not be followed.</returns>
    public async Procedure<bool> Explore(double[] direction, double resolution)
    {
        double left = Length(Outside(direction)) / (Length(direction) + Dense.Tiny);
        int first = pushes.Count;
        while (Outside(direction) is var fresh && Length(fresh) > Independent * Length(direction))
        {
            if (IsTooLarge) return false;
            double[] push = fresh.Times(1 / Length(fresh));
            if (await respond(push) is not { } response || !double.IsFinite(Length(response))) return false;
            pushes.Add(push);
            responses.Add(direction = response);
            Multipliers = Dense.Eigenvalues(Projected(0), pushes.Count);

            // The chain's characteristic polynomial leaves this much of its first push, and is at least so large on the unit
            // circle.
            left *= Length(Outside(response));
            double least = Dense.Eigenvalues(Projected(first), pushes.Count - first)
                .Aggregate(1.0, (product, multiplier) => product * Math.Max(resolution, Math.Abs(1 - multiplier.Magnitude)));
            if (left * Math.Sqrt(size) < Unseen * least) break;
        }

        return double.IsFinite(Largest);
    }

    /// <summary>The part of a vector that lies in no direction explored.</summary>
    public double[] Outside(double[] vector)
    {
        double[] rest = [.. vector];
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (double[] push in pushes) Dense.AddScaled(rest, -Dense.Dot(rest, push), push);
        }

        return rest;
    }

    /// <summary>What is left of a push after one period, as far as the explored directions show.</summary>
    public double[] Apply(double[] vector)
    {
        var result = new double[size];
        for (int k = 0; k < pushes.Count; k++) Dense.AddScaled(result, Dense.Dot(vector, pushes[k]), responses[k]);
        return result;
    }

    /// <summary>Newton's correction for a state that misses itself by a residual. Neutral directions get none.</summary>
    public double[] Correction(double[] residual, double resolution)
    {
        int n = pushes.Count;
        if (n == 0) return residual;
        double[] projected = Projected(0);
        var shares = Dense.LeastSquares(
            CreateMatrix.Dense(n, n, (i, k) => (i == k ? 1 : 0) - projected[i * n + k]),
            CreateMatrix.Dense(n, 1, (i, _) => Dense.Dot(pushes[i], residual)), resolution);
        var inside = new double[size];
        for (int k = 0; k < n; k++) Dense.AddScaled(inside, shares[k, 0], pushes[k]);
        return inside.Plus(1, Outside(residual.Plus(1, Apply(inside))));
    }

    /// <summary>The direction that grows fastest, by repeated squaring.</summary>
    public double[] Leading()
    {
        const int Squarings = 20;
        int n = pushes.Count;
        double[] power = Projected(0), direction = new double[size];
        for (int round = 0; round < Squarings; round++)
        {
            power = Dense.Product(power, power, n);
            power = power.Times(1 / Dense.LargestSize(power));
        }

        for (int k = 0; k < n; k++) Dense.AddScaled(direction, power.AsSpan(k * n, n).ToArray().Sum(), pushes[k]);
        return direction.Times(1 / (Dense.LargestSize(direction) + Dense.Tiny));
    }

    private static double Length(double[] vector) => Math.Sqrt(Dense.Dot(vector, vector));

    private double[] Projected(int first)
    {
        int n = pushes.Count - first;
        var matrix = new double[n * n];
        for (int i = 0; i < matrix.Length; i++) matrix[i] = Dense.Dot(pushes[first + i / n], responses[first + i % n]);
        return matrix;
    }
}
