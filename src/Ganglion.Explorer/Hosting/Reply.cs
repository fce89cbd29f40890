using System.Net;
using System.Text;
using Ganglion.Reports;
using Ganglion.Reports.Writing;

namespace Ganglion.Explorer.Hosting;

/// <summary>What the server sends back.</summary>
internal sealed record Reply(string MediaType, ReadOnlyMemory<byte> Body)
{
    public HttpStatusCode Status { get; init; } = HttpStatusCode.OK;

    public static Reply Of(Fields fields) => new("application/json", Json.Bytes(fields));

    public static Reply Text(string text) => new("text/plain; charset=utf-8", Encoding.UTF8.GetBytes(text));

    public static Reply Refusal(HttpStatusCode status, string message) =>
        Of(new Fields { ["error"] = message }) with { Status = status };
}
