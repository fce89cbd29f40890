using System.Text.Json;
using Ganglion.Papers;
using Ganglion.Reports.Writing;

namespace Ganglion.Checks;

/// <summary>What must hold of every paper's report.</summary>
internal static class Referee
{
    public static void Review(Reproduction reproduction) =>
        Review(JsonElement.Parse(Json.Text(ClaimReports.Of(reproduction).Summary)));

    public static void Review(JsonElement summary)
    {
        Assert.DoesNotContain(
            summary.GetProperty("claims").EnumerateArray().SelectMany(claim => claim.GetProperty("departures").EnumerateArray()),
            departure => departure.GetString().Contains(PrintedValues.NoSource));
        Assert.All(summary.GetProperty("exhibits").EnumerateArray(), exhibit => Assert.True(
            exhibit.GetProperty("files").GetArrayLength() > 0 || exhibit.GetProperty("remark").GetString() is not null,
            $"{exhibit} is neither redrawn nor explained."));
    }
}
