using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>Reads an XPPAUT .ode file as a model.</summary>
internal sealed class XppReader
{
    private readonly XppWarnings surprises = new();
    private readonly XppSource source;
    private readonly Declarations declarations;
    private readonly Lowering lowering;

    private XppReader(string text, string path, bool allowFiles)
    {
        source = new XppSource(surprises, allowFiles);
        declarations = new StatementReader(source, surprises).Read(text, path);
        lowering = new Lowering(declarations, source, surprises);
    }

    private XppOptions Options => declarations.Options;

    private Symbols Symbols => lowering.Symbols;

    /// <param name="text">The file's text.</param>
    /// <param name="path">Its name, for messages and for finding its includes and tables.</param>
    /// <param name="allowFiles">False for text that must not open any file.</param>
    public static Model Read(string text, string path, bool allowFiles = true) =>
        new XppReader(text, path, allowFiles).Build(text, path);

    private Model Build(string text, string path)
    {
        if (!declarations.Of(Kind.State).Any())
        {
            string read = surprises.ToWarnings() is [.., var last] ? $"\n{last}" : "";
            var firstLine = new Line(path, 1, text.Split('\n', 2)[0]).Whole;
            throw firstLine.Error($"The file has no equation such as x'=... or dx/dt=...{read}");
        }
        Options.Validate(surprises);
        PrepareRun();
        var model = WithoutSettledParameters(Equations(Path.GetFileNameWithoutExtension(path)));
        if (Options.RunsBackwards) model = Reversed(model);
        return Options.ApplyTo(model, NarrowInputs.AreIn(model)) with
        {
            Text = source.Whole(text),
            Description = Description(text),
            Presets = [.. declarations.Sets.Select(set => Preset(set, model))],
            Cells = DefaultCells.Of(model, [Options.PlottedY, .. declarations.Only, Options.PlottedX]),
            Warnings = surprises.ToWarnings(),
        };
    }

    /// <summary>Does what XPPAUT does before a run, in its order, on which the random numbers depend.</summary>
    private void PrepareRun()
    {
        var targets = declarations.Flags.SelectMany(flag => flag.Actions).Select(action => declarations.Find(action.Name.Text));
        Symbols.Assigned.UnionWith(targets.OfType<Definition>().Where(target => target.Kind == Kind.Parameter));
        foreach (var start in declarations.InitialValues) Symbols.Starts[State(start.Name).Name] = start.Value;
        foreach (var function in declarations.Of(Kind.Function)) lowering.BodyOf(function);
        foreach (var table in declarations.Of(Kind.Table)) lowering.Table(table, table.Place);
        foreach (var (name, formula) in declarations.InitialFormulas)
        {
            var value = lowering.BeforeRun(lowering.Parse(formula), Options.Start);
            if (declarations.Find(name.Text) is { Kind: Kind.State } state) Symbols.Starts[state.Name] = value;
            else surprises.Add(name, "start", $"'{name}' is not a state, so its initial value is ignored.");
        }
    }

    private Model Equations(string name)
    {
        foreach (var definition in declarations.All.Where(each => each.Kind is Kind.Derived or Kind.Fixed))
        {
            lowering.Value(definition, Scope.Running, definition.Place);
        }
        foreach (var special in declarations.Of(Kind.Special)) lowering.Special(special);
        var model = new Model(name)
        {
            Language = ModelLanguage.Xpp,
            ZeroDivisor = Builtins.ZeroDivisor,
            Solver = new SolverSettings { Seed = Options.Seed },
            States =
            [
                .. declarations.Of(Kind.State).Select(state =>
                    new State(state.Name, Symbols.Starts.GetValueOrDefault(state.Name, Expr.Zero), lowering.Lower(state.Body))),
            ],
            Outputs = [.. Outputs()],
            Events = [.. new XppEvents(declarations, lowering).Lower()],
        };
        model = WithNoisesAndDelays(model with { States = [.. model.States, .. HiddenStates()] });
        var parameters = declarations.Of(Kind.Parameter).Where(parameter => !parameter.IsStray || Symbols.IsUsed(parameter));
        return model with { Parameters = [.. parameters.Select(parameter => new Parameter(parameter.Name, parameter.Value))] };
    }

    /// <summary>
    /// XPPAUT writes its first row after one pass down the fixed variables, before any special array is computed.
    /// </summary>
    private IEnumerable<Output> Outputs()
    {
        var outputs = declarations.Auxiliaries.ConvertAll(aux => new Output(aux.Name.Text, lowering.Lower(aux.Body)));
        if (outputs.Count == 0 || !(lowering.ReadsAhead || declarations.Of(Kind.Special).Any())) return outputs;

        var computed = new Dictionary<Definition, Expr>();
        var scope = new Scope { FirstPass = computed };
        foreach (var variable in declarations.Of(Kind.Fixed))
        {
            computed[variable] = lowering.Lower(lowering.BodyOf(variable), scope);
        }
        var merge = EqualNodes.Merger();
        var isFirstRow = Expr.Equal(Expr.Time, Options.Start);
        return outputs.Zip(declarations.Auxiliaries, (output, aux) =>
        {
            var first = lowering.Lower(aux.Body, scope);
            if (merge(first) == merge(output.Value)) return output;
            surprises.AddOnce(aux.Name, "first row",
                $"The first row of '{aux.Name}' is XPPAUT's, which reads some values before " +
                "they are computed.");
            return output with { Value = Expr.Select(isFirstRow, first, output.Value) };
        });
    }

    private IEnumerable<State> HiddenStates()
    {
        foreach (var parameter in declarations.Of(Kind.Parameter).Where(Symbols.Assigned.Contains))
        {
            var carrier = Symbols.Of(parameter);
            var rate = Options.IsMap ? carrier : Expr.Zero;
            yield return new State(carrier.Name, Expr.Symbol(parameter.Name), rate) { Hidden = true };
        }
        foreach (var (variable, previous) in Symbols.Remembered)
        {
            // One Euler step of dt brings it exactly to the value.
            var value = lowering.Value(variable, Scope.Running, variable.Place);
            var rate = Options.IsMap ? value : (value - previous) / Options.Step;
            yield return new State(previous.Name, Expr.Zero, rate) { Hidden = true };
        }
    }

    /// <summary>Keeps only those that something reads: an unused noise would force a fixed step.</summary>
    private Model WithNoisesAndDelays(Model model)
    {
        if (Symbols.Noises.Count + Symbols.Delays.Count == 0) return model;
        var read = Graph.Symbols(
        [
            .. model.States.Select(state => state.Rate),
            .. model.Outputs.Select(output => output.Value),
            .. model.Events.SelectMany(e => e.Resets.Select(reset => reset.Value).Append(e.Condition)),
            .. Symbols.Delays.Select(delay => delay.Lag),
        ]);
        var delays = Symbols.Delays.FindAll(delay => read.Contains(delay.Name));
        var texts = declarations.InitialValues.ToLookup(start => State(start.Name).Name, start => start.History);
        var histories = delays.Select(delay => delay.State).Distinct()
            .ToDictionary(state => state, state => History(state, texts[state]));
        return model with
        {
            Noises = [.. Symbols.Noises.Where(noise => read.Contains(noise.Name))],
            Delays = [.. delays.Select(delay => delay with { History = histories[delay.State] })],
        };
    }

    private Expr History(string state, IEnumerable<Piece?> texts)
    {
        if (texts.LastOrDefault(text => text is not null) is { } formula)
        {
            return lowering.BeforeRun(lowering.Parse(formula), Expr.Time);
        }
        if (!Symbols.Starts.GetValueOrDefault(state, Expr.Zero).Is(0))
        {
            surprises.AddOnce(declarations.Find(state)!.Place, "history",
                $"The history of '{state}' before the start is 0, not its " +
                $"initial value: in XPPAUT only '{state}(0)=' sets a history.");
        }
        return Expr.Zero;
    }

    private Model WithoutSettledParameters(Model model)
    {
        if (lowering.Settled.Count == 0) return model;
        var settle =
            Graph.Substitution(name => lowering.Settled.Contains(name) ? Expr.Constant(declarations.Find(name)!.Value) : null);
        model = model.Rewrite(settle);
        return model with
        {
            Parameters = model.Parameters.RemoveAll(parameter => lowering.Settled.Contains(parameter.Name)),
            States = [.. model.States.Select(state => state with { Initial = settle(state.Initial) })],
            Delays = [.. model.Delays.Select(delay => delay with { History = settle(delay.History!) })],
        };
    }

    private Model Reversed(Model model)
    {
        model = model.Rewrite(Graph.Substitution(name => name == Expr.TimeName ? 2 * Options.Start - Expr.Time : null));
        return model with { States = [.. model.States.Select(state => state with { Rate = -state.Rate })] };
    }

    private Preset Preset(Formula set, Model model)
    {
        var values = ImmutableArray.CreateBuilder<Assignment>();
        var others = new List<string>();
        foreach (var (name, value, _) in ItemList.Of(set.Body))
        {
            var target = declarations.Find(name.Text);
            bool settable = target?.Kind == Kind.State || model.Parameters.Any(parameter => parameter.Name == target?.Name);
            if (settable && value is { } text) values.Add(new Assignment(target!.Name, LeadingNumber.Of(name, text, surprises)));
            else others.Add(name.Text);
        }
        string description = others.Count == 0 ? "" : $"leaves out {string.Join(", ", others)}";
        return new Preset(set.Name.Text, values.ToImmutable()) { Description = description };
    }

    private Definition State(Piece name) => declarations.Find(name.Text) is { Kind: Kind.State } state
        ? state
        : throw name.Error($"'{name}' is not a state, so it takes no initial value." +
            Spelling.Hint(name.Text, declarations.Of(Kind.State).Select(known => known.Name)));

    /// <summary>The first words among the opening comments that are more than the file's name.</summary>
    private static string Description(string text) => text.Split('\n', 10).SkipLast(1)
        .Select(line => line.Trim())
        .TakeWhile(line => line is [] or ['#' or '%', ..])
        .Select(line => line.Trim('#', '%', '*', '-', '=', ' ', '\t'))
        .Where(line => !line.StartsWith("include ", StringComparison.Ordinal))
        .FirstOrDefault(line => line.Contains(' ') && line.Length <= 200, "");
}
