using System.Runtime.Intrinsics;
using Ganglion.Bench;

var all = typeof(Benchmark).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
    .Select(type => (Benchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
var names = args.Where(word => word != "--small").ToList();
if (names.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.WriteLine("Usage: dotnet run -c Release --project bench/Ganglion.Bench -- [NAME...] [--small]\n");
    Console.WriteLine("With no name every benchmark runs. --small tries them at a size that takes seconds.\n");
    foreach (var benchmark in all) Console.WriteLine($"  {benchmark.Name,-14}{benchmark.Description}");
    return names is ["--help"] ? 0 : 2;
}

int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
string processor = File.Exists("/proc/cpuinfo")
    ? File.ReadLines("/proc/cpuinfo")
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1] ?? ""
    : "";
Console.WriteLine(
    $"{processor}, {Environment.ProcessorCount} cores, {bits}-bit vectors, .NET {Environment.Version}".TrimStart(',', ' '));

int failures = 0;
foreach (var benchmark in all.Where(benchmark => names.Count == 0 || names.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n### {benchmark.Name}\n\n{benchmark.Description}\n");
    using var bench = new Workbench { IsSmall = args.Contains("--small") };
    try
    {
        benchmark.Run(bench);
    }
    catch (Exception error) when (error is BenchmarkException or Ganglion.Input.InputException or IOException)
    {
        Console.Error.WriteLine($"{benchmark.Name} failed: {error.Message}");
        failures++;
    }
    bench.Results.Write(Console.Out);
}
return failures == 0 ? 0 : 1;
