using System.Numerics;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>The curves of each magnetotelluric station against the period.</summary>
internal sealed class StationCurves(MtSurvey survey)
{
    /// <summary>It goes with the square of the impedance, so its relative error is twice as large.</summary>
    private PlottedValue Resistivity => new(
        Scale.Log("Apparent resistivity (Ωm)"),
        (row, value) => KindOf(row).IsReal ? value.Real : MtKind.ApparentResistivity(value.Magnitude, row.Channel),
        row => row.Deviation * (KindOf(row).IsReal ? 1 : 2 * row.Observed!.Value.Magnitude * MtKind.ApparentResistivity(1, row.Channel)));

    private PlottedValue Phase => PlottedValue.Phase with
    {
        Of = Folded,
        ErrorOf = row => KindOf(row).IsReal ? row.Deviation : PlottedValue.Phase.ErrorOf(row),
    };

    public Gallery GalleryOf(DataRow[] rows)
    {
        Choice[] stations = [.. rows.GroupBy(row => survey.Data[row.Index].Station, (station, same) =>
            new Choice(survey.Stations[station].Name, same, () => Figures([.. same])) { Places = [survey.Stations[station].At] })];
        MapMark[] marks = [.. stations.Select((one, number) => new MapMark(one.Name, one.Places.First(), one.Rms, number))];
        return new("Station", stations, SurveyMap.Of("Click a station for its curves.", Gallery.TallHeight, marks));
    }

    private MtKind KindOf(DataRow row) => survey.Data[row.Index].Kind;

    private double Folded(DataRow row, Complex value) => MtKind.PhaseNear(
        (KindOf(row).IsReal ? value.Real : PlottedValue.Phase.Of(row, value)) + (KindOf(row).Component == MtComponent.Zyx ? 180 : 0), 0);

    private IEnumerable<CaptionedPlot> Figures(DataRow[] rows)
    {
        var curves = new Curves(Scale.Log("Period (s)"), row => 1 / row.Channel, row => row.Facts.Component);
        double[] azimuths = [.. rows.Select(row => survey.Data[row.Index].Azimuth).Distinct()];
        var axes = azimuths is [0] ? "" : azimuths is [var one] ? $" Its x axis has the azimuth {Figure(one, 4)}°." : " Its axes vary.";
        DataRow[] ordered = [.. rows.OrderBy(row => KindOf(row).Component)];

        // Over layers the diagonal and the tipper are zero, and make no picture.
        CaptionedPlot[] Draw(string caption, PlottedValue value, Predicate<MtKind> holds) =>
            Array.FindAll(ordered, row => holds(KindOf(row))) is var some &&
            Array.Exists(some, row => row.Predicted != 0 || row.Observed is not null)
                ? [curves.Draw($"Station {rows[0].Facts.Station}: {caption}.{axes}", value, some)]
                : [];
        static bool IsDiagonal(MtKind kind) => kind.FeelsDistortion && !kind.IsOffDiagonal;
        return
        [
            .. Draw("apparent resistivity", Resistivity, kind => kind.IsOffDiagonal && kind.Quantity != MtQuantity.Phase),
            .. Draw("phase, with 180° added for yx", Phase, kind => kind.IsOffDiagonal && kind.Quantity != MtQuantity.ApparentResistivity),
            .. Draw("apparent resistivity of the diagonal", Resistivity, IsDiagonal),
            .. Draw("phase of the diagonal", Phase, IsDiagonal),
            .. Draw("the real part of the tipper", PlottedValue.Real("Tipper, real part"), kind => kind.IsTipper),
            .. Draw("the imaginary part of the tipper", PlottedValue.Imaginary("Tipper, imaginary part"), kind => kind.IsTipper),
            .. Draw("the phase tensor", PlottedValue.Real("Phase tensor"), kind => kind.Quantity == MtQuantity.PhaseTensor),
        ];
    }
}
