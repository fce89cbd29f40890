using Ganglion.Ensembles;

namespace Ganglion.Papers;

/// <summary>A paper whose results Ganglion computes afresh.</summary>
/// <param name="name">Its name on the command line.</param>
/// <param name="title">The paper's title.</param>
/// <param name="citation">Its authors, year, journal and DOI.</param>
internal abstract class Paper(string name, string title, string citation)
{
    public const string PrintedFile = "printed.csv";

    protected const string ValuesOnly = $"It lists parameters, which are in {PrintedFile}.";

    public string Name { get; } = name;

    public string Title { get; } = title;

    public string Citation { get; } = citation;

    /// <summary>Its tables, files and figures whose names do not begin with "fig". A figure's has no extension.</summary>
    public virtual IEnumerable<string> Outputs => [];

    public PrintedValues Printed => field ??= PrintedValues.Parse(Resource(PrintedFile));

    /// <summary>How many numbered figures the paper has.</summary>
    public abstract int FigureCount { get; }

    /// <summary>The paper's tables and unnumbered figures, and for anything that is not redrawn in full, the reason.</summary>
    public abstract IReadOnlyDictionary<string, string> Exhibits { get; }

    /// <summary>What was missing from the copy of the paper that was read, besides the figures.</summary>
    public virtual string? Unseen => null;

    public Reproduction Reproduce(Execution execution)
    {
        var reproduction = new Reproduction(this, execution);
        reproduction.Report.Attach(PrintedFile, Resource(PrintedFile));
        Reproduce(reproduction);
        return reproduction;
    }

    /// <summary>Computes the paper's results, adding figures, tables and a claim for each statement checked.</summary>
    protected abstract void Reproduce(Reproduction reproduction);

    /// <summary>The text of a .toml or .csv file in the paper's own folder.</summary>
    public virtual string Resource(string fileName)
    {
        using var text = new StreamReader(GetType().Assembly.GetManifestResourceStream(GetType(), fileName)
            ?? throw new FileNotFoundException($"{fileName} is not among the files of {Name}."));
        return text.ReadToEnd();
    }
}
