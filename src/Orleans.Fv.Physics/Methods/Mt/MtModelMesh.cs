using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The cells that an inversion of magnetotelluric data can resolve, and the part of them that each frequency reaches.</summary>
/// <remarks>The figures are empirical. They set what a model can show; docs/numerics/mt.md describes the result.</remarks>
internal sealed class MtModelMesh(MtSurvey survey, MtRow[] rows, EarthModel earth, double coarseness)
{
    private const int MostCellsAcross = 80;
    private const double DepthGrowth = 0.15, PaddingGrowth = 0.4;

    // The padding in greatest skin depths or in cells, the cells in the least skin depth, and the most between ground and lowest station.
    private const double PaddingDepths = 2.5, PaddingCells = 8, CellsInASkinDepth = 8, MostCellsInRelief = 30;

    private readonly Box spread = Box.Around(MtRow.Places(rows));

    // For each frequency, skin depths of the start and of the measured apparent resistivities, leaving out the extremes.
    private readonly Dictionary<double, Interval> depths = rows.GroupBy(row => row.Datum.Frequency).ToDictionary(same => same.Key, same =>
    {
        const int Implausible = 100, OneExtremeIn = 10;
        var at = same.First().At;
        var start = at.Z - new AttenuationProfile(earth.Slabs(), same.Key).Below(at.Z, 1);
        double[] seen =
        [
            .. same.Where(row => survey.Observed is not null && row.Datum.Component is MtComponent.Zxy or MtComponent.Zyx)
                .Select(row => double.Hypot(survey.Observed!.Values[2 * row.Row], survey.Observed.Values[(2 * row.Row) + 1]))
                .Select(impedance => impedance / (Math.Sqrt(2) * Math.PI * same.Key * EdgeCoefficients.Mu0))
                .Where(depth => depth > start / Implausible && depth < start * Implausible).DefaultIfEmpty(start).Order(),
        ];
        return new Interval(Math.Min(start, seen[seen.Length / OneExtremeIn]), Math.Max(start, seen[^(1 + (seen.Length / OneExtremeIn))]));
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
            design[axis].Cover(spread[axis].Widened(Math.Max(PaddingDepths * deepest, PaddingCells * width)));
            design[axis].Refine(spread[axis].Widened(width), width, PaddingGrowth * Math.Sqrt(coarseness));
        }

        var ground = earth.HighestGround();
        design[2].Cover(new(spread.Z.Min - (PaddingDepths * deepest), ground));
        var height = Math.Max(coarseness * shallowest / CellsInASkinDepth, (ground - spread.Z.Min) / MostCellsInRelief);
        design[2].Refine(spread.Z with { Max = ground }, height, DepthGrowth * coarseness);
        design.FollowLayers(earth);
        foreach (var body in earth.Boxes())
        {
            design.FollowSides(body.Box);
        }

        GridDesign.AlignModelMesh(design, earth);
    }

    /// <summary>The model's own cells, as far as a frequency may reach when the ground turns out more resistive.</summary>
    public Mesh PartFor(Mesh model, double frequency) => model.Around(spread, margin: 4 * depths[frequency].Max, leastCells: 5);
}
