using System.IO.Compression;
using System.Text.Json;

namespace Ganglion.Checks.Packages;

[Collection(nameof(BuiltPackages))]
public sealed class PackageChecks(BuiltPackages packages)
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
        packages.Unpack(BuiltPackages.Native, home.Path);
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
