namespace Ganglion.Jobs;

/// <summary>Ganglion's versions, as stored work names them.</summary>
internal static class Release
{
    /// <summary>The one release that did not put its name in its journals.</summary>
    public const string First = "0.1.0";

    public static string Current { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);
}
