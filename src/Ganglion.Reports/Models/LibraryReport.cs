using Ganglion.Circuits;

namespace Ganglion.Reports.Models;

/// <summary>What is built in.</summary>
internal static class LibraryReport
{
    public static Report Of()
    {
        var report = new Report("Built-in models");
        foreach (var shelf in BuiltIn.Shelves)
        {
            var entries = shelf.Names.Select(name => (Name: name, Description: shelf.Table(name)!["description"]!.AsText()))
                .ToList();
            report.Summary[shelf.Noun.Replace(' ', '_') + "s"] =
                Fields.Of(entries, entry => entry.Name, entry => entry.Description);
            report.Show(
                ResultTable.Of(null, entries, (shelf.Noun, entry => entry.Name), ("description", entry => entry.Description)));
        }
        return report.Say(
            "'ganglion check NAME' lists a circuit's parameters and presets, and 'ganglion models NAME' prints any of these.");
    }
}
