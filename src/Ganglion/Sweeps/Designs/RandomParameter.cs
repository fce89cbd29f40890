using System.Numerics;
using Ganglion.Circuits;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Numerics;
using Ganglion.Statistics;
using MathNet.Numerics.Distributions;

namespace Ganglion.Sweeps;

/// <summary>
/// A sampled parameter. A value is a function of the seed, the parameter's name, the sample's number and the attempt, so it
/// depends neither on what else is sampled nor on which samples were computed before.
/// </summary>
internal sealed class RandomParameter
{
    private const int ShuffleRounds = 6;
    private static readonly string[] Forms =
        ["uniform(LOW, HIGH)", "loguniform(LOW, HIGH)", "normal(MEAN, SD)", "lognormal(MEDIAN, SD_OF_LOG)", "choice(A, B, ...)"];

    private readonly Func<double, double> quantile;
    private readonly RandomStream streams;

    public RandomParameter(Formula formula, Model model, long seed)
    {
        Name = formula.Placing(() => model.Resolve(formula.Name));
        string text = formula.Text.Trim();
        int open = text.IndexOf('(');
        if (open < 0 || !text.EndsWith(')')) throw formula.Error($"A distribution is one of: {string.Join(", ", Forms)}.");
        string kind = text[..open].Trim();
        double[] arguments = formula.Placing(
            () => Arguments(text[(open + 1)..^1]).Select(argument => Number(argument, model)).ToArray());
        if (!arguments.All(double.IsFinite)) throw formula.Error("The numbers of a distribution must be finite.");
        quantile = Quantile(kind, arguments) ?? throw formula.Error(Complaint(kind));
        IsLogarithmic = kind is "loguniform" or "lognormal";
        streams = Name.Aggregate(new RandomStream(seed, -1), (stream, letter) => stream.Split(letter));
    }

    public string Name { get; }

    public bool IsLogarithmic { get; }

    public double Draw(long sample, int attempt) => quantile(Uniform(sample, attempt));

    /// <summary>A value from the sample's own one of <paramref name="count"/> equally likely slices.</summary>
    public double DrawFromSlice(long sample, long count) =>
        quantile(Math.Min((Shuffle(sample, count) + Uniform(sample, 0)) / count, Math.BitDecrement(1.0)));

    private static Func<double, double>? Quantile(string kind, double[] arguments) => (kind, arguments) switch
    {
        ("uniform", [var low, var high]) when low < high => new Spacing(low, high, false).At,
        ("loguniform", [> 0 and var low, var high]) when low < high => new Spacing(low, high, true).At,
        ("normal", [var mean, > 0 and var deviation]) => share => Normal.InvCDF(mean, deviation, share),
        ("lognormal", [> 0 and var median, > 0 and var deviation]) => share =>
            median * Math.Exp(Normal.InvCDF(0, deviation, share)),
        ("choice", [_, ..]) => share => arguments[(int)(share * arguments.Length)],
        _ => null,
    };

    private static string Complaint(string kind) =>
        Array.Find(Forms, form => form.StartsWith(kind + "(", StringComparison.Ordinal)) is { } form
        ? $"Write it as {form}" + kind switch
        {
            "uniform" => ", with LOW < HIGH and a point in decimals.",
            "loguniform" => ", with 0 < LOW < HIGH.",
            "normal" => ", with SD above 0.",
            _ => ", with both above 0.",
        }
        : $"There is no distribution '{kind}'.{Spelling.Hint(kind, Forms.Select(each => each.Split('(')[0]))}";

    /// <summary>A bound may name the model's own values, as in <c>uniform(g/2, 2*g)</c>.</summary>
    private static double Number(string text, Model model) => ExpressionParser.Parse(
        text, name => model.Spelt(name) is { } exact ? model.ValueOf(exact) : (Expressions.Expr?)null, model.ParameterNames,
        model.Units).Value;

    /// <summary>Splits at the commas outside brackets.</summary>
    private static IEnumerable<string> Arguments(string list)
    {
        int start = 0, depth = 0;
        for (int at = 0; at < list.Length; at++)
        {
            depth += list[at] switch { '(' => 1, ')' => -1, _ => 0 };
            if (list[at] != ',' || depth != 0) continue;
            yield return list[start..at];
            start = at + 1;
        }
        yield return list[start..];
    }

    /// <summary>Strictly between 0 and 1, where every quantile is finite.</summary>
    private double Uniform(long sample, int attempt) => Math.Max(streams.Split(sample).Split(attempt).Uniform(), 1e-17);

    /// <summary>A random permutation that needs no table: a Feistel network, applied until its result is in range.</summary>
    private long Shuffle(long index, long count)
    {
        int half = Math.Max(4, BitOperations.Log2((ulong)count) / 2 + 1);
        long mask = (1L << half) - 1;
        do
        {
            var (left, right) = (index >> half, index & mask);
            for (int round = 1; round <= ShuffleRounds; round++)
            {
                (left, right) = (right, left ^ ((long)streams.Split(-round).Split(right).NextBits() & mask));
            }
            index = (left << half) | right;
        }
        while (index >= count);
        return index;
    }
}
