using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The cells that an inversion of magnetotelluric data can resolve, and the part of them that each frequency reaches.</summary>
internal sealed class MtModelMesh(MtSurvey survey, MtRow[] rows, EarthModel earth, double coarseness)
{
    private const int MostCellsAcross = 80;
    private const double DepthGrowth = 0.15;
    private const double PaddingGrowth = 0.4;

    private readonly Box spread = Box.Around(MtRow.Places(rows));

    // For each frequency, skin depths of the start and of the measured apparent resistivities, leaving out the extremes.
    private readonly Dictionary<double, Interval> depths = rows.GroupBy(row => row.Datum.Frequency).ToDictionary(same => same.Key, same =>
    {
        var at = same.First().At;
        var start = at.Z - new AttenuationProfile(earth.Slabs(), same.Key).Below(at.Z, 1);
        double[] seen =
        [
            .. same.Where(row => survey.Observed is not null && row.Datum.Component is MtComponent.Zxy or MtComponent.Zyx)
                .Select(row => double.Hypot(survey.Observed!.Values[2 * row.Row], survey.Observed.Values[(2 * row.Row) + 1]))
                .Select(impedance => impedance / (Math.Sqrt(2) * Math.PI * same.Key * EdgeCoefficients.Mu0))
                .Where(depth => depth > start / 100 && depth < start * 100).DefaultIfEmpty(start).Order(),
        ];
        return new Interval(Math.Min(start, seen[seen.Length / 10]), Math.Max(start, seen[^(1 + (seen.Length / 10))]));
    });

    public void Design(TensorDesign design)
    {
        var (shallowest, deepest) = (depths.Values.Min(depth => depth.Min), depths.Values.Max(depth => depth.Max));
        design.Sensors.UnionWith(MtRow.Places(rows));
        var places = rows.Select(row => row.At with { Z = 0 }).Distinct().ToArray();
        double[] gaps = [.. places.Select(place => places.Min(other => other == place ? deepest : (other - place).Length())).Order()];
        var width = coarseness * Math.Max(gaps[gaps.Length / 2] / 2, Math.Max(spread.X.Length, spread.Y.Length) / MostCellsAcross);
        for (var axis = 0; axis < 2; axis++)
        {
            design[axis].Cover(spread[axis].Widened(Math.Max(2.5 * deepest, 8 * width)));
            design[axis].Refine(spread[axis].Widened(width), width, PaddingGrowth * Math.Sqrt(coarseness));
        }

        var ground = earth.HighestGround();
        design[2].Cover(new(spread.Z.Min - (2.5 * deepest), ground));
        design[2].Refine(
            spread.Z with { Max = ground }, Math.Max(coarseness * shallowest / 8, (ground - spread.Z.Min) / 30), DepthGrowth * coarseness);
        design.FollowLayers(earth);
        foreach (var body in earth.Boxes())
        {
            design.FollowSides(body.Box);
        }
    }

    /// <summary>The model's own cells, as far as a frequency may reach when the ground turns out more resistive.</summary>
    public Mesh PartFor(Mesh model, double frequency) => model.Around(spread, margin: 4 * depths[frequency].Max, leastCells: 5);
}
