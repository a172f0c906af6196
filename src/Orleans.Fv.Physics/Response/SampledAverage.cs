using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// The average between meshes of any kind, from a few points in each cell. It is exact where the cells nest in the model's.
/// </summary>
internal sealed class SampledAverage : ICellAverage
{
    private const int CellsInAChunk = 4096;

    // A cell is sampled in 3 × 3 × 3 points if it holds more of the model's cells than this, and else in 2 × 2 × 2.
    private const double ManyModelCells = 6;

    // The cells of the unit, and their shares, for one touched cell of the model after another.
    private readonly int[] starts;
    private readonly int[] cells;
    private readonly double[] shares;

    public SampledAverage(ModelSpace space, Mesh mesh)
    {
        CellCount = mesh.CellCount;
        var chunks = new List<Part>[(CellCount + CellsInAChunk - 1) / CellsInAChunk];
        Workers.For(chunks.Length, chunk => chunks[chunk] = Sample(space, mesh, chunk * CellsInAChunk));

        // A counting sort by the model's cell.
        var next = new int[space.FreeCells.Length];
        Array.ForEach(chunks, parts => parts.ForEach(part => next[part.Place]++));
        Touched = [.. Enumerable.Range(0, next.Length).Where(place => next[place] > 0)];
        starts = new int[Touched.Length + 1];
        for (var i = 0; i < Touched.Length; i++)
        {
            (starts[i + 1], next[Touched[i]]) = (starts[i] + next[Touched[i]], starts[i]);
        }

        (cells, shares) = (new int[starts[^1]], new double[starts[^1]]);
        foreach (var (place, cell, share) in chunks.SelectMany(parts => parts))
        {
            (cells[next[place]], shares[next[place]++]) = (cell, share);
        }
    }

    public int[] Touched { get; }

    public int CellCount { get; }

    public double[] ToCells(ReadOnlySpan<double> local)
    {
        var values = new double[CellCount];
        for (var i = 0; i < Touched.Length; i++)
        {
            for (var part = starts[i]; part < starts[i + 1]; part++)
            {
                values[cells[part]] += shares[part] * local[i];
            }
        }

        return values;
    }

    public void FromCells(ReadOnlySpan<double> cellValues, Span<double> local)
    {
        for (var i = 0; i < Touched.Length; i++)
        {
            local[i] = 0;
            for (var part = starts[i]; part < starts[i + 1]; part++)
            {
                local[i] += shares[part] * cellValues[cells[part]];
            }
        }
    }

    /// <summary>
    /// The parts of a chunk of cells. A mesh's ground may reach a little into the model's air, which then does not count.
    /// </summary>
    private static List<Part> Sample(ModelSpace space, Mesh mesh, int first)
    {
        var (parts, model, near) = (new List<Part>(), space.Mesh, default(int?));
        Span<int> places = stackalloc int[27];
        for (var cell = first; cell < Math.Min(first + CellsInAChunk, mesh.CellCount); cell++)
        {
            var (shape, count) = (mesh.Shape(cell), 0);
            var (centre, spans) = (shape.At(CellShape.Middle), shape.Spans(CellShape.Middle));
            near = mesh == model ? cell : model.Locate(centre, near);
            var ratio = mesh == model ? 0 : spans.Volume / model.CellVolume(near.Value);
            var side = mesh == model || (model is not TensorMesh && ratio < 1.0 / 3) ? 1 : ratio > ManyModelCells ? 3 : 2;
            for (var point = 0; point < side * side * side; point++)
            {
                var (i, j, k) = new GridShape(side, side, side).Position(point);
                var (x, y, z) = (1.0 / side * (new Vector3D(i, j, k) + CellShape.Middle)) - CellShape.Middle;
                var found = side == 1 ? near.Value : model.Locate(centre + (x * spans.X) + (y * spans.Y) + (z * spans.Z), near);
                if (!space.IsAir(found))
                {
                    places[count++] = space.PlaceOfCell[found];
                }
            }

            for (var point = 0; point < count; point++)
            {
                if (places[point] is >= 0 and var place && places.IndexOf(place) == point)
                {
                    parts.Add(new(place, cell, (double)places[..count].Count(place) / count));
                }
            }
        }

        return parts;
    }

    private readonly record struct Part(int Place, int Cell, double Share);
}
