using Ganglion.Compilation;
using Ganglion.Expressions;
using Ganglion.Library;
using Ganglion.Models;

namespace Ganglion.Tests.Models;

public class SymmetryTests
{
    [Theory]
    [InlineData("", 6)]
    [InlineData("g12 g21", 2)]
    [InlineData("g12 g23 g31", 3)]
    [InlineData("g12", 1)]
    public void The_whole_group_of_a_motif_is_found_and_leaves_its_rates_unchanged(string stronger, int order)
    {
        var model = stronger.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(ModelLibrary.Load("leech-motif"), (each, name) => each.With(name, 7e-4));
        var (generators, rates, random) = (Symmetry.Of(model), Equations.Of(model).Rates, new Random(1));
        double[] state =
            [.. model.StateNames.Select(name => name.EndsWith(".v") ? -0.05 * random.NextDouble() : random.NextDouble())];
        double[] Rates(double[] at) =>
            [.. rates.Select(rate => Interpreter.Evaluate(rate, name => at[model.StateNames.IndexOf(name)]))];
        Assert.All(generators, each =>
            Assert.Equal(each.Apply(Rates(state)), Rates(each.Apply(state)), (a, b) => Math.Abs(a - b) < 1e-9));

        List<double[]> orbit = [state];
        for (int i = 0; i < orbit.Count; i++)
        {
            foreach (var image in generators.Select(each => each.Apply(orbit[i])))
            {
                if (!orbit.Exists(image.SequenceEqual)) orbit.Add(image);
            }
        }
        Assert.Equal(order, orbit.Count);
    }
}
