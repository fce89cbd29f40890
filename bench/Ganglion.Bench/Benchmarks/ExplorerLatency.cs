using System.Diagnostics;
using System.Text.Json;
using Ganglion.Reports;
using Ganglion.Reports.Writing;

namespace Ganglion.Bench;

/// <summary>Sends the explorer the requests that its page sends. The browser's own drawing is not counted.</summary>
internal sealed class ExplorerLatency()
    : Benchmark("explorer", "The explorer on leech-motif: from a request to its finished figure.")
{
    public override void Run(Workbench bench)
    {
        var start = new ProcessStartInfo(Workbench.Tool, ["explore", "--no-browser"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var server = Process.Start(start)!;
        try
        {
            using var client = new HttpClient
            {
                BaseAddress = new Uri(server.StandardOutput.ReadLine() ?? throw new BenchmarkException("No address.")),
            };
            Measure(bench, new Visitor(server, client));
        }
        finally
        {
            server.Kill();
        }
    }

    private static void Measure(Workbench bench, Visitor visitor)
    {
        Fields traces = new() { ["duration"] = JsonElement.Parse(visitor.Ask("scales", []).Output).GetProperty("duration") };
        visitor.Ask("traces", traces);
        bench.Results.Add("A slider moves: the traces and their table", "Ganglion",
            Cost.Median(bench.IsSmall ? 5 : 41, () => Moved("traces", traces)));
        bench.Results.Add("The first map, coarse", "Ganglion", visitor.Ask("map", new() { ["coarse"] = true }));
        bench.Results.Add("The map, refined", "Ganglion", visitor.Ask("map", []));
        bench.Results.Add("A click in a basin", "Ganglion", visitor.Ask("basin", new() { ["lags"] = (double[])[0.4, 0.5] }));
        Fields plane = new() { ["xRange"] = (double[])[-0.06, 0.05], ["yRange"] = (double[])[0, 1] };
        bench.Results.Add("A slider moves: the plane", "Ganglion", Cost.Median(3, () => Moved("plane", plane)));

        Cost Moved(string view, Fields options)
        {
            visitor.Shift -= 1e-5;
            return visitor.Ask(view, options);
        }
    }

    private sealed class Visitor(Process server, HttpClient client)
    {
        private readonly string text = Library.ModelLibrary.Load("leech-motif").Text;

        public double Shift { get; set; } = -0.021;

        public Cost Ask(string endpoint, Fields options)
        {
            Fields[] values = [new() { ["name"] = "vshift", ["value"] = Shift }];
            Fields request = [new("fileName", "leech-motif.toml"), new("text", text), new("values", values), .. options];
            using var body = new ReadOnlyMemoryContent(Json.Bytes(request));
            server.Refresh();
            var (cpu, clock) = (server.TotalProcessorTime, Stopwatch.StartNew());
            using var response = client.PostAsync(endpoint, body).Result;
            string answer = response.Content.ReadAsStringAsync().Result;
            double wall = clock.Elapsed.TotalSeconds;
            server.Refresh();
            return response.IsSuccessStatusCode
                ? new Cost((server.TotalProcessorTime - cpu).TotalSeconds, wall, server.PeakWorkingSet64 / 1e6)
                {
                    Output = answer,
                }
                : throw new BenchmarkException(answer);
        }
    }
}
