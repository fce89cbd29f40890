namespace Ganglion.Checks.Packages;

/// <summary>QEMU is about a hundred times slower than the processor, so the jobs are very small.</summary>
[Collection(nameof(BuiltPackages))]
public sealed class ArmChecks(BuiltPackages packages)
{
    private const string CrossLibraries = "/usr/aarch64-linux-gnu";

    [Theory]
    [InlineData("sweep morris-lecar --vary i_app=90:110:3")]
    [InlineData("map rotors.ode --cell a=y1 --cell b=y2 --coupling k --burst-threshold 0 --grid 8 --no-figures")]
    public void The_Arm_build_gives_the_tables_of_x64_Linux(string line)
    {
        using var scratch = new Scratch();
        packages.Unpack(BuiltPackages.Arm, scratch.Path);
        File.Copy(Path.Combine(Paths.Repository, "tests/Ganglion.Tests/Formats/Samples/1/rotors.ode"), scratch["rotors.ode"]);

        // The JIT then writes its code where it runs it, with no second mapping of that memory for QEMU to follow.
        Programs.Succeed("qemu-aarch64", ["-L", CrossLibraries, scratch["ganglion"], .. Command.Split(line + " --out out")],
            scratch.Path, new() { ["DOTNET_EnableWriteXorExecute"] = "0" });

        NativeResults.AssertSame(BuiltPackages.Arm, line, scratch);
    }
}
