using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>A branch as it is being followed.</summary>
internal sealed class BranchBuilder(BranchKind kind)
{
    public List<Solution> Solutions { get; } = [];

    public List<SpecialPoint> SpecialPoints { get; } = [];

    public BranchEnd Start { get; set; }

    public BranchEnd End { get; set; }

    /// <summary>The signatures of the solutions at which it has passed a mark.</summary>
    public List<double[]> Passed { get; } = [];

    /// <summary>How many period doublings lie between it and the branch that was found first.</summary>
    public int Doublings { get; set; }

    /// <summary>Whether it came back to a solution of its own.</summary>
    public bool IsLoop { get; set; }

    /// <summary>Turns it round, so that it can be extended from its first solution.</summary>
    public void Reverse()
    {
        Solutions.Reverse();
        SpecialPoints.Reverse();
        (Start, End) = (End, Start);
    }

    public Branch ToBranch() => new(kind, [.. Solutions], Start, End);
}

/// <summary>A bifurcation, with what is needed to start other branches from it.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Solution">The solution, as users see it.</param>
/// <param name="Point">The point of the branch.</param>
internal sealed record SpecialPoint(BifurcationKind Kind, Solution Solution, CurvePoint Point)
{
    public double[] Signature { get; } = SolutionFamily.Of(Point).Signature(Point.Values);

    /// <summary>The direction of the branch. At a branch point the point's own tangent is not defined.</summary>
    public double[] Direction { get; init; } = Point.Tangent;

    /// <summary>How many exponents cross there.</summary>
    public int Count { get; init; } = 1;

    /// <summary>For a homoclinic orbit or a SNIC, the last cycle of the branch that ends there.</summary>
    public CurvePoint? Cycle { get; init; }

    public VectorField Field => SolutionFamily.Of(Point).Field;
}

/// <summary>A point within a step that must go on the branch.</summary>
internal sealed record Waypoint(CurvePoint Point)
{
    public SpecialPoint? SpecialPoint { get; init; }

    /// <summary>How it is listed, if that is already known.</summary>
    public Solution? Solution { get; init; }

    /// <summary>Set if the branch stops there.</summary>
    public BranchEnd? End { get; init; }

    public bool IsMark { get; init; }
}
