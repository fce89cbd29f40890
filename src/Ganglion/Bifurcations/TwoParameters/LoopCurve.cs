namespace Ganglion.Bifurcations;

/// <summary>
/// The cycles of one very long period, in two parameters. Such a cycle spends nearly all its time at a saddle, or at the ghost of
/// a saddle-node, so the curve follows a homoclinic orbit or a SNIC, and passes from one to the other.
/// </summary>
internal sealed class LoopCurve(SolutionFamily cycles) : FamilyCurve(cycles)
{
    public override Linearisation? Linearise(double[] point, double[][] normals) =>
        Family.Linearise(point, [normals[0], Dense.Unit(point.Length, point.Length - 3)]) is (var correction, [var tangent, _])
            ? new Linearisation(correction, [tangent])
            : null;

    public override CurvePoint Adapt(CurvePoint point) => Family.Refit(point.Values) is var (family, moved, carry)
        ? CurveFollower.Correct(new LoopCurve(family), moved, carry(point.Tangent)) ?? point
        : point;
}
