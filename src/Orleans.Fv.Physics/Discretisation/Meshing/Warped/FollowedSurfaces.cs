using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The ground's surface, the horizons and the tops of layers, each with a level of its own in an outline where all are flat. Between two
/// of them the levels of a mesh are stretched evenly. Above and below them all, the relief dies away.
/// </summary>
internal sealed class FollowedSurfaces
{
    // Where two surfaces meet or cross, the lesser keeps this part of their usual gap, so that no cell vanishes.
    private const double LeastGap = 0.02;

    // Relief is halved at so many times its height from the surface, which changes no cell's height by more than a quarter.
    private const double Fading = 3;

    // In metres: surfaces that are nowhere farther apart are one.
    private const double Coincident = 1e-3;

    // From the top down; and their places in that list, the most important first.
    private readonly Func<double, double, double>[] surfaces;
    private readonly int[] byRank;
    private readonly double leastFading;

    /// <param name="earth">The model.</param>
    /// <param name="further">A surface to follow before the horizons.</param>
    /// <param name="samples">Places in plan that stand for where the mesh matters, the central one first.</param>
    public FollowedSurfaces(EarthModel earth, Surface? further, Vector3D[] samples)
    {
        var (ground, ranked) = (GroundOf(earth), new List<Func<double, double, double>>());
        double[] Sampled(Func<double, double, double> surface) => Array.ConvertAll(samples, at => surface(at.X, at.Y));
        Func<double, double, double> Buried(Func<double, double, double> surface) =>
            ground is null ? surface : (x, y) => Math.Min(surface(x, y), ground(x, y));
        IEnumerable<Func<double, double, double>> candidates =
        [
            .. ground is null ? [] : new[] { ground },
            .. earth.Horizons().Prepend(further).OfType<Surface>().Distinct().Select(surface => Buried(surface.ElevationAt)),
            .. earth.Layers.Skip(earth.Topography is null ? 0 : 1).Where(layer => double.IsFinite(layer.Top))
                .Select(layer => Buried((_, _) => layer.Top)),
        ];
        var elevations = new List<double[]>();
        foreach (var (candidate, own) in candidates.Select(candidate => (candidate, Sampled(candidate))))
        {
            if (elevations.TrueForAll(other => other.Zip(own).Any(pair => Math.Abs(pair.First - pair.Second) > Coincident)))
            {
                ranked.Add(candidate);
                elevations.Add(own);
            }
        }

        int[] order = [.. Enumerable.Range(0, ranked.Count).OrderByDescending(rank => elevations[rank].Average())];
        (surfaces, byRank) = (Array.ConvertAll(order, rank => ranked[rank]), [.. order.Select((_, rank) => Array.IndexOf(order, rank))]);

        // Each bed has its greatest thickness in the outline, so that no cell of it is higher in the model than it was designed to be.
        (Levels, HasGround) = (new double[order.Length], ground is not null);
        var layers = new List<Layer>();
        for (var i = 0; i < order.Length; i++)
        {
            var (below, above) = (elevations[order[i]], i == 0 ? null : elevations[order[i - 1]]);
            var thickest = above is null ? 0 : Enumerable.Range(0, samples.Length).MaxBy(sample => above[sample] - below[sample]);
            var gap = above is null ? 2 * Coincident : Math.Max(above[thickest] - below[thickest], Coincident);
            Levels[i] = above is null ? below[0] : Levels[i - 1] - gap;
            if (i > 0 || !HasGround)
            {
                var host = Host(earth, samples[thickest] with { Z = below[thickest] + (gap / 2) });
                layers.Add(new(i == 0 ? double.PositiveInfinity : Levels[i - 1], host));
            }
        }

        Layers = order.Length == 0
            ? [.. earth.Layers]
            : [.. layers, new(Levels[^1], Host(earth, samples[0] with { Z = elevations.Min(own => own[0]) - Coincident }))];
        leastFading = Fading * elevations.Select(own => own.Max() - own.Min()).DefaultIfEmpty().Max();
    }

    /// <summary>The level of each surface, from the top down.</summary>
    public double[] Levels { get; }

    /// <summary>Whether the first surface has air above it.</summary>
    public bool HasGround { get; }

    /// <summary>The layers between the levels.</summary>
    public Layer[] Layers { get; }

    /// <summary>The elevation of each surface at a place.</summary>
    public double[] At(double x, double y)
    {
        var elevations = new double[surfaces.Length];
        for (var rank = 0; rank < byRank.Length; rank++)
        {
            var (own, elevation) = (byRank[rank], surfaces[byRank[rank]](x, y));
            foreach (var other in byRank.AsSpan(0, rank))
            {
                var limit = elevations[other] + (LeastGap * (Levels[own] - Levels[other]));
                elevation = own > other ? Math.Min(elevation, limit) : Math.Max(elevation, limit);
            }

            elevations[own] = elevation;
        }

        return elevations;
    }

    /// <summary>The elevation of a level, in a column where the surfaces lie as given.</summary>
    public double Elevation(double[] column, double level)
    {
        if (Levels.Length == 0)
        {
            return level;
        }

        var below = Array.FindIndex(Levels, own => own <= level);
        if (below > 0)
        {
            return double.Lerp(column[below], column[below - 1], (level - Levels[below]) / (Levels[below - 1] - Levels[below]));
        }

        var outer = below == 0 ? 0 : Levels.Length - 1;
        var (relief, distance) = (column[outer] - Levels[outer], level - Levels[outer]);
        var squaredReach = (leastFading * leastFading) + (Fading * Fading * relief * relief);
        return column[outer] + distance - (relief == 0 ? 0 : relief * distance * distance / (squaredReach + (distance * distance)));
    }

    /// <summary>The inverse of <see cref="Elevation"/>.</summary>
    public double Level(double[] column, double elevation)
    {
        const int Steps = 40;
        if (Levels.Length == 0 || !double.IsFinite(elevation))
        {
            return elevation;
        }

        var below = Array.FindIndex(column, own => own <= elevation);
        if (below > 0)
        {
            return double.Lerp(Levels[below], Levels[below - 1], (elevation - column[below]) / (column[below - 1] - column[below]));
        }

        // Out here the slope of the map is within a quarter of 1, so each step gains at least a factor of four.
        var outer = below == 0 ? 0 : Levels.Length - 1;
        var level = Levels[outer] + (elevation - column[outer]);
        for (var step = 0; step < Steps && elevation != column[outer]; step++)
        {
            level += elevation - Elevation(column, level);
        }

        return level;
    }

    /// <summary>The top of the layers, or of a bed that rises above them, as land does above the sea; null if there is no air.</summary>
    private static Func<double, double, double>? GroundOf(EarthModel earth)
    {
        var beds = WithoutBodies(earth);
        return earth.Topography is { } topography ? topography.ElevationAt
            : double.IsFinite(beds.HighestGround()) ? beds.GroundAt
            : null;
    }

    private static EarthModel WithoutBodies(EarthModel earth) =>
        earth with { Bodies = earth.Bodies.RemoveAll(body => body is not LayerBody) };

    private static Material Host(EarthModel earth, Vector3D at) => WithoutBodies(earth).MaterialAt(at);
}
