using System.Numerics;
using Orleans.Fv.Solvers;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Finds neighbouring stations whose curves have like phases, and apparent resistivities that are parallel but offset.</summary>
/// <remarks>The figures are empirical.</remarks>
internal static class StaticShifts
{
    // Two curves are compared if they share so many frequencies, which span this factor. Frequencies this near count as one.
    private const int FewestFrequencies = 3;
    private const double NarrowestBand = 9, StepsInADecade = 12;

    // The least factor between shifted resistivities, the part of its logarithm by which they may stray, and the phases' leeway in degrees.
    private const double LeastShift = 1.5, MostStray = 0.25, LikePhases = 3;

    // Where the least skin depth is over so many times the stations' distance, a body that the model can hold shifts a few curves too.
    private const double DepthOfAnUnseenBody = 2;
    private const double WidespreadShare = 0.5;

    /// <summary>The warning, if any curves look shifted.</summary>
    public static void Warn(MtSurvey survey, PlanningContext context)
    {
        Comparison[] compared =
        [
            .. from alike in CurvesOf(survey).GroupBy(curve => (curve.Component, curve.Azimuth))
               from curve in alike
               let comparison = NeighboursOf(curve, alike).Select(other => Compare(curve, other)).OfType<Comparison>()
                   .MaxBy(pair => (pair.IsShifted, pair.SeesBetween))
               where comparison is not null
               select comparison,
        ];
        var shifted = Array.FindAll(compared, pair => pair.IsShifted);
        shifted = shifted.Length >= WidespreadShare * compared.Length ? shifted : Array.FindAll(shifted, pair => pair.SeesBetween);
        if (shifted.MaxBy(pair => pair.Factor) is { } worst)
        {
            var (count, mode) = (shifted.DistinctBy(pair => pair.Curve.Station).Count(), new MtKind(worst.Curve.Component).Name[1..]);
            var example = Invariant($"The {mode} curves of {worst.Curve.Station.Name} and {worst.Other.Station.Name} have like phases, ") +
                Invariant($"but their apparent resistivities differ by a factor of {worst.Factor:0.#} throughout.");
            const string Remedy = "An inversion turns such shifts into false structure at depth. " +
                "Set inversion.distortion to true, or give the survey 'derive: phase-tensor'.";
            var (file, all) = (survey.Origin?.File ?? "survey", survey.Stations.Length);
            context.Warn("static shifts", $"{file}: {count} of {all} stations look statically shifted. {example} {Remedy}");
        }
    }

    private static IEnumerable<Curve> NeighboursOf(Curve curve, IEnumerable<Curve> all)
    {
        const int MostNeighbours = 4;
        const double FarthestOfNearest = 1.3;
        Curve[] nearest = [.. all.Where(other => other.Station != curve.Station).OrderBy(curve.DistanceTo).Take(MostNeighbours)];
        return nearest.Where(other => curve.DistanceTo(other) <= FarthestOfNearest * curve.DistanceTo(nearest[0]));
    }

    private static IEnumerable<Curve> CurvesOf(MtSurvey survey) =>
        from row in survey.Data.Index()
        where row.Item.Kind.IsOffDiagonal
        group row by (row.Item.Station, row.Item.Component, row.Item.Azimuth) into same
        let points = same.GroupBy(row => (int)Math.Round(StepsInADecade * Math.Log10(row.Item.Frequency)), row => row.Index)
            .Select(rows => (Step: rows.Key, Point: PointOf(survey, rows)))
        select new Curve(
            survey.Stations[same.Key.Station],
            same.Key.Component,
            same.Key.Azimuth,
            points.Where(one => double.IsFinite(one.Point.LogResistivity + one.Point.Phase)).ToDictionary());

    /// <summary>That of an impedance, or of an apparent resistivity and a phase. It is not finite if the rows do not give both.</summary>
    private static Point PointOf(MtSurvey survey, IEnumerable<int> rows) =>
        rows.Aggregate(new Point(0, double.NaN, double.NaN, 0), (point, row) => WithRow(point, survey, row));

    private static Point WithRow(Point point, MtSurvey survey, int row)
    {
        var (datum, std) = (survey.Data[row], survey.Observed!.StandardDeviations[2 * row]);
        var value = new Complex(survey.Observed.Values[2 * row], survey.Observed.Values[(2 * row) + 1]);
        return datum.Quantity switch
        {
            MtQuantity.Phase => point with { Phase = value.Real },
            MtQuantity.ApparentResistivity => new(datum.Frequency, Math.Log(value.Real), point.Phase, std / value.Real),
            _ => new(
                datum.Frequency,
                Math.Log(MtKind.ApparentResistivity(value.Magnitude, datum.Frequency)),
                double.RadiansToDegrees(value.Phase),
                2 * std / value.Magnitude),
        };
    }

    /// <summary>Null if they have too little in common.</summary>
    private static Comparison? Compare(Curve curve, Curve other)
    {
        (Point One, Point Other)[] pairs =
            [.. curve.Points.Keys.Intersect(other.Points.Keys).OrderDescending().Select(step => (curve.Points[step], other.Points[step]))];
        if (pairs.Length < FewestFrequencies || pairs[0].One.Frequency < NarrowestBand * pairs[^1].One.Frequency)
        {
            return null;
        }

        // Ground that differs shows in the phases of some part of the band, so each third must pass by itself.
        static double Offset((Point One, Point Other) pair) => pair.One.LogResistivity - pair.Other.LogResistivity;
        var shift = Median(pairs.Select(Offset));
        var thirds = pairs.Index().GroupBy(pair => 3 * pair.Index / pairs.Length, pair => pair.Item);
        var areParallel = thirds.All(third =>
            Math.Abs(Median(third.Select(pair => Math.IEEERemainder(pair.One.Phase - pair.Other.Phase, 360)))) < LikePhases &&
            Math.Abs(Median(third.Select(Offset)) - shift) < MostStray * Math.Abs(shift));
        var noise = Median(pairs.Select(pair => double.Hypot(pair.One.Error, pair.Other.Error))) / Math.Sqrt(pairs.Length);

        // Stations that are several skin depths apart may simply stand on different ground.
        double SkinDepth(Index at) => Math.Sqrt(pairs[at].One.SkinDepth * pairs[at].Other.SkinDepth);
        var distance = curve.DistanceTo(other);
        return new(curve, other, Math.Exp(Math.Abs(shift)))
        {
            IsShifted = areParallel && Math.Abs(shift) > Math.Max(Math.Log(LeastShift), 4 * noise) && SkinDepth(^1) > distance,
            SeesBetween = SkinDepth(0) < DepthOfAnUnseenBody * distance,
        };
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[sorted.Length / 2] + sorted[(sorted.Length - 1) / 2]) / 2;
    }

    /// <summary>The phase is in degrees, and the error is that of the resistivity's logarithm.</summary>
    private readonly record struct Point(double Frequency, double LogResistivity, double Phase, double Error)
    {
        public double SkinDepth => Math.Sqrt(Math.Exp(LogResistivity) / (Math.PI * Frequency * EdgeCoefficients.Mu0));
    }

    private sealed record Curve(MtStation Station, MtComponent Component, double Azimuth, Dictionary<int, Point> Points)
    {
        public double DistanceTo(Curve other) => (Station.At - other.Station.At).Length();
    }

    private sealed record Comparison(Curve Curve, Curve Other, double Factor)
    {
        public bool IsShifted { get; init; }

        /// <summary>Whether the highest frequency would show a body between the two.</summary>
        public bool SeesBetween { get; init; }
    }
}
