using Ganglion.Exports;
using Ganglion.Input;
using Ganglion.Jobs;
using Ganglion.Xpp;

namespace Ganglion.Cli.Verbs;

internal sealed class ExportVerb() : Verb("export", "Writes a model as an XPPAUT .ode file.")
{
    private static readonly Option<string> To =
        Declare.Value("--to", "FORMAT", "The format. The only one, and the default, is ode.");
    private static readonly Option<string> Out =
        Declare.Value("--out", "FILE", "The file to write, or its folder. Default: standard output.");
    private static readonly Option<string> Duration =
        Declare.Value("--duration", "T",
            "The length of the file's run. Default: until the rhythm has settled, and 10 cycles more.");
    private static readonly Option<string> Every =
        Declare.Value("--every", "DT", "The interval between the rows of XPPAUT's output.");

    public override IEnumerable<Symbol> Symbols =>
    [
        Common.ModelName, To, Out, Common.Force, Duration, Every, Common.Set, Common.Preset, Common.SetFile, Common.Pulse,
        Common.Method, Common.Tolerance, Common.Step,
    ];

    public override IEnumerable<string> Examples =>
    [
        "ganglion export gastric-mill --to ode --preset k08",
        "ganglion export leech-motif --to ode --set g=1e-3 --duration 200s --out motif.ode",
    ];

    public override Report? Run(Job job)
    {
        job[To]?.Choice(["ode"], format => format);
        string? path = job[Out]?.Text;
        if (path is not null && (Directory.Exists(path) || Path.EndsInDirectorySeparator(path)))
        {
            path = Path.Combine(Directory.CreateDirectory(path).FullName, job.Model.Name + ".ode");
        }
        if (path is "") throw new InputException("--out needs the name of a file.");

        var options = new ExportOptions { Duration = job.Time(Duration), Every = job.Time(Every), Solver = job.Solver };
        string text = ModelExport.ToXpp(job.Model, options, job.Execution);
        if (path is null)
        {
            job.Terminal.Output.Write(text);
            job.Terminal.Output.Flush();
            return null;
        }
        if (File.Exists(path) && !job.Has(Common.Force)) throw new InputException($"'{path}' exists. Use --force to replace it.");
        WholeFile.Write(path, text);
        job.Terminal.Tell($"Wrote {path}");
        return null;
    }
}
