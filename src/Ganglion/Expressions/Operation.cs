namespace Ganglion.Expressions;

/// <summary>What a node of an expression does. Comparisons give 1 or 0.</summary>
internal enum Operation
{
    Constant,
    Symbol,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,
    Exp,
    Tanh,
    Sinh,
    Cosh,
    Sqrt,
    Abs,
    Min,
    Max,
    Floor,
    Less,
    LessOrEqual,
    Equal,

    /// <summary>1 unless the operand is infinite or NaN. Only derivatives use it.</summary>
    IsFinite,

    /// <summary>The second operand where the first is not zero, else the third.</summary>
    Select,

    /// <summary>A <see cref="MathFunction"/>, which compiled code calls lane by lane.</summary>
    Call,
}
