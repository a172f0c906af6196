using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>The part of a unit's cell that one free cell of the model takes.</summary>
internal readonly record struct CellShare(int Place, int Cell, double Share);

/// <summary>The average between meshes of any kind, as a list of shares.</summary>
internal sealed class ListedAverage : ICellAverage
{
    private const int CellsInAChunk = 4096;

    // The cells of the unit, and their shares, for one touched cell of the model after another.
    private readonly int[] starts;
    private readonly int[] cells;
    private readonly double[] shares;

    /// <param name="space">The model.</param>
    /// <param name="mesh">The unit's mesh.</param>
    /// <param name="sharesOf">Gives those of its cells from one up to another.</param>
    public ListedAverage(ModelSpace space, Mesh mesh, Func<int, int, List<CellShare>> sharesOf)
    {
        CellCount = mesh.CellCount;
        var chunks = new List<CellShare>[(CellCount + CellsInAChunk - 1) / CellsInAChunk];
        Workers.For(
            chunks.Length, chunk => chunks[chunk] = sharesOf(chunk * CellsInAChunk, Math.Min((chunk + 1) * CellsInAChunk, CellCount)));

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

    public double[] WholeToCells(ReadOnlySpan<double> whole)
    {
        var local = new double[Touched.Length];
        for (var i = 0; i < local.Length; i++)
        {
            local[i] = whole[Touched[i]];
        }

        return ToCells(local);
    }

    public void AddToWhole(double[] cellValues, Span<double> whole)
    {
        var local = new double[Touched.Length];
        FromCells(cellValues, local);
        for (var i = 0; i < local.Length; i++)
        {
            whole[Touched[i]] += local[i];
        }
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
}
