using System.Numerics;
using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>
/// The directions in which branches leave a point where symmetry makes several exponents cross at once. By the equivariant
/// branching lemma and the equivariant Hopf theorem, there is a branch along each mode that some symmetries single out: they
/// leave it, and no other, unchanged but for a shift of phase.
/// </summary>
internal static class SymmetricModes
{
    private const int MostModes = 24, MostPaired = 24; // Larger groups mostly give images of the same few modes.
    private const int Rounds = 24; // Projections in turn close geometrically on what two symmetries both allow.
    private const double Parallel = 1e-3, Vanished = 1e-3; // The modes come from a point that is located only so well.
    private const double Fixed = 1e-5; // How nearly a symmetry must leave the solution in place.

    /// <param name="field">The equations, with their symmetries.</param>
    /// <param name="solution">The states of the solution, at any number of nodes.</param>
    /// <param name="one">A mode of the crossing exponents, at the same nodes.</param>
    /// <param name="other">Another, chosen independently.</param>
    /// <param name="isReal">Whether the exponents are real, so that a symmetry can only keep a mode or reverse it.</param>
    public static List<Complex[]> Of(VectorField field, double[] solution, Complex[] one, Complex[] other, bool isReal)
    {
        int size = field.Size;
        var actions = field.Symmetries
            .Where(image =>
                solution.Select((value, i) => Math.Abs(value - solution[i - i % size + image[i % size]])).Max() < Fixed)
            .SelectMany(image => Enumerable.Range(0, OrderOf(image))
                .Where(turn => !isReal || 2 * turn % OrderOf(image) == 0).Select(turn => (Image: image, Turn: turn)))
            .ToList();
        List<Complex[]> modes = [];
        var wide = actions.FindAll(action => !Settles(Project(one, action), Project(other, action))).Take(MostPaired).ToList();
        foreach (var (first, second) in wide.SelectMany((first, i) => wide.Skip(i + 1).Select(second => (first, second))))
        {
            Complex[] Both(Complex[] mode) =>
                Enumerable.Range(0, Rounds).Aggregate(mode, (each, _) => Project(Project(each, first), second));
            Settles(Both(one), Both(other));
        }
        return modes;

        // Whether at most one mode is left, which is then recorded.
        bool Settles(Complex[] a, Complex[] b)
        {
            if (Norm(a) < Vanished * Norm(one)) return true;
            if (!AreParallel(a, b)) return false;
            if (modes.Count < MostModes && !modes.Exists(known => AreParallel(known, a)))
            {
                modes.Add([.. a.Select(x => x / Norm(a))]);
            }
            return true;
        }
    }

    private static double Norm(Complex[] mode) => Math.Sqrt(mode.Sum(x => x.Real * x.Real + x.Imaginary * x.Imaginary));

    private static bool AreParallel(Complex[] a, Complex[] b) =>
        a.Zip(b, (x, y) => x * Complex.Conjugate(y)).Aggregate(Complex.Add)
            .Magnitude > (1 - Parallel * Parallel) * Norm(a) * Norm(b);

    private static int OrderOf(int[] image)
    {
        int order = 1;
        for (int[] power = image; power.Where((to, from) => to != from).Any(); order++) power = [.. power.Select(i => image[i])];
        return order;
    }

    /// <summary>The part of a mode that a symmetry shifts by a whole number of parts of a period.</summary>
    private static Complex[] Project(Complex[] mode, (int[] Image, int Turn) action)
    {
        int order = OrderOf(action.Image), size = action.Image.Length;
        var sum = new Complex[mode.Length];
        for (int power = 0; power < order; power++)
        {
            var (factor, last) = (Complex.FromPolarCoordinates(1.0 / order, Math.Tau * power * action.Turn / order), mode);
            for (int i = 0; i < sum.Length; i++) sum[i] += factor * mode[i];
            mode = [.. last.Select((_, i) => last[i - i % size + action.Image[i % size]])];
        }
        return sum;
    }
}
