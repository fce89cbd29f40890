namespace Ganglion.Circuits;

/// <summary>Parses a block of equations into statements.</summary>
internal static class EquationParser
{
    private const string Forms = "An equation looks like x' = ..., dx/dt = ..., c * x' = ..., x(0) = ..., a = ... or f(x) = ...";

    public static List<Statement> Parse(TomlNode text)
    {
        var (excerpt, start) = text.AsExcerpt();
        bool editable = start.Source.Text.AsSpan(start.Offset).StartsWith(excerpt, StringComparison.Ordinal);
        var statements = Lines(Token.Split(excerpt, start)).Select(line => Parse(line.Tokens) with { Comment = line.Comment });
        return [.. statements.Select(statement => editable ? statement : statement with { Written = null })];
    }

    /// <summary>An equation goes on over a line break that has an operator or an open bracket on either side.</summary>
    private static IEnumerable<(List<Token> Tokens, string Comment)> Lines(List<Token> tokens)
    {
        List<Token> line = [];
        string comment = "";
        bool broken = false;
        foreach (var token in tokens)
        {
            if (token.Kind is TokenKind.Comment or TokenKind.LineEnd)
            {
                if (token.Kind == TokenKind.Comment && line.Count > 0 && !broken) comment = token.Text[1..].Trim();
                broken = true;
                continue;
            }
            bool ends = token.Kind == TokenKind.End || token.Is(";");
            if (line.Count > 0 && (ends || (broken && !Joins(line[^1], token))))
            {
                yield return (line, comment);
                (line, comment) = ([], "");
            }
            if (!ends) line.Add(token);
            broken = false;
        }
    }

    private static bool Joins(Token before, Token after) =>
        (before.Kind == TokenKind.Sign && before.Text is not (")" or "]" or "'"))
        || (after.Kind == TokenKind.Sign && after.Text is not ("(" or "["))
        || before.Text is "and" or "or" || after.Text is "and" or "or" or "for";

    private static Statement Parse(List<Token> line)
    {
        if (line.FindIndex(token => token.Is("for")) is > 0 and int loop)
        {
            return Parse(line[..loop]) with { Loop = Loop(line[loop..]) };
        }
        if (line[0].Is("when")) return Event(line);
        int sign = line.FindIndex(token => token.Is("="));
        if (sign <= 0) throw line[0].Place.Error(Forms);
        var body = Expression(line[(sign + 1)..], line[sign].End);
        var statement = Derivative(line[..sign], body) ?? Assignment(line[..sign], body);
        return statement with { Written = (line[sign + 1].Place, line[^1].End.Offset - line[sign + 1].Place.Offset) };
    }

    private static Statement? Derivative(List<Token> left, Syntax body)
    {
        bool primed = left[^1].Is("'");
        if (!primed && left is not [.., { Text: "/" }, { Text: "dt" }]) return null;
        int end = left.Count - (primed ? 1 : 2);
        int start = end > 0 && left[end - 1].Is("]") ? left.FindLastIndex(token => token.Is("[")) - 1 : end - 1;
        if (start < 0 || Expression(left[start..end], left[^1].Place) is not Syntax.Name state) throw left[0].Place.Error(Forms);
        if (!primed) state = state.Text is ['d', _, ..] ? state with { Text = state.Text[1..] } : throw state.Place.Error(Forms);
        var factor = left[..(start > 0 && left[start - 1].Is("*") ? start - 1 : start)];
        return new(StatementKind.Rate, state, body) { Factor = factor.Count == 0 ? null : Expression(factor, state.Place) };
    }

    private static Statement Assignment(List<Token> left, Syntax body)
    {
        if (left is [_, .., { Text: "(" }, { Text: "0" }, { Text: ")" }]
            && Expression(left[..^3], left[0].Place) is Syntax.Name state)
        {
            return new(StatementKind.Initial, state, body);
        }
        switch (Expression(left, left[0].Place))
        {
            case Syntax.Name name:
                return new(IsNumber(body) ? StatementKind.Parameter : StatementKind.Definition, name, body);
            case Syntax.Call call when call.Arguments.All(argument => argument is Syntax.Name { Index: null }):
                ImmutableArray<string> arguments = [.. call.Arguments.Select(argument => ((Syntax.Name)argument).Text)];
                if (arguments.Distinct().Count() < arguments.Length) throw call.Place.Error("Two arguments have the same name.");
                return new(StatementKind.Function, new(call.Place, call.Function), body) { Arguments = arguments };
            default:
                throw left[0].Place.Error(Forms);
        }
    }

    private static bool IsNumber(Syntax body) => body.Parts().All(part => part switch
    {
        Syntax.Name name => name.Text == "pi" || Lowering.StandsAlone(name.Text),
        Syntax.Call call => CallLowering.Names.Contains(call.Function),
        _ => true,
    });

    private static Statement Event(List<Token> line)
    {
        const string Form = "An event looks like: when v > 30: v = -65, u = u + 8";
        int colon = line.FindIndex(token => token.Is(":"));
        if (colon < 0) throw line[0].Place.Error(Form);
        var condition = Expression(line[1..colon], line[colon].Place);
        if (condition is not Syntax.Chain { Rest: [("<" or "<=" or ">" or ">=" or "==", _)] })
        {
            throw condition.Place.Error($"The condition must be one comparison. {Form}");
        }
        var resets = SplitAtCommas(line[(colon + 1)..]).Select(reset =>
            reset.FindIndex(token => token.Is("=")) is > 0 and int sign
                && Expression(reset[..sign], reset[0].Place) is Syntax.Name state
                ? (state, Expression(reset[(sign + 1)..], reset[sign].End))
                : throw (reset.Count > 0 ? reset[0].Place : line[^1].End).Error(Form));
        return new(StatementKind.Event, new(line[0].Place, "when"), condition) { Resets = [.. resets] };
    }

    private static IEnumerable<List<Token>> SplitAtCommas(List<Token> tokens)
    {
        int start = 0, open = 0;
        for (int i = 0; i < tokens.Count; i++)
        {
            open += tokens[i].Text switch { "(" or "[" => 1, ")" or "]" => -1, _ => 0 };
            if (open != 0 || !tokens[i].Is(",")) continue;
            yield return tokens[start..i];
            start = i + 1;
        }
        yield return tokens[start..];
    }

    private static (string, Syntax, Syntax) Loop(List<Token> tokens)
    {
        int dots = tokens.FindIndex(token => token.Is(".."));
        if (dots < 0 || tokens is not [_, { Kind: TokenKind.Name } index, { Text: "in" }, ..])
        {
            throw tokens[0].Place.Error("A repeated equation ends like: for i in 1..n");
        }
        return (index.Text, Expression(tokens[3..dots], tokens[dots].Place), Expression(tokens[(dots + 1)..], tokens[dots].End));
    }

    private static Syntax Expression(List<Token> tokens, Place ifEmpty) =>
        ExpressionParser.Read(tokens, tokens.Count > 0 ? tokens[^1].End : ifEmpty);
}
