using Ganglion.Dynamics;
using Ganglion.Ensembles;
using Ganglion.Models;

namespace Ganglion.Bifurcations;

/// <summary>Finds the states in which a model can rest, stable or not.</summary>
public static class Equilibria
{
    /// <summary>
    /// The equilibria that a wide search finds, in order of the first state. Noise and stimuli are left out, and the time is
    /// held at the start. A state that is constant, or that no rate reads, keeps its initial value.
    /// </summary>
    /// <returns>For each equilibrium, the value of each of the model's states.</returns>
    public static ImmutableArray<Equilibrium> Find(Model model, Execution? execution = null)
    {
        var system = Autonomous.Of(model, []);
        var finder = new SolutionFinder(new VectorField(system.Model, []), [[]], execution ?? new());
        var field = finder.Field;
        return [.. finder.Equilibria([]).Select(state => Equilibrium.Of(state, field.StateJacobian(state)) with
        {
            State = system.WholeState(field.Unscaled(state)),
        })];
    }
}
