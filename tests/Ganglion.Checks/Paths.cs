namespace Ganglion.Checks;

/// <summary>Where the checks find the project and the reference material.</summary>
internal static class Paths
{
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>The built tool, as a program of its own.</summary>
    public static string Tool { get; } = Path.Combine(AppContext.BaseDirectory, "Ganglion.Cli");

    /// <summary>
    /// A path in the reference material: the folder that GANGLION_SHARED names, or "shared" beside the project.
    /// </summary>
    public static string Shared(params string[] parts)
    {
        string root = Environment.GetEnvironmentVariable("GANGLION_SHARED")
            ?? Path.GetFullPath(Path.Combine(Repository, "..", "shared"));
        Assert.True(Directory.Exists(root), $"The reference material is not in {root}. Set GANGLION_SHARED to its folder.");
        return Path.Combine([root, .. parts]);
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "Ganglion.slnx")) ? folder : FindRepository(Path.GetDirectoryName(folder));
}
