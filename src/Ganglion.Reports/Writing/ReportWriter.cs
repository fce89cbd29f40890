using Ganglion.Ensembles;
using Ganglion.Reports.Figures;

namespace Ganglion.Reports.Writing;

/// <summary>Writes a report's tables, figures, page and summary.</summary>
internal sealed class ReportWriter(Provenance origin, Execution execution)
{
    public bool DrawsFigures { get; init; } = true;

    /// <summary>Returns the text of summary.json.</summary>
    public string Save(Report report, Draft draft)
    {
        var blocks = report.In(Places.Folder).Where(block => DrawsFigures || block is not Figure).ToList();
        var images = new Dictionary<string, FigureImage>();
        execution.ForEach(blocks, (block, _) =>
        {
            if (Save(block, draft) is { } image) lock (images) images.Add(((Figure)block).Name, image);
        });
        draft.Write(HtmlPage.Name, HtmlPage.Of(report, origin, images, draft.Names()));
        string summary = Json.Text(SummaryFile.Of(report, origin, draft.Names()));
        draft.Write(SummaryFile.Name, summary);
        return summary;
    }

    private static FigureImage? Save(Block block, Draft draft)
    {
        switch (block)
        {
            case ResultTable { Name: { } name } table:
                draft.Write(name + ".csv", stream => CsvWriter.Write(table, stream));
                break;
            case Attachment file:
                draft.Write(file.FileName, file.Text);
                break;
            case Figure figure:
                var image = figure.Render();
                draft.Write(figure.Name + ".png", stream => stream.Write(image.Png));
                draft.Write(figure.Name + ".svg", image.Svg);
                return image;
        }
        return null;
    }
}
