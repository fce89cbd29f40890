using Ganglion.Bifurcations;
using Ganglion.Ensembles;
using Ganglion.Library;
using MathNet.Numerics.LinearAlgebra;
using static Ganglion.Bifurcations.BifurcationKind;

namespace Ganglion.Checks.Bifurcations;

/// <summary>Normal forms in disguise must give exactly their own bifurcations, whatever the coordinates and the range.</summary>
public class NormalFormChecks
{
    private const int Families = 15;
    private const string Ring = "u0*(1 - q) - u1; u1*(1 - q) + u0";

    /// <summary>The number of systems; GANGLION_NORMAL_FORMS asks for more.</summary>
    private static readonly int Count = int.Parse(Environment.GetEnvironmentVariable("GANGLION_NORMAL_FORMS") ?? "210");

    [Fact]
    public void Every_bifurcation_is_found_and_no_other()
    {
        var faults = new Execution().Map([.. Enumerable.Range(0, Count)], Fault).OfType<string>().ToList();
        Assert.True(faults.Count == 0, $"{faults.Count} are wrong:\n{string.Join("\n", faults)}");
        Tally.Print($"{Count} disguised normal forms have exactly their bifurcations");
    }

    /// <summary>The rates of u0, u1 and so on, in the parameter m and with q = u0² + u1², and the bifurcations.</summary>
    /// <param name="family">Which normal form.</param>
    /// <param name="gap">Half the distance within a close pair.</param>
    private static (string Rates, (BifurcationKind Kind, double At)[] Points) Form(int family, double gap)
    {
        string Radial(string growth) => $"u0*({growth}) - u1; u1*({growth}) + u0";
        string Spiral(string growth, double turn) => $"{Ring}; u2*({growth}) - {turn}*u3; u3*({growth}) + {turn}*u2";
        return family switch
        {
            0 => ("m - u0^2; -u1", [(Fold, 0)]),
            1 => ($"m + {3 * Math.Pow(gap / 2, 2.0 / 3):R}*u0 - u0^3; -u1", [(Fold, -gap), (Fold, gap)]),
            2 => ("m*u0 - u0^3; -u1", [(BranchPoint, 0)]),
            3 => ("m*u0 - u0^2; -u1", [(BranchPoint, 0)]),
            4 => ("0.04 - m^2 - u0^2; -u1", [(Fold, -0.2), (Fold, 0.2)]),
            5 => (Radial("m - q"), [(Hopf, 0)]),
            6 => (Radial("m + q") + "; -u2", [(Hopf, 0)]),
            7 => (Radial($"{gap * gap:R} - m^2 - q"), [(Hopf, -gap), (Hopf, gap)]),
            8 => (Radial("m + q - q^2"), [(CycleFold, -0.25), (Hopf, 0)]),
            9 => ("u0*(1 - q) - u1*(1 + m/2 - u1); u1*(1 - q) + u0*(1 + m/2 - u1)", [(Fold, 0), (Snic, 0)]),
            10 => ("u1; u0 - u0^2 - u1*(u1^2/2 - u0^2/2 + u0^3/3 - m)", [(Hopf, -1.0 / 6), (Homoclinic, 0)]),
            11 => ($"{Ring}; u2*(m + q - 1) - u2^3 - (1 - q)^2*u2", [(CycleBranchPoint, 0)]),
            12 => (Spiral("m + q - 1 - u2^2 - u3^2", 0.37), [(Torus, 0)]),
            13 => (Spiral($"{gap * gap:R} - m^2 + q - 1 - u2^2 - u3^2", 0.29), [(Torus, -gap), (Torus, gap)]),
            _ => ($"{Ring}; (m + q - 2 + u0 - u2^2 - u3^2)*u2 + (u1 - 0.5)*u3; (u1 + 0.5)*u2 + (m + q - 2 - u0 - u2^2 - u3^2)*u3",
                [(PeriodDoubling, 0)]),
        };
    }

    private static string Fault(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double Decades(double low, double high) => Math.Pow(10, Between(low, high));
        var (rates, expected) = Form(seed % Families, Decades(-2.3, -1));
        string[] own = rates.Split(';');
        int size = own.Length;

        // The states are a shifted and scaled mixture of w, which is u with a parabolic shear.
        var mixture = Matrix<double>.Build.Dense(size, size, (_, _) => Between(-1, 1)).QR().Q
            * Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? 1 : i < j ? Between(-0.5, 0.5) : 0);
        var inverse = mixture.Inverse();
        double[] scales = [.. own.Select(_ => Decades(-3, 3))], shifts = [.. own.Select(_ => Between(-2, 2))];
        double shear = Between(-0.3, 0.3), speed = Decades(-2, 2), unit = Decades(-3, 3) * (random.Next(2) * 2 - 1);
        double origin = unit * Between(-5, 5), from = origin - unit * Between(0.3, 0.9), to = origin + unit * Between(0.3, 0.9);
        string Sum(Func<int, string> term) => string.Join(" + ", Enumerable.Range(0, size).Select(term));
        double[] start = [0.9, .. own.Skip(1).Select(_ => 0.1)];
        var lines = Enumerable.Range(0, size).SelectMany(i => new[]
        {
            $"w{i} = {Sum(j => $"({inverse[i, j]:R})*(x{j}/{scales[j]:R} - ({shifts[j]:R}))")}",
            $"u{i} = w{i}" + (i == 1 ? $" + ({shear:R})*w0^2" : ""),
            $"g{i} = {own[i]}" + (i == 1 ? $" - 2*({shear:R})*w0*g0" : ""),
            $"x{i}' = {speed * scales[i]:R}*({Sum(j => $"({mixture[i, j]:R})*g{j}")})",
            $"x{i}(0) = {scales[i] * (shifts[i] + start.Select((w, j) => mixture[i, j] * w).Sum()):R}",
        }).Append($"q = u0^2 + u1^2; m = (p - ({origin:R}))/({unit:R}); p = {origin + unit * Between(-0.15, 0.15):R}");
        var model = ModelLibrary.Parse($"equations = \"\"\"\n{string.Join("\n", lines)}\n\"\"\"");

        var diagram = Continuation.Run(model, new ContinuationOptions(new("p", from, to)), new Execution { Threads = 1 });
        var found = diagram.Points.Select(point => (point.Kind, At: (point.Parameter - origin) / unit))
            .OrderBy(point => Math.Round(point.At, 4)).ThenBy(point => point.Kind).ToList();
        bool isRight = found.Count == expected.Length
            && found.Zip(expected)
                .All(pair => pair.First.Kind == pair.Second.Kind && Math.Abs(pair.First.At - pair.Second.At) < 1e-5);
        return isRight ? null : $"Seed {seed}, family {seed % Families}: {string.Join(", ", found.Take(8))}";
    }
}
