using System.Globalization;
using Ganglion.Models;
using Ganglion.Reports;

namespace Ganglion.Papers;

/// <summary>
/// The values that a paper prints, and those that others give in their place, read from the paper's printed.csv. Every parameter
/// of a model is compared with them, so a value that the table does not account for counts as our own inference.
/// </summary>
/// <remarks>
/// A row has a case, a basis, a source and some entries NAME=VALUE. A row with no case always applies, and a later row overrides
/// an earlier one. A name with no prefix stands for that parameter of every cell or synapse. A value is a number, a range
/// LOW:HIGH, a choice A|B, * for one that the paper varies freely, or the name of the entry that gives it.
/// </remarks>
internal sealed class PrintedValues
{
    public const string NoSource = "no source gives this value";

    private const string Any = "*";

    /// <summary>As a share: a value worked out from others may differ by rounding from the same one typed.</summary>
    private const double Rounding = 1e-12;

    private readonly ImmutableArray<Entry> entries;
    private readonly ImmutableArray<string> cases;

    private PrintedValues(ImmutableArray<Entry> entries, ImmutableArray<string> cases) =>
        (this.entries, this.cases) = (entries, cases);

    public static PrintedValues Parse(string text) => new(
    [
        .. from line in text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#').Skip(1)
           let fields = line.Split(',')
           let basis = Enum.GetValues<Basis>().Single(basis => Departure.BasisNames[(int)basis] == fields[1])
           from name in fields[0].Split(' ')
           from pair in fields[^1].Split(' ').Select(entry => entry.Split('='))
           select new Entry(name, basis, string.Join(',', fields[2..^1]).Trim('"'), pair[0], pair[1]),
    ], [""]);

    /// <summary>The same, with the rows of some more cases in force.</summary>
    public PrintedValues In(params string[] names) =>
        names.Except(entries.Select(entry => entry.Case)).FirstOrDefault() is { } odd
        ? throw new ArgumentException($"The printed values have no case '{odd}'.")
        : new(entries, cases.AddRange(names));

    /// <summary>The same, with values that the paper prints elsewhere, such as in a row of a table.</summary>
    public PrintedValues With(IEnumerable<KeyValuePair<string, double>> values) =>
        new(entries.AddRange(
            values.Select(each => new Entry("", Basis.AsPrinted, "", each.Key, Display.Exact(each.Value)))), cases);

    /// <summary>A model with every parameter that has a single printed value set to it.</summary>
    public Model ApplyTo(Model model) => model.ParameterNames.Aggregate(model, (printed, parameter) =>
        Number(Find(parameter).Value) is { } value && printed.ValueOf(parameter) != value
            ? printed.With(parameter, value) : printed);

    public IEnumerable<Departure> DeparturesOf(Model model)
    {
        var parameters = model.ParameterNames;
        foreach (string parameter in parameters)
        {
            var (names, printed) = Find(parameter);
            double used = model.ValueOf(parameter);
            if (printed is not null && Allows(printed, used)) continue;
            var given = InForce.LastOrDefault(entry => entry.Basis != Basis.AsPrinted
                && (names.Contains(entry.Name) || entry.StandsFor(parameter)) && Allows(entry.Value, used));
            // Parameters that follow one another are one departure, under the name of the one that they follow.
            string name = names.LastOrDefault(each => parameters.Contains(each) && model.ValueOf(each) == used)
                ?? names.FirstOrDefault() ?? given?.Name ?? parameter;
            yield return new Departure(name, used, printed?.Replace(":", " to ").Replace("|", " or "),
                given?.Basis ?? Basis.OurInference, given?.Source ?? NoSource);
        }
    }

    private IEnumerable<Entry> InForce => entries.Where(entry => cases.Contains(entry.Case));

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static bool Allows(string printed, double used) =>
        printed == Any || printed.Split('|').Select(each => each.Split(':'))
        .Any(ends => used >= Number(ends[0]) - Rounding * Math.Abs(used) && used <= Number(ends[^1]) + Rounding * Math.Abs(used));

    /// <summary>The entries that lead from a parameter to its printed value, and that value if there is one.</summary>
    private (string[] Names, string? Value) Find(string parameter)
    {
        var printed = InForce.Where(entry => entry.Basis == Basis.AsPrinted).ToList();
        var entry = printed.FindLast(each => each.Name == parameter) ?? printed.FindLast(each => each.StandsFor(parameter));
        if (entry is null) return ([], null);
        if (!char.IsLetter(entry.Value[0])) return ([entry.Name], entry.Value);
        var (names, value) = Find(entry.Value);
        return ([entry.Name, .. names.DefaultIfEmpty(entry.Value)], value);
    }

    private sealed record Entry(string Case, Basis Basis, string Source, string Name, string Value)
    {
        public bool StandsFor(string parameter) => parameter == Name || parameter.EndsWith("." + Name, StringComparison.Ordinal);
    }
}
