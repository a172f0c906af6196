using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// The average between meshes of any kind, from eight points in each cell. It is exact where the cells nest in the model's.
/// </summary>
internal sealed class SampledAverage : ICellAverage
{
    public SampledAverage(ModelSpace space, Mesh mesh)
    {
        var sources = new int[mesh.CellCount][];
        Workers.ForChunks(CellCount = mesh.CellCount, 4096, (start, count) =>
        {
            int? near = null;
            for (var cell = start; cell < start + count; cell++)
            {
                var shape = mesh.Shape(cell);
                near = mesh == space.Mesh ? cell : space.Mesh.Locate(mesh.CellCentre(cell), near);
                sources[cell] = mesh == space.Mesh || space.Mesh.CellVolume(near.Value) > 3 * mesh.CellVolume(cell)
                    ? [near.Value]
                    : [.. Enumerable.Range(0, 8)
                    .Select(corner => space.Mesh.Locate(shape.At(0.5 * (CellShape.Middle + CellShape.LocalOf(corner))), near))];
            }
        });
        var found = sources.SelectMany((from, cell) => from.CountBy(source => space.PlaceOfCell[source]).Select(
                share => (Place: share.Key, Term: new Term(cell, (double)share.Value / from.Length))))
            .Where(part => part.Place >= 0).GroupBy(part => part.Place, part => part.Term).OrderBy(parts => parts.Key).ToArray();
        (Touched, Parts) = (Array.ConvertAll(found, parts => parts.Key), Array.ConvertAll(found, parts => parts.ToArray()));
    }

    public int[] Touched { get; }

    public int CellCount { get; }

    /// <summary>For each touched cell of the model, the cells of the unit that it has a share in.</summary>
    private Term[][] Parts { get; }

    public double[] ToCells(ReadOnlySpan<double> local)
    {
        var values = new double[CellCount];
        for (var i = 0; i < Parts.Length; i++)
        {
            foreach (var (cell, share) in Parts[i])
            {
                values[cell] += share * local[i];
            }
        }

        return values;
    }

    public void FromCells(ReadOnlySpan<double> cellValues, Span<double> local)
    {
        local.Clear();
        for (var i = 0; i < Parts.Length; i++)
        {
            foreach (var (cell, share) in Parts[i])
            {
                local[i] += share * cellValues[cell];
            }
        }
    }
}
