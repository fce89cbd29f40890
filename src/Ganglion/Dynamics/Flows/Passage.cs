namespace Ganglion.Dynamics;

/// <summary>One period of a cycle, as the steps and jumps that a <see cref="Flow"/> took.</summary>
internal sealed class Passage
{
    private const double Instant = 1e-12; // The share of the period that stands for a jump, so that the mesh keeps rising.
    private const double ClearShare = 0.2; // Of the longest time between jumps. A node nearer to one might be overtaken by it.
    private const double UsualGrowth = 3.5, PassingGrowth = 11.5; // Logarithms of 30 and of 100,000.

    /// <param name="field">The equations.</param>
    /// <param name="legs">The record of the flow.</param>
    /// <param name="globals">The logarithm of the period, and the free parameters.</param>
    public Passage(VectorField field, List<Leg> legs, double[] globals)
    {
        Legs = legs;
        double period = Math.Exp(globals[0]);
        var mesh = Mesh.OfWidths([.. legs.Select(leg => Math.Max(leg.Duration / period, Instant))]);
        var profile = new double[mesh.Nodes * field.Size + globals.Length];
        for (int node = 0; node < mesh.Nodes; node++)
        {
            int interval = Math.Min(node / Mesh.Degree, legs.Count - 1);
            legs[interval].Nodes[node - interval * Mesh.Degree].CopyTo(profile, node * field.Size);
        }
        globals.CopyTo(profile, mesh.Nodes * field.Size);
        Orbit = new Orbit(field, mesh, profile);
    }

    public List<Leg> Legs { get; }

    /// <summary>It has an interval for each leg.</summary>
    public Orbit Orbit { get; }

    public bool HasJumps => Legs.Exists(leg => leg.Guard is not null);

    /// <summary>The largest distance from the end of a leg to the start of the next.</summary>
    public double Gap => Legs.Select((leg, j) => Orbit.Field.Distance(leg.Nodes[^1], Legs[(j + 1) % Legs.Count].Nodes[0])).Max();

    public double SpeedIn(int leg) =>
        EquilibriumSearch.Distance(Legs[leg].Nodes[0], Legs[leg].Nodes[^1]) / Legs[leg].Duration;

    /// <summary>The phase of the middle of a leg.</summary>
    public double PhaseOf(int leg) => Orbit.Mesh.PhaseOf(leg * Mesh.Degree + Mesh.Degree / 2);

    /// <summary>
    /// The legs in which segments of multiple shooting should begin. The first is the slowest: there no cell is in a spike,
    /// so the state changes least as the rhythm does. Another begins where displacements have grown for good, or very much.
    /// </summary>
    public List<int> Cuts()
    {
        int count = Legs.Count;
        bool[] isClear = Clear();
        int first = Enumerable.Range(0, count).Where(j => isClear[j]).MinBy(SpeedIn);
        var (growth, lasting) = (new double[count], new double[count]);
        for (int k = 1; k < count; k++) growth[k] = growth[k - 1] + Legs[(first + k - 1) % count].Growth;
        lasting[^1] = growth[^1];
        for (int k = count - 2; k >= 0; k--) lasting[k] = Math.Min(growth[k], lasting[k + 1]);
        List<int> cuts = [first];
        double atCut = 0, lowest = 0;
        for (int k = 1; k < count - 1; k++)
        {
            lowest = Math.Min(lowest, growth[k]);
            bool isDue = lasting[k] > Math.Max(atCut, lowest) + UsualGrowth || growth[k] > lowest + PassingGrowth;
            if (!isDue || !isClear[(first + k) % count]) continue;
            cuts.Add((first + k) % count);
            atCut = lowest = growth[k];
        }
        return cuts;
    }

    private bool[] Clear()
    {
        double[] jumps = [.. Enumerable.Range(0, Legs.Count).Where(j => Legs[j].Guard is not null).Select(PhaseOf)];
        double[] clearances = [.. Legs.Select((_, j) =>
            jumps.Select(jump => Math.Abs(Math.IEEERemainder(PhaseOf(j) - jump, 1))).DefaultIfEmpty(1).Min())];
        double least = 2 * ClearShare * clearances.Max();
        return [.. clearances.Select((clearance, j) => clearance >= least && Orbit.Mesh.Width(j) > Orbit.Briefest)];
    }
}
