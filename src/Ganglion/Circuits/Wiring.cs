using Ganglion.Expressions;
using Ganglion.Input;
using Ganglion.Models;

namespace Ganglion.Circuits;

/// <summary>Makes the cells and the synapses, and joins them by their voltages and currents.</summary>
internal sealed class Wiring(Circuit circuit)
{
    private const string SynapticCurrent = "i_syn";
    private const string AppliedCurrent = "i_app";

    private static readonly string[] CellKeys = ["voltage", "input", "tolerance", .. Settings.RuleKeys];
    private static readonly string[] SynapseKeys = ["electrical", "conductance", "reversal"];
    private static readonly string[] SynapseEntryKeys = ["type", "name", "from", "to", "between", "delay"];

    private readonly OrderedDictionary<string, Neuron> neurons = [];
    private readonly List<Synapse> synapses = [];

    public ImmutableArray<Synapse> Synapses => [.. synapses];

    public void AddCell(Layers layers)
    {
        var table = layers.Top;
        var part = Declare(table.Key, table.KeyPlace, layers);
        var voltage = layers["voltage"] is { } named ? part.Named(named) : part.Named("v");
        if (voltage is null || voltage.Statement.Kind == StatementKind.Function)
        {
            throw part.Place.Error($"The cell '{part.Name}' has no voltage 'v'. If it has another name, say voltage = \"NAME\".");
        }
        var neuron = new Neuron(part, layers, voltage);
        AddInput(neuron);
        circuit.Declarations.Set(part, layers, layer => CellKeys.Append(layer == table ? "type" : "base"));
        part.SuppliedNames = [SynapticCurrent];
        part.Supplied = (name, place) => Is(name, SynapticCurrent) ? CurrentOutOf(neuron, place) : null;
        neurons.Add(part.Name, neuron);
    }

    /// <summary>Adds every synapse that one entry of the file stands for.</summary>
    public void AddSynapses(Layers layers)
    {
        var entry = layers.Top;
        bool electrical = layers["electrical"]?.AsBoolean() ?? false;
        var pairs = Pairs(entry, electrical);
        bool single = !pairs.Skip(1).Any();
        foreach (var (pre, post) in pairs)
        {
            string ends = $"{pre.Part.Name}_{post.Part.Name}";
            string name = entry["name"] is not { } given ? Unused(electrical ? ends + "_gap" : ends)
                : single ? given.AsText() : $"{given.AsText()}_{ends}";
            AddSynapse(Declare(name, (entry["name"] ?? entry).Place, layers), layers, pre, post, electrical);
        }
    }

    public string CellNamed(TomlNode reference) => Find(reference).Part.Name;

    /// <summary>The finished cells. Call it when all the equations have been worked out.</summary>
    public ImmutableArray<Cell> Cells(Settings settings) => [.. neurons.Values.Select(neuron =>
    {
        if (neuron.Synapses.Count > 0 && neuron.Current is null)
        {
            throw neuron.Part.Place.Error(
                $"A synapse ends on '{neuron.Part.Name}', but its equations never read '{SynapticCurrent}', the outward synaptic "
                + $"current. Subtract it in the voltage equation: c * v' = ... - {SynapticCurrent}");
        }
        return new Cell(neuron.Part.Name, neuron.VoltageAt(neuron.Part.Place))
        {
            Type = neuron.Layers.Top["type"]?.AsText() ?? neuron.Part.Name,
            Rule = settings.Rule(neuron.Layers.Tables),
            Input = neuron.Input?.FullName,
        };
    })];

    private static bool Is(string name, string supplied) => name.Equals(supplied, StringComparison.OrdinalIgnoreCase);

    private Part Declare(string name, Place place, Layers layers)
    {
        if (layers["equations"] is null)
        {
            throw layers.Top.Error($"'{name}' needs a type, as in type = \"NAME\", or equations of its own.");
        }
        var part = circuit.Add(name, place);
        circuit.Declarations.Declare(part, layers);
        return part;
    }

    private void AddInput(Neuron neuron)
    {
        var (part, layers) = (neuron.Part, neuron.Layers);
        if ((layers["input"] is { } named ? part.Named(named) : part.Named(AppliedCurrent)) is { } declared)
        {
            if (!declared.IsParameter && layers["input"] is { } wrong) throw wrong.Error("The input must be a parameter.");
            neuron.Input = declared.IsParameter ? declared : null;
            return;
        }
        var read = layers.Tables.SelectMany(circuit.Declarations.StatementsOf).SelectMany(statement => statement.NamesRead)
            .ToHashSet();
        string? name = read.FirstOrDefault(word => Is(word, AppliedCurrent));
        neuron.InputJoinsSynapses = name is null && part.Named(SynapticCurrent) is null
            && read.Any(word => Is(word, SynapticCurrent));
        if (name is null && !neuron.InputJoinsSynapses) return;
        name ??= AppliedCurrent;
        var statement = Statement.Supplied(name, 0, part.Place, $"[{circuit.Units.Current}] injected current");

        // A circuit's parameter of this name stays in force: the cell's own follows it.
        if (circuit.Root.Members.ContainsKey(name) && !neuron.InputJoinsSynapses)
        {
            statement = statement with { Kind = StatementKind.Setting, Body = statement.Target };
            if (!circuit.Root.Members[name].IsParameter) return;
        }
        neuron.Input = part.Members[name] = new(part, name, statement, null);
    }

    private Expr CurrentOutOf(Neuron neuron, Place place) =>
        neuron.Current ??= circuit.Lowering.Define(neuron.Part.Prefix + SynapticCurrent, place, () =>
            Expr.Sum(neuron.Synapses.Select(current => current(place))) - (neuron.InputJoinsSynapses ? neuron.Input!.Symbol : 0));

    private void AddSynapse(Part part, Layers layers, Neuron pre, Neuron post, bool electrical)
    {
        var current = part.Named(SynapticCurrent) is { Statement.Kind: not StatementKind.Function } found ? found
            : throw layers["equations"]!.KeyPlace.Error(
                $"A synapse must define '{SynapticCurrent}', the current out of the postsynaptic cell: i_syn = g*s*(v_post - e)");
        var conductance = ParameterOf(part, layers["conductance"], "g", "g_syn", "gsyn");
        var weight = conductance is null ? Supply(part, "synapse_weight", 1, "scales the current") : null;
        circuit.Declarations.Set(part, layers, layer => SynapseKeys.Concat(layer == layers.Top ? SynapseEntryKeys : ["base"]));
        Connect(part, pre, post, DelayOf(part, layers.Top["delay"], electrical));

        Expr Current(Place place) => (weight?.Symbol ?? 1) * part.FindOwn(current.FullName[part.Prefix.Length..], place)!;
        post.Synapses.Add(Current);
        if (electrical) pre.Synapses.Add(place => -Current(place));
        synapses.Add(new(part.Name, pre.Part.Name, post.Part.Name, layers.Top["type"]?.AsText() ?? part.Name)
        {
            IsElectrical = electrical,
            Conductance = (conductance ?? weight)!.FullName,
            Reversal = ParameterOf(part, layers["reversal"], "e", "e_syn", "esyn", "e_rev")?.FullName,
        });
    }

    private void Connect(Part part, Neuron pre, Neuron post, Member? delay)
    {
        Expr? Earlier(Expr? value, Place place) =>
            delay is null || value is null ? value : circuit.NoiseAndDelays.Delay(value, delay.Symbol, place);

        part.SuppliedNames = pre.Part.Members.Keys.Select(name => "pre." + name)
            .Concat(post.Part.Members.Keys.Select(name => "post." + name)).Concat(["v_pre", "v_post"]);
        part.Supplied = (name, place) => name.Split('.', 2) switch
        {
            ["pre", var member] => Earlier(pre.Part.FindOwn(member, place), place),
            ["post", var member] => post.Part.FindOwn(member, place),
            _ when Is(name, "v_pre") => Earlier(pre.VoltageAt(place), place),
            _ when Is(name, "v_post") => post.VoltageAt(place),
            _ => null,
        };
    }

    private Member? DelayOf(Part part, TomlNode? delay, bool electrical)
    {
        if (delay is null || (delay.Kind == TomlKind.Number && delay.AsNumber() == 0)) return null;
        if (electrical)
        {
            throw delay.KeyPlace.Error("An electrical synapse acts at once on both cells, so it cannot have a delay.");
        }
        var member = Supply(part, "delay", 0, $"[{circuit.Units.Time}] transmission delay");
        member.Statement = circuit.Declarations.Setting("delay", delay);
        return member;
    }

    private static Member Supply(Part part, string name, double value, string comment) =>
        part.Members[name] = new(part, name, Statement.Supplied(name, value, part.Place, comment), null);

    private static Member? ParameterOf(Part part, TomlNode? reference, params string[] usualNames)
    {
        var member = reference is null ? part.Named(usualNames) : part.Named(reference);
        if (member is { IsParameter: true }) return member;
        return reference is null ? null : throw reference.Error($"The {reference.Key} must be a parameter.");
    }

    private IEnumerable<(Neuron Pre, Neuron Post)> Pairs(TomlNode entry, bool electrical)
    {
        if (entry["between"] is not { } between)
        {
            if (entry["from"] is not { } from || entry["to"] is not { } to)
            {
                throw entry.Error("A synapse needs 'from' and 'to', or 'between'.");
            }
            var (senders, receivers) = (Group(from, 1), Group(to, 1));
            return senders.SelectMany(pre => receivers.Select(post => (pre, post)));
        }
        if ((entry["from"] ?? entry["to"]) is { } extra) throw extra.KeyPlace.Error("Give either 'between', or 'from' and 'to'.");
        var group = Group(between, 2);
        return group.SelectMany((pre, i) => group.Where((_, j) => electrical ? j > i : j != i).Select(post => (pre, post)));
    }

    private List<Neuron> Group(TomlNode list, int fewest)
    {
        var group = list.AsList().Select(Find).ToList();
        if (group.Distinct().Count() < group.Count) throw list.Error($"'{list.Key}' names a cell twice.");
        return group.Count >= fewest
            ? group
            : throw list.Error($"'{list.Key}' needs {(fewest == 1 ? "a cell" : "two cells or more")}.");
    }

    private Neuron Find(TomlNode reference)
    {
        string name = reference.AsText();
        return neurons.GetValueOrDefault(name)
            ?? throw reference.Error($"Unknown cell '{name}'.{Spelling.Hint(name, neurons.Keys)}");
    }

    private string Unused(string name) =>
        circuit.Parts.ContainsKey(name)
            ? Enumerable.Range(2, int.MaxValue - 2).Select(n => $"{name}_{n}").First(n => !circuit.Parts.ContainsKey(n))
            : name;

    private sealed class Neuron(Part part, Layers layers, Member voltage)
    {
        public Part Part { get; } = part;

        public Layers Layers { get; } = layers;

        public Member? Input { get; set; }

        /// <summary>The equations name no injected current, so it enters with the synaptic one.</summary>
        public bool InputJoinsSynapses { get; set; }

        public List<Func<Place, Expr>> Synapses { get; } = [];

        /// <summary>The total synaptic current, once an equation has read it.</summary>
        public Expr? Current { get; set; }

        public Expr VoltageAt(Place place) => Part.FindOwn(voltage.FullName[Part.Prefix.Length..], place)!;
    }
}
