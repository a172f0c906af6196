using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Amplitude and phase for spreads of receivers; in-phase and quadrature parts for soundings.</summary>
internal sealed class FdemFigures : ISourceFigures
{
    private const int FewestOffsets = 4;

    private static readonly Scale Frequency = Scale.Log("Frequency (Hz)");

    public int MapHeight => Gallery.TallHeight;

    public IEnumerable<CaptionedPlot> OfGather(Gather gather, DataRow[] rows)
    {
        var byOffset = gather.CountPlaces(rows) >= Math.Clamp(rows.DistinctBy(row => row.Channel).Count(), 2, FewestOffsets);
        var curves = byOffset ? gather.Profile(rows) : new(Frequency, row => row.Channel, gather.Legend);
        var amplitude = PlottedValue.Size($"Amplitude ({rows[0].Receiver!.Unit})");
        yield return curves.Draw($"The amplitude of {rows[0].Title} {gather.Subject}.", amplitude, rows);
        yield return curves.Draw($"The phase of {rows[0].Title} {gather.Subject}.", PlottedValue.Phase, rows);
    }

    public IEnumerable<CaptionedPlot> OfSounding(string name, DataRow[] rows, Func<DataRow, string> receiverOf)
    {
        // An instrument of one frequency sounds by the spacing of its coils.
        var curves = rows.Length > 1 && Array.TrueForAll(rows, row => row.Channel == rows[0].Channel)
            ? new Curves("Coil spacing (m)", row => row.Facts.Offset, row => $"{row.Title}, {Figure(row.Channel, 4)} Hz")
            : new Curves(Frequency, row => row.Channel, receiverOf);
        return Parts(curves with { JoinsAll = true }, $"sounding {name}", rows);
    }

    public IEnumerable<CaptionedPlot> OfLine(string name, DataRow[] rows, Curves profile) =>
        Parts(profile, $"{rows[0].Title}, along {name}", rows);

    private static CaptionedPlot[] Parts(Curves curves, string subject, DataRow[] rows) =>
    [
        curves.Draw($"The in-phase part of {subject}.", PlottedValue.Real($"In phase ({rows[0].Receiver!.Unit})"), rows),
        curves.Draw($"The quadrature part of {subject}.", PlottedValue.Imaginary($"Quadrature ({rows[0].Receiver!.Unit})"), rows),
    ];
}
