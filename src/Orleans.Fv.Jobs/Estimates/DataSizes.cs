using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>
/// What a datum's error is measured against: its own size, unless it is near a null. No mesh can hold the relative error of a component
/// that vanishes by symmetry, or of a transient as it changes sign.
/// </summary>
internal static class DataSizes
{
    // A datum counts as at least this part of the other components at its place, and of the gates beside it.
    private const double LeastShare = 0.1;

    // A tipper is a ratio of fields, and is measured to about 0.01 however small it is.
    private const double LeastTipper = 0.3;

    // Nor is a chargeability or a phase measured better than to a few hundredths of this, in mV/V or mrad.
    private const double LeastPolarisation = 1;

    // An impedance that errs by 1 % moves its phase by 1 % of a radian, and any element of its phase tensor by at least 0.01.
    private const double Radian = 180 / Math.PI, LeastPhaseTensor = 1;

    /// <param name="survey">The survey.</param>
    /// <param name="rows">Some of its rows.</param>
    /// <param name="values">Their values.</param>
    public static double[] Of(Survey survey, int[] rows, ReadOnlyMemory<double> values)
    {
        var width = survey.ValuesPerRow;
        double[] own = [.. rows.Select((_, index) => Datum.At(values.Span, index * width, width).Magnitude)];
        if (survey is DcSurvey { IsPolarised: var isPolarised })
        {
            return isPolarised ? Array.ConvertAll(own, size => Math.Max(size, LeastPolarisation)) : own;
        }

        var (facts, sizes) = (Array.ConvertAll(rows, survey.Describe), (double[])own.Clone());
        var indices = Enumerable.Range(0, rows.Length);
        foreach (var kin in indices.GroupBy(i => (facts[i].Source, facts[i].Station, facts[i].Channel, Quantity: QuantityOf(facts[i]))))
        {
            var (kind, largest) = ((survey as MtSurvey)?.Data[rows[kin.First()]].Kind, kin.Max(index => own[index]));
            foreach (var index in kin)
            {
                sizes[index] = kind switch
                {
                    { IsTipper: true } => Math.Max(own[index], LeastTipper),
                    { Quantity: MtQuantity.Phase } => Radian,
                    { Quantity: MtQuantity.PhaseTensor } => Math.Max(own[index], LeastPhaseTensor),
                    _ => Math.Max(own[index], LeastShare * largest),
                };
            }
        }

        foreach (var curve in (survey is TdemSurvey ? indices : []).GroupBy(i => facts[i] with { Channel = null }))
        {
            int[] gates = [.. curve.OrderBy(index => facts[index].Channel)];
            for (var gate = 1; gate < gates.Length - 1; gate++)
            {
                sizes[gates[gate]] = Math.Max(sizes[gates[gate]], LeastShare * Math.Sqrt(own[gates[gate - 1]] * own[gates[gate + 1]]));
            }
        }

        return sizes;
    }

    /// <summary>A component's name without its axes: "dbdt" for "dbzdt", and "z" for "zxy".</summary>
    private static string QuantityOf(RowFacts row) =>
        string.Concat(row.Component.Where((letter, index) => index == 0 || letter is not ('x' or 'y' or 'z')));
}
