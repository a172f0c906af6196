using System.Collections.Immutable;

namespace Orleans.Fv.Meshes;

/// <summary>A straight line, with the columns of the section under it.</summary>
/// <param name="Name">What messages and results call it.</param>
/// <param name="Origin">The place from which distances count. Its z is zero.</param>
/// <param name="Azimuth">The direction in which they grow, in degrees clockwise from north.</param>
/// <param name="Along">The columns, by their distances.</param>
/// <param name="Tops">The elevation of the section's top at each of their nodes.</param>
public sealed record SectionLine(string Name, Vector3D Origin, double Azimuth, Axis Along, ImmutableArray<double> Tops)
{
    internal Vector3D Direction => Frame.Dipping(0, Azimuth).X;

    /// <summary>The strike, to the left of the direction.</summary>
    internal Vector3D Across => Frame.Dipping(0, Azimuth).Y;

    internal double DistanceAlong(Vector3D at) => (at - Origin).Dot(Direction);

    internal double DistanceAcross(Vector3D at) => (at - Origin).Dot(Across);

    /// <summary>The point of the section's top at a distance. Beyond the ends the top is level.</summary>
    internal Vector3D TopAt(double distance)
    {
        var column = Along.CellAt(distance);
        var part = Math.Clamp((distance - Along.Nodes[column]) / Along.Widths[column], 0, 1);
        return (Origin + (distance * Direction)) with { Z = Tops[column] + (part * (Tops[column + 1] - Tops[column])) };
    }
}

/// <summary>Sections under straight lines, each of which is constant along its strike. Their columns come line by line.</summary>
/// <param name="lines">The lines.</param>
/// <param name="depths">The layers of all.</param>
public sealed class SectionColumns(ImmutableArray<SectionLine> lines, Axis depths) : ColumnMesh(depths)
{
    private readonly (int Line, int Place)[] columns =
        [.. lines.SelectMany((line, index) => Enumerable.Range(0, line.Along.Count).Select(place => (index, place)))];

    /// <summary>The lines.</summary>
    public ImmutableArray<SectionLine> Lines => lines;

    /// <inheritdoc/>
    public override string Kind => "section";

    /// <inheritdoc/>
    public override int ColumnCount => columns.Length;

    private int[] FirstColumns => field ??= [.. Enumerable.Range(0, columns.Length).Where(column => columns[column].Place == 0)];

    /// <inheritdoc/>
    public override Vector3D TopOf(int column) => LineOf(column).TopAt(LineOf(column).Along.Centres[columns[column].Place]);

    /// <inheritdoc/>
    public override int ColumnAt(double x, double y) => ColumnAt(NearestLine(new(x, y, 0)), new(x, y, 0));

    /// <summary>The column of one line that stands for a place, however far along the strike.</summary>
    internal int ColumnAt(int line, Vector3D place) => FirstColumns[line] + lines[line].Along.CellAt(lines[line].DistanceAlong(place));

    internal int FirstColumnOf(int line) => FirstColumns[line];

    internal SectionLine LineOf(int column) => lines[columns[column].Line];

    internal int NearestLine(Vector3D place) => lines.Length == 1 ? 0 : Enumerable.Range(0, lines.Length).MinBy(index =>
        double.Hypot(lines[index].DistanceAcross(place), lines[index].Along.Extent.DistanceTo(lines[index].DistanceAlong(place))));

    internal override double WidthOf(int column) => LineOf(column).Along.Widths[columns[column].Place];

    internal override IEnumerable<(int One, int Other)> Neighbours() =>
        Enumerable.Range(0, columns.Length).Where(column => columns[column].Place > 0).Select(column => (column - 1, column));

    internal override double TopAbove(int column, Vector3D place) => LineOf(column).TopAt(LineOf(column).DistanceAlong(place)).Z;

    private protected override Vector3D TopCorner(int column, int corner)
    {
        var line = LineOf(column);
        return line.TopAt(line.Along.Nodes[columns[column].Place + (corner & 1)]) + (((corner >> 1) - 0.5) * line.Across);
    }
}
