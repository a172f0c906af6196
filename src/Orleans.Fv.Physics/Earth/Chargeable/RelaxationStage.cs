using System.Runtime.CompilerServices;

namespace Orleans.Fv.Physics;

/// <summary>Materials that relax alike, as real models in which slower ones have relaxed and faster ones have not.</summary>
/// <param name="Relaxed">The model in which they have relaxed too.</param>
/// <param name="Midway">One or two models in which they are part of the way, each with the real value of iω that gives it.</param>
/// <param name="Exponent">That of them all, if there is one such model.</param>
internal sealed record RelaxationStage(EarthModel Relaxed, (double Rate, EarthModel Earth)[] Midway, double Exponent)
{
    // Each takes two or three paintings. A model with more pairs of time constant and exponent is sorted by the time constant.
    private const int MostStages = 6;

    private static readonly ConditionalWeakTable<EarthModel, RelaxationStage[]> Known = [];

    /// <summary>From the slowest to the fastest; none if the model is not chargeable.</summary>
    public static RelaxationStage[] Of(EarthModel earth) => Known.GetValue(earth, Find);

    private static RelaxationStage[] Find(EarthModel earth)
    {
        // Direct current needs no time constant.
        static (double Time, double Exponent) Pace(ColeCole one) => (double.IsNaN(one.TimeConstant) ? 1 : one.TimeConstant, one.Exponent);
        (double Time, double Exponent)[] paces = [.. earth.Dispersions().Select(Pace).Distinct().OrderDescending()];
        int Band(double time) =>
            (int)(MostStages * Math.Log(paces[0].Time / time) / Math.Max(MostStages, 1.001 * Math.Log(paces[0].Time / paces[^1].Time)));
        var stageOf = paces.Index().ToDictionary(one => one.Item, one => paces.Length <= MostStages ? one.Index : Band(one.Item.Time));
        return [.. paces.GroupBy(pace => stageOf[pace]).Select(stage =>
        {
            double Factor(ColeCole one, double rate) => stageOf[Pace(one)] > stage.Key ? 1
                : stageOf[Pace(one)] < stage.Key || double.IsInfinity(rate) ? 1 / (1 - one.Chargeability)
                : new Relaxation(one.Strength, Math.Pow(rate * Pace(one).Time, one.Exponent)).Factor.Real;
            EarthModel At(double rate) => earth.Scaled(one => Factor(one, rate));
            var (middle, exponent) = (1 / Math.Sqrt(stage.First().Time * stage.Last().Time), stage.First().Exponent);
            double[] rates = stage.All(pace => pace.Exponent == exponent) ? [middle] : [middle / 2, 2 * middle];
            return new RelaxationStage(At(double.PositiveInfinity), Array.ConvertAll(rates, rate => (rate, At(rate))), exponent);
        })];
    }
}
