using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Ganglion.Input;
using Ganglion.Reports.Figures;

namespace Ganglion.Explorer.Hosting;

/// <summary>
/// Serves the page on loopback. Every address begins with a secret made at start, so that neither another user of the machine
/// nor another site in the browser can reach it. No request names a file: the page's own are inside this assembly.
/// </summary>
internal sealed class Server : IDisposable
{
    public const int LargestBody = 2_000_000;
    private const int MostAtOnce = 64;
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Windows lets only administrators listen by number.</summary>
    private static readonly string HostName = OperatingSystem.IsWindows() ? "localhost" : "127.0.0.1";

    private readonly HttpListener listener;
    private readonly Session session;
    private readonly string host;

    /// <summary>A GUID has 122 bits from the system's secure source. The cryptography classes would need OpenSSL.</summary>
    private readonly string token = Guid.NewGuid().ToString("N");

    private int serving;

    /// <param name="session">What answers the page.</param>
    /// <param name="port">The port, or 0 for any that is free.</param>
    public Server(Session session, int port)
    {
        this.session = session;
        (listener, host) = Listen(port);
        new Thread(Accept) { IsBackground = true }.Start();
    }

    public string Address => $"http://{host}/{token}/";

    public void Dispose()
    {
        session.Dispose();
        listener.Close();
    }

    private static (HttpListener, string) Listen(int port)
    {
        for (int attempt = 1; ; attempt++)
        {
            var listener = new HttpListener { IgnoreWriteExceptions = true };
            string host = $"{HostName}:{(port == 0 ? FreePort() : port)}";
            listener.Prefixes.Add($"http://{host}/");
            try
            {
                listener.Start();
                return (listener, host);
            }
            catch (HttpListenerException error)
            {
                if (port != 0 || attempt == 5)
                {
                    throw new InputException($"Cannot listen on {host}: {error.Message}. Choose another --port.");
                }
            }
        }
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private static Reply Asset(string name)
    {
        if (name is "regular.ttf" or "bold.ttf") return new Reply("font/ttf", Lettering.FontFile(bold: name == "bold.ttf"));
        using var resource = typeof(Server).Assembly.GetManifestResourceStream(name.Length == 0 ? "index.html" : name);
        if (resource is null) return Reply.Refusal(HttpStatusCode.NotFound, "There is no such page.");
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return new Reply(
            $"text/{Path.GetExtension(name) switch { ".js" => "javascript", ".css" => "css", _ => "html" }}; charset=utf-8",
            bytes);
    }

    private void Accept()
    {
        try
        {
            while (true)
            {
                var context = listener.GetContext();
                // Jobs block their thread, and the pool adds threads too slowly for a slider.
                new Thread(() => Serve(context)) { IsBackground = true }.Start();
            }
        }
        catch (Exception error) when (error is HttpListenerException or ObjectDisposedException or InvalidOperationException)
        {
            // The listener was closed.
        }
    }

    private void Serve(HttpListenerContext context)
    {
        bool isBusy = Interlocked.Increment(ref serving) > MostAtOnce;
        try
        {
            var reply = isBusy
                ? Reply.Refusal(HttpStatusCode.ServiceUnavailable, "Too many requests at once.")
                : Answer(context.Request);
            var response = context.Response;
            (response.StatusCode, response.ContentType, response.ContentLength64) =
                ((int)reply.Status, reply.MediaType, reply.Body.Length);
            response.Headers["Content-Security-Policy"] = Policy;
            response.Headers["X-Content-Type-Options"] = "nosniff";
            response.Headers["Referrer-Policy"] = "same-origin";
            response.Headers["Cache-Control"] = "no-store";
            response.OutputStream.Write(reply.Body.Span);
            response.Close();
        }
        catch (Exception error) when (error is HttpListenerException or IOException or InvalidOperationException)
        {
            // The browser has gone, or the listener has already refused the request.
            context.Response.Abort();
        }
        finally
        {
            Interlocked.Decrement(ref serving);
        }
    }

    private Reply Answer(HttpListenerRequest request)
    {
        string? origin = request.Headers["Origin"];
        if (!IPAddress.IsLoopback(request.RemoteEndPoint.Address) || request.Headers["Host"] != host
            || (origin is not null && origin != $"http://{host}"))
        {
            return Reply.Refusal(HttpStatusCode.Forbidden, "The explorer answers only its own page.");
        }
        if ((request.RawUrl ?? "").Split('?')[0].Split('/', 3) is not ["", var secret, var name]
            || !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(token)))
        {
            return Reply.Refusal(HttpStatusCode.Forbidden, "Open the whole address that 'ganglion explore' printed.");
        }
        if (request.HttpMethod == "GET") return Asset(name);
        if (request.HttpMethod != "POST") return Reply.Refusal(HttpStatusCode.MethodNotAllowed, "Only GET and POST are served.");
        if (request.ContentLength64 is < 0 or > LargestBody)
        {
            return Reply.Refusal(
                HttpStatusCode.RequestEntityTooLarge, $"A request must state its length, of at most {LargestBody:N0} bytes.");
        }
        var body = new byte[request.ContentLength64];
        request.InputStream.ReadExactly(body);
        return session.Answer(name, body);
    }
}
