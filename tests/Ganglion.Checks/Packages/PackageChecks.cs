using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Ganglion.Checks.Packages;

/// <summary>The packages, built once in a clone of a local git URL, far from the checkout.</summary>
public sealed class BuiltPackages : IDisposable
{
    /// <summary>Builds leave no server behind, which would hold the check's pipes open.</summary>
    public static Dictionary<string, string> Quiet =>
        new() { ["MSBUILDDISABLENODEREUSE"] = "1", ["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0" };

    internal Scratch Scratch { get; } = new();

    public BuiltPackages()
    {
        // The working tree is committed to a repository of its own, so that uncommitted changes are checked too.
        string[] git = ["--git-dir", Scratch["origin.git"], "--work-tree", Paths.Repository];
        Programs.Succeed("git", ["init", "-q", "--bare", Scratch["origin.git"]]);
        Programs.Succeed("git", [.. git, "add", "--all"], Paths.Repository);
        Programs.Succeed("git", [.. git, "-c", "user.name=Check", "-c", "user.email=check@localhost", "commit", "-qm", "Check"]);
        Programs.Succeed("git", ["clone", "-q", new Uri(Scratch["origin.git"]).AbsoluteUri, Scratch["a clone"]]);
        Programs.Succeed(
            Scratch["a clone/scripts/package"], [RuntimeInformation.RuntimeIdentifier], environment: Quiet, seconds: 900);
        Directory.Move(Scratch["a clone/artifacts/packages"], Folder);
        Directory.Delete(Scratch["a clone"], recursive: true);
    }

    public string Folder => Scratch["packages"];

    public void Dispose() => Scratch.Dispose();
}

public sealed class PackageChecks(BuiltPackages packages) : IClassFixture<BuiltPackages>
{
    [Fact]
    public void The_installed_tool_runs_the_main_job()
    {
        using var home = new Scratch();
        // The tool's package would otherwise stay in the user's cache, and a later check would install that one.
        var environment = new Dictionary<string, string> { ["NUGET_PACKAGES"] = home["cache"] };
        Programs.Succeed("dotnet", ["tool", "install", "Ganglion.Tool", "--tool-path", home["bin"], "--source", packages.Folder],
            home.Path, environment);

        Assert.NotEmpty(Directory.GetFiles(home["bin"], "Inter-LICENSE.txt", SearchOption.AllDirectories));
        AssertMapsTheMotif(home["bin/ganglion"], home, environment: null);
    }

    [Fact]
    public void The_self_contained_build_runs_the_main_job_with_no_dotnet()
    {
        using var home = new Scratch();
        Programs.Succeed(
            "tar", ["-xzf", Directory.GetFiles(packages.Folder, "*.tar.gz").Single(), "--strip-components=1"], home.Path);
        Assert.True(File.Exists(home["libcoreclr.so"]), "The archive holds no runtime.");
        Assert.Contains("SIL OPEN FONT LICENSE", File.ReadAllText(home["Inter-LICENSE.txt"]));

        AssertMapsTheMotif(home["ganglion"], home, new() { ["PATH"] = home["nothing"], ["DOTNET_ROOT"] = home["nothing"] });
    }

    [Fact]
    public void The_library_package_has_its_documentation_and_no_drawing()
    {
        using var package =
            ZipFile.OpenRead(Path.Combine(packages.Folder, $"Ganglion.{Reports.Writing.Provenance.Version}.nupkg"));
        using var documentation = new StreamReader(package.GetEntry("lib/net10.0/Ganglion.xml").Open());
        using var manifest = new StreamReader(package.GetEntry("Ganglion.nuspec").Open());

        Assert.Contains("T:Ganglion.Library.ModelLibrary", documentation.ReadToEnd());
        Assert.DoesNotContain("SkiaSharp", manifest.ReadToEnd());
    }

    private static void AssertMapsTheMotif(string program, Scratch home, Dictionary<string, string> environment)
    {
        var summary = JsonElement.Parse(Programs.Succeed(program, ["map", "leech-motif", "--json"], home.Path, environment));

        Assert.Equal(5, summary.GetProperty("rhythms").EnumerateArray()
            .Count(rhythm => rhythm.GetProperty("basin_share").GetDouble() > 0.05));
        Assert.NotEmpty(Directory.GetFiles(home["results/map-leech-motif"], "*.png"));
    }
}
