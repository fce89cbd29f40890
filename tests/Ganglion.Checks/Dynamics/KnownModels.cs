using Ganglion.Dynamics;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Xpp;

namespace Ganglion.Checks.Dynamics;

/// <summary>A model whose end is known in closed form, or for chaos from the literature.</summary>
/// <param name="Kind">The verdict that is right.</param>
/// <param name="Period">The period of the whole state, if it has one.</param>
/// <param name="Equations">Lines such as "x'=...|0.5", with the initial value last. The first state is the voltage.</param>
internal sealed record KnownModel(AttractorKind Kind, double? Period, params string[] Equations)
{
    /// <summary>The same model in other units of time and voltage, about another resting level.</summary>
    public Model Scaled(double time, double voltage, double level)
    {
        var lines = Equations.SelectMany(IEnumerable<string> (line, index) =>
        {
            string[] parts = line.Split(["'=", "|"], StringSplitOptions.None);
            return index == 0
                ? [$"{parts[0]}=(v-({level}))/{voltage}", $"v'={voltage / time}*({parts[1]})",
                    $"v(0)={level + voltage * double.Parse(parts[2])}"]
                : [$"{parts[0]}'=({parts[1]})/{time}", $"{parts[0]}(0)={parts[2]}"];
        });
        return ModelLibrary.Parse(string.Join('\n', lines) + "\ndone\n", "known.ode").WithCell("a", "v");
    }
}

/// <summary>Families of models that are made to be mistaken for something else.</summary>
internal sealed class KnownModels(Random random)
{
    private const string Radius = "(x^2+y^2)", Load = "a^4/(a^4+0.0625)";

    public (string Name, Func<KnownModel> Draw)[] Families =>
    [
        ("slowed by a load", Slowed), ("stopped by a load", Stopped), ("woken by a load", Woken),
        ("ghost of a fold", () => NearFold(1)), ("beside a fold", () => NearFold(-1)),
        ("ghost of a cycle", () => NearFoldOfCycles(-1)), ("beside a fold of cycles", () => NearFoldOfCycles(1)),
        ("slow beside fast", SlowBesideFast), ("rotor", Rotor), ("doublets", Doublets), ("damped", Damped),
        ("weakly attracting", Weak), ("unstable synchrony", Repelling), ("forced", Forced), ("torus", Torus),
        ("Lorenz", Lorenz), ("Rossler", Rossler),
    ];

    public double Between(double low, double high) => low + (high - low) * random.NextDouble();

    public double Decades(double low, double high) => Math.Pow(10, Between(low, high));

    private static string[] Circle(string growth, string speed, double start, string x = "x", string y = "y") =>
        [$"{x}'=({growth})*{x}-({speed})*{y}|{start}", $"{y}'=({growth})*{y}+({speed})*{x}|0"];

    private static KnownModel Cycle(double speed, params string[] lines) => new(AttractorKind.Periodic, Math.Tau / speed, lines);

    private static KnownModel Rest(params string[] lines) => new(AttractorKind.Rest, null, lines);

    private string SlowLoad() => $"a'=(1-a)/{Decades(2, 3.5)}|0";

    private KnownModel Slowed()
    {
        double brake = Between(0.05, 0.6);
        return Cycle(1 - brake / 1.0625, [.. Circle($"1-{Radius}", $"1-{brake}*{Load}", 1), SlowLoad()]);
    }

    private KnownModel Stopped() => Rest([.. Circle($"1-{Between(1.3, 2)}*{Load}-{Radius}", "1", 1), SlowLoad()]);

    private KnownModel Woken() => Cycle(1, [.. Circle($"{Load}-0.1-{Radius}", "1", 0.1), $"a'=(1-a)/{Decades(1.5, 3)}|0"]);

    private KnownModel NearFold(int side)
    {
        double drive = 1 + side * Decades(-6, -2);
        string[] lines = Circle($"1-{Radius}", $"{drive}+x", side < 0 ? 1 : -1);
        return side < 0 ? Rest(lines) : Cycle(Math.Sqrt(drive * drive - 1), lines);
    }

    private KnownModel NearFoldOfCycles(int side)
    {
        string[] lines = Circle($"{side * Decades(-5, -2)}-({Radius}-1)^2", "1", 1.2);
        return side < 0 ? Rest(lines) : Cycle(1, lines);
    }

    /// <summary>
    /// The slow oscillator lingers near a fold, and feeds the voltage along with a fast one that keeps step with it.
    /// </summary>
    private KnownModel SlowBesideFast()
    {
        double drive = 1 + Decades(-5, -2), slow = Math.Sqrt(drive * drive - 1);
        return Cycle(slow, [
            "u'=5*(x+p-u)|0", .. Circle($"1-{Radius}", $"{drive}+x", -1),
            .. Circle("1-p^2-q^2", $"{slow * Math.Round(1 / slow)}", 1, "p", "q")]);
    }

    private KnownModel Rotor()
    {
        double pull = Between(0, 0.999);
        return Cycle(Math.Sqrt(1 - pull * pull), "u'=10*(sin(h)-u)|0", $"h'=1-{pull}*sin(h)|{Between(0, 100)}");
    }

    private KnownModel Doublets() =>
        Cycle(1, [$"u'=20*(x^2-y^2+{Decades(-2.5, -0.5)}*x-u)|0", .. Circle($"1-{Radius}", "1", 0.5)]);

    private KnownModel Damped() => Rest(Circle($"{-Decades(-3.3, -1)}-{Between(0, 0.01)}*{Radius}", "1", 1));

    private KnownModel Weak()
    {
        double shear = Between(0, 0.5);
        return Cycle(1 + shear, Circle($"{Decades(-4, -2)}*(1-{Radius})", $"1+{shear}*{Radius}", Between(0.3, 2)));
    }

    /// <summary>
    /// Two like oscillators start alike. In anti-phase the square of the radius is 1 + 2k, and the speed follows it.
    /// </summary>
    private KnownModel Repelling()
    {
        double k = Decades(-3, -1);
        string One(string x, string y, string other, string sign) =>
            $"(1-{x}^2-{y}^2)*{x}{sign}(1+0.5*({x}^2+{y}^2))*{y}+{k}*({x}-{other})";
        return Cycle(
            1.5 + k, $"x'={One("x", "y", "p", "-")}|1", $"y'={One("y", "x", "q", "+")}|0",
            $"p'={One("p", "q", "x", "-")}|1", $"q'={One("q", "p", "y", "+")}|0");
    }

    private KnownModel Forced()
    {
        double speed = Between(0.3, 3);
        return Cycle(speed, "x'=y|1", $"y'=-x-{Decades(-2, -0.5)}*y+cos(h)|0", $"h'={speed}|0");
    }

    private KnownModel Torus() => new(AttractorKind.Quasiperiodic, null, [
        "u'=5*(x+p-u)|0", .. Circle($"1-{Radius}", "1", 0.5),
        .. Circle("1-p^2-q^2", $"{Math.Sqrt(random.GetItems([2, 3, 5, 7], 1)[0])}", 0.5, "p", "q")]);

    // Sparrow (1982) finds no stable cycle for r from 25 to 50.
    private KnownModel Lorenz() =>
        new(AttractorKind.Chaotic, null, $"x'=10*(y-x)|{Between(1, 2)}", $"y'=x*({Between(26, 45)}-z)-y|1", "z'=x*y-8*z/3|20");

    private KnownModel Rossler() =>
        new(AttractorKind.Chaotic, null, $"x'=-y-z|{Between(1, 2)}", "y'=x+0.2*y|1", "z'=0.2+z*(x-5.7)|0.1");
}
