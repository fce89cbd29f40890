using Ganglion.Expressions;

namespace Ganglion.Models;

/// <summary>A symbol whose value is that of a state some time ago.</summary>
/// <param name="Name">The symbol.</param>
/// <param name="State">The state that it follows.</param>
/// <param name="Lag">How long ago; it may depend on time and on states.</param>
/// <param name="History">
/// The state before the run began, as an expression of time and parameters; null holds its first value.
/// </param>
internal sealed record Delay(string Name, string State, Expr Lag, Expr? History);
