using System.Globalization;
using Ganglion.Ensembles;
using Ganglion.Library;
using Ganglion.Models;
using Ganglion.Rhythms;
using Ganglion.Tuning;

namespace Ganglion.Papers.Pyloric;

/// <summary>A row of the supplementary tables.</summary>
/// <param name="Panel">Its panel in Table 2; empty in Table 1.</param>
/// <param name="Ensemble">From 1 to 4.</param>
/// <param name="Number">From 1 to 20, by rising period.</param>
/// <param name="Period">The period printed beside it, in s.</param>
/// <param name="Values">The half-activations and the synapses, under their names in the circuit.</param>
internal sealed record PrintedRow(
    string Panel, int Ensemble, int Number, double Period, ImmutableDictionary<string, double> Values)
{
    public static readonly Model Circuit = ModelLibrary.Load("pyloric");
    public static readonly string[] Cells = ["AB", "LP", "PY"];
    public static readonly string[] Thresholds =
        [.. from kind in new[] { "theta_h", "theta_k2" } from cell in Cells select $"{cell}.{kind}"];

    /// <summary>All that differs between rows, so that any of them can share a batch.</summary>
    public static readonly string[] Parameters = [.. Thresholds, "AB_LP.e", "AB_PY.e", "LP_PY.g", "PY_LP.g"];

    /// <summary>This gives the longest period to about one part in a million.</summary>
    public static readonly SolverSettings Solver = new() { Tolerance = 1e-8 };

    /// <summary>The half-activations in the table, which stay as they are when a value is changed.</summary>
    public required ImmutableArray<KeyValuePair<string, double>> Tabled { get; init; }

    public Model Model => Values.Aggregate(Circuit, (model, value) => model.With(value.Key, value.Value));

    /// <summary>Runs the rows in one batch. Table 2 repeats some of Table 1, and those are run once.</summary>
    public static ImmutableArray<Simulated> Simulate(IReadOnlyList<PrintedRow> rows, Execution execution)
    {
        static string Key(PrintedRow row) => string.Join(' ', row.ToVariant().Values);
        var distinct = rows.DistinctBy(Key).ToList();
        var options = new MeasureOptions { Solver = Solver, Reference = "AB" };
        var measured = Simulation.MeasureEach(Circuit, Parameters, distinct.ConvertAll(row => row.ToVariant()),
            options, execution);
        var results = distinct.Select(Key).Zip(measured).ToDictionary();
        return [.. rows.Select(row => new Simulated(row, results[Key(row)]))];
    }

    public static ImmutableArray<PrintedRow> Parse(string text)
    {
        var presets = Enumerable.Range(1, 4).ToDictionary(
            ensemble => ensemble,
            ensemble => Parameters.ToImmutableDictionary(name => name, Circuit.WithPreset($"ensemble{ensemble}").ValueOf));
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#')
            .Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(Read)];

        PrintedRow Read(string[] cells)
        {
            double Number(int column) => double.Parse(cells[column], CultureInfo.InvariantCulture);
            var values = Thresholds.Select(name => KeyValuePair.Create(name, Number(Array.IndexOf(lines[0], name))));
            return new PrintedRow(cells[0], (int)Number(1), (int)Number(2), Number(3), presets[(int)Number(1)].SetItems(values))
            {
                Tabled = [.. values],
            };
        }
    }

    public (PrintedValues, Model) Ran(Paper paper) => (paper.Printed.In($"ensemble{Ensemble}").With(Tabled), Model);

    public PrintedRow With(string name, double value) => this with { Values = Values.SetItem(name, value) };

    /// <summary>
    /// AB first bursts two thirds of a period in, and sets both followers at once. So a long row needs only its second and third
    /// cycles; a short one, whose followers may vary from cycle to cycle, gets more.
    /// </summary>
    public Variant ToVariant()
    {
        var (transient, duration) = Period < 6 ? (8, 26) : (1.5 * Period, 3.75 * Period);
        return new Variant([.. Parameters.Select(name => Values[name])]) { Transient = transient, Duration = duration };
    }
}

/// <summary>A row and what it does.</summary>
internal sealed record Simulated(PrintedRow Row, Measurement Measurement)
{
    /// <summary>A cell whose period is within this share of AB's is locked to it, one to one.</summary>
    private const double Locked = 0.02;

    public Rhythm Rhythm => Measurement.Rhythm;

    public SweptRhythm Swept =>
        SweptRhythm.Of([.. PrintedRow.Thresholds.Select(name => KeyValuePair.Create(name, Row.Values[name]))], Rhythm);

    /// <summary>Whether each cell bursts once in AB's cycle, in the order AB, LP, PY.</summary>
    public bool IsTriphasic =>
        Rhythm.Cells.All(
            cell => cell.Regime == Regime.Bursting && Math.Abs(cell.Period!.Mean / Rhythm["AB"].Period?.Mean - 1 ?? 1) < Locked)
        && Rhythm["AB"].DutyCycle?.Mean < Rhythm["LP"].Phase?.Mean && Rhythm["LP"].Phase!.Mean < Rhythm["PY"].Phase?.Mean;

    /// <summary>How far the followers' onsets are from thirds of the cycle; infinite when the rhythm is not triphasic.</summary>
    public double PhaseError => IsTriphasic
        ? Math.Max(Math.Abs(Rhythm["LP"].Phase!.Mean - 1.0 / 3), Math.Abs(Rhythm["PY"].Phase!.Mean - 2.0 / 3))
        : double.PositiveInfinity;

    /// <summary>The same circuit, about to go on from where it was left.</summary>
    public Model Continued => Row.Model.StartingFrom(Measurement);
}

internal static class SimulatedClaims
{
    public static void Check(this Reproduction reproduction, IEnumerable<Simulated> rows, params IEnumerable<Claim> claims) =>
        reproduction.Check(rows.Select(row => row.Row.Ran(reproduction.Paper)), claims);
}
