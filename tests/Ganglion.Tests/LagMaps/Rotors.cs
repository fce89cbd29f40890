using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Xpp;

namespace Ganglion.Tests.LagMaps;

/// <summary>
/// Oscillators on the unit circle whose angles obey Kuramoto's equations exactly, so that their maps are known in closed form.
/// A cell's voltage is the sine of its angle, and a burst is the time above 0.
/// </summary>
internal static class Rotors
{
    /// <summary>Each angle's rate is w_i + k times the sum of sin(angle_j - angle_i). Each w is 1 unless set.</summary>
    public static string Kuramoto(int cells) => Text(cells, i => "k*(" + string.Join(
        '+', Enumerable.Range(1, cells).Where(j => j != i).Select(j => $"(y{j}*x{i}-x{j}*y{i})")) + ")");

    /// <param name="cells">How many.</param>
    /// <param name="push">What is added to a cell's angular rate.</param>
    /// <param name="drain">What is taken from the square of a cell's radius.</param>
    public static string Text(int cells, Func<int, string> push, Func<int, string> drain = null) =>
        "par k=0.01\n" + string.Concat(Enumerable.Range(1, cells).Select(i => $"""
            par w{i}=1
            a{i}=w{i}+{push(i)}
            r{i}=1-x{i}^2-y{i}^2-{drain?.Invoke(i) ?? "0"}
            x{i}'=r{i}*x{i}-a{i}*y{i}
            y{i}'=r{i}*y{i}+a{i}*x{i}
            init x{i}=0.5

            """));

    public static Model Load(string text, int cells, double threshold = 0) => Enumerable.Range(1, cells)
        .Aggregate(ModelLibrary.Parse(text, "rotors.ode"), (model, i) => model.WithCell($"c{i}", $"y{i}"))
        .WithCoupling(["k"]).WithRule(new BurstRule { BurstThreshold = threshold });

    public static Model Of(int cells, double k) => Load(Kuramoto(cells), cells).With("k", k);
}
