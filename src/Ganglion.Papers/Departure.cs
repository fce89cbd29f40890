using Ganglion.Reports;

namespace Ganglion.Papers;

/// <summary>Who gives a value, from the nearest to the paper to the farthest.</summary>
internal enum Basis { AsPrinted, CaptionSlip, AuthorsCode, OurInference }

/// <summary>A parameter that ran at a value which the paper does not print.</summary>
/// <param name="Parameter">Its name in the circuit.</param>
/// <param name="Used">The value that ran.</param>
/// <param name="Printed">What the paper gives; null if it gives nothing.</param>
/// <param name="Basis">Who gives the value that ran.</param>
/// <param name="Source">Where that comes from, or why it was chosen.</param>
internal sealed record Departure(string Parameter, double Used, string? Printed, Basis Basis, string Source)
{
    public static IReadOnlyList<string> BasisNames { get; } = ["as printed", "caption slip", "authors' code", "our inference"];

    public string Change =>
        $"{Parameter} = {Display.Number(Used, 10)} ({(Printed is null ? "not printed" : $"printed {Printed}")})";

    public string Reason => $"{BasisNames[(int)Basis]}: {Source}";

    public override string ToString() => $"{Change}; {Reason}";
}
