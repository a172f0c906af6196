using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A place in a section, by its distance along the line and its height above the top of the free ground.</summary>
internal readonly record struct SectionPoint(double Along, double Height);

/// <summary>The outline of one section: the top of its free ground, and the fixed cover on that.</summary>
internal sealed class SectionGround
{
    // Elevations in data files are rounded to this.
    private const double Rounding = 1e-3;

    // The ground under the line is the section's own where the two differ by less than this part of a column's width.
    private const double Alike = 2e-3;

    private readonly EarthModel earth;
    private readonly FreeGround free;

    // For each node of the columns, how far the section's top lies above the ground under the straight line.
    private readonly double[] lifts;

    public SectionGround(EarthModel earth, ModelSpace space, int line)
    {
        (this.earth, free, Columns) = (earth, space.Ground!, (SectionColumns)space.Mesh);
        (Line, FirstColumn) = (Columns.Lines[line], Columns.FirstColumnOf(line));
        lifts = [.. Line.Along.Nodes.Zip(Line.Tops, (along, top) => top - TopUnderLine(along))];
    }

    public SectionColumns Columns { get; }

    public SectionLine Line { get; }

    public int FirstColumn { get; }

    /// <summary>
    /// The elevation of the free ground. It has all the model's relief, unless the line is crooked there: then it goes straight from one
    /// column's side to the next, at the heights of the sensors' own ground.
    /// </summary>
    public double TopAt(double along)
    {
        var column = Line.Along.CellAt(along);
        var part = Math.Clamp((along - Line.Along.Nodes[column]) / Line.Along.Widths[column], 0, 1);
        return Math.Max(Math.Abs(lifts[column]), Math.Abs(lifts[column + 1])) <= Alike * Line.Along.Widths[column]
            ? TopUnderLine(along) + double.Lerp(lifts[column], lifts[column + 1], part)
            : Line.TopAt(along).Z;
    }

    /// <summary>The thickness of the cover, which is zero on open ground.</summary>
    public double CoverAt(double along)
    {
        var at = Line.TopAt(along);
        return free.At(at.X, at.Y).IsCovered && earth.GroundAt(at.X, at.Y) - TopAt(along) is > Rounding and var cover ? cover : 0;
    }

    /// <summary>The material of the cover at a part of its thickness.</summary>
    public Material CoverMaterial(double along, double part)
    {
        var at = Line.TopAt(along);
        return earth.MaterialAt(at with { Z = double.Lerp(free.TopAt(at.X, at.Y), earth.GroundAt(at.X, at.Y), part) });
    }

    /// <summary>The heights of the interfaces between layers of the cover.</summary>
    public IEnumerable<double> InterfacesAt(double along)
    {
        var (top, cover) = (TopAt(along), CoverAt(along));
        return earth.Layers.Select(layer => layer.Top - top).Where(height => height > 0 && height < cover);
    }

    /// <summary>A sensor keeps its height over its own free ground, or over the top of the cover if that is nearer.</summary>
    public SectionPoint Project(Vector3D at, double? along = null)
    {
        var distance = along ?? Line.DistanceAlong(at);
        var (overFloor, overSurface) = (at.Z - free.TopAt(at.X, at.Y), at.Z - earth.GroundAt(at.X, at.Y));
        return new(distance, Math.Abs(overFloor) <= Rounding ? 0
            : overFloor < 0 ? overFloor
            : overFloor < -overSurface ? Math.Min(overFloor, CoverAt(distance))
            : Math.Max(0, CoverAt(distance) + overSurface));
    }

    private double TopUnderLine(double along)
    {
        var at = Line.TopAt(along);
        return free.TopAt(at.X, at.Y);
    }
}
