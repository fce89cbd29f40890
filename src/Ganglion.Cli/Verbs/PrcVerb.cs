using Ganglion.Bifurcations;
using Ganglion.Reports.PhaseResponses;

namespace Ganglion.Cli.Verbs;

internal sealed class PrcVerb() : Verb("prc", "Computes a rhythm's phase response curve, from pulses and from the adjoint.")
{
    private static readonly Option<string> Into =
        Declare.Value("--into", "CELL", "The cell that receives the pulse. Default: the first.");
    private static readonly Option<string> Amplitude =
        Declare.Value("--amplitude", "I", "The pulse's current. Default: small enough for a linear response.");
    private static readonly Option<string> Width =
        Declare.Value("--width", "T", "The pulse's length. Default: about 1/200 of the period.");
    private static readonly Option<string> Phases =
        Declare.Value("--phases", "N", "At how many phases a pulse is given. Default 100.");

    public override IEnumerable<Symbol> Symbols =>
    [
        Into, Amplitude, Width, Phases, .. Common.Model, Common.BurstThreshold, Common.SpikeThreshold, Common.Tolerance,
        .. Common.Results,
    ];

    public override IEnumerable<string> Examples =>
    [
        "ganglion prc morris-lecar --preset snic",
        "ganglion prc hodgkin-huxley --amplitude 5 --width 1ms",
    ];

    public override IEnumerable<string> Outputs(Job job) => ["prc.csv", "cycle.csv", "prc", "adjoint"];

    public override Report Run(Job job)
    {
        var defaults = new PhaseResponseOptions();
        var options = new PhaseResponseOptions
        {
            Cell = job[Into]?.Text,
            Amplitude = job[Amplitude]?.Number(),
            Duration = job.Time(Width),
            Phases = job[Phases]?.Integer() ?? defaults.Phases,
            Tolerance = job.Solver.Tolerance ?? defaults.Tolerance,
        };
        return PhaseResponseReport.Of(job.Model, options, PhaseResponse.Of(job.Model, options, job.Execution));
    }
}
