namespace Ganglion.Cli;

/// <summary>One verb of the command line. It reads its options, calls the library and returns a report.</summary>
/// <param name="name">The word that calls it.</param>
/// <param name="description">One sentence for the help.</param>
internal abstract class Verb(string name, string description)
{
    public string Name { get; } = name;

    public string Description { get; } = description;

    /// <summary>Its arguments and options, in the help's order. With <see cref="Common.Results"/> its report is saved.</summary>
    public abstract IEnumerable<Symbol> Symbols { get; }

    /// <summary>Command lines for the help, each starting "ganglion". They must run, in order, in an empty folder.</summary>
    public abstract IEnumerable<string> Examples { get; }

    /// <summary>
    /// The files that a job may save beside its page and summary, so that a clash with the user's is found before it computes.
    /// A name may hold * and ?, and one with no extension is a figure.
    /// </summary>
    public virtual IEnumerable<string> Outputs(Job job) => [];

    /// <summary>Does the job. Returns null when there is nothing to print or save.</summary>
    public abstract Report? Run(Job job);
}
