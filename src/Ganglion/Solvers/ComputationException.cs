namespace Ganglion.Solvers;

/// <summary>
/// The input was sound but the computation failed, as when a solution blows up. The message says where and why.
/// </summary>
/// <param name="message">What happened.</param>
public sealed class ComputationException(string message) : Exception(message);
