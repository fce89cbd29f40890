using Ganglion.Input;

namespace Ganglion.Xpp;

/// <summary>
/// Parses a formula as XPPAUT does: whitespace is deleted, a name is the longest known one, comparisons bind as tightly as
/// powers, and every level groups from the left.
/// </summary>
internal sealed class FormulaParser
{
    private const int SumLevel = 0, ProductLevel = 1, PowerLevel = 2;

    private static readonly string[][] Operators =
        [["+", "-", "|"], ["*", "/", "&"], ["^", "**", "<=", ">=", "==", "!=", "<", ">"]];

    private readonly Piece source;
    private readonly ImmutableArray<string> arguments;
    private readonly Declarations declarations;
    private readonly XppWarnings surprises;
    private readonly int[] offsets;
    private readonly string text;
    private int at;
    private int depth;

    // Whether what was parsed last is a comparison with no brackets around it.
    private bool bareComparison;

    private FormulaParser(Piece source, ImmutableArray<string> arguments, Declarations declarations, XppWarnings surprises)
    {
        (this.source, this.arguments, this.declarations, this.surprises) = (source, arguments, declarations, surprises);
        int end = source.Text.Contains('#') ? source.Text.IndexOf('#') : source.Text.Length;
        var kept = new List<int>(end + 1);
        for (int i = 0; i < end; i++)
        {
            if (!char.IsWhiteSpace(source.Text[i])) kept.Add(i);
        }
        text = string.Concat(kept.ConvertAll(i => source.Text[i]));
        offsets = [.. kept, end];
    }

    private ReadOnlySpan<char> Rest => text.AsSpan(at);

    private Piece Here => Place(at, at);

    public static Syntax Parse(Piece source, ImmutableArray<string> arguments, Declarations declarations, XppWarnings surprises)
    {
        var parser = new FormulaParser(source, arguments, declarations, surprises);
        var formula = parser.Level(SumLevel);
        return parser.Rest.IsEmpty ? formula : throw parser.Unexpected("an operator");
    }

    private Syntax Level(int level)
    {
        var first = Operand(level);
        List<(string, Syntax)>? rest = null;
        for (string? previous = null; TakeOperator(level) is { } symbol; previous = symbol)
        {
            bool leftIsComparison = bareComparison;
            (rest ??= []).Add((symbol, Operand(level)));
            WarnOfPrecedence(level, previous, symbol, leftIsComparison || bareComparison);
            bareComparison = level == PowerLevel ? symbol is not ("^" or "**") : bareComparison && symbol is "&" or "|";
        }
        return rest is null ? first : new Syntax.Chain(first, [.. rest]);
    }

    private void WarnOfPrecedence(int level, string? previous, string symbol, bool besideComparison)
    {
        bool isPower = symbol is "^" or "**";
        if (isPower && previous is "^" or "**")
        {
            surprises.Add(source, "power", "XPPAUT groups powers from the left: a^b^c is (a^b)^c.");
        }
        else if (besideComparison && (isPower || (level != PowerLevel && symbol is not ("&" or "|"))))
        {
            WarnOfComparison(symbol);
        }
    }

    private void WarnOfComparison(string symbol) =>
        surprises.Add(source, "comparison",
            $"XPPAUT compares before it applies '{symbol}': a<b{symbol}c is (a<b){symbol}c, and -a<b is -(a<b).");

    private Syntax Operand(int level) => level switch
    {
        SumLevel => Level(ProductLevel),
        ProductLevel => Prefixed(() => Level(PowerLevel)),
        // XPPAUT itself rejects 2^-1 and a<-1, whose meaning is plain.
        _ => Prefixed(Atom),
    };

    private Syntax Prefixed(Func<Syntax> operand)
    {
        int start = at;
        string? prefix = Rest switch
        {
            ['-' or '+', ..] => text[at..(at + 1)],
            ['n' or 'N', ..] when NameAhead() is (3, "not") => "not",
            _ => null,
        };
        if (prefix is null) return operand();
        at += prefix.Length;
        if (prefix == "not" && start > 0 && text[start - 1] is '*' or '/' or '&')
        {
            surprises.Add(source, "not",
                "XPPAUT miscomputes 'not' after '*', '/' or '&' unless it is in brackets; here it is computed as written.");
        }
        var inner = Nested(() => Prefixed(operand));
        if (bareComparison && prefix == "-") WarnOfComparison(prefix);
        return prefix == "+" ? inner : new Syntax.Builtin(prefix, Place(start, at), [inner]);
    }

    private Syntax Atom()
    {
        var atom = Rest is ['(', ..] ? Bracketed() : NameOrNumber();
        bareComparison = false;
        return atom;
    }

    private Syntax NameOrNumber()
    {
        int start = at;
        var (length, meaning) = NameAhead();
        if (length == 0 && Rest is [(>= '0' and <= '9') or '.', ..]) return Number();
        at += length;
        if (length == 0 || (!Rest.IsEmpty && IsNamePart(Rest[0]))) throw UnknownName(start);
        var place = Place(start, at);
        return meaning switch
        {
            int position => new Syntax.Argument(position),
            Definition { IsValue: true } value => new Syntax.Use(value, place, []),
            Definition function =>
                new Syntax.Use(function, place, Operands(place, function.Kind == Kind.Function ? function.Arguments.Length : 1)),
            "t" => new Syntax.Time(),
            "pi" => new Syntax.Number(Math.PI),
            "i'" => new Syntax.SumIndex(),
            "if" => new Syntax.Builtin("if", place, [Bracketed(), After("then"), After("else")]),
            "sum" => new Syntax.Builtin("sum", place, [.. Operands(place, 2), After("of")]),
            _ => new Syntax.Builtin((string)meaning!, place, Operands(place, Builtins.Arity((string)meaning!))),
        };
    }

    /// <summary>The longest name here: an argument's position, a definition, or the name of a built-in.</summary>
    private (int Length, object? Meaning) NameAhead()
    {
        int longest = Math.Max(declarations.LongestName, Builtins.LongestName);
        foreach (string argument in arguments) longest = Math.Max(longest, Math.Min(argument.Length, XppLimits.NameLength));
        for (int length = Math.Min(longest, Rest.Length); length > 0; length--)
        {
            var name = Rest[..length];
            for (int position = 0; position < arguments.Length; position++)
            {
                if (name.Equals(arguments[position], StringComparison.OrdinalIgnoreCase)) return (length, position);
            }
            if (((object?)declarations.Find(name) ?? Builtins.Find(name)) is { } meaning) return (length, meaning);
        }
        return (0, null);
    }

    private Syntax.Number Number()
    {
        double value = LeadingNumber.Of(Rest, out int length);
        if (length == 0) throw Unexpected("a number, a name or '('");
        if (!double.IsFinite(value)) throw Here.Error("This number is too large.");
        if (offsets[at + length - 1] - offsets[at] >= length)
        {
            surprises.Add(source, "digits",
                $"XPPAUT deletes spaces, so '{Place(at, at + length)}' is {LeadingNumber.Show(value)}.");
        }
        at += length;
        return new Syntax.Number(value);
    }

    private Syntax After(string keyword)
    {
        Expect(keyword);
        return Bracketed();
    }

    private Syntax Bracketed()
    {
        Expect("(");
        var inner = Nested(() => Level(SumLevel));
        Expect(")");
        return inner;
    }

    private ImmutableArray<Syntax> Operands(Piece function, int count)
    {
        Expect("(");
        var operands = ImmutableArray.CreateBuilder<Syntax>();
        do operands.Add(Nested(() => Level(SumLevel)));
        while (Take(","));
        Expect(")");
        if (operands.Count == count) return operands.ToImmutable();
        throw function.Error($"'{function}' takes {count} argument{(count == 1 ? "" : "s")}, not {operands.Count}.");
    }

    private Syntax Nested(Func<Syntax> parse)
    {
        if (++depth > XppLimits.Nesting) throw Here.Error($"This formula is nested more than {XppLimits.Nesting} deep.");
        var inner = parse();
        depth--;
        return inner;
    }

    private string? TakeOperator(int level)
    {
        foreach (string symbol in Operators[level])
        {
            if (Take(symbol)) return symbol;
        }
        return null;
    }

    private bool Take(string expected)
    {
        bool found = Rest.StartsWith(expected, StringComparison.OrdinalIgnoreCase);
        if (found) at += expected.Length;
        return found;
    }

    private void Expect(string expected)
    {
        if (!Take(expected)) throw Unexpected($"'{expected}'");
    }

    private static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c == '_';

    private Piece Place(int start, int end) =>
        new(source.Line, source.Offset + offsets[start], start == end ? "" : source.Text[offsets[start]..(offsets[end - 1] + 1)]);

    private InputException Unexpected(string expected) =>
        Here.Error($"Expected {expected}, but {(Rest.IsEmpty ? "the formula ends" : $"found '{Rest[0]}'")}.");

    private InputException UnknownName(int start)
    {
        // Two known names with a space between them lack an operator.
        if (at > start && offsets[at] > offsets[at - 1] + 1) return Unexpected("an operator");
        int end = at;
        while (end < text.Length && IsNamePart(text[end])) end++;
        if (end == start) return Unexpected("a number, a name or '('");
        var name = Place(start, end);
        if (declarations.Auxiliaries.Any(aux => aux.Name.Is(name.Text)))
        {
            return name.Error(
                $"'{name}' is an aux, which only labels a column. Define it as a fixed variable, {name}=..., to use it.");
        }
        string? likely =
            Spelling.Closest(name.Text, [.. arguments, .. declarations.All.Select(known => known.Name), .. Builtins.Names]);
        return name.Error($"Unknown name '{name}'.{(likely is null ? "" : $" Did you mean '{likely}'?")}");
    }
}
