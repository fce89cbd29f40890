using Ganglion.Bifurcations;
using Ganglion.Library;
using Ganglion.Models;

namespace Ganglion.Tests.Bifurcations;

/// <summary>Small systems whose bifurcations are known exactly.</summary>
internal static class Systems
{
    public static Model Parse(string equations) => ModelLibrary.Parse($"equations = \"\"\"\n{equations}\n\"\"\"");

    /// <summary>A rotation at unit speed whose radius obeys r' = r growth, where q is r squared.</summary>
    public static Model Ring(string growth, string rest = "") =>
        Parse($"q = x^2 + y^2; x' = x*({growth}) - y; y' = y*({growth}) + x; x(0) = 0.1; m = 0.5; {rest}");

    public static BifurcationDiagram Follow(this Model model, string parameter, double from, double to, params double[] at) =>
        Continuation.Run(model, new ContinuationOptions(new(parameter, from, to)) { At = at });

    public static BifurcationDiagram FollowTwo(
        this Model model, ContinuationRange first, ContinuationRange second, bool cycles = true) =>
        Continuation.Run(model, new ContinuationOptions(first) { SecondRange = second, FollowsCycles = cycles });

    public static Branch Only(this BifurcationDiagram diagram, BranchKind kind) =>
        Assert.Single(diagram.Branches, branch => branch.Kind == kind);
}
