using Ganglion.Expressions;
using Ganglion.Models;
using SkiaSharp;

namespace Ganglion.Reports.Figures;

internal enum SynapseSymbol { Inhibitory, Excitatory, Electrical }

/// <summary>A cell's circle, in a square of side 1 whose y runs downwards.</summary>
internal sealed record CellShape(string Name, SKPoint Centre, float Radius);

/// <summary>A synapse's line, which ends at its symbol.</summary>
/// <param name="Synapse">The synapse.</param>
/// <param name="Symbol">A dot for inhibition, a triangle for excitation; a gap junction's line is a resistor.</param>
/// <param name="Points">The line.</param>
/// <param name="Strength">Its conductance as a share of the strongest of its kind; 0 for one that is switched off.</param>
internal sealed record SynapseShape(Synapse Synapse, SynapseSymbol Symbol, SKPoint[] Points, double Strength);

/// <summary>A circuit's wiring, laid out on a ring.</summary>
internal sealed record CircuitDiagram(ImmutableArray<CellShape> Cells, ImmutableArray<SynapseShape> Synapses)
{
    /// <summary>A reversal potential above this, in millivolts, is taken as exciting.</summary>
    private const double ExcitingPotential = -35;

    /// <summary>The radius of a synapse's dot.</summary>
    public float TerminalRadius => Cells.IsEmpty ? 0 : Cells[0].Radius * 0.2f;

    /// <param name="model">The circuit.</param>
    /// <param name="showsSilent">Whether to keep the synapses that have no conductance.</param>
    public static CircuitDiagram Of(Model model, bool showsSilent = false)
    {
        var cells = Ring([.. model.Cells.Select(cell => cell.Name)]);
        var byName = cells.ToDictionary(cell => cell.Name);
        var bind = ParameterBinding.Of(model, []);
        double Value(string? parameter, double absent) => parameter is null ? absent : bind(Expr.Symbol(parameter)).Value;
        double Conductance(Synapse synapse) => Math.Abs(Value(synapse.Conductance, 1));

        var synapses = model.Synapses.Where(s =>
            byName.ContainsKey(s.From) && byName.ContainsKey(s.To) && (showsSilent || Conductance(s) > 0)).ToList();
        var strongest = synapses.GroupBy(s => s.IsElectrical)
            .ToDictionary(kind => kind.Key, kind => Math.Max(double.Epsilon, kind.Max(Conductance)));
        double millivolts = model.Units.Voltage == "V" ? 1000 : 1;
        double threshold = model.Units.Voltage.Length > 0 ? ExcitingPotential : 0;
        var shapes = ImmutableArray.CreateBuilder<SynapseShape>();
        foreach (var pair in synapses.GroupBy(s => string.CompareOrdinal(s.From, s.To) < 0 ? (s.From, s.To) : (s.To, s.From)))
        {
            // Synapses of one pair run side by side: one direction, then gap junctions, then the other.
            var lanes = pair.OrderBy(s => s.IsElectrical ? 1 : s.From == pair.Key.Item1 ? 0 : 2).ToList();
            foreach (var (lane, synapse) in lanes.Index())
            {
                var symbol = synapse.IsElectrical ? SynapseSymbol.Electrical
                    : Value(synapse.Reversal, double.NaN) * millivolts >= threshold
                        ? SynapseSymbol.Excitatory : SynapseSymbol.Inhibitory;
                float offset = (lane - (lanes.Count - 1) / 2f) * Math.Min(0.7f, 1.5f / Math.Max(1, lanes.Count - 1));
                var line =
                    Route(byName[synapse.From], byName[synapse.To], synapse.From == pair.Key.Item1 ? offset : -offset, symbol);
                shapes.Add(new SynapseShape(synapse, symbol, line, Conductance(synapse) / strongest[synapse.IsElectrical]));
            }
        }
        return new CircuitDiagram(cells, shapes.ToImmutable());
    }

    /// <summary>Fills a panel with the diagram. The cells have the usual colours unless others are given.</summary>
    public void DrawOn(Panel panel, IReadOnlyList<Color>? colours = null)
    {
        panel.HasAxes = false;
        panel.Limits(0, 1, 0, 1).Draw(AxisLimits.None, (canvas, pixel) =>
        {
            var area = panel.Area;
            float side = Math.Min(area.Width, area.Height);
            var place = SKMatrix.CreateScaleTranslation(side, side, area.MidX - side / 2, area.MidY - side / 2);
            foreach (var synapse in Synapses) Draw(canvas, synapse, place.MapPoints(synapse.Points), TerminalRadius * side);
            foreach (var (index, cell) in Cells.Index())
            {
                Draw(canvas, cell.Name, place.MapPoint(cell.Centre), cell.Radius * side,
                    colours?[index] ?? Palette.Series(index));
            }
        });
    }

    private static ImmutableArray<CellShape> Ring(string[] names)
    {
        int count = names.Length;
        float radius = count <= 2 ? 0.15f : Math.Min(0.125f, 0.62f / count), ring = count == 1 ? 0 : 0.48f - radius;
        // Two cells lie side by side, an odd number has one at the top, and an even number has two.
        float first = count == 2 ? -MathF.PI / 2 : count % 2 == 0 ? -MathF.PI / count : 0;
        float middle = count == 3 ? 0.5f + ring / 4 : 0.5f;
        return [.. names.Select((name, index) =>
        {
            var (sin, cos) = MathF.SinCos(first + 2 * MathF.PI * index / count);
            return new CellShape(name, new SKPoint(0.5f + ring * sin, middle - ring * cos), radius);
        })];
    }

    /// <summary>The line from one cell's edge to another's, moved sideways by a share of their radius.</summary>
    private static SKPoint[] Route(CellShape from, CellShape to, float offset, SynapseSymbol symbol)
    {
        float radius = from.Radius;
        var loopSide = new SKPoint(0, from.Centre.Y > 0.55f ? 1 : -1);
        var along = SKPoint.Normalize(from == to ? loopSide : to.Centre - from.Centre);
        SKPoint At(float forward, float side) =>
            from.Centre + new SKPoint(along.X * forward - along.Y * side, along.Y * forward + along.X * side);
        if (from == to)
        {
            var turns = Enumerable.Range(0, 17).Select(step => -2.35f + 0.27f * step);
            return [.. turns.Select(turn => At(radius * (1.25f + 0.5f * MathF.Cos(turn)), radius * 0.5f * MathF.Sin(turn)))];
        }
        float length = (to.Centre - from.Centre).Length, aside = offset * radius;
        float Edge(float reach) => radius * MathF.Sqrt(reach * reach - offset * offset);
        if (symbol != SynapseSymbol.Electrical) return [At(Edge(1), aside), At(length - Edge(1.25f), aside)];
        var zigzag = Enumerable.Range(-3, 8).Select(i => At(
            length / 2 + Math.Clamp(i - 0.5f, -3, 3) * radius * 0.17f,
            aside + (i is -3 or 4 ? 0 : i % 2 == 0 ? 0.2f : -0.2f) * radius));
        return [At(Edge(1), aside), .. zigzag, At(length - Edge(1), aside)];
    }

    private static void Draw(SKCanvas canvas, SynapseShape synapse, SKPoint[] points, float terminal)
    {
        using var line = new SKPath();
        line.AddPoly(points, close: false);
        using var stroke = Pen.Stroke(Palette.Ink, terminal * (0.1 + 0.26 * synapse.Strength));
        canvas.DrawPath(line, stroke);
        if (synapse.Symbol == SynapseSymbol.Inhibitory)
        {
            Pen.Mark(canvas, points[^1], Marker.Dot, Palette.Ink, terminal * (1.3 + 0.8 * synapse.Strength));
        }
        if (synapse.Symbol != SynapseSymbol.Excitatory) return;
        // The triangle's base faces the cell that it excites.
        var back = SKPoint.Normalize(points[^2] - points[^1]);
        Pen.Arrowhead(canvas, points[^1] - back, points[^1] + new SKPoint(back.X * terminal * 2, back.Y * terminal * 2),
            Palette.Ink, terminal * 2.8f);
    }

    private static void Draw(SKCanvas canvas, string name, SKPoint centre, float radius, Color colour)
    {
        using var fill = Pen.Fill(colour.Tint());
        using var stroke = Pen.Stroke(colour, Math.Min(2, radius / 8));
        canvas.DrawCircle(centre, radius, fill);
        canvas.DrawCircle(centre, radius, stroke);
        float size = Math.Min(Math.Min(15, radius), 1.7f * radius * 10 / Lettering.Width(name, 10, bold: true));
        Lettering.Draw(canvas, name, centre, new TextStyle(size) { Bold = true });
    }
}
