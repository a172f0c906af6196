using System.Collections.Concurrent;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>What all the frequencies of a magnetotelluric line share: its grid, and the elements of both modes.</summary>
internal sealed class MtSection
{
    // The cells at a station, in the width of its column and in its least skin depth; and the grid's reach, in the model's depth.
    private const double CellWidth = 0.5, CellHeight = 0.06, Reach = 30;

    // The part of its distance from which an edge is quadratic; and that by which the ground may leave a cell's top.
    private const double LongEdge = 0.15, Relief = 0.003;

    private readonly ConcurrentDictionary<MeshGrade, MtSection> graded = [];
    private readonly Func<MeshGrade, MtSection> regrade;
    private readonly Lazy<SectionGrid> grid;
    private readonly Lazy<MtMode> electric, magnetic;

    public MtSection(MtRow[] rows, SectionGround ground, EarthModel earth, ModelSpace space, MeshGrade grade)
    {
        var (places, highest) = (MtRow.Places(rows).ToDictionary(at => at, at => ground.Project(at)), rows.Max(row => row.Datum.Frequency));
        SectionWish WishOf(Vector3D at)
        {
            var material = earth.MaterialAt(at with { Z = Math.Min(at.Z, earth.GroundAt(at.X, at.Y)) });
            var conductivity = material.Conductivity.Horizontal * material.ColeCole.Factor(highest).Magnitude;
            var width = CellWidth * ground.Line.Along.Widths[ground.Line.Along.CellAt(places[at].Along)];
            return new(places[at], width, Math.Min(width, CellHeight / Math.Sqrt(Math.PI * highest * EdgeCoefficients.Mu0 * conductivity)));
        }

        (Azimuth, Parameters) = (ground.Line.Azimuth, new(space, ground, isDispersive: true));
        var reach = grade.Reach * Reach * ground.Columns.Depths.Extent.Max;
        grid = new(() => new(ground, new([.. places.Keys.Select(WishOf)], reach, Relief, HasAir: true), grade.Widening));
        SectionElements Elements(int gridRows) => new(Grid, gridRows, LongEdge * grade.Widening, isForWaves: true);
        electric = new(() => new ElectricMode(Elements(Grid.Rows), places, space, Parameters));
        magnetic = new(() => new MagneticMode(Elements(Grid.RowsBelowAir), places, space, Parameters));
        regrade = finer => new(rows, ground, earth, space, grade.Then(finer));
    }

    /// <summary>That of the line.</summary>
    public double Azimuth { get; }

    public SectionParameters Parameters { get; }

    public SectionGrid Grid => grid.Value;

    public MtMode Electric => electric.Value;

    public MtMode Magnetic => magnetic.Value;

    public MtSection At(MeshGrade finer) => graded.GetOrAdd(finer, regrade);
}
