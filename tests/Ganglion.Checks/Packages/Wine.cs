namespace Ganglion.Checks.Packages;

/// <summary>The Windows build, in a Wine installation of its own.</summary>
public sealed class Wine : IDisposable
{
    private readonly Scratch home = new();
    private readonly Dictionary<string, string> variables;

    public Wine(BuiltPackages packages)
    {
        packages.Unpack(BuiltPackages.Windows, home.Path);
        variables = new()
        {
            ["WINEPREFIX"] = home["prefix"],
            ["WINEDEBUG"] = "-all",
            // Wine would otherwise add entries to the user's desktop, and open a window that offers to install Mono.
            ["WINEDLLOVERRIDES"] = "winemenubuilder.exe=",
            ["DISPLAY"] = null,
        };
    }

    public void Dispose()
    {
        Programs.Run("wineserver", ["--kill"], environment: variables);
        Programs.Run("wineserver", ["--wait"], environment: variables);
        home.Dispose();
    }

    /// <summary>Gives the tool's arguments at Windows's command prompt, so they may end in a redirection.</summary>
    internal Finished Run(string line, string folder) =>
        Programs.Run("wine", ["cmd", "/c", $"Z:{home["ganglion.exe"].Replace('/', '\\')} {line}"], folder, variables);

    internal void Succeed(string line, string folder)
    {
        var run = Run(line, folder);
        Assert.True(run.ExitCode == 0, $"'{line}' ended with status {run.ExitCode}:\n{run.Output}\n{run.Error}");
    }
}
