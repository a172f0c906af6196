using System.Runtime.InteropServices;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The part of a complex edge vector that lies in a box of cells.</summary>
/// <param name="Values">The vector.</param>
/// <param name="Storage">The cells whose edges the vector holds.</param>
/// <param name="Window">The cells whose edges count. Everything else is taken as zero, and is never written.</param>
internal readonly record struct EdgeField(double[] Values, CellRange Storage, CellRange Window)
{
    public EdgeField(double[] values, CellRange storage)
        : this(values, storage, storage)
    {
    }

    /// <summary>Where a row of the window's edges starts; j and k count from the window's corner.</summary>
    public int Row(int axis, int part, int j, int k) =>
        (part * (Values.Length / 2)) + Storage.Edge(axis, Window.First.X, Window.First.Y + j, Window.First.Z + k);

    /// <summary>Sets the window to the same window of another field.</summary>
    public void Assign(EdgeField other)
    {
        var (target, source) = (this, other with { Window = Window });
        Workers.For(6, block =>
        {
            var (axis, part) = Math.DivRem(block, 2);
            var edges = target.Window.Edges(axis);
            var (targetStep, sourceStep) = (target.Storage.Edges(axis).X, source.Storage.Edges(axis).X);

            // Rows that are whole in both follow each other, and are taken as one.
            var (rows, length) = targetStep == edges.X && sourceStep == edges.X ? (1, edges.X * edges.Y) : (edges.Y, edges.X);
            for (var k = 0; k < edges.Z; k++)
            {
                var (to, from) = (target.Row(axis, part, 0, k), source.Row(axis, part, 0, k));
                for (var j = 0; j < rows; j++)
                {
                    source.Values.AsSpan(from + (j * sourceStep), length).CopyTo(target.Values.AsSpan(to + (j * targetStep)));
                }
            }
        });
    }

    public void Clear()
    {
        var field = this;
        Workers.For(6, block =>
        {
            var (axis, part) = Math.DivRem(block, 2);
            var (edges, step) = (field.Window.Edges(axis), field.Storage.Edges(axis).X);
            for (var k = 0; k < edges.Z; k++)
            {
                var start = field.Row(axis, part, 0, k);
                for (var j = 0; j < edges.Y; j++)
                {
                    field.Values.AsSpan(start + (j * step), edges.X).Clear();
                }
            }
        });
    }

    /// <summary>A box that holds every value other than zero of a vector on a whole mesh, or null if there is none.</summary>
    public CellRange? Support()
    {
        const int Chunk = 1 << 16;
        var (values, mesh) = (Values, Storage);
        var found = new CellRange?[(values.Length + Chunk - 1) / Chunk];
        Workers.ForChunks(values.Length, Chunk, (start, length) =>
        {
            var bits = MemoryMarshal.Cast<double, long>(values.AsSpan(start, length));
            for (var at = 0; bits[at..].IndexOfAnyExcept(0) is >= 0 and var skipped;)
            {
                // Only the search for one value is vectorised, so a negative zero is passed over here.
                if (bits[at + skipped] == long.MinValue)
                {
                    at += skipped + 1;
                    continue;
                }

                // The values of one row along x lie between its first and its last.
                var first = (start + at + skipped) % mesh.EdgeCount;
                var axis = first < mesh.FirstEdge(1) ? 0 : first < mesh.FirstEdge(2) ? 1 : 2;
                var restOfRow = mesh.Edges(axis).X - ((first - mesh.FirstEdge(axis)) % mesh.Edges(axis).X);
                var row = bits.Slice(at + skipped, Math.Min(restOfRow, length - at - skipped));
                var last = first + row.LastIndexOfAnyExcept(0, long.MinValue);
                found[start / Chunk] = mesh.CellOfEdge(first).Union(mesh.CellOfEdge(last)).Union(found[start / Chunk]);
                at += skipped + row.Length;
            }
        });
        return found.Aggregate((all, one) => one?.Union(all) ?? all);
    }

    /// <summary>Zeroes the edges that lie in the surface of the whole mesh, where the tangential field vanishes.</summary>
    public void ClearSurfaceOf(CellRange mesh)
    {
        var field = this;
        Workers.For(6, block =>
        {
            var (axis, part) = Math.DivRem(block, 2);
            var (window, edges) = (field.Window, field.Window.Edges(axis));
            bool OnSurface(int across, int index) => across != axis && (window.First[across] + index) % mesh.Cells[across] == 0;
            var (west, east) = (OnSurface(0, 0), OnSurface(0, edges.X - 1));
            for (var k = 0; k < edges.Z; k++)
            {
                var start = field.Row(axis, part, 0, k);
                for (var j = 0; j < edges.Y; j++, start += field.Storage.Edges(axis).X)
                {
                    var row = field.Values.AsSpan(start, edges.X);
                    if (OnSurface(1, j) || OnSurface(2, k))
                    {
                        row.Clear();
                    }

                    (row[0], row[^1]) = (west ? 0 : row[0], east ? 0 : row[^1]);
                }
            }
        });
    }
}
