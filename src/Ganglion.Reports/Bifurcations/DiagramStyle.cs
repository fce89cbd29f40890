using Ganglion.Bifurcations;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.Bifurcations;

/// <summary>What each kind of branch and bifurcation is called, and how it is drawn.</summary>
internal sealed record DiagramStyle(string Name, Color Colour, Marker Marker = Marker.Dot)
{
    public static DiagramStyle Of(BranchKind kind) => kind switch
    {
        BranchKind.Equilibria => new("equilibria", Palette.Ink),
        BranchKind.Cycles => new("cycles", Palette.Blue),
        BranchKind.Fold => new("folds", Palette.Ink),
        BranchKind.Hopf => new("Hopf points", Palette.Vermilion),
        BranchKind.CycleFold => new("cycle folds", Palette.Green),
        BranchKind.PeriodDoubling => new("period doublings", Palette.Purple),
        BranchKind.Homoclinic => new("homoclinic orbits", Palette.Blue),
        BranchKind.Snic => new("SNICs", Palette.Sky),
        _ => new("torus points", Palette.Orange),
    };

    public static DiagramStyle Of(BifurcationKind kind) => kind switch
    {
        BifurcationKind.Fold => new("fold", Palette.Ink),
        BifurcationKind.BranchPoint => new("branch point", Palette.Ink, Marker.OpenSquare),
        BifurcationKind.Hopf => new("Hopf", Palette.Vermilion),
        BifurcationKind.CycleFold => new("cycle fold", Palette.Green, Marker.Diamond),
        BifurcationKind.CycleBranchPoint => new("cycle branch point", Palette.Green, Marker.OpenSquare),
        BifurcationKind.PeriodDoubling => new("period doubling", Palette.Purple, Marker.Triangle),
        BifurcationKind.Torus => new("torus", Palette.Orange, Marker.Square),
        BifurcationKind.Homoclinic => new("homoclinic", Palette.Purple, Marker.OpenDiamond),
        BifurcationKind.Snic => new("SNIC", Palette.Orange, Marker.OpenDiamond),
        BifurcationKind.Cusp => new("cusp", Palette.Ink, Marker.Triangle),
        BifurcationKind.BogdanovTakens => new("Bogdanov-Takens", Palette.Blue, Marker.Square),
        BifurcationKind.Bautin => new("Bautin", Palette.Green),
        BifurcationKind.ZeroHopf => new("zero-Hopf", Palette.Purple, Marker.Diamond),
        BifurcationKind.DoubleHopf => new("double Hopf", Palette.Vermilion, Marker.OpenSquare),
        BifurcationKind.CycleCusp => new("cycle cusp", Palette.Green, Marker.OpenTriangle),
        _ => new("unresolved change", Palette.Grey, Marker.Cross),
    };
}
