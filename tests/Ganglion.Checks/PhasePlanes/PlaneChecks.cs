using Ganglion.Bifurcations;
using Ganglion.Library;
using Ganglion.PhasePlanes;

namespace Ganglion.Checks.PhasePlanes;

public class PlaneChecks
{
    /// <summary>The equilibria are compared with those that Newton's method finds in the whole state space.</summary>
    [Theory]
    [InlineData("Ermentrout-xppaut/lecar.ode", "w", 3)]
    [InlineData("Ermentrout-xppaut/ml1.ode", "w", 1)]
    [InlineData("Ermentrout-xppaut/fhn.ode", "w", 1)]
    [InlineData("Ermentrout-xppaut/fhn3d.ode", "w", 1)]
    [InlineData("Ermentrout-xppaut/fhn_noise.ode", "w", 1)]
    [InlineData("modeldb-116123/2d-ML.ode", "w", 1)]
    [InlineData("youngmp-park_heitmann_ermentrout_wiley_2017/ml.ode", "w", 1)]
    public void A_published_planar_model_needs_only_its_variables(string file, string y, int equilibria)
    {
        var model = ModelLibrary.Load(Paths.Shared("xpp", file));
        var geometry = PhasePlane.Of(model, new() { X = "v", Y = y }).Geometry;
        Assert.Equal((2, equilibria), (geometry.Knees.Length, geometry.Equilibria.Length));
        Assert.All(Equilibria.Find(model).OrderBy(point => point.State[0]).Zip(geometry.Equilibria), pair =>
            Assert.Equal(pair.First.State[0], pair.Second.X, 1e-8));
    }
}
