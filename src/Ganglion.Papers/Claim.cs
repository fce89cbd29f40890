using Ganglion.Reports;

namespace Ganglion.Papers;

internal enum Verdict { Reproduces, ReproducesAfterCorrection, DoesNotReproduce }

/// <summary>A statement of a paper, beside what was computed. Each value is a number, text, or a list of numbers.</summary>
/// <param name="Where">The figure, table or section that says it.</param>
/// <param name="Statement">What it says, in our own words, and in brackets what was measured.</param>
/// <param name="Paper">The paper's value.</param>
/// <param name="Computed">The value from this run.</param>
/// <param name="Holds">Whether the two agree, worked out from the computed value.</param>
internal sealed record Claim(string Where, string Statement, object? Paper, object? Computed, bool Holds)
{
    /// <summary>A miss by less than this share of the paper's value would hardly show in a figure.</summary>
    public const double CloseShare = 0.05;

    /// <summary>The value from an independent program, where there is one. It has no part in the verdict.</summary>
    public object? Reference { get; init; }

    /// <summary>What counts as agreement.</summary>
    public string? Criterion { get; init; }

    public string? Note { get; init; }

    /// <summary>
    /// How far the computed value is from the paper's, as a share of that; null for a claim with no such measure.
    /// </summary>
    public double? Error { get; init; }

    /// <summary>Where the models that ran differ from the paper. <see cref="Reproduction.Check"/> works them out.</summary>
    public ImmutableArray<Departure> Departures { get; init; } = [];

    public string Title => $"{Where}: {Statement}";

    /// <summary>That of the departure which is farthest from the paper.</summary>
    public Basis Basis => Departures.Select(departure => departure.Basis).DefaultIfEmpty(Basis.AsPrinted).Max();

    public bool IsClose => !Holds && Error <= CloseShare;

    public Verdict Verdict =>
        !Holds ? Verdict.DoesNotReproduce : Departures.IsEmpty ? Verdict.Reproduces : Verdict.ReproducesAfterCorrection;

    /// <summary>A number that must lie within a distance of the paper's.</summary>
    public static Claim Within(string where, string statement, double paper, double? computed, double tolerance) =>
        new(where, statement, paper, computed, Math.Abs((computed ?? double.NaN) - paper) <= tolerance)
        {
            Criterion = $"within {Display.Number(tolerance)}",
            Error = ErrorOf(paper, computed),
        };

    /// <summary>A number that must lie within a share of the paper's: 0.05 is 5%.</summary>
    public static Claim WithinShare(string where, string statement, double paper, double? computed, double share) =>
        Within(where, statement, paper, computed, share * Math.Abs(paper)) with
        { Criterion = $"within {Display.Number(100 * share)}%" };

    /// <summary>A number that must lie in the paper's range.</summary>
    public static Claim Between(string where, string statement, double low, double high, double? computed) =>
        new(where, statement, $"{Display.Number(low)} to {Display.Number(high)}", computed, computed >= low && computed <= high)
        {
            Error = ErrorOf(Math.Clamp(computed ?? low, low, high), computed),
        };

    /// <summary>A count or a name that must be the paper's.</summary>
    public static Claim Same<T>(string where, string statement, T paper, T computed) =>
        new(where, statement, paper, computed, EqualityComparer<T>.Default.Equals(paper, computed));

    public static double? ErrorOf(double paper, double? computed) =>
        computed is { } value ? Math.Abs((value - paper) / paper) : null;
}
