using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The galleries of each survey's data, which share a part of the page's size.</summary>
internal sealed class DataSections(HtmlPage page, Prediction[] predictions, Lazy<SoundingLines> lines, long room = DataSections.Room)
{
    // In bytes. A gallery ends with the choice that passes its share, so this stays well below 4 MB.
    private const long Room = 3_500_000;

    private readonly long end = page.SizeOfParts + room;

    public string Heading(int survey) => predictions.Length == 1 ? "Data"
        : $"Data of survey {survey + 1} of {predictions.Length} ({predictions[survey].Input.Format.Quantity}" +
            $"{(predictions[survey].Survey.Epoch is { } epoch ? $", {epoch}" : "")})";

    public void Write(int survey)
    {
        var prediction = predictions[survey];
        if (page.SizeOfParts >= end)
        {
            page.Paragraph("This file has no room left for these data; data.csv has them all.");
            return;
        }

        page.Paragraph(prediction.Survey.Observed is null
            ? "The predicted data."
            : "Lines are predicted. Open circles are observed, with bars of one standard deviation.");
        var rows = DataRow.Of(prediction);
        Gallery[] galleries = prediction.Survey switch
        {
            DcSurvey => [new ElectrodeGallery(prediction, rows).Make()],
            MtSurvey mt => [new StationCurves(mt).GalleryOf(rows), .. new PeriodMaps(mt, rows).Galleries()],
            TdemSurvey => [OfSources(survey, rows, new TdemFigures())],
            _ => [OfSources(survey, rows, new FdemFigures())],
        };
        var ownEnd = page.SizeOfParts + (long)((end - page.SizeOfParts) * ShareOfRest(survey));
        foreach (var (index, gallery) in galleries.Index())
        {
            gallery.Write(page, (ownEnd - page.SizeOfParts) / (galleries.Length - index));
        }
    }

    private Gallery OfSources(int survey, DataRow[] rows, ISourceFigures figures) => SoundingGallery.Suits(rows, survey, lines)
        ? SoundingGallery.Of(rows, survey, lines.Value, figures)
        : Gather.GalleryOf(rows, figures);

    /// <summary>It goes mostly by the rows, but a small survey beside a large one gets enough.</summary>
    private double ShareOfRest(int survey)
    {
        var least = predictions.Average(one => one.Survey.RowCount) / 4;
        return (least + predictions[survey].Survey.RowCount) / predictions.Skip(survey).Sum(one => least + one.Survey.RowCount);
    }
}
