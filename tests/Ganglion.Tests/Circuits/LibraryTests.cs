using Ganglion.Library;

namespace Ganglion.Tests.Circuits;

public class LibraryTests
{
    [Fact]
    public void Every_built_in_circuit_and_preset_loads_without_warnings()
    {
        Assert.All(ModelLibrary.Names, name =>
        {
            var model = ModelLibrary.Load(name);
            Assert.Empty(model.Warnings);
            Assert.NotEmpty(model.Description);
            Assert.All(model.PresetNames, preset => Assert.True(double.IsFinite(model.WithPreset(preset).ValueOf(model.StateNames[0]))));
        });
    }
}
