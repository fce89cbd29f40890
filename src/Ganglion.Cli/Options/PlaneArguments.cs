using Ganglion.Circuits;
using Ganglion.Models;
using Ganglion.PhasePlanes;

namespace Ganglion.Cli;

/// <summary>The options that the verbs of geometry share.</summary>
internal static class PlaneArguments
{
    public static readonly Option<string> XRange =
        Declare.Value("--x-range", "FROM:TO", "The horizontal span. Default: found from the model.");
    public static readonly Option<string> YRange = Declare.Value("--y-range", "FROM:TO", "The vertical span.");
    public static readonly Option<string[]> Freeze =
        Declare.Values("--freeze", "VAR[=VALUE],...", "Holds other states at a value; by default their initial one.");

    public static AxisRange? Span(Given? given) =>
        given?.Parts("FROM:TO") is [var from, var to] ? new(from.Number(), to.Number()) : null;

    /// <summary>The states to freeze, and the model with the values given for them.</summary>
    public static (Model Model, string[] States) Frozen(Job job)
    {
        var frozen = job.Items(Freeze).ToList();
        var model = frozen.Where(item => item.Text.Contains('=')).Select(item => item.Assignment())
            .Aggregate(job.Model, (held, value) => held.WithSetting(value.Name, value.Value.Text));
        return (model, [.. frozen.Select(item => item.Text.Split('=')[0].Trim())]);
    }
}
