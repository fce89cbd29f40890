namespace Ganglion.Tests.Reports;

/// <summary>A result folder, and a model so small that a job in it takes milliseconds.</summary>
internal sealed class Workplace : IDisposable
{
    public const string Run = "run", Sweep = "sweep --vary w=1:2:4 --measures period";

    /// <summary>Makes the model blow up.</summary>
    public const string Failing = " --set a=1";

    public Workplace() =>
        Model = Scratch.Write("circle.ode", "x'=-w*y+a*x^3\ny'=w*x\npar w=1,a=0\ninit x=2\n@ total=30,dt=0.2\n");

    public Scratch Scratch { get; } = new();

    public string Model { get; }

    public string Out => Scratch["out"];

    /// <summary>Gives a command, with the model unless it names a file of its own, and returns how it ended.</summary>
    public (int Status, string Error) Give(string line, params string[] words)
    {
        string[] model = line.Split(' ')[0] is "run" or "sweep" ? [Model] : [];
        using var command = Command.Run(line, [.. words, .. model, "--no-figures", "--threads", "1", "--out", Out]);
        return (command.ExitCode, command.Error);
    }

    /// <summary>The same, and it must end with a certain status. Returns its messages.</summary>
    public string Expect(int status, string line, params string[] words)
    {
        var end = Give(line, words);
        Assert.True(end.Status == status, $"'{line}' ended with status {end.Status}:\n{end.Error}");
        return end.Error;
    }

    /// <summary>Every file in the folder, hidden or not, with its bytes as text. A lease is locked, and holds one line.</summary>
    public Dictionary<string, string> Contents() =>
        (Directory.Exists(Out) ? Directory.GetFiles(Out, "*", SearchOption.AllDirectories) : []).ToDictionary(
            path => Path.GetRelativePath(Out, path).Replace('\\', '/'),
            path => path.EndsWith(".lease") ? "\n" : Read(path));

    /// <summary>Makes the folder hold just these files.</summary>
    public void Restore(Dictionary<string, string> contents)
    {
        if (Directory.Exists(Out)) Directory.Delete(Out, recursive: true);
        foreach (var (name, text) in contents)
        {
            File.WriteAllText(Scratch.Write("out/" + name, ""), text, System.Text.Encoding.Latin1);
        }
    }

    public void Dispose() => Scratch.Dispose();

    private static string Read(string path)
    {
        using var reader = new StreamReader(Ganglion.Jobs.Disk.OpenShared(path), System.Text.Encoding.Latin1, false);
        return reader.ReadToEnd();
    }
}
