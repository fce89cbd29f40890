namespace Ganglion.Bench;

/// <summary>
/// One comparison of Ganglion with its peers. Every class derived from this is found and can be run by its name.
/// </summary>
internal abstract class Benchmark(string name, string description)
{
    public string Name { get; } = name;

    public string Description { get; } = description;

    public abstract void Run(Workbench bench);
}

/// <summary>A program failed, or gave a wrong answer, so that its time would mean nothing.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
