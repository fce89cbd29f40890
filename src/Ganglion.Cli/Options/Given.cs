using System.Globalization;
using Ganglion.Input;
using Ganglion.Models;
using Ganglion.Numerics;
using Ganglion.Sweeps;

namespace Ganglion.Cli;

/// <summary>An option's value, or a part of one. Each way of reading it refuses a mistake by naming the option.</summary>
/// <param name="Option">The option, or the argument's name.</param>
/// <param name="Text">What the user wrote.</param>
internal sealed record Given(string Option, string Text)
{
    /// <summary>The whole value, where this is a part.</summary>
    private string Whole { get; init; } = Text;

    public InputException Mistake(string cause) => new($"{Option} {Whole}: {cause}");

    public double Number()
    {
        string plain = TextFile.WithPlainSigns(Text);
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number))
        {
            return number;
        }
        throw Mistake($"'{Text}' is not a number.{(Text.Contains(',') ? " Write a decimal point, not a comma." : "")}");
    }

    public double Positive() => Number() is > 0 and var number ? number : throw Mistake($"{Text} must be more than 0.");

    public int Integer(int least = 1, int most = int.MaxValue) => (int)LongInteger(least, most);

    /// <summary>A whole number, which may be written as 1e6.</summary>
    public long LongInteger(long least = 1, long most = long.MaxValue)
    {
        bool isWhole = decimal.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && decimal.IsInteger(number);
        return isWhole && number >= least && number <= most
            ? (long)number
            : throw Mistake($"give a whole number from {least} to {most}.");
    }

    /// <summary>A time above zero, in a given unit ("s", "ms", or "" for none) unless it carries its own, as 30s does.</summary>
    public double Time(string unit) =>
        TimeOrZero(unit) is > 0 and var time ? time : throw Mistake("the time must be more than 0.");

    public double TimeOrZero(string unit) =>
        Quantity(unit, Unit.Time) is >= 0 and <= double.MaxValue and var time
            ? time
            : throw Mistake("give a finite time that is not negative.");

    /// <summary>A voltage, in a given unit unless it carries its own, as -40mV does.</summary>
    public double Voltage(string unit) => Quantity(unit, Unit.Voltage);

    /// <summary>A value of an enumeration, spelled as <see cref="Display.Name"/> does.</summary>
    public T Choice<T>() where T : struct, Enum => Choice(Enum.GetValues<T>(), value => Display.Name(value));

    public T Choice<T>(IReadOnlyList<T> choices, Func<T, string> name)
    {
        foreach (var choice in choices)
        {
            if (name(choice).Equals(Text, StringComparison.OrdinalIgnoreCase)) return choice;
        }
        throw Mistake($"there is no such choice.{Spelling.Hint(Text, choices.Select(name))}");
    }

    /// <summary>NAME=VALUE, split at the first sign.</summary>
    public (string Name, Given Value) Assignment(string form = "NAME=VALUE") =>
        Text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            ? (name, this with { Text = value })
            : throw Mistake($"write it as {form}.");

    /// <summary>The parts between separators, which must be as many as a form such as FROM:TO has.</summary>
    public Given[] Parts(string form, char separator = ':') =>
        Split(separator) is var parts && parts.Length == form.Count(separator) + 1
            ? parts
            : throw Mistake($"write it as {form}.");

    public Given[] Split(char separator = ',') =>
        [.. Text.Split(separator, StringSplitOptions.TrimEntries).Select(part => this with { Text = part })];

    /// <summary>A range of a parameter, or its values: P=1,2,5.</summary>
    public GridAxis Axis(int defaultCount)
    {
        var (name, values) = Assignment("P=FROM:TO:COUNT");
        if (!values.Text.Contains(':')) return GridAxis.Of(name, values.Split().Select(value => value.Number()));
        var range = Range();
        return range.IsLogarithmic
            ? GridAxis.Logarithmic(name, range.From, range.To, range.Count ?? defaultCount)
            : GridAxis.Linear(name, range.From, range.To, range.Count ?? defaultCount);
    }

    /// <summary>P=FROM:TO, then perhaps :COUNT, then perhaps :log.</summary>
    public ParameterRange Range()
    {
        const string Form = "NAME=FROM:TO or NAME=FROM:TO:COUNT";
        var (name, value) = Assignment(Form);
        var parts = value.Split(':');
        bool isLogarithmic = parts[^1].Text == "log";
        if (isLogarithmic) parts = parts[..^1];
        if (parts.Length is not (2 or 3)) throw Mistake($"write it as {Form}.");
        var range = new ParameterRange(
            name, parts[0].Number(), parts[1].Number(), parts.Length == 3 ? parts[2].Integer() : null, isLogarithmic);
        if (range.From == range.To && range.Count != 1) throw Mistake("the two ends of the range are the same.");
        return new Spacing(range.From, range.To, isLogarithmic).IsValid
            ? range
            : throw Mistake("a logarithmic range cannot reach 0.");
    }

    private double Quantity(string own, string kind)
    {
        var units = Unit.All.Where(known => known.Dimension == kind);
        var unit = units.FirstOrDefault(known => Text.EndsWith(known.Symbol, StringComparison.Ordinal));
        string number = Text[..^(unit?.Symbol.Length ?? 0)];
        if (Text is [>= '0' and <= '9' or '-' or '.', .., _] && char.IsLetter(number[^1]))
        {
            throw Mistake($"the units of {kind} are: {string.Join(", ", units.Select(known => known.Symbol))}.");
        }
        if (unit is null) return Number();
        return unit.Convert((this with { Text = number }).Number(), own)
            ?? throw Mistake($"the unit of {kind} is not stated, so '{unit.Symbol}' cannot be converted. Give a plain number.");
    }
}

/// <summary>A parameter's range as it was given.</summary>
internal sealed record ParameterRange(string Name, double From, double To, int? Count, bool IsLogarithmic);
