using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Statistics;

namespace Ganglion.LagMaps;

/// <summary>
/// Names the gaits of four and six legs. Legs are listed in pairs, left and then right, from the hind to the front.
/// </summary>
internal static class Gaits
{
    /// <summary>Legs step together within an eighth of a cycle, which is halfway from a trot to a walk.</summary>
    private const double Together = 0.125;

    /// <summary>
    /// A pair alternates within this of half a cycle. It bounds only in step, since a gallop arises by leaving that.
    /// </summary>
    private const double Alternating = 0.1, InStep = 0.01;

    private static readonly string[][] Customs =
    [
        ["lh", "rh", "lm", "rm", "lf", "rf"], ["l3", "r3", "l2", "r2", "l1", "r1"],
            ["lh", "rh", "lf", "rf"], ["hl", "hr", "fl", "fr"],
    ];

    /// <summary>The legs that were named, or else the first cells whose names say which leg they are, as F_lh does.</summary>
    public static string[]? LegsOf(Model model, IReadOnlyList<string>? named)
    {
        if (named is not null)
        {
            string[] legs = [.. named.Select(name => model.FindCell(name).Name).Distinct()];
            return legs.Length == named.Count && legs.Length is 4 or 6
                ? legs
                : throw new InputException(
                    "Name four or six different legs, in pairs of left and right from the hind to the front.");
        }
        return LegsAmong([.. model.Cells.Select(cell => cell.Name)]);
    }

    public static string[]? LegsAmong(IReadOnlyList<string> cells) => Customs
        .Select(custom =>
            Array.ConvertAll(custom, leg => cells.FirstOrDefault(cell => cell.ToLowerInvariant().Split('_').Contains(leg)) ?? ""))
        .FirstOrDefault(legs => !legs.Contains(""));

    /// <summary>The gait in which legs step at some phases, or null if it has no name.</summary>
    public static string? Of(double[] phases)
    {
        double[] across = [.. phases.Chunk(2).Select(pair => Circular.Distance(pair[0], pair[1]))];
        double[] along = [.. phases.Zip(phases.Skip(2), Circular.Distance)];
        bool alternates = across.All(lag => lag > 0.5 - Alternating);
        if (along.All(lag => lag < Together) && across.All(lag => lag < Together)) return "pronk";
        if (phases.Length == 4)
        {
            return !alternates ? (across.All(lag => lag < InStep) ? "bound" : "gallop")
                : along.Average() < Together ? "pace"
                : along.Average() > 0.5 - Together ? "trot"
                : "walk";
        }

        // Neighbours on one side are a half, a third or a sixth of a cycle apart, and each gait reaches halfway to the next.
        int[] sixths = [.. along.Select(lag => (int)Math.Round(6 * lag)).Distinct()];
        return sixths switch
        {
            [3] when alternates => "tripod",
            [2] when across.All(lag => lag > 0.25) => "tetrapod",
            [1] => "wave",
            _ => null,
        };
    }
}
