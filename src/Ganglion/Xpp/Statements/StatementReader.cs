using Ganglion.Input;

namespace Ganglion.Xpp;

/// <summary>Decides what each statement is, by XPPAUT's rules, and records what it declares.</summary>
internal sealed class StatementReader(XppSource source, XppWarnings surprises)
{
    private static readonly string[] BoundaryKeywords = ["b", "bc", "bd", "bdy", "bdry", "bnd", "bndry", "bound", "boundary"];
    private static readonly string[] KeywordsBeforeTabs =
        ["p", "par", "param", "params", "parameter", "number", "num", "init", "i", "aux"];

    private readonly Declarations declarations = new();

    public Declarations Read(string text, string path)
    {
        foreach (var line in source.Statements(text, path))
        {
            if (!Read(line.Whole.Trim())) break;
        }
        return declarations;
    }

    /// <summary>False when the statement ends the file.</summary>
    private bool Read(Piece line)
    {
        if (line.Text.Length == 0) return true;
        if (line.Line.Number == 1 && line.Text.All(char.IsAsciiDigit))
        {
            throw line.Error("This file is in XPPAUT's old format, which is not supported. `xppaut -convert` rewrites it.");
        }
        if (line.StartsWith("@"))
        {
            declarations.Options.Read(line, surprises);
            return true;
        }
        int mark = line.Text.AsSpan().IndexOfAny(" =/'(");
        int tab = line.Text.IndexOf('\t');
        if (tab > 0 && (mark < 0 || tab < mark) && KeywordsBeforeTabs.Any(line.Until(tab).Is)) return CommandBeforeTab(line, tab);
        if (mark < 0) return Command(line, line.From(line.Text.Length));

        var (word, rest) = (line.Until(mark).Trim(), line.From(mark).Trim());
        if (line.Text[mark] == ' ' && !rest.StartsWith("=")) return Command(word, rest);
        Definition(word, rest);
        return true;
    }

    private bool CommandBeforeTab(Piece line, int tab)
    {
        var (word, rest) = (line.Until(tab), line.From(tab).Trim());
        // XPPAUT takes the line for a fixed variable. Where that loads, the line is lost; elsewhere the meaning is plain.
        bool lost = (word.StartsWith("i") || word.StartsWith("a")) && rest.Text.Count(c => c == '=') == 1;
        surprises.Add(word, "tab", lost
            ? $"XPPAUT needs a space after '{word}', not a tab, so this line has no effect."
            : $"XPPAUT needs a space after '{word}', not a tab. The line is read as if it had one.");
        return lost || Command(word, rest);
    }

    private void Definition(Piece name, Piece rest)
    {
        var (head, body) =
            rest.SplitAt('=', "a definition such as x'=..., dx/dt=..., f(x)=... or y=... (comments start with '#')");
        string form = string.Concat(head.Text.Where(c => !char.IsWhiteSpace(c))).ToLowerInvariant();
        if (IsIntegral(body)) throw Refusal(body, "a Volterra integral equation (int{...})");
        switch (form)
        {
            case "" when name.Is("0"):
                throw Refusal(name, "a differential-algebraic equation (0= and solv)");
            case "" when name.StartsWith("!"):
                declarations.Add(new Definition(Kind.Derived, name.From(1), body));
                break;
            case "":
                declarations.Add(new Definition(Kind.Fixed, name, body));
                break;
            case ['\'', ..]:
                if (form != "'") surprises.Add(head, "prime", $"XPPAUT ignores what stands between ' and =, so this is {name}'.");
                declarations.Add(new Definition(Kind.State, name, body));
                break;
            case ['/', ..] when name.StartsWith("d"):
                declarations.Add(new Definition(Kind.State, name.From(1), body));
                break;
            case "(t+1)":
                declarations.Options.IsMap = true;
                declarations.Add(new Definition(Kind.State, name, body));
                break;
            case "(0)":
                Start(name, rest.From(rest.Text.IndexOf('=') + 1));
                break;
            case ['(', .., ')']:
                var arguments = head.Until(head.Text.Length - 1).From(1).Split(',').Select(argument => argument.Text);
                declarations.Add(new Definition(Kind.Function, name, body) { Arguments = [.. arguments] });
                break;
            default:
                throw name.Error("Expected x'=, dx/dt=, x(t+1)=, x(0)= or f(x)= here. Comments start with '#'.");
        }
    }

    private static bool IsIntegral(Piece body)
    {
        string text = body.Text.Split('#')[0].Replace(" ", "");
        return text.Contains("int{", StringComparison.OrdinalIgnoreCase)
            || text.Contains("int[", StringComparison.OrdinalIgnoreCase);
    }

    private void Start(Piece name, Piece text)
    {
        if (name.Text.EndsWith(']'))
        {
            ArrayStart(name);
            return;
        }
        // A minus counts only right after '='. Otherwise the number must end the text or be followed by an operator.
        string packed = text.Text.StartsWith('-')
            ? text.Text.TrimEnd()
            : string.Concat(text.Text.Where(c => !char.IsWhiteSpace(c)));
        double value = LeadingNumber.Of(packed, out int length);
        bool kept = text.Text.StartsWith('-')
            || (packed is not ['+' or '-', ..] && (length == packed.Length || "+-*/^,)<>&|=".Contains(packed[length])));
        if (!double.IsFinite(value)) throw text.Error($"The number {text} is too large.");
        if (!kept || length < packed.Length)
        {
            value = kept ? value : 0;
            surprises.Add(name, "start",
                $"XPPAUT does not evaluate '{name}(0)={text}', so {name} starts at {LeadingNumber.Show(value)}.");
        }
        declarations.InitialValues.Add(new InitialValue(name, value, text.Trim()));
    }

    private void ArrayStart(Piece name)
    {
        if (ArrayRange.In(name.Line, surprises) is not { } range)
        {
            surprises.Add(name, "start", $"XPPAUT ignores '{name}(0)=' outside a block unless the brackets hold a range.");
            return;
        }
        foreach (long j in range.Indices)
        {
            var line = ArrayRange.Substitute(range.Template, j, surprises);
            source.Count(line, statements: 1);
            var (head, body) = line.Whole.SplitAt('=', "x[1..n](0)=formula");
            declarations.InitialFormulas.Add(new Formula(head.SplitAt('(', "x[1..n](0)=formula").Before, body));
        }
    }

    private bool Command(Piece word, Piece rest)
    {
        switch (word.Text.ToLowerInvariant())
        {
            case ['d', ..]:
                if (!"done".StartsWith(word.Text, StringComparison.OrdinalIgnoreCase))
                {
                    surprises.Add(word, "done", $"XPPAUT takes '{word}' for 'done', so the rest of the file is not read.");
                }
                return false;
            case ['p', ..]:
                Constants(Kind.Parameter, word, rest);
                break;
            case ['n', ..]:
                Constants(Kind.Number, word, rest);
                break;
            case ['w', ..]:
                Constants(Kind.Wiener, word, rest);
                break;
            case ['i', ..]:
                InitialValues(rest);
                break;
            case ['a', 'u', ..]:
                var (label, formula) = rest.SplitAt('=', "aux name=formula");
                if (IsIntegral(formula)) throw Refusal(formula, "a Volterra integral equation (int{...})");
                declarations.Auxiliaries.Add(new Formula(label, formula));
                break;
            case ['t', 'a', ..] when rest.Split(' ', '\t') is [var table, _, ..]:
                declarations.Add(new Definition(Kind.Table, table, rest.From(table.Text.Length).Trim()));
                break;
            case ['s', 'p', _, _, _, 'a', ..] or "vector":
                var (name, network) = rest.SplitAt('=', "special name=kind(...)");
                declarations.Add(new Definition(Kind.Special, name, network));
                break;
            case ['s', 'e', ..] when rest.Text.Contains('{'):
                var (set, values) = rest.SplitAt('{', "set name {a=1, ...}");
                declarations.Sets.Add(new Formula(set, values.SplitAt('}', "'}' at the end of the set").Before));
                break;
            case ['o', 'n', ..]:
                declarations.Only.AddRange(rest.Split(' ', ',').Select(column => column.Text));
                break;
            case ['g', ..] when !word.StartsWith("gr"):
                declarations.Flags.Add(Flag(rest));
                break;
            default:
                RefuseOrSkip(word, rest);
                break;
        }
        return true;
    }

    private void RefuseOrSkip(Piece word, Piece rest)
    {
        string? construct = word.Text.ToLowerInvariant() switch
        {
            ['m', 'a', ..] when rest.Split(' ', '\t') is [_, var count, ..] && char.IsDigit(count.Text[0]) =>
                "a Markov process (markov)",
            ['s', 'o', 'l', ..] => "a differential-algebraic equation (0= and solv)",
            ['v', ..] when rest.Text.Contains('=') => "a Volterra integral equation (volterra)",
            ['e', 'x', ..] when rest.StartsWith("{") => "a right-hand side in a compiled library (export)",
            "group" => "a group of equations (group)",
            _ => null,
        };
        if (construct is not null) throw Refusal(word, construct);
        if (BoundaryKeywords.Any(word.Is) && rest.Text.Length > 0)
        {
            throw Refusal(word, "a boundary-value problem (bdry)",
                " Without its boundary conditions it runs from its initial values.");
        }
        if (word.StartsWith("%") || word.StartsWith("}")) return;
        surprises.Add(word, "command", word.StartsWith("opt")
            ? "Old option files are not read. Give the options on an @ line."
            : $"'{word}' is no command, so the line is skipped, as in XPPAUT.");
    }

    public static InputException Refusal(Piece place, string construct, string advice = "") =>
        place.Error($"This file holds {construct}, which Ganglion does not support.{advice}");

    private void Constants(Kind kind, Piece word, Piece list)
    {
        bool prose = !list.Text.Contains('=') && kind != Kind.Wiener;
        if (prose && list.Text.Length > 0)
        {
            surprises.Add(word, "prose", $"XPPAUT takes '{word}' for a command, and sets each name after it to 0.");
        }
        foreach (var (name, value, inComment) in ItemList.Of(list))
        {
            bool stray = inComment || (value is null && kind != Kind.Wiener);
            if (stray && !(char.IsLetter(name.Text[0]) && name.Text.All(c => char.IsLetterOrDigit(c) || c == '_')))
            {
                if (!inComment && !prose) surprises.Add(name, "stray", $"'{name}' is not name=value and is skipped.");
                continue;
            }
            double number = value is { } text ? LeadingNumber.Of(name, text, surprises) : 0;
            WarnOfItem(name, value, inComment, prose || kind == Kind.Wiener);
            declarations.Add(new Definition(kind, name, list) { Value = number, IsStray = stray });
        }
    }

    private void WarnOfItem(Piece name, Piece? value, bool inComment, bool mayLackValue)
    {
        if (value is not { } text)
        {
            if (!inComment && !mayLackValue) surprises.Add(name, "bare", $"'{name}' has no value, so it is 0.");
        }
        else if (inComment)
        {
            surprises.Add(name, "comment", $"'#' starts no comment in a list, so XPPAUT also reads {name}={text}.");
        }
        else if (name.Line.Text[name.Offset + name.Text.Length] == '=' && text.Offset > name.Offset + name.Text.Length + 1)
        {
            surprises.Add(name, "space",
                $"{name} is {text}, as in XPPAUT 8. XPPAUT 6 takes it for 0, because of the space after '='.");
        }
    }

    private void InitialValues(Piece list)
    {
        foreach (var item in ItemList.Of(list).TakeWhile(item => !item.InComment))
        {
            var (name, value, _) = item;
            if (item.FollowsTab)
            {
                surprises.Add(name, "tab",
                    $"A tab alone does not separate items, so XPPAUT ignores the initial value of '{name}'.");
                continue;
            }
            WarnOfItem(name, value, inComment: false, mayLackValue: false);
            declarations.InitialValues.Add(
                new InitialValue(name, value is { } text ? LeadingNumber.Of(name, text, surprises) : 0, null));
        }
    }

    private static GlobalFlag Flag(Piece rest)
    {
        const string Form = "global sign condition {name=formula; ...}";
        double sign = LeadingNumber.Of(rest.Text, out int length);
        if (length == 0 || sign is not (1 or 0 or -1)) throw rest.Error($"Expected {Form}, with a sign of 1, -1 or 0.");
        var (condition, actions) = rest.From(length).SplitAt('{', Form);
        if (condition.Text.Length == 0)
        {
            (condition, actions) = actions.SplitAt('}', Form);
            actions = actions.SplitAt('{', Form).After;
        }
        var assignments = actions.SplitAt('}', "'}' after the event's assignments").Before.Split(';');
        var formulas = assignments.Select(action => action.SplitAt('=', "name=formula"))
            .Select(pair => new Formula(pair.Before, pair.After));
        return new GlobalFlag((int)sign, condition, [.. formulas]);
    }
}
