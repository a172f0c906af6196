using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Heights on an even lattice, each at the centre of its cell.</summary>
/// <param name="Columns">The cells in a row.</param>
/// <param name="Rows">The rows.</param>
/// <param name="First">The centre of the first cell.</param>
/// <param name="ColumnStep">From one column to the next.</param>
/// <param name="RowStep">From one row to the next.</param>
/// <param name="Height">Of a column and a row; NaN where there is none.</param>
internal sealed record HeightGrid(
    int Columns, int Rows, Vector3D First, Vector3D ColumnStep, Vector3D RowStep, Func<int, int, double> Height)
{
    public bool IsUpright => ColumnStep.Y == 0 && RowStep.X == 0;

    public Vector3D Centre => At((Columns - 1) / 2.0, (Rows - 1) / 2.0);

    /// <summary>Around the centres of its cells.</summary>
    public Box Bounds => Box.Around([At(0, 0), At(Columns - 1, 0), At(0, Rows - 1), At(Columns - 1, Rows - 1)]);

    /// <summary>The grid of points that fill an even lattice, or null if they do not.</summary>
    public static HeightGrid? Of(Vector3D[] points)
    {
        double[] xs = [.. points.Select(at => at.X).Distinct().Order()], ys = [.. points.Select(at => at.Y).Distinct().Order()];
        static double Step(double[] lines) => (lines[^1] - lines[0]) / (lines.Length - 1);
        static bool IsEven(double[] lines) =>
            lines.Length > 1 && lines.Index().All(line => Math.Abs(((line.Item - lines[0]) / Step(lines)) - line.Index) < 0.01);
        if ((long)xs.Length * ys.Length != points.Length || !IsEven(xs) || !IsEven(ys))
        {
            return null;
        }

        var heights = new double[points.Length];
        Array.Fill(heights, double.NaN);
        Array.ForEach(points, at => heights[(Array.BinarySearch(ys, at.Y) * xs.Length) + Array.BinarySearch(xs, at.X)] = at.Z);
        return new(
            xs.Length, ys.Length, new(xs[0], ys[0], 0), new(Step(xs), 0, 0), new(0, Step(ys), 0),
            (column, row) => heights[(row * xs.Length) + column]);
    }

    public Vector3D At(double column, double row) => First + (column * ColumnStep) + (row * RowStep);

    /// <summary>A place in columns and rows.</summary>
    public (double Column, double Row) Locate(double x, double y)
    {
        var (offset, area) = (new Vector3D(x, y, 0) - First, ColumnStep.Cross(RowStep).Z);
        return (offset.Cross(RowStep).Z / area, ColumnStep.Cross(offset).Z / area);
    }

    public bool Covers(double column, double row) => column >= -0.5 && column <= Columns - 0.5 && row >= -0.5 && row <= Rows - 0.5;

    /// <summary>Bilinear, and that of the nearest edge outside. It is NaN beside a cell without a height.</summary>
    public double Interpolate(double column, double row)
    {
        // Snapped, so that a cell's own centre reads no neighbour.
        static (int Low, double Part) Split(double at, int count)
        {
            var inside = Math.Round(Math.Clamp(double.IsNaN(at) ? 0 : at, 0, count - 1), 5);
            return ((int)inside, inside % 1);
        }

        var ((i, u), (j, v)) = (Split(column, Columns), Split(row, Rows));
        double Along(int line) => u == 0 ? Height(i, line) : double.Lerp(Height(i, line), Height(i + 1, line), u);
        return v == 0 ? Along(j) : double.Lerp(Along(j), Along(j + 1), v);
    }

    /// <exception cref="InputException">Its cells have no area, or lie nowhere on Earth.</exception>
    public HeightGrid Checked(TextFile file) =>
        Math.Abs(ColumnStep.Cross(RowStep).Z) > 1e-18 && First.Length() + (Columns * ColumnStep.Length()) + (Rows * RowStep.Length()) < 1e9
            ? this
            : throw file.Error(
                $"its first cell lies at {First} and measures {Numbers.Format(ColumnStep.Length(), 6)} by " +
                $"{Numbers.Format(RowStep.Length(), 6)}, which is no grid on a map. Export it again.");
}
