using Ganglion.Exports;
using Ganglion.Library;
using Ganglion.Tests.Sweeps;
using Ganglion.Xpp;

namespace Ganglion.Tests.Exports;

public class ModelExportTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(100)]
    public void The_run_follows_the_models_time_scale_unless_it_is_stated(double w)
    {
        var model = ModelLibrary.Parse(SweepTests.Circle).With("w", w);
        double? Duration(string text) => XppReader.Read(text, "exported.ode").Schedule.Duration;

        Assert.InRange(Duration(ModelExport.ToXpp(model)).Value * w / Math.Tau, 10, 60);
        Assert.Equal(7, Duration(ModelExport.ToXpp(model, new() { Duration = 7 })));
    }
}
