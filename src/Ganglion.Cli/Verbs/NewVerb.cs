using Ganglion.Circuits;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.Reports.Writing;

namespace Ganglion.Cli.Verbs;

internal sealed class NewVerb() : Verb("new", "Writes a circuit file to edit, starting from a built-in circuit or cell type.")
{
    private const string Default = "leech-motif";

    private static readonly Argument<string> Target =
        Declare.Argument("FILE", "The file to write; .toml is added if it has no extension.");
    private static readonly Option<string> From =
        Declare.Value("--from", "NAME", $"A built-in circuit or cell type. Default {Default}.");
    private static readonly Option<bool> Types =
        Declare.Flag("--types", "Also copies the equations of the built-in types that it uses.");

    public override IEnumerable<Symbol> Symbols => [Target, From, Types, Common.Force];

    public override IEnumerable<string> Examples =>
        ["ganglion new motif.toml --from leech-motif", "ganglion new axon.toml --from hodgkin-huxley --types"];

    public override Report Run(Job job)
    {
        string name = job[From]?.Text ?? Default, path = job.Required(Target).Text;
        string text = CircuitTemplate.Of(name, job.Has(Types));
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw new InputException($"'{path}' is not the name of a file.");
        }
        if (!Path.HasExtension(path)) path += ".toml";
        if (Path.GetExtension(path).Equals(".ode", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"'new' writes .toml circuits. For an .ode file, use 'ganglion export {name} --to ode'.");
        }
        if (File.Exists(path) && !job.Has(Common.Force)) throw new InputException($"'{path}' exists. Add --force to replace it.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new InputException($"There is no folder for '{path}'.");
        }
        WholeFile.Write(path, text);
        return new Report(name).Say($"Wrote {path}, from {name}. After editing it, try:")
            .Say($"  {Provenance.CommandLine(["check", path])}\n  {Provenance.CommandLine(["run", path])}");
    }
}
