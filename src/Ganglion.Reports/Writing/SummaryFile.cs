using System.Text.Json;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Reports.Writing;

/// <summary>summary.json: a job's results and all that it takes to repeat it.</summary>
internal static class SummaryFile
{
    public const string Name = "summary.json";
    public const int Format = 1;

    public static Fields Of(Report report, Provenance origin, IEnumerable<string> files)
    {
        Fields head = new() { ["format"] = Format, ["ganglion"] = Provenance.Version, ["verb"] = origin.Verb };
        Fields tail = new()
        {
            ["failure"] = report.Failure,
            ["files"] = files,
            ["command"] = origin.Command,
            ["options"] = origin.Options,
            ["settings"] = report.Settings,
            ["model"] = origin.Model is { } model ? Describe(model) : null,
        };
        return [.. head, .. report.Summary, .. tail.Where(field => report.Summary[field.Key] is null)];
    }

    /// <summary>Reads the summary at a path, or in the folder at that path.</summary>
    public static JsonElement Read(string path)
    {
        if (Directory.Exists(path)) path = Path.Combine(path, Name);
        JsonElement summary;
        try
        {
            summary = JsonElement.Parse(TextFile.Read(path));
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}:{error.LineNumber + 1}: this is not valid JSON.");
        }
        if (summary.ValueKind != JsonValueKind.Object || !summary.TryGetProperty("format", out var format)
            || format.ValueKind != JsonValueKind.Number)
        {
            throw new InputException($"{path} is not a Ganglion summary: it has no format number.");
        }
        return format.GetDouble() <= Format
            ? summary
            : throw new InputException(
                $"{path} has format {format}, and Ganglion {Provenance.Version} reads up to {Format}. Update Ganglion.");
    }

    private static Fields Describe(Model model)
    {
        var bind = ParameterBinding.Of(model, []);
        return new Fields
        {
            ["name"] = model.Name,
            ["units"] = new Fields
            {
                ["time"] = model.Units.Time,
                ["voltage"] = model.Units.Voltage,
                ["current"] = model.Units.Current,
            },
            ["parameters"] = Fields.Of(model.Parameters, parameter => parameter.Name, parameter => bind(parameter.Value).Value),
            ["text"] = model.Text,
        };
    }
}
