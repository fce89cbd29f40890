using System.Numerics;

namespace Ganglion.Bifurcations;

/// <summary>How trajectories behave near an equilibrium.</summary>
public enum EquilibriumKind
{
    /// <summary>All approach it, in the end without turning.</summary>
    StableNode,

    /// <summary>All spiral into it.</summary>
    StableFocus,

    /// <summary>All leave it, at first without turning.</summary>
    UnstableNode,

    /// <summary>All spiral away from it.</summary>
    UnstableFocus,

    /// <summary>It attracts in some directions and repels in others.</summary>
    Saddle,

    /// <summary>A saddle that trajectories spiral into or away from.</summary>
    SaddleFocus,

    /// <summary>An eigenvalue lies on the imaginary axis, as at a centre or a bifurcation.</summary>
    NonHyperbolic,
}

/// <summary>A state in which nothing changes.</summary>
/// <param name="State">The value of each state.</param>
/// <param name="Eigenvalues">Those of the Jacobian, by falling real part.</param>
public sealed record Equilibrium(ImmutableArray<double> State, ImmutableArray<Complex> Eigenvalues)
{
    internal const double NeutralShare = 1e-12; // A real part below this share of the largest eigenvalue is rounding error.
    private const double SplitShare = 1e-7; // Rounding can split a double real eigenvalue, as like cells have, into a pair.

    /// <summary>Its type, which the eigenvalues nearest the imaginary axis decide.</summary>
    public EquilibriumKind Kind
    {
        get
        {
            int unstable = Eigenvalues.Count(value => value.Real > 0);
            double neutral = NeutralShare * Eigenvalues.Max(value => value.Magnitude);
            if (!Eigenvalues.All(value => Math.Abs(value.Real) > neutral)) return EquilibriumKind.NonHyperbolic;
            if (unstable == 0) return Turns(0) ? EquilibriumKind.StableFocus : EquilibriumKind.StableNode;
            if (unstable == Eigenvalues.Length)
            {
                return Turns(unstable - 1) ? EquilibriumKind.UnstableFocus : EquilibriumKind.UnstableNode;
            }
            return Turns(unstable - 1) || Turns(unstable) ? EquilibriumKind.SaddleFocus : EquilibriumKind.Saddle;
        }
    }

    /// <summary>Whether it attracts all trajectories near it.</summary>
    public bool IsStable => Kind is EquilibriumKind.StableNode or EquilibriumKind.StableFocus;

    /// <summary>The equilibrium with a given Jacobian, stored by rows.</summary>
    internal static Equilibrium Of(ReadOnlySpan<double> state, double[] jacobian) =>
        new([.. state], [.. Dense.Eigenvalues(jacobian, state.Length)]);

    private bool Turns(int index) => Math.Abs(Eigenvalues[index].Imaginary) > SplitShare * Math.Abs(Eigenvalues[index].Real);
}
