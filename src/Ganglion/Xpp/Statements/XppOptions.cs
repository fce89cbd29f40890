using Ganglion.Models;

namespace Ganglion.Xpp;

/// <summary>The <c>@</c> options that bear on a solution, with XPPAUT's defaults.</summary>
internal sealed class XppOptions
{
    /// <summary>The first letters of XPPAUT's methods, in the order that numbers them in .set files.</summary>
    public const string MethodLetters = "demragvbqsc582y";

    // How the keys begin that concern only windows, plots, storage, bounds, AUTO or a solver's inner workings.
    private const string IgnoredKeys =
        "x y z lt axes nplot phi theta small big back bell but colo grads height width mwcolor dwcolor forecolor plotfmt ps_ " +
        "maxstor bound atol dtmin dtmax nmesh mesh jac_eps newt_ band vmaxpts output logfile quiet runnow autoeval lm sm um " +
        "ntst nmax npr ncol ds par norm auto eps sec uec spc upc poi range dfgrid dfdraw ncdraw tutorial tor_per stoch post " +
        "hist spec slo shi s1 s2 s3 userbut";

    private Piece? methodText;
    private Piece? stepText;

    public double Total { get; set; } = 20;

    public double Step { get; set; } = 0.05;

    public double Start { get; set; }

    /// <summary>The time, not counted from the start, before which XPPAUT stores no rows.</summary>
    public double Transient { get; set; }

    public double StepsPerRow { get; set; } = 1;

    public double Tolerance { get; set; } = 0.001;

    public char Method { get; set; } = 'r';

    public bool IsMap { get => field || !MethodLetters[1..].Contains(Method); set; }

    public double MaxDelay { get; private set; }

    public long? Seed { get; private set; }

    /// <summary>The variables on the axes of the first plot.</summary>
    public string? PlottedX { get; private set; }

    public string? PlottedY { get; private set; }

    public bool RunsBackwards => Step < 0 && !IsMap;

    private double Interval => IsMap ? 1 : Math.Abs(Step);

    private bool IsAdaptive => !IsMap && "gqsc582".Contains(Method);

    public void Read(Piece line, XppWarnings surprises)
    {
        var items = line.Split(' ', ',');
        if (line.Offset > 0)
        {
            surprises.Add(line, "option", "XPPAUT ignores this line, because '@' is not in the first column.");
            return;
        }
        if (items[0].Text.Length > 1)
        {
            surprises.Add(line, "at", $"XPPAUT ignores '{items[0].From(1).Trim()}': a space must follow '@'.");
        }
        bool inComment = false;
        foreach (var item in items.Skip(1))
        {
            inComment |= item.StartsWith("#");
            if (item.Split('=') is [var key, var value, ..]) Set(key, value, surprises);
            else if (!inComment && !item.Is("@"))
            {
                surprises.Add(item, "item", $"XPPAUT ignores '{item}': an option is key=value, with no spaces.");
            }
        }
    }

    /// <summary>Gives a model these times and this method.</summary>
    public Model ApplyTo(Model model, bool hasNarrowInput) => model with
    {
        Schedule = new Schedule
        {
            Start = Start,
            Duration = Total == 0 ? null : Math.Abs(Total),
            Transient = Transient > Start && Transient < Start + Math.Abs(Total) ? Transient - Start : null,
            Every = Interval * (IsAdaptive ? 1 : Math.Max(1, Math.Floor(StepsPerRow))),
        },
        Solver = model.Solver with
        {
            Method = IsMap ? SolverMethod.Discrete : null,
            Step = Interval,
            // The file's own step resolved its inputs; a few stages of this one fall within any that it did.
            MaxStep = hasNarrowInput && !IsMap ? 10 * Interval : null,
        },
        FileSolver = new SolverSettings
        {
            Method = FileMethod,
            Step = Interval,
            Tolerance = IsAdaptive && Tolerance > 0 ? Math.Clamp(Tolerance, 1e-13, 0.01) : null,
            // All but CVODE end a step at every row.
            MaxStep = (IsAdaptive && Method != 'c') || Method == 'b' ? Interval : null,
        },
    };

    private SolverMethod FileMethod => IsMap ? SolverMethod.Discrete : Method switch
    {
        'e' => SolverMethod.Euler,
        'm' => SolverMethod.Heun,
        'q' or '5' => SolverMethod.Rk5,
        '8' => SolverMethod.Rk8,
        'g' or 's' or 'c' or '2' or 'b' => SolverMethod.Stiff,
        _ => SolverMethod.Rk4,
    };

    /// <summary>Checks the settings that stand once the whole file is read.</summary>
    public void Validate(XppWarnings surprises)
    {
        if (stepText is { } step && !IsMap)
        {
            if (Step == 0) throw step.Error("dt must not be 0.");
            if (Step < 0)
            {
                surprises.Add(step, "dt",
                    "A negative dt runs the equations backwards. The trace counts that time upwards from t0.");
            }
        }
        string? actual = methodText?.Text.ToLowerInvariant() switch
        {
            ['r', 'o', ..] => "RK4 (Rosenbrock is 2rb)",
            ['s', 'y', ..] => "its stiff method (the symplectic one is ymp)",
            ['d'] or ['d', 'i', ..] or null => null,
            _ when !MethodLetters[1..].Contains(Method) => "a discrete map, and iterates the equations",
            _ => null,
        };
        if (actual is not null)
        {
            surprises.Add(methodText!.Value, "method",
                $"XPPAUT reads only the first letter of '{methodText}' and takes it for {actual}.");
        }
    }

    private void Set(Piece key, Piece value, XppWarnings surprises)
    {
        double Number() => LeadingNumber.Of(key, value, surprises);

        if (key.StartsWith("total")) Total = Number();
        else if (key.StartsWith("dt") && !key.StartsWith("dtmin") && !key.StartsWith("dtmax"))
        {
            (Step, stepText) = (Number(), value);
        }
        else if (key.StartsWith("t0")) Start = Number();
        else if (key.StartsWith("trans")) Transient = Number();
        else if (key.StartsWith("nout") || key.StartsWith("njmp")) StepsPerRow = Number();
        else if (key.StartsWith("tol")) Tolerance = Number();
        else if (key.StartsWith("delay")) MaxDelay = Number();
        else if (key.StartsWith("seed")) Seed = LeadingNumber.Integer(value.Text);
        else if (key.StartsWith("meth")) (Method, methodText) = (char.ToLowerInvariant(value.Text[0]), value);
        else if (key.Is("xp") || key.Is("xplot")) PlottedX = value.Text;
        else if (key.Is("yp") || key.Is("yplot")) PlottedY = value.Text;
        else if (WhyUnused(key, value) is { } reason)
        {
            surprises.Add(key, "key " + key.Text, $"The option '{key}' is ignored: {reason}.");
        }
    }

    private static string? WhyUnused(Piece key, Piece value) => key switch
    {
        _ when key.StartsWith("poimap") => "the trace is the whole trajectory, not a Poincare section",
        _ when key.StartsWith("fold") => $"as in XPPAUT's batch mode, {value} is not wrapped",
        _ when key.Is("range") && !value.Is("0") => "`ganglion sweep` runs a range of values",
        _ when key.StartsWith("dll") => "compiled libraries are not loaded",
        _ => IgnoredKeys.Split(' ').Any(key.StartsWith) ? null : "XPPAUT has no such option",
    };
}
