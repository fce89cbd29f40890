using Ganglion.Reports.Figures;

namespace Ganglion.Reports;

/// <summary>What a job found, as data. The terminal, the result folder and the page are all made from it.</summary>
internal sealed class Report(string title)
{
    private readonly List<Entry> entries = [];

    public string Title { get; } = title;

    /// <summary>The job's own keys of summary.json.</summary>
    public Fields Summary { get; init; } = [];

    /// <summary>The settings in force, defaults and inferred ones included.</summary>
    public Fields Settings { get; init; } = [];

    /// <summary>Why the job did not achieve what was asked. The results are still written, and the exit status is 1.</summary>
    public string? Failure { get; set; }

    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>A paragraph for the terminal and the page.</summary>
    public Report Say(string text) => Add(new Paragraph(text), Places.Terminal | Places.Page);

    /// <summary>A paragraph for the page alone.</summary>
    public Report Note(string text) => Add(new Paragraph(text), Places.Page);

    /// <summary>Begins a section of the page.</summary>
    public Report Section(string heading) => Add(new Heading(heading), Places.Page);

    /// <summary>A short table for the terminal and the page, saved as CSV if it has a name.</summary>
    public Report Show(ResultTable table) => Add(table, Places.Terminal | Places.Page | Places.Folder);

    /// <summary>A table for the page, which shows its first rows, saved as CSV if it has a name.</summary>
    public Report Add(ResultTable table) => Add(table, Places.Page | Places.Folder);

    public Report Add(Figure figure) => Add(figure, Places.Page | Places.Folder);

    /// <summary>A table that is only saved as CSV.</summary>
    public Report Attach(ResultTable table) => Add(table, Places.Folder);

    /// <summary>A text file for the folder, such as a circuit.</summary>
    public Report Attach(string fileName, string text) => Add(new Attachment(fileName, text), Places.Folder);

    /// <summary>Puts another report's paragraphs, tables and figures into this one's page and folder.</summary>
    public Report Include(Report other)
    {
        entries.AddRange(other.entries.Select(entry => entry with { Places = entry.Places & ~Places.Terminal }));
        return this;
    }

    public Report Add(Block block, Places places)
    {
        entries.Add(new Entry(block, places));
        return this;
    }

    public IEnumerable<Block> In(Places place) =>
        entries.Where(entry => entry.Places.HasFlag(place)).Select(entry => entry.Block);
}

[Flags]
internal enum Places { Terminal = 1, Page = 2, Folder = 4 }

internal sealed record Entry(Block Block, Places Places);

/// <summary>One part of a report.</summary>
internal abstract record Block;

internal sealed record Paragraph(string Text) : Block;

internal sealed record Heading(string Text) : Block;

internal sealed record Attachment(string FileName, string Text) : Block;

/// <summary>In a table's cell, a link to another page of the same results.</summary>
internal sealed record Link(string Text, string Target)
{
    public override string ToString() => Text;
}

/// <summary>In a table's cell, a word that the page colours.</summary>
internal sealed record Tag(string Text, Tone Tone)
{
    public override string ToString() => Text;
}

internal enum Tone { Good, Mixed, Bad }
