using Ganglion.Reports;

namespace Ganglion.Papers;

internal enum Verdict { Reproduces, ReproducesAfterCorrection, DoesNotReproduce }

/// <summary>A statement of a paper, beside what was computed. Each value is a number, text, or a list of numbers.</summary>
/// <param name="Statement">What is claimed and where, as in "Fig. 3: the period of the isolated cell (s)".</param>
/// <param name="Paper">The paper's value.</param>
/// <param name="Computed">The value from this run.</param>
/// <param name="Holds">Whether the two agree, worked out from the computed value.</param>
internal sealed record Claim(string Statement, object? Paper, object? Computed, bool Holds)
{
    /// <summary>The value from an independent program, where there is one. It has no part in the verdict.</summary>
    public object? Reference { get; init; }

    /// <summary>The change to the printed model or caption under which the value was computed.</summary>
    public string? Correction { get; init; }

    /// <summary>What counts as agreement.</summary>
    public string? Criterion { get; init; }

    public string? Note { get; init; }

    public Verdict Verdict =>
        !Holds ? Verdict.DoesNotReproduce : Correction is null ? Verdict.Reproduces : Verdict.ReproducesAfterCorrection;

    /// <summary>A number that must lie within a distance of the paper's.</summary>
    public static Claim Within(string statement, double paper, double? computed, double tolerance) =>
        new(statement, paper, computed, Math.Abs((computed ?? double.NaN) - paper) <= tolerance)
        {
            Criterion = $"within {Display.Number(tolerance)}",
        };

    /// <summary>A number that must lie within a share of the paper's: 0.05 is 5%.</summary>
    public static Claim WithinShare(string statement, double paper, double? computed, double share) =>
        Within(statement, paper, computed, share * Math.Abs(paper)) with { Criterion = $"within {Display.Number(100 * share)}%" };

    /// <summary>A number that must lie in the paper's range.</summary>
    public static Claim Between(string statement, double low, double high, double? computed) =>
        new(statement, $"{Display.Number(low)} to {Display.Number(high)}", computed, computed >= low && computed <= high);

    /// <summary>A count or a name that must be the paper's.</summary>
    public static Claim Same<T>(string statement, T paper, T computed) =>
        new(statement, paper, computed, EqualityComparer<T>.Default.Equals(paper, computed));
}
