using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using Ganglion.Jobs;

namespace Ganglion.Explorer.Hosting;

/// <summary>
/// Opens the page in the user's browser. Every user of a machine can read a program's arguments, and the page's address is a
/// secret, so the browser is given a file that only this user can read and that leads there.
/// </summary>
internal sealed class BrowserLink : IDisposable
{
    private DirectoryInfo? folder;

    public static BrowserLink Open(string address)
    {
        var link = new BrowserLink();
        try
        {
            // The runtime gives this folder to its owner alone.
            link.folder = Directory.CreateTempSubdirectory("ganglion-");
            string path = Path.Combine(link.folder.FullName, "explorer.html"), target = WebUtility.HtmlEncode(address);
            File.WriteAllText(path, $"""
                <!DOCTYPE html>
                <meta charset="utf-8">
                <meta http-equiv="refresh" content="0; url={target}">
                <title>Ganglion</title>
                <a href="{target}">Open the explorer</a>

                """);
            Process.Start(new ProcessStartInfo(path) { UseShellExecute = true })?.Dispose();
        }
        catch (Exception error) when (error is Win32Exception or IOException or UnauthorizedAccessException)
        {
            // There is no browser here, or no room for the file, and the address has been printed.
        }
        return link;
    }

    public void Dispose() => Disk.IfPossible(() => folder?.Delete(recursive: true));
}
