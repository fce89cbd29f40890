using System.Text.Json;
using Ganglion.Papers;
using Ganglion.Reports.Writing;

namespace Ganglion.Tests.Papers;

public sealed class ClaimTests
{
    [Fact]
    public void A_verdict_follows_from_the_computed_value()
    {
        var summary =
            JsonElement.Parse(Json.Text(ClaimReports.Of(new PaperOnPi().Reproduce(new Ganglion.Ensembles.Execution())).Summary));

        Assert.Equal(
            ["reproduces", "does not reproduce", "reproduces after correction", "does not reproduce", "does not reproduce"],
            summary.GetProperty("claims").EnumerateArray().Select(claim => claim.GetProperty("verdict").GetString()));
    }

    private sealed class PaperOnPi() : Paper("pi", "On pi", "")
    {
        protected override void Reproduce(Reproduction reproduction) => reproduction.Add(
            Claim.Within("Pi", 3.14, Math.PI, 0.005),
            Claim.WithinShare("Pi, roughly", 3, Math.PI, 0.01) with { Reference = Math.PI },
            Claim.Between("The circumference", 6, 7, 2 * Math.PI) with { Correction = "the radius for the diameter" },
            Claim.Same("Its whole part", 4, (int)Math.PI) with { Correction = "a correction that does not help" },
            Claim.Within("What could not be computed", 0, null, 1));
    }
}
