using System.Net;
using Ganglion.Circuits;
using Ganglion.Ensembles;
using Ganglion.Explorer.Hosting;
using Ganglion.Explorer.Views;
using Ganglion.Input;
using Ganglion.Library;
using Ganglion.Reports;
using Ganglion.Solvers;

namespace Ganglion.Explorer;

/// <summary>Answers the page. Each request carries the page's whole state, so only what saves time is kept here.</summary>
internal sealed class Session(Launch launch) : IDisposable
{
    private const int LongestName = 200;
    private readonly LatestJobRunner models = new(), views = new(), downloads = new();
    private readonly CancellationTokenSource closing = new();
    private readonly MapView map = new();
    private Source? lastSource;

    /// <summary>How long one request may compute.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>The requests that are being computed, or wait to be.</summary>
    public int Jobs => models.Jobs + views.Jobs + downloads.Jobs;

    public Reply Answer(string endpoint, byte[] body)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(closing.Token);
        limit.CancelAfter(TimeLimit);
        try
        {
            return Route(endpoint, Request.Parse(body), limit.Token);
        }
        catch (Exception error)
        {
            return Explain(error.GetBaseException(), limit.IsCancellationRequested);
        }
    }

    public void Dispose() => closing.Cancel();

    private static Fields Open(string fileName, string text) => new() { ["fileName"] = fileName, ["text"] = text };

    private Reply Route(string endpoint, Request request, CancellationToken limit)
    {
        Reply On(LatestJobRunner channel, Func<Scene, Execution, Reply> answer) => channel.Run(
            request["page"].OptionalText ?? "",
            request["serial"].OptionalNumber ?? 0,
            cancellation => answer(SceneOf(request), new Execution { Threads = launch.Threads, Cancellation = cancellation }),
            limit);

        Reply Show(Func<Scene, Request, Execution, View> view) => request["download"].OptionalText is { } format
            ? On(downloads, (scene, execution) => view(scene, request, execution).Download(format))
            : On(views, (scene, execution) => Reply.Of(view(scene, request, execution).ToFields()));

        return endpoint switch
        {
            "start" => Reply.Of(Start()),
            "status" => Reply.Of(new Fields { ["jobs"] = Jobs }),
            "built-in" => request["name"].Text is var name && BuiltIn.Circuits.Text(name) is { } text
                ? Reply.Of(Open(name + ".toml", text))
                : throw new InputException("There is no such built-in circuit."),
            "decode" => Reply.Of(Open(request["fileName"].Text, TextFile.Decode(request["bytes"].Bytes, "The file"))),
            "model" => On(models, (scene, _) => Reply.Of(Description.Of(scene))),
            "circuit" => On(downloads, (scene, _) => Reply.Text(scene.ChangedText())),
            "scales" => On(views, (scene, execution) => Reply.Of(Scales.Of(scene, execution))),
            "traces" => Show(TraceView.Traces),
            "settled" => Show(TraceView.Settled),
            "map" => Show(map.Whole),
            "basin" => Show(map.FromOneStart),
            "plane" => Show(PlaneView.Of),
            _ => Reply.Refusal(HttpStatusCode.NotFound, "There is no such request."),
        };
    }

    private Fields Start() =>
    [
        .. Open(launch.FileName, launch.Model.Text),
        new("preset", launch.Preset),
        new("values", launch.Values.Select(Scene.ToFields)),
        new("builtIn", ModelLibrary.Names),
    ];

    private Scene SceneOf(Request request)
    {
        var (fileName, text) = (request["fileName"].Text, request["text"].Text);
        if (fileName.Length is 0 or > LongestName || fileName.AsSpan().ContainsAny('/', '\\'))
        {
            throw new InputException("The model needs a plain file name.");
        }
        var source = lastSource is { } last && (last.FileName, last.Text) == (fileName, text)
            ? last
            : Source.Read(fileName, text, launch);
        lastSource = source;
        return new Scene(source, request);
    }

    private Reply Explain(Exception error, bool isOverLimit) => error switch
    {
        InputException mistake => Reply.Of(new Fields
        {
            ["error"] = mistake.Cause,
            ["line"] = mistake.Location?.Line,
            ["column"] = mistake.Location?.Column,
        }) with
        { Status = HttpStatusCode.UnprocessableEntity },
        ComputationException => Reply.Refusal(HttpStatusCode.UnprocessableEntity, error.Message),
        OperationCanceledException when isOverLimit => Reply.Refusal(
            HttpStatusCode.UnprocessableEntity,
            $"This took more than {TimeLimit.TotalSeconds:0} s and was stopped. The command line has no such limit."),
        OperationCanceledException => Reply.Refusal(HttpStatusCode.Conflict, "A newer request took this one's place."),
        _ => Reply.Refusal(HttpStatusCode.InternalServerError, $"This is a fault in Ganglion: {error.Message}"),
    };
}
