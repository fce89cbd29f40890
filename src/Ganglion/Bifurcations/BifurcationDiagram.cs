using System.Numerics;

namespace Ganglion.Bifurcations;

/// <summary>A model's equilibria and cycles over a range of parameters, and where they change.</summary>
/// <param name="Ranges">The one or two parameters.</param>
/// <param name="StateNames">The states that each solution lists: those of the model that were not frozen.</param>
/// <param name="Branches">
/// Equilibria and cycles along the first parameter; then, with a second, the curves of bifurcations.
/// </param>
/// <param name="Points">The bifurcations on those branches, by rising parameter.</param>
/// <param name="Notes">What was left out or held fixed.</param>
public sealed record BifurcationDiagram(
    ImmutableArray<ContinuationRange> Ranges,
    ImmutableArray<string> StateNames,
    ImmutableArray<Branch> Branches,
    ImmutableArray<Bifurcation> Points,
    ImmutableArray<string> Notes)
{
    /// <summary>The points of one kind.</summary>
    public ImmutableArray<Bifurcation> this[BifurcationKind kind] => [.. Points.Where(point => point.Kind == kind)];

    /// <summary>A branch's solutions at one of the values in <see cref="ContinuationOptions.At"/>.</summary>
    public ImmutableArray<Solution> On(Branch branch, double parameter) =>
        [.. branch.Solutions.Where(solution =>
            Math.Abs(Ranges[0].ShareOf(solution.Parameter) - Ranges[0].ShareOf(parameter)) < 1e-10).Distinct()];
}

/// <summary>What a branch consists of.</summary>
public enum BranchKind
{
    /// <summary>Equilibria, in one parameter.</summary>
    Equilibria,

    /// <summary>Periodic orbits, in one parameter.</summary>
    Cycles,

    /// <summary>Folds of equilibria, in two parameters.</summary>
    Fold,

    /// <summary>Hopf points, in two parameters.</summary>
    Hopf,

    /// <summary>Folds of cycles, in two parameters.</summary>
    CycleFold,

    /// <summary>Period doublings, in two parameters.</summary>
    PeriodDoubling,

    /// <summary>Torus bifurcations, in two parameters.</summary>
    Torus,

    /// <summary>Homoclinic orbits, in two parameters. Each solution is the saddle.</summary>
    Homoclinic,

    /// <summary>Saddle-nodes on an invariant circle, in two parameters. Each solution is the saddle-node.</summary>
    Snic,
}

/// <summary>A curve of solutions.</summary>
/// <param name="Kind">What they are.</param>
/// <param name="Solutions">In order along the curve, its bifurcations included.</param>
/// <param name="Start">Why it goes no farther back than its first solution.</param>
/// <param name="End">Why it goes no farther than its last.</param>
public sealed record Branch(BranchKind Kind, ImmutableArray<Solution> Solutions, BranchEnd Start, BranchEnd End)
{
    /// <summary>Whether both ends are the branch's own or the range's, and not where the computation gave up.</summary>
    public bool IsComplete => Start < BranchEnd.StepLimit && End < BranchEnd.StepLimit;

    /// <summary>Cuts it where a property changes, such as stability. A segment has the property when both its ends do.</summary>
    internal IEnumerable<(bool Holds, ImmutableArray<Solution> Solutions)> Pieces(Func<Solution, bool> property)
    {
        bool Segment(int i) => property(Solutions[i]) && property(Solutions[i + 1]);
        for (int first = 0, last = 1; last < Solutions.Length; last++)
        {
            if (last + 1 < Solutions.Length && Segment(last) == Segment(first)) continue;
            yield return (Segment(first), Solutions[first..(last + 1)]);
            first = last;
        }
    }
}

/// <summary>Why a branch stops. From <see cref="StepLimit"/> on, the branch itself goes on.</summary>
public enum BranchEnd
{
    /// <summary>It leaves the range of a parameter.</summary>
    RangeEnd,

    /// <summary>It closes into a loop, or meets a branch that was followed before.</summary>
    Closed,

    /// <summary>A state grows without bound.</summary>
    Unbounded,

    /// <summary>It splits from another branch, at a branch point or a period doubling.</summary>
    BranchPoint,

    /// <summary>The cycle shrinks to an equilibrium.</summary>
    Hopf,

    /// <summary>The cycle meets a saddle, and its period diverges.</summary>
    Homoclinic,

    /// <summary>A fold of equilibria appears on the cycle, and its period diverges.</summary>
    Snic,

    /// <summary>The period grows without bound, but no equilibrium was found to explain it.</summary>
    LongPeriod,

    /// <summary>The frequency of a Hopf curve falls to zero.</summary>
    BogdanovTakens,

    /// <summary>A curve of cycle folds shrinks onto a Hopf curve.</summary>
    Bautin,

    /// <summary>The pair of multipliers of a torus curve meets at 1 or -1.</summary>
    Resonance,

    /// <summary>It has used the steps or the arithmetic allowed to one branch.</summary>
    StepLimit,

    /// <summary>The orbit has more detail than the finest mesh resolves.</summary>
    MeshLimit,

    /// <summary>Newton's method fails even on the shortest step, as at a jump in the equations.</summary>
    NoConvergence,
}

/// <summary>An equilibrium or a periodic orbit on a branch.</summary>
/// <param name="Parameters">The values of the one or two parameters.</param>
/// <param name="State">The equilibrium, or one point of the orbit.</param>
/// <param name="Spectrum">
/// The eigenvalues of an equilibrium, or the Floquet multipliers of an orbit, the most unstable first.
/// </param>
/// <param name="UnstableDirections">How many of those are unstable, leaving out any that a bifurcation makes neutral.</param>
public sealed record Solution(
    ImmutableArray<double> Parameters, ImmutableArray<double> State, ImmutableArray<Complex> Spectrum, int UnstableDirections)
{
    /// <summary>The value of the first parameter.</summary>
    public double Parameter => Parameters[0];

    /// <summary>Whether no direction is unstable.</summary>
    public bool IsStable => UnstableDirections == 0;

    /// <summary>Whether it is a periodic orbit, and not an equilibrium.</summary>
    public bool IsCycle { get; init; }

    /// <summary>The period of an orbit; at a Hopf point, that of the orbits which are born there.</summary>
    public double? Period { get; init; }

    /// <summary>The least value of each state.</summary>
    public ImmutableArray<double> Minima { get; init; } = State;

    /// <summary>The greatest value of each state.</summary>
    public ImmutableArray<double> Maxima { get; init; } = State;

    /// <summary>At a Hopf point, the first Lyapunov coefficient, for an eigenvector of length one in the model's units.</summary>
    public double? LyapunovCoefficient { get; init; }

    /// <summary>At a Hopf point, on which side the cycles lie.</summary>
    public Criticality? Criticality => LyapunovCoefficient switch
    {
        null => null,
        < 0 => Bifurcations.Criticality.Supercritical,
        > 0 => Bifurcations.Criticality.Subcritical,
        _ => Bifurcations.Criticality.Degenerate,
    };
}

/// <summary>The kind of a Hopf bifurcation.</summary>
public enum Criticality
{
    /// <summary>Small cycles surround the equilibrium that has lost stability.</summary>
    Supercritical,

    /// <summary>Small unstable cycles close in on the equilibrium before it loses stability.</summary>
    Subcritical,

    /// <summary>The cubic terms do not decide.</summary>
    Degenerate,
}

/// <summary>A point at which solutions appear or change their stability.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Solution">
/// The solution there. For a homoclinic orbit or a SNIC it is the equilibrium that the orbit meets.
/// </param>
/// <param name="Branch">The index of the branch on which it was found.</param>
public sealed record Bifurcation(BifurcationKind Kind, Solution Solution, int Branch)
{
    /// <summary>The value of the first parameter.</summary>
    public double Parameter => Solution.Parameter;
}

/// <summary>The bifurcations that are recognised. Those from <see cref="Cusp"/> on need two parameters.</summary>
public enum BifurcationKind
{
    /// <summary>Two equilibria meet and vanish: a saddle-node.</summary>
    Fold,

    /// <summary>Two branches of equilibria cross, as in a pitchfork or a transcritical bifurcation.</summary>
    BranchPoint,

    /// <summary>A pair of eigenvalues crosses the imaginary axis, and cycles are born.</summary>
    Hopf,

    /// <summary>Two cycles meet and vanish.</summary>
    CycleFold,

    /// <summary>Two branches of cycles cross, as when a symmetry breaks.</summary>
    CycleBranchPoint,

    /// <summary>A multiplier passes -1.</summary>
    PeriodDoubling,

    /// <summary>A pair of multipliers leaves the unit circle: a Neimark-Sacker bifurcation.</summary>
    Torus,

    /// <summary>A cycle ends on a saddle.</summary>
    Homoclinic,

    /// <summary>A cycle ends on a fold: a saddle-node on an invariant circle.</summary>
    Snic,

    /// <summary>Stability changes, but by a jump: at a corner of the equations, or faster than the arithmetic resolves.</summary>
    Unresolved,

    /// <summary>Two fold curves meet.</summary>
    Cusp,

    /// <summary>A Hopf curve ends on a fold curve.</summary>
    BogdanovTakens,

    /// <summary>A Hopf curve changes between subcritical and supercritical.</summary>
    Bautin,

    /// <summary>A Hopf curve touches a fold curve.</summary>
    ZeroHopf,

    /// <summary>Two Hopf curves cross.</summary>
    DoubleHopf,

    /// <summary>Two curves of cycle folds meet.</summary>
    CycleCusp,
}
