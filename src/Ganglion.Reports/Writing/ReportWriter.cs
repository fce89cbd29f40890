using Ganglion.Ensembles;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.Writing;

/// <summary>Saves a report in its folder. The summary comes last, so a folder that has one is complete.</summary>
internal sealed class ReportWriter(Provenance origin, Execution execution)
{
    public bool DrawsFigures { get; init; } = true;

    /// <summary>Returns the text of summary.json.</summary>
    public string Save(Report report, ResultFolder folder)
    {
        var blocks = report.In(Places.Folder).Where(block => DrawsFigures || block is not Figure).ToList();
        var images = new Dictionary<string, FigureImage>();
        execution.ForEach(blocks, (block, _) =>
        {
            if (Save(block, folder) is { } image) lock (images) images.Add(((Figure)block).Name, image);
        });
        folder.Write(HtmlPage.Name, HtmlPage.Of(report, origin, images, folder.Files));
        string summary = Json.Text(SummaryFile.Of(report, origin, folder.Files));
        folder.Write(SummaryFile.Name, summary);
        return summary;
    }

    private static FigureImage? Save(Block block, ResultFolder folder)
    {
        switch (block)
        {
            case ResultTable { Name: { } name } table:
                folder.Write(name + ".csv", stream => CsvWriter.Write(table, stream));
                break;
            case Attachment file:
                folder.Write(file.FileName, file.Text);
                break;
            case Figure figure:
                var image = figure.Render();
                folder.Write(figure.Name + ".png", stream => stream.Write(image.Png));
                folder.Write(figure.Name + ".svg", image.Svg);
                return image;
        }
        return null;
    }
}
