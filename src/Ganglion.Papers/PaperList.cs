namespace Ganglion.Papers;

/// <summary>The papers that <c>ganglion reproduce</c> knows.</summary>
internal static class PaperList
{
    public static IReadOnlyList<Paper> All { get; } =
    [
        new Polyrhythms.PolyrhythmsPaper(),
        new Gastric.GastricPaper(),
        new Cardiac.CardiacPaper(),
        new Pyloric.PyloricPaper(),
        new Swim.SwimPaper(),
    ];
}
