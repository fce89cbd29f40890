using Ganglion.Dynamics;

namespace Ganglion.Bifurcations;

/// <summary>Recognises why a period diverges, from the law by which it does and the equilibrium that the cycle nears.</summary>
internal static class InfinitePeriod
{
    private const double NearFold = 3e-4, NearHomoclinic = 1e-8; // Shares of the range to which the parameter must settle.
    private const double StuckSlack = 100; // How much less evidence will do where the branch can be followed no farther.
    private const double LawError = 0.1; // How far the distance to a fold may be from the square-root law's.
    private const double GhostShare = 0.05, GhostDistance = 0.005; // How near the fold's state the orbit must pass.
    private const double LeastSize = 10; // In distances from the saddle. A smaller orbit only circles an equilibrium.
    private const double NearSaddle = 1e-3, OnSaddle = 1e-6; // The same for a saddle, once the parameter has settled, and before.

    /// <summary>The SNIC or the homoclinic orbit that a branch of cycles has all but reached, if any.</summary>
    /// <param name="point">The last point of the branch.</param>
    /// <param name="ofEquilibria">The bifurcations of the equilibria.</param>
    /// <param name="isStuck">Whether the branch can be followed no farther, so that less evidence must do.</param>
    public static SpecialPoint? Limit(CurvePoint point, IEnumerable<SpecialPoint> ofEquilibria, bool isStuck)
    {
        var orbit = CycleFamily.OrbitOf(point);
        double lengthening = point.Tangent[^2], drift = point.Tangent[^1] / lengthening;
        double slack = isStuck ? StuckSlack : 1;
        if (lengthening <= 0 || Math.Abs(drift) > NearFold * slack) return null;

        // Past a fold the period goes as one over the square root of the distance, so what remains is half the drift.
        var fold = ofEquilibria.FirstOrDefault(rest => rest.Kind == BifurcationKind.Fold
            && (rest.Point.Values[^1] - point.Values[^1]) / drift is > 0.5 - LawError and < 0.5 + LawError
            && orbit.DistanceTo(rest.Point.Values) < GhostShare * orbit.Amplitude + GhostDistance);
        if (fold is not null) return fold with { Kind = BifurcationKind.Snic };

        // The parameter is never farther from its limit than the orbit is from the saddle, even where the mesh makes it jitter.
        return Saddle(orbit, Math.Abs(drift) < NearHomoclinic * slack * slack ? NearSaddle * Math.Sqrt(slack) : OnSaddle * slack);
    }

    private static SpecialPoint? Saddle(Orbit orbit, double nearness)
    {
        if (EquilibriumSearch.Solve(orbit.Field.At(orbit.Point), orbit.Slowest()) is not { } state) return null;
        var family = new EquilibriumFamily(orbit.Field, state);
        var saddle = new CurvePoint(family, [.. state, orbit.Point[^1]], Dense.Unit(orbit.Size + 1, orbit.Size));
        int unstable = saddle.UnstableDirections;

        // A reset can put the orbit back beside an equilibrium that nothing flows into.
        bool isReached = unstable < orbit.Size || !orbit.Field.Model.Events.IsEmpty;
        return unstable > 0 && isReached && orbit.DistanceTo(state) < Math.Min(nearness, orbit.Amplitude / LeastSize)
            ? new SpecialPoint(BifurcationKind.Homoclinic, family.Describe(saddle.Values, saddle.Exponents, unstable), saddle)
            : null;
    }
}
