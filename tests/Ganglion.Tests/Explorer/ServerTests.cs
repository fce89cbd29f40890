using System.Net;
using System.Text.Json;
using Ganglion.Explorer;
using Ganglion.Explorer.Hosting;
using Ganglion.Library;

namespace Ganglion.Tests.Explorer;

public sealed class ServerTests : IDisposable
{
    private readonly Server server = new(new Session(new Launch("morris-lecar", ModelLibrary.Load("morris-lecar"))), port: 0);
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });

    private Uri Page => new(server.Address);

    public void Dispose()
    {
        client.Dispose();
        server.Dispose();
    }

    [Fact]
    public async Task The_page_is_served_on_loopback_with_a_policy_that_forbids_other_sources()
    {
        using var response = await client.GetAsync(Page);

        Assert.True(Page.IsLoopback);
        Assert.Contains("<title>Ganglion</title>", await response.Content.ReadAsStringAsync());
        Assert.StartsWith("default-src 'none'", response.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/start")]
    [InlineData("/00000000000000000000000000000000/start")]
    public async Task A_request_without_the_token_is_refused(string path)
    {
        using var got = await client.GetAsync(new Uri(Page, path));
        using var posted = await Post(path, "{}");

        Assert.Equal([HttpStatusCode.Forbidden, HttpStatusCode.Forbidden], [got.StatusCode, posted.StatusCode]);
    }

    [Theory]
    [InlineData("Host", "rebound.example")]
    [InlineData("Host", "127.0.0.1:1")]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Origin", "null")]
    public async Task A_foreign_host_or_origin_is_refused_even_with_the_token(string header, string value)
    {
        using var own = await Post("start", "{}", ("Origin", Page.GetLeftPart(UriPartial.Authority)));
        using var foreign = await Post("start", "{}", (header, value));

        Assert.Equal(HttpStatusCode.OK, own.StatusCode);
        Assert.InRange((int)foreign.StatusCode, 400, 404);
        Assert.DoesNotContain("morris", await foreign.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task No_request_opens_a_file()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("private.ode", "x'=-x\npar confidential=1\n");
        var including = new { fileName = "a.ode", text = $"#include {path}\ny'=1\ndone\n" };

        HttpResponseMessage[] responses =
        [
            await client.GetAsync(server.Address + path),
            await Post("built-in", JsonSerializer.Serialize(new { name = path })),
            await Post("model", JsonSerializer.Serialize(including with { fileName = path })),
            await Post("model", JsonSerializer.Serialize(including)),
        ];

        Assert.All(responses, response => Assert.InRange((int)response.StatusCode, 400, 499));
        Assert.All(responses, response => Assert.DoesNotContain("confidential", response.Content.ReadAsStringAsync().Result));
    }

    [Fact]
    public async Task An_oversized_request_is_refused()
    {
        using var response = await Post("start", "{}" + new string(' ', Server.LargestBody));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, response.StatusCode);
    }

    [Fact]
    public void A_port_that_is_taken_is_bad_input()
    {
        using var holder = new System.Net.Sockets.TcpListener(IPAddress.Loopback, 0);
        holder.Start();

        Assert.Contains(
            "Choose another --port", Command.Refusal($"explore --no-browser --port {((IPEndPoint)holder.LocalEndpoint).Port}"));
    }

    private async Task<HttpResponseMessage> Post(string path, string body, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(Page, path)) { Content = new StringContent(body) };
        foreach (var (name, value) in headers) request.Headers.Add(name, value);
        return await client.SendAsync(request);
    }
}
