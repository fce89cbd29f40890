using Ganglion.Cli.Verbs;

namespace Ganglion.Cli;

internal static class VerbList
{
    /// <summary>The verbs, in the order of the help.</summary>
    public static IReadOnlyList<Verb> All { get; } =
    [
        // Models
        new ModelsVerb(),
        new NewVerb(),
        new CheckVerb(),
        new ExportVerb(),

        // Rhythms
        new RunVerb(),
        new MapVerb(),
        new SwitchVerb(),

        // Parameters
        new SweepVerb(),
        new TuneVerb(),
        new PhasesVerb(),

        // Geometry
        new PlaneVerb(),
        new DissectVerb(),
        new ContinueVerb(),
        new PrcVerb(),

        // Recordings
        new MeasureVerb(),

        // Papers and the explorer
        new ReproduceVerb(),
        new ExploreVerb(),
    ];
}
