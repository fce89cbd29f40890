namespace Ganglion.Checks;

/// <summary>Figures that .ci/run prints even when their checks pass, such as how many model files matched.</summary>
internal static class Tally
{
    private static readonly Lock Gate = new();

    public static void Print(string line)
    {
        if (Environment.GetEnvironmentVariable("GANGLION_TALLY") is not { } path) return;
        lock (Gate) File.AppendAllLines(path, [line]);
    }
}
