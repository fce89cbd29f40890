using Ganglion.Models;
using Ganglion.Reports;
using Ganglion.Reports.Figures;

namespace Ganglion.Papers.Cardiac;

/// <summary>
/// One of the two capacitances at which the whole paper is computed. It marks each figure and claim as its own.
/// </summary>
/// <param name="Reproduction">The report.</param>
/// <param name="Nanofarads">The capacitance.</param>
/// <param name="Seconds">How long a network of the population runs: some twenty cycles, of which half are measured.</param>
/// <param name="Networks">How many networks the population has.</param>
internal sealed record Reading(Reproduction Reproduction, double Nanofarads, double Seconds, int Networks)
{
    public const double PrintedNanofarads = 10, InferredNanofarads = 1;

    public bool IsPrinted => Nanofarads == PrintedNanofarads;

    /// <summary>The keys of summary.json, which for the printed capacitance lie under one of their own.</summary>
    public Fields Summary => field ??= IsPrinted
        ? (Fields)(Reproduction.Report.Summary["at_10_nf"] = new Fields())!
        : Reproduction.Report.Summary;

    public Model ApplyTo(Model model) => model.With("A.c", 1000 * Nanofarads).With("B.c", 1000 * Nanofarads);

    public string FileName(string name) => IsPrinted ? name + "-10nf" : name;

    public void Add(Figure figure) => Reproduction.Report.Add(
        figure with { Name = FileName(figure.Name), Caption = $"{figure.Caption} The capacitance is {Nanofarads} nF." });

    /// <summary>The independent program's value for this capacitance.</summary>
    public object? Reference(object? printed, object? inferred) => IsPrinted ? printed : inferred;

    public void Check(IEnumerable<(PrintedValues, Model)> runs, params IEnumerable<Claim> claims) =>
        Reproduction.Check(runs, claims.Select(claim => claim with { Statement = $"at {Nanofarads} nF, {claim.Statement}" }));
}
