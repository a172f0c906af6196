using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The curvilinear meshes of release 0.1.0: their levels follow surfaces, and their padding rounds toward a circle.</summary>
internal sealed class Format1Drape(Simulation simulation) : StraightMeshFactory(simulation)
{
    // At 1 the outline would be an ellipse, and the cells at its corners flat.
    private const double Roundness = 0.5;

    // A surface is not followed if that would squeeze cells to less than this part of their height.
    private const double LeastGap = 0.1;

    private readonly Surface? further = simulation.MeshSurface;

    public override Vector3D InOutline(Vector3D at) =>
        Earth.Topography is { } ground ? at with { Z = GroundLevel(ground) + (at.Z - ground.ElevationAt(at.X, at.Y)) } : at;

    public override Mesh Build(TensorDesign design)
    {
        if (further is not null)
        {
            design[2].Follow(further.ElevationAt(Centre.X, Centre.Y));
        }

        return Over(Completed(design).Build(), Earth, further, Box.Around(design.Sensors.DefaultIfEmpty()), Centre);
    }

    protected override double GroundLevel(Surface ground) => ground.ElevationAt(Centre.X, Centre.Y);

    protected override void ResolveRelief(TensorDesign design, Box core, double across)
    {
        // The levels follow the relief.
    }

    /// <param name="mesh">The mesh, whose levels are those of the surfaces at the centre.</param>
    /// <param name="earth">Gives the surfaces: the ground first, then horizons, then the tops of layers.</param>
    /// <param name="given">A surface to follow before the horizons.</param>
    /// <param name="sensors">Nodes within this box stay where they are in plan.</param>
    /// <param name="centre">The survey's centre.</param>
    private static CurvilinearMesh Over(TensorMesh mesh, EarthModel earth, Surface? given, Box sensors, Vector3D centre)
    {
        // Columns stay upright, so that rounding never bends a layer.
        Vector3D[] columns =
            [.. mesh.Axes[1].Nodes.SelectMany(y => mesh.Axes[0].Nodes.Select(x => Rounded(new(x, y, 0), sensors, mesh.Bounds)))];
        Surface[] tops = [.. earth.Layers.Select(layer => layer.Top).Where(double.IsFinite).Select(top => new Surface([new(0, 0, top)]))];
        var followed = new List<(double Level, double[] Elevations)>();
        foreach (var surface in new[] { earth.Topography ?? tops.FirstOrDefault(), given }.Concat(earth.Horizons()).Concat(tops)
            .OfType<Surface>())
        {
            var (level, elevations) =
                (surface.ElevationAt(centre.X, centre.Y), Array.ConvertAll(columns, at => surface.ElevationAt(at.X, at.Y)));
            if (followed.TrueForAll(other =>
                other.Level != level && elevations.Zip(other.Elevations).All(z => (z.First - z.Second) / (level - other.Level) > LeastGap)))
            {
                followed.Add((level, elevations));
            }
        }

        followed.Sort((one, other) => one.Level.CompareTo(other.Level));
        double Elevation(double z, int column)
        {
            if (followed.Count == 0)
            {
                return z;
            }

            var above = followed.FindIndex(surface => surface.Level >= z) is >= 0 and var found ? found : followed.Count;
            var (low, high) = (followed[Math.Max(above - 1, 0)], followed[Math.Min(above, followed.Count - 1)]);
            var stretch = low.Level == high.Level ? 1 : (high.Elevations[column] - low.Elevations[column]) / (high.Level - low.Level);
            return high.Elevations[column] + (stretch * (z - high.Level));
        }

        return new([.. mesh.Axes.Select(axis => axis.Count)],
            [.. mesh.Axes[2].Nodes.SelectMany(z => columns.Select((at, column) => at with { Z = Elevation(z, column) }))]);
    }

    private static Vector3D Rounded(Vector3D at, Box core, Box bounds)
    {
        double Beyond(int axis) => at[axis] - Math.Clamp(at[axis], core[axis].Min, core[axis].Max);
        double Depth(int axis) => Beyond(axis) == 0
            ? 0
            : Beyond(axis) / (Beyond(axis) > 0 ? bounds[axis].Max - core[axis].Max : bounds[axis].Min - core[axis].Min);
        double Shift(int axis) => Beyond(axis) * (Math.Sqrt(1 - (Roundness * Math.Pow(Depth(1 - axis), 2) / 2)) - 1);
        return at + new Vector3D(Shift(0), Shift(1), 0);
    }
}
