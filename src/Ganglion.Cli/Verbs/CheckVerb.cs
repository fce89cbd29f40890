using Ganglion.Reports.Models;

namespace Ganglion.Cli.Verbs;

internal sealed class CheckVerb() : Verb("check", "Reads a model, and lists its cells, synapses, states, parameters and presets.")
{
    public override IEnumerable<Symbol> Symbols => [.. Common.Model, Common.Json];

    public override IEnumerable<string> Examples =>
        ["ganglion check cardiac", "ganglion check pyloric --preset ensemble3 --json"];

    public override Report Run(Job job) => ModelReport.Of(job.Model);
}
