using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A sensor, with the width and the height of the cells that it needs.</summary>
internal readonly record struct SectionWish(SectionPoint At, double Width, double Height);

/// <summary>What a method asks of a grid.</summary>
/// <param name="Sensors">The cells at its sensors.</param>
/// <param name="Reach">How far it goes beyond them and the model.</param>
/// <param name="Relief">How far the ground may leave a cell's top, as a part of the width that is wished there.</param>
/// <param name="HasAir">Whether it goes on above the surface.</param>
internal sealed record GridWishes(SectionWish[] Sensors, double Reach, double Relief, bool HasAir);

/// <summary>
/// The quadrilaterals on which a section is solved. Their sides are upright, and their rows hang from the top of the free ground: first
/// the model's layers, divided and padded; then the cover, whose rows end where they meet its surface; then the air, if it is asked for.
/// </summary>
internal sealed class SectionGrid
{
    // Away from the sensors a cell is as wide as this part of its distance. In the air the field is smoother.
    private const double Growth = 0.8, GrowthInAir = 1.1;

    // Cells are halved to follow the ground, down to this part of their wished width.
    private const double Narrowest = 0.125;

    // A row of the cover takes in what is left above it, if that is less than this part of the next row.
    private const double Sliver = 0.3;

    private readonly double[] levels, airLevels, covers;

    /// <param name="ground">The section.</param>
    /// <param name="asked">The method's wishes.</param>
    /// <param name="widening">A factor on all widths.</param>
    public SectionGrid(SectionGround ground, GridWishes asked, double widening)
    {
        var (wishes, reach, relief, hasAir) = asked;
        (Ground, Sensors) = (ground, [.. wishes.Select(wish => wish.At)]);
        GradedNodes Graded(IEnumerable<(double At, double Width)> places, double growth) =>
            new([.. places.Select(one => (one.At, widening * one.Width)).Distinct()], widening * growth);

        var (sides, depths) = (ground.Line.Along.Nodes, ground.Columns.Depths.Nodes);
        var along = Graded(wishes.Select(wish => (wish.At.Along, wish.Width)), Growth);
        var nodes = along.Through(
            [Math.Min(sides[0], Sensors.Min(at => at.Along)) - reach, .. sides, Math.Max(sides[^1], Sensors.Max(at => at.Along)) + reach]);
        var ends = nodes.Zip(nodes.Skip(1)).SelectMany(two => FollowRelief(two.First, two.Second, along, widening * relief));
        Along = new([nodes[0], .. ends]);
        Tops = [.. Along.Nodes.Select(ground.TopAt)];
        covers = [.. Along.Nodes.Select(ground.CoverAt)];

        var flying = wishes.ToLookup(wish => hasAir && wish.At.Height > ground.CoverAt(wish.At.Along));
        var upright = Graded(wishes.Select(wish => (Math.Min(wish.At.Height, ground.CoverAt(wish.At.Along)), wish.Height)), Growth);
        var bottom = Math.Min(-depths[^1], Sensors.Min(at => at.Height)) - reach;
        levels = upright.Through(
            [bottom, .. depths.Select(depth => 0 - depth), .. ground.InterfacesAt(Sensors[Sensors.Length / 2].Along), covers.Max()]);
        var inAir = flying[true].Select(wish => (wish.At.Height - ground.CoverAt(wish.At.Along), wish.Width));
        airLevels = hasAir ? Graded(inAir.Append((0, wishes.Min(wish => wish.Width))), GrowthInAir).Through([0, reach]) : [0];
        GroundRows = Array.IndexOf(levels, 0);
    }

    public SectionGround Ground { get; }

    public SectionPoint[] Sensors { get; }

    public Axis Along { get; }

    /// <summary>The elevation of the free ground at each node of <see cref="Along"/>.</summary>
    public double[] Tops { get; }

    /// <summary>The rows of the free ground, which come first from the bottom up.</summary>
    public int GroundRows { get; }

    /// <summary>Those, and the rows of the cover.</summary>
    public int RowsBelowAir => levels.Length - 1;

    public int Rows => RowsBelowAir + airLevels.Length - 1;

    /// <summary>Whether the air lies on a level surface.</summary>
    public bool IsLevel => Tops.Zip(covers, (top, cover) => Math.Round(top + cover - Tops[0] - covers[0], 3)).All(rise => rise == 0);

    /// <summary>The cells of the free ground, which stand for the grid in plans and results.</summary>
    public Mesh Mesh => field ??= new SectionColumns(
        [Ground.Line with { Along = Along, Tops = [.. Tops] }], new([.. levels[..(GroundRows + 1)].Select(level => 0 - level).Reverse()]));

    /// <summary>The height of a node above the free ground. Nodes of the cover may coincide.</summary>
    public double HeightOf(int side, int level) =>
        level <= GroundRows ? levels[level]
        : level >= RowsBelowAir ? covers[side] + airLevels[level - RowsBelowAir]
        : covers[side] - levels[level] < Sliver * (levels[level + 1] - levels[level]) ? covers[side]
        : levels[level];

    /// <summary>The model's cell that holds one of the free ground.</summary>
    public int ModelCellOf(int column, int row) => Ground.Columns.Cell(
        Ground.FirstColumn + Ground.Line.Along.CellAt(Along.Centres[column]),
        Ground.Columns.Depths.CellAt(-(levels[row] + levels[row + 1]) / 2));

    /// <summary>The materials of equal slices of a cell of the cover, in which layers may meet.</summary>
    public Material[] CoverSlices(int column, int row)
    {
        const int Samples = 4;
        var side = covers[column] > covers[column + 1] ? column : column + 1;
        var along = Ground.CoverAt(Along.Centres[column]) > 0 ? Along.Centres[column] : Along.Nodes[side];
        double Part(int level) => (HeightOf(column, level) + HeightOf(column + 1, level)) / (covers[column] + covers[column + 1]);
        return [.. Enumerable.Range(0, Samples).Select(sample =>
            Ground.CoverMaterial(along, double.Lerp(Part(row), Part(row + 1), (sample + 0.5) / Samples)))];
    }

    /// <summary>The far ends of the cells that follow the ground from one node to the next.</summary>
    private IEnumerable<double> FollowRelief(double from, double to, GradedNodes along, double relief)
    {
        var (middle, first, last) = ((from + to) / 2, Ground.TopAt(from), Ground.TopAt(to));
        var wished = along.WidthAt(middle);
        bool Departs(double part) =>
            Math.Abs(Ground.TopAt(double.Lerp(from, to, part)) - double.Lerp(first, last, part)) > relief * wished;
        return to - from > 2 * Narrowest * wished && (Departs(0.25) || Departs(0.5) || Departs(0.75))
            ? [.. FollowRelief(from, middle, along, relief), .. FollowRelief(middle, to, along, relief)]
            : [to];
    }
}
