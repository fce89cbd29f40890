namespace Ganglion.Xpp;

/// <summary>The sizes past which a file is refused. Each is well above what XPPAUT itself can load.</summary>
internal static class XppLimits
{
    public const int Statements = 200_000;
    public const int Characters = 20_000_000;
    public const int ArrayLength = 50_000;
    public const int IncludeDepth = 16;
    public const int NameLength = 64;
    public const int Nesting = 200;
    public const int DefinitionDepth = 2_000;
    public const int TablePoints = 2_000_000;
    public const int Terms = 5_000_000;
}
