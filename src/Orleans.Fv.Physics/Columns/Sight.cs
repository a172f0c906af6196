using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>What a survey can resolve, in metres. The figures are empirical, and set the cells of a 1D or 2D model.</summary>
/// <param name="Thickness">That of the thinnest layer at the top.</param>
/// <param name="Depth">How deep it sees.</param>
/// <param name="LeastWidth">That of the narrowest body.</param>
/// <param name="ColumnsInAGap">How many columns there are between neighbouring sensors, unless they would be narrower.</param>
internal sealed record Sight(double Thickness, double Depth, double LeastWidth, int ColumnsInAGap)
{
    /// <summary>The depth of the deepest sensor, down to which the layers stay thin.</summary>
    public double Burial { get; init; }

    public static Sight Of(Survey survey, EarthModel earth, FreeGround ground)
    {
        var places = new RowPlaces(survey);
        var heights = places.Ends.SelectMany(ends => ends).Distinct().ToDictionary(at => at, at =>
            survey is MtSurvey ? 0 : earth.Absolute(survey, at).Z - ground.TopAt(at.X, at.Y));
        var middle = places.Middles[places.Middles.Length / 2];
        double SkinDepth(double frequency) => DepthOfOneNeper(earth, middle with { Z = ground.TopAt(middle.X, middle.Y) }, frequency);
        double[] spans = [.. places.Ends.Select(ends => Math.Max(Box.Around(ends).Diagonal.Length(), ends.Max(at => heights[at]))).Order()];
        var sight = survey switch
        {
            DcSurvey dc => OfElectrodes(dc, spans[^1]),
            MtSurvey mt => new(SkinDepth(mt.Data.Max(row => row.Frequency)) / 5, 1.5 * SkinDepth(mt.Data.Min(row => row.Frequency)), 0, 3),
            FdemSurvey fdem => OfFrequencies(fdem, SkinDepth, spans),
            _ => OfTimes((TdemSurvey)survey, SkinDepth, spans),
        };
        return sight with { Burial = Math.Max(0, -heights.Values.Min()) };
    }

    private static Sight OfElectrodes(DcSurvey survey, double longest)
    {
        // One electrode out of place must not set the layers of a whole line.
        double[] offsets = [.. survey.Data.Select(row => DcLayout.Couples(row).Min(one => (one.Current - one.Potential).Length())).Order()];
        var shortest = offsets[offsets.Length / 50];
        return new(shortest / 4, 0.3 * longest, 0, 2);
    }

    private static Sight OfFrequencies(FdemSurvey survey, Func<double, double> skinDepth, double[] spans)
    {
        var longest = Math.Max(spans[^1], LargestSource(survey));
        var thickness = Math.Min(skinDepth(survey.Data.Max(row => row.Frequency)) / 8, Math.Max(spans[0], longest / 100) / 4);
        var depth = Math.Clamp(1.5 * skinDepth(survey.Data.Min(row => row.Frequency)), longest / 2, 4 * longest);
        return new(thickness, depth, Math.Max(spans[0] / 3, thickness), 3);
    }

    private static Sight OfTimes(TdemSurvey survey, Func<double, double> skinDepth, double[] spans)
    {
        var waveform = TdemChecks.CheckedWaveform(survey);
        double[] delays =
            [.. survey.Data.Select(row => row.Time).Distinct().Where(time => !waveform.IsSteadyAt(time)).Select(waveform.SinceLastCorner)];
        double Diffusion(double delay) => delay > 0 ? skinDepth(1 / (2 * Math.PI * delay)) : Math.Max(spans[^1], LargestSource(survey));
        var depth = Diffusion(delays.DefaultIfEmpty().Max());
        var thickness = Math.Max(Diffusion(delays.DefaultIfEmpty().Min()) / 8, depth / 1000);
        return new(thickness, depth, Math.Max(spans[0] / 3, 2 * thickness), 3);
    }

    private static double LargestSource(Survey survey) => survey.Transmitters.Max(one => Box.Around(one.Source.Points()).Diagonal.Length());

    /// <summary>The skin depth of the starting model under a point; infinite at the frequency zero.</summary>
    private static double DepthOfOneNeper(EarthModel earth, Vector3D top, double frequency)
    {
        const double FirstStep = 1e-3, Growth = 1.1, Deepest = 1e7;
        for (var (depth, nepers) = (FirstStep, 0.0); depth < Deepest; depth *= Growth)
        {
            var conductivity = earth.MaterialAt(top with { Z = top.Z - depth }).Conductivity.Horizontal;
            nepers += (Growth - 1) * depth * Math.Sqrt(Math.PI * frequency * EdgeCoefficients.Mu0 * conductivity);
            if (nepers >= 1)
            {
                return depth;
            }
        }

        return double.PositiveInfinity;
    }
}
