using Ganglion.Reports.Writing;

namespace Ganglion.Cli;

/// <summary>The help texts: a verb's own options first, then those that it shares, then its examples.</summary>
internal static class Help
{
    private const int Width = 100;
    private const int WidestName = 28;

    public static void WriteOverview(TextWriter output)
    {
        output.WriteLine(
            "Ganglion finds, measures and explains the rhythms of small neural circuits.\n\nUsage: ganglion VERB [options]");
        WriteList(output, "Verbs", [.. VerbList.All.Select(verb => (verb.Name, verb.Description))]);
        output.WriteLine("\nExamples:\n  ganglion models\n  ganglion run pyloric\n  ganglion map leech-motif");
        output.WriteLine("\n'ganglion VERB --help' gives a verb's options, and 'ganglion --version' the version.");
    }

    public static void Write(Verb verb, TextWriter output)
    {
        var arguments = verb.Symbols.OfType<Argument>().ToList();
        foreach (string line in PlainText.Wrap(verb.Description, Width)) output.WriteLine(line);
        output.WriteLine($"\nUsage: {string.Join(' ', ["ganglion", verb.Name, .. arguments.Select(Usage), "[options]"])}");
        WriteList(output, "Arguments", [.. arguments.Select(argument => (argument.Name, argument.Description ?? ""))]);
        foreach (var group in verb.Symbols.OfType<Option>().Distinct().GroupBy(Common.HeadingOf)
            .OrderBy(group => group.Key is not null))
        {
            WriteList(output, group.Key ?? "Options",
                [.. group.Where(o => !o.Hidden).Select(o => ($"{o.Name} {o.HelpName}".TrimEnd(), o.Description ?? ""))]);
        }
        output.WriteLine("\nExamples:");
        foreach (string example in verb.Examples) output.WriteLine("  " + example);
    }

    private static string Usage(Argument argument)
    {
        string name = argument.Name + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : "");
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
    }

    private static void WriteList(TextWriter output, string heading, List<(string Name, string Text)> rows)
    {
        if (rows.Count == 0) return;
        output.WriteLine($"\n{heading}:");
        int column = Math.Min(WidestName, rows.Max(row => row.Name.Length));
        foreach (var (name, text) in rows)
        {
            if (name.Length > column) output.WriteLine("  " + name);
            foreach (var (index, line) in PlainText.Wrap(text, Width - column - 4).Index())
            {
                output.WriteLine($"  {(index == 0 && name.Length <= column ? name : "").PadRight(column)}  {line}");
            }
        }
    }
}
