namespace Ganglion.Checks.Bifurcations;

/// <summary>Runs AUTO-07p on equations written in Fortran, apart from Ganglion's own text of them.</summary>
internal static class Auto
{
    private const string Driver = """
        common = dict(e='model', NCOL=4, NTST=120, IAD=3, JAC=0, NMX=3000, NPR=0, ILP=1, ISP=2, IID=0, ITMX=30,
                      DSMIN=1e-9, EPSL=1e-9, EPSU=1e-9, EPSS=1e-7)
        def report(name, result):
            for s in result():
                print('POINT', name, s['TY'], *(repr(float(s['PAR(%d)' % i])) for i in (1, 2, 11)))
            return result
        """;

    /// <param name="rates">Statements that set f from u and par.</param>
    /// <param name="start">Statements that set u and par, near an equilibrium.</param>
    /// <param name="script">Python that passes each run to report(name, run).</param>
    public static List<Label> Run(string rates, string start, string script)
    {
        using var scratch = new Scratch();
        scratch.Write("model.f90", $"""
            subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
            implicit double precision (a-h, o-z)
            dimension u(ndim), icp(*), par(*), f(ndim), dfdu(*), dfdp(*)
            {rates}
            end
            subroutine stpnt(ndim, u, par, t)
            double precision u(ndim), par(*), t
            {start}
            end
            subroutine bcnd; end
            subroutine icnd; end
            subroutine fopt; end
            subroutine pvls; end

            """);
        scratch.Write("job.auto", $"{Driver}\n{script}\n");
        string output = Programs.Succeed("auto-07p", ["job.auto"], scratch.Path, new() { ["OMP_NUM_THREADS"] = "1" });
        return [.. output.Split('\n').Select(line => line.Split(' ')).Where(words => words[0] == "POINT")
            .Select(words =>
                new Label(words[1], words[2], double.Parse(words[3]), double.Parse(words[4]), double.Parse(words[5])))];
    }

    /// <summary>
    /// A labelled solution: the run that it is from, AUTO's name for its type, the two parameters and the period.
    /// </summary>
    internal sealed record Label(string Run, string Type, double First, double Second, double Period);
}
