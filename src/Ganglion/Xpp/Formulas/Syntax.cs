namespace Ganglion.Xpp;

/// <summary>A parsed formula, with its names resolved. A function's body is parsed once and lowered for each call.</summary>
internal abstract record Syntax
{
    public sealed record Number(double Value) : Syntax;

    public sealed record Time : Syntax;

    /// <summary>The index of the enclosing sum, written <c>i'</c>.</summary>
    public sealed record SumIndex : Syntax;

    public sealed record Argument(int Position) : Syntax;

    /// <summary>A value that the file defines, or with operands a call of its function, table or special array.</summary>
    public sealed record Use(Definition Definition, Piece Place, ImmutableArray<Syntax> Operands) : Syntax;

    /// <summary>A built-in function, a prefix operator, <c>if</c> or <c>sum</c>, by its name in lower case.</summary>
    public sealed record Builtin(string Name, Piece Place, ImmutableArray<Syntax> Operands) : Syntax;

    /// <summary>Operators of one precedence, applied from the left. It is flat so that a long sum is not a deep tree.</summary>
    public sealed record Chain(Syntax First, ImmutableArray<(string Operator, Syntax Operand)> Rest) : Syntax;
}
