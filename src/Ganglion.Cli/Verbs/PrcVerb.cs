using Ganglion.Bifurcations;
using Ganglion.PhaseResponses;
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
        Declare.Value("--phases", "N", "At how many phases a pulse is given. Default 100, or 20 if the rhythm jitters.");
    private static readonly Option<string> Conductance =
        Declare.Value("--conductance", "G", "The pulse's conductance, with --reversal. Default: small, as for a current.");
    private static readonly Option<string> Reversal =
        Declare.Value("--reversal", "V", "Makes the pulse a synaptic conductance with this reversal potential.");
    private static readonly Option<string> Pair =
        Declare.Value("--pair", "A,B", "Predicts the lags of two cells from their synapses, by the theory of weak coupling.");

    public override IEnumerable<Symbol> Symbols =>
    [
        Into, Amplitude, Conductance, Reversal, Width, Phases, Pair, .. Common.Model, Common.BurstThreshold,
        Common.SpikeThreshold, Common.Tolerance, .. Common.Results,
    ];

    public override IEnumerable<string> Examples =>
    [
        "ganglion prc morris-lecar --preset snic",
        "ganglion prc hodgkin-huxley --amplitude 5 --width 1ms",
        "ganglion prc leech-motif --pair c1,c2",
    ];

    public override IEnumerable<string> Outputs(Job job) =>
        job.Has(Pair) ? ["interaction.csv", "interaction"] : ["prc.csv", "cycle.csv", "prc", "adjoint"];

    public override Report Run(Job job)
    {
        if (job[Conductance] is { } lone && !job.Has(Reversal)) throw lone.Mistake("a conductance needs --reversal.");
        if (job[Amplitude] is { } current && job.Has(Reversal)) throw current.Mistake("with --reversal, give --conductance.");
        var defaults = new PhaseResponseOptions();
        var options = new PhaseResponseOptions
        {
            Cell = job[Into]?.Text,
            Amplitude = job[Amplitude]?.Number() ?? job[Conductance]?.Positive(),
            Reversal = job[Reversal]?.Voltage(job.Model.Units.Voltage),
            Duration = job.Time(Width),
            GivenPhases = job[Phases]?.Integer(),
            Tolerance = job.Solver.Tolerance ?? defaults.Tolerance,
        };
        if (job[Pair] is { } pair)
        {
            if (new[] { Into, Amplitude, Reversal, Width, Phases }.FirstOrDefault(job.Has) is { } unused)
            {
                throw pair.Mistake($"it gives no pulse, so {unused.Name} has no meaning.");
            }
            return pair.Split() is [var first, var second]
                ? PairReport.Of(job.Model, WeakCoupling.Of(job.Model, first.Text, second.Text, options, job.Execution))
                : throw pair.Mistake("name two cells, as A,B.");
        }
        return PhaseResponseReport.Of(job.Model, options, PhaseResponse.Of(job.Model, options, job.Execution));
    }
}
