using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>The run that an exported file asks for. What is left null comes from the model, or from its unit of time.</summary>
public sealed record ExportOptions
{
    /// <summary>The length of the run.</summary>
    public double? Duration { get; init; }

    /// <summary>The interval between rows of output.</summary>
    public double? Every { get; init; }

    /// <summary>The method, tolerance and step. XPPAUT's nearest method is used.</summary>
    public SolverSettings Solver { get; init; } = new();
}

/// <summary>Writes any model as an XPPAUT .ode file.</summary>
public sealed class XppWriter
{
    private const int LineWidth = 100;
    private const int LongestLine = 1000;
    private const int LongestHistory = 75;
    private const int MostActions = 18;
    private const int MostActionCharacters = 700;

    private readonly List<string> lines = [];
    private readonly Model model;
    private readonly OdeParameters parameters;
    private readonly OdeNames names;
    private readonly Func<Expr, Expr> evaluate;

    private XppWriter(Model original)
    {
        original = OdeEvents.InSequence(original.WithStimuliApplied());
        parameters = new OdeParameters(original);
        evaluate = ParameterBinding.Of(original, []);
        model = original.Rewrite(parameters.Bind);
        names = new OdeNames(
        [
            .. model.StateNames,
            .. parameters.Plain.Concat(parameters.Derived).Select(parameter => parameter.Name),
            .. model.Noises.Select(noise => noise.Name),
            .. model.Delays.Select(delay => delay.Name),
        ]);
    }

    /// <summary>The text of a file that XPPAUT 6 or later runs. Its columns are those of a trace.</summary>
    /// <exception cref="InputException">The model holds something that XPPAUT cannot express.</exception>
    public static string Write(Model model, ExportOptions? options = null) => new XppWriter(model).Write(options ?? new());

    private string Write(ExportOptions options)
    {
        Comment(model.Description.Length > 0 ? $"{model.Name}: {model.Description}" : $"The model {model.Name}");
        Comment($"Exported by Ganglion.{UnitsSentence()} A dot in a name has become an underscore.");
        Section("Names that were shortened or changed",
            () => Wrap("#   ", names.Abbreviations.Select(n => $"{n.Short} is {Printable(n.Full)}")));
        Section("Parameters", WriteParameters);
        Section("Parameters that follow others",
            () => lines.AddRange(parameters.Derived.Select(p => $"!{names[p.Name]}={OneLine(p.Value)}")));
        Section("Noise and delays", WriteNoisesAndDelays);
        Section("Equations", WriteEquations);
        Section("Events", WriteEvents);
        Section("Initial values", WriteInitialValues);
        Section("Presets. Remove the '# ' before a set to use it; with sets, a batch run writes SET.dat and no output.dat.",
            WritePresets);
        Section("Numerics", () => lines.AddRange([.. OdeNumerics.Lines(model, options), PlotLine(), "done"]));
        return string.Join('\n', lines) + "\n";
    }

    private string UnitsSentence()
    {
        (string What, string Unit)[] units =
            [("time", model.Units.Time), ("voltage", model.Units.Voltage), ("current", model.Units.Current)];
        string stated =
            string.Join(", ", units.Where(each => each.Unit.Length > 0).Select(each => $"{each.What} in {each.Unit}"));
        return stated.Length == 0 ? "" : $" Units: {stated}.";
    }

    private void WriteParameters()
    {
        foreach (var group in parameters.Plain.GroupBy(parameter => Owner(parameter.Name)))
        {
            bool IsExplained(Parameter parameter) =>
                group.Key.Length == 0 && parameter.Description.Length + parameter.Unit.Length > 0;

            foreach (var parameter in group.Where(IsExplained))
            {
                Comment((parameter.Unit.Length > 0 ? $"[{parameter.Unit}] " : "") + parameter.Description);
                lines.Add($"par {Setting(parameter.Name, parameter.Value)}");
            }
            Wrap("par ", group.Where(p => !IsExplained(p)).Select(p => Setting(p.Name, p.Value)));
        }
    }

    private void WriteNoisesAndDelays()
    {
        lines.AddRange(model.Noises.Select(noise => noise.Kind switch
        {
            NoiseKind.Wiener => $"wiener {names[noise.Name]}",
            NoiseKind.Normal => $"{names[noise.Name]}=normal(0,1)",
            _ => $"{names[noise.Name]}=ran(1)",
        }));
        var formulas = new FormulaWriter(names, [], []);
        foreach (var delay in model.Delays)
        {
            string lag = formulas.Write(delay.Lag, "lag", lines);
            lines.Add($"{names[delay.Name]}=delay({names[delay.State]},{lag})");
        }
    }

    private void WriteEquations()
    {
        var outputs = model.Outputs.Select(output => (output.Value, Name: names.Fresh(output.Name))).ToList();
        var formulas =
            new FormulaWriter(names, [.. model.States.Select(state => state.Rate), .. outputs.Select(o => o.Value)], outputs);
        string? owner = null;
        foreach (var state in model.States)
        {
            if (owner is not null && owner != Owner(state.Name)) lines.Add("");
            owner = Owner(state.Name);
            string rate = formulas.Write(state.Rate, names[state.Name], lines);
            lines.Add($"{names[state.Name]}{(model.Solver.Method == SolverMethod.Discrete ? "(t+1)" : "'")}={rate}");
        }
        foreach (var (value, name) in outputs)
        {
            string formula = formulas.Write(value, name, lines);
            lines.Add($"aux {name}={formula}");
        }
    }

    private void WriteEvents()
    {
        // Nothing is shared with the equations, since XPPAUT's events see stale values of fixed variables.
        var formulas = new FormulaWriter(names, [], []);
        foreach (var e in model.Events)
        {
            string condition = formulas.Write(e.Condition, "when", lines).Replace(" ", "");
            List<string> actions =
                [.. e.Resets.Select(reset => $"{names[reset.Name]}={formulas.Write(reset.Value, "reset", lines)}")];
            if (e.StopsRun) actions.Add("arret=1");
            int perFlag = actions.Sum(action => action.Length) <= MostActionCharacters
                ? MostActions
                : MostActionCharacters / LineWidth;
            foreach (int sign in OdeEvents.Signs(e))
            {
                lines.AddRange(
                    actions.Chunk(perFlag).Select(chunk => $"global {sign} {{{condition}}} {{{string.Join(";", chunk)}}}"));
            }
        }
    }

    private void WriteInitialValues()
    {
        // Only x(0)= gives XPPAUT a history, and only init gives it a start that is not the history's leading number.
        foreach (var delay in model.Delays.DistinctBy(delay => delay.State))
        {
            string history = OneLine(evaluate(delay.History ?? model.States[model.FindState(delay.State)].Initial))
                .Replace(" ", "");
            if (history.Length > LongestHistory)
            {
                throw new InputException($"The history of '{delay.State}' is too long for XPPAUT.");
            }
            lines.Add($"{names[delay.State]}(0)={history}");
        }
        foreach (var group in model.States.GroupBy(state => Owner(state.Name)))
        {
            Wrap("init ", group.Select(state => Setting(state.Name, evaluate(state.Initial))));
        }
    }

    private void WritePresets()
    {
        var plain = parameters.Plain.Select(parameter => parameter.Name).Concat(model.StateNames).ToHashSet();
        foreach (var preset in model.Presets)
        {
            Comment($"{preset.Name}{(preset.Description.Length > 0 ? ": " : "")}{preset.Description}");
            if (preset.Values.Length == 0) continue;
            var bind = ParameterBinding.Of(model.WithPreset(preset.Name), []);
            var settings = preset.Values.Select(value => Setting(value.Name, bind(value.Value)));
            string? set = preset.Values.All(value => plain.Contains(value.Name))
                ? $"# set {Printable(preset.Name).Replace(' ', '_')} {{{string.Join(",", settings)}}}"
                : null;
            lines.Add(set is { Length: < LongestLine } ? set : "#   This one cannot be a set. Export it with --preset.");
        }
    }

    private string PlotLine()
    {
        string shown = model.Cells.FirstOrDefault(cell => cell.Voltage.IsSymbol)?.Voltage.Name ?? model.States[0].Name;
        string range = model.Units.Voltage switch { "V" => ", ylo=-0.08, yhi=0.06", "mV" => ", ylo=-80, yhi=60", _ => "" };
        return $"@ xp=t, yp={names[shown]}{range}";
    }

    /// <summary>A formula for a place where no fixed variable may be used.</summary>
    private string OneLine(Expr value) =>
        new FormulaWriter(names, [], []) { LongestFormula = LongestLine }.Write(value, "part", lines);

    private string Setting(string name, Expr value) => $"{names[name]}={FormulaWriter.Number(value.Value)}";

    private static string Owner(string name) => name[..Math.Max(0, name.LastIndexOf('.'))];

    private void Section(string heading, Action write)
    {
        lines.AddRange(["", "# " + heading]);
        int start = lines.Count;
        write();
        if (lines.Count == start) lines.RemoveRange(start - 2, 2);
    }

    private void Comment(string text) => Wrap("# ", Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries), " ");

    private void Wrap(string prefix, IEnumerable<string> items, string separator = ", ")
    {
        bool isFirst = true;
        foreach (string item in items)
        {
            if (isFirst || lines[^1].Length + separator.Length + item.Length > LineWidth)
            {
                lines.Add(prefix + item[..Math.Min(item.Length, LineWidth)]);
            }
            else lines[^1] += separator + item;
            isFirst = false;
        }
    }

    /// <summary>A line break would end a comment, and a backslash would swallow the next line.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(c => c == '\\' ? '/' : char.IsControl(c) ? ' ' : c));
}
