using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>
/// Reads the .set files in which XPPAUT saves a session: one value a line, known by its position under a heading.
/// </summary>
internal static class SetFile
{
    private const int NumericsUsed = 13;

    public static Model Apply(Model model, string text, string path)
    {
        if (model.Language != ModelLanguage.Xpp)
        {
            throw new InputException($"A .set file belongs to an .ode file, and {model.Name} is not one.");
        }
        List<Piece> lines = [.. XppSource.NumberLines(text, path)];
        if (lines.Count < 3 || !lines[0].StartsWith("#"))
        {
            throw lines[0].Error("An XPPAUT .set file starts with '## Set file for ...'.");
        }

        var states = model.States.Where(state => !state.Hidden).Select(state => state.Name).ToList();
        int columns = states.Count + model.Outputs.Length;
        if (LeadingNumber.Required(lines[1]) != columns)
        {
            throw lines[1].Error($"This was saved for another model: {model.Name} has {columns} equations and auxiliaries.");
        }
        var starts = states.Zip(Section(lines, "Old ICs", states.Count));
        var values = starts.Concat(Parameters(model, lines))
            .ToDictionary(pair => pair.Item1, pair => Expr.Constant(LeadingNumber.Required(pair.Item2)));
        model = model with
        {
            States = [.. model.States.Select(state => state.Hidden ? state : state with { Initial = values[state.Name] })],
            Parameters = [.. model.Parameters.Select(parameter => parameter with { Value = values[parameter.Name] })],
        };
        if (model.Delays.Length > 0)
        {
            model = WithHistories(model, states.Zip(Section(lines, "Delays", states.Count)).ToDictionary());
        }
        return Options(model, Section(lines, "Numerical", NumericsUsed)).ApplyTo(model, NarrowInputs.AreIn(model));
    }

    private static IEnumerable<(string, Piece)> Parameters(Model model, List<Piece> lines)
    {
        var saved = Section(lines, "Parameters", (int)Math.Max(0, LeadingNumber.Required(lines[2])));
        if (saved.Count == model.Parameters.Length) return model.ParameterNames.Zip(saved);

        // XPPAUT also counts stray words and the parameters that shape a sum, so the labels must decide.
        return model.ParameterNames.Select(name =>
        {
            int index = saved.FindIndex(line => line.Split(' ', '\t') is [_, var label] && label.Is(name));
            if (index < 0) throw lines[2].Error($"This was saved for another model: it lacks '{name}'.");
            return (name, saved[index]);
        });
    }

    private static Model WithHistories(Model model, Dictionary<string, Piece> texts)
    {
        var declarations = new Declarations();
        foreach (string name in model.ParameterNames)
        {
            var place = new Line("", 1, name).Whole;
            declarations.Add(new Definition(Kind.Parameter, place, place));
        }
        var surprises = new XppWarnings();
        var lowering = new Lowering(declarations, new XppSource(surprises, allowFiles: false), surprises);
        Expr History(string state) => lowering.BeforeRun(lowering.Parse(texts[state]), Expr.Time);
        return model with { Delays = [.. model.Delays.Select(delay => delay with { History = History(delay.State) })] };
    }

    private static XppOptions Options(Model model, List<Piece> lines)
    {
        double Number(int line) => LeadingNumber.Required(lines[line]);

        if (Number(2) < 0 || Number(2) >= XppOptions.MethodLetters.Length)
        {
            throw lines[2].Error("XPPAUT numbers its methods from 0 to 14.");
        }
        if (Number(4) <= 0) throw lines[4].Error("The step in a .set file must be positive.");
        return new XppOptions
        {
            StepsPerRow = Number(0),
            Method = XppOptions.MethodLetters[(int)Number(2)],
            IsMap = model.Solver.Method == SolverMethod.Discrete,
            Total = Number(3),
            Step = Number(4),
            Start = Number(5),
            Transient = Number(6),
            Tolerance = Number(10),
        };
    }

    private static List<Piece> Section(List<Piece> lines, string heading, int count)
    {
        int start = lines.FindIndex(1, line => line.StartsWith("#") && line.From(1).Trim().StartsWith(heading)) + 1;
        if (start == 0) throw lines[^1].Error($"The .set file has no '# {heading}' section.");
        var section = lines.Skip(start).TakeWhile(line => !line.StartsWith("#")).Where(line => line.Text.Length > 0).Take(count)
            .ToList();
        return section.Count == count
            ? section
            : throw lines[start - 1].Error($"This section should have {count} lines, and has {section.Count}.");
    }
}
