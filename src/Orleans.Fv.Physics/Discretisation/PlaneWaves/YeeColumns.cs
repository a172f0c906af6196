using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// The field g that each column of horizontal edges would have by itself: the problem of <see cref="Maxwell1D"/>, with the same H
/// at the top of every column and a half-space below. It gives the 3D field its boundary values, so a boundary need not be layered.
/// One vector holds both polarisations, each on the edges along its own axis.
/// </summary>
internal sealed class YeeColumns
{
    private const int RowsPerTask = 12;

    private readonly EdgeSystem system;
    private readonly TensorMesh mesh;

    public YeeColumns(EdgeSystem system)
    {
        (this.system, mesh, Field) = (system, system.Mesh, LargeArray.Allocate(system.Length));
        for (var axis = 0; axis < 2; axis++)
        {
            var plane = mesh.Edges(axis).Stride(2);
            Field.AsSpan(mesh.FirstEdge(axis + 1) - plane, plane).Fill(1);
            SolveColumns(axis, Field, Stage.None);
        }
    }

    /// <summary>When the values of a column are scaled from the 3D system's mass to the column's own.</summary>
    private enum Stage
    {
        None,
        Before,

        /// <summary>This is the transpose, whose sources are those on the mesh's surface alone.</summary>
        After,
    }

    public double[] Field { get; }

    /// <summary>Adds factor × the values on the edges along an axis from one vector to another.</summary>
    public void Add(int axis, double[] from, double[] to, double factor = 1)
    {
        for (var start = mesh.FirstEdge(axis); start < from.Length; start += mesh.EdgeCount)
        {
            var target = to.AsSpan(start, mesh.Edges(axis).Count);
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(from.AsSpan(start, target.Length), factor, target, target);
        }
    }

    /// <summary>
    /// Writes −A g, the source of what the columns leave out. It is formed from their differences, so layers give exactly none.
    /// </summary>
    public void WriteScattering(int axis, double[] source)
    {
        var edges = mesh.Edges(axis);
        for (var row = 0; row < edges.Y * edges.Z; row++)
        {
            ScatterRow(axis, row % edges.Y, row / edges.Y, source);
        }

        system.ClearSurface(source);
    }

    /// <summary>Adds to a source what a change of the boundary values drives, given −i δM g.</summary>
    public void AddBoundaryChange(int axis, double[] massTimesField, double[] source)
    {
        var (change, inside) = (new double[system.Length], new double[system.Length]);
        Add(axis, massTimesField, change);
        SolveColumns(axis, change, Stage.Before);
        Vectors.Copy(change, inside);
        system.ClearSurface(inside);
        Vectors.AddScaled(change, -1, inside, isComplex: false);
        system.Apply(change, inside);
        Vectors.AddScaled(source, -1, inside, isComplex: false);
    }

    /// <summary>The transpose: writes what stands in for an adjoint field in a product with −g, on the edges along the axis.</summary>
    public void WriteBoundaryAdjoint(int axis, double[] adjoint, double[] target)
    {
        var edges = mesh.Edges(axis);
        target.AsSpan(mesh.FirstEdge(axis), edges.Count).Clear();
        target.AsSpan(mesh.EdgeCount + mesh.FirstEdge(axis), edges.Count).Clear();
        foreach (var across in new[] { 1 - axis, 2 })
        {
            AddReaction(axis, across, isUpper: false, adjoint, target);
            AddReaction(axis, across, isUpper: true, adjoint, target);
        }

        SolveColumns(axis, target, Stage.After);
    }

    /// <summary>Adds A u on one side of the mesh. Since u vanishes on the surface, only the faces that stand on it count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddReaction(int axis, int across, bool isUpper, double[] u, double[] target)
    {
        var (normal, cell) = (3 - axis - across, isUpper ? mesh.Cells[across] - 1 : 0);
        var (own, others, faces) = (mesh.Edges(axis), mesh.Edges(across), mesh.Faces(normal));
        var (toBeside, toNext, nu) = (own.Stride(across), others.Stride(axis), system.Stencil.Reluctivity?[normal]);
        var (lengths, width) = (mesh.Axes[axis].Widths, mesh.Axes[across].Widths[cell]);
        for (var node = 0; node < own[normal]; node++)
        {
            int First(GridShape shape) => (cell * shape.Stride(across)) + (node * shape.Stride(normal));
            var (edge, other, face) = (mesh.FirstEdge(axis) + First(own), mesh.FirstEdge(across) + First(others), First(faces));
            for (var i = 0; i < lengths.Length; i++, edge += own.Stride(axis), other += toNext, face += faces.Stride(axis))
            {
                var weight = (isUpper ? -1 : 1) * (nu?[face] ?? 1) * mesh.Axes[normal].DualWidths[node];
                for (var part = 0; part < u.Length; part += u.Length / 2)
                {
                    var (here, beside) = (part + edge, part + edge + toBeside);
                    var circulation = u[part + other + toNext] - u[part + other] - (lengths[i] / width * (u[beside] - u[here]));
                    target[isUpper ? beside : here] += weight * circulation;
                }
            }
        }
    }

    /// <summary>Each edge of a row has a level face beside it and an upright face above it, unless the mesh ends there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScatterRow(int axis, int j, int k, double[] source)
    {
        var (across, nu, field) = (1 - axis, system.Coefficients.Reluctivity is null ? null : system.Stencil.Reluctivity, Field);
        var (own, others, uprights) = (mesh.Edges(axis), mesh.Edges(across), mesh.Edges(2));
        var (toBeside, toAbove, toOther, toUpright) = (own.Stride(across), own.Stride(2), others.Stride(axis), uprights.Stride(axis));
        var (lengths, widths, dualWidths) = (mesh.Axes[axis].Widths, mesh.Axes[across].Widths, mesh.Axes[across].DualWidths);
        var (levelFace, uprightFace) = (mesh.Faces(2).Index(0, j, k), mesh.Faces(across).Index(0, j, k));
        var (dualHeight, isTop) = (mesh.Axes[2].DualWidths[k], k == mesh.Cells.Z);
        for (var part = 0; part < source.Length; part += source.Length / 2)
        {
            var at = part + mesh.FirstEdge(axis) + own.Index(0, j, k);
            var other = part + mesh.FirstEdge(across) + others.Index(0, j, k);
            var upright = part + mesh.FirstEdge(2) + uprights.Index(0, j, k);
            for (var i = 0; i < own.X; i++, at++, other++, upright++)
            {
                var (cell, node) = axis == 0 ? (i, j) : (j, i);
                if (node < widths.Length)
                {
                    var flux = (nu?[2][levelFace + i] ?? 1) * dualHeight * (field[at] - field[at + toBeside]);
                    var along = flux * lengths[cell] / widths[node];
                    source[at] -= along;
                    source[at + toBeside] += along;
                    source[other] += flux;
                    source[other + toOther] -= flux;
                }

                if (!isTop)
                {
                    var flux = (nu?[across][uprightFace + i] ?? 1) * dualWidths[node] * (field[at] - field[at + toAbove]);
                    source[upright] += flux;
                    source[upright + toUpright] -= flux;
                }
            }
        }
    }

    private void SolveColumns(int axis, double[] vector, Stage scaled) =>
        Workers.ForChunks(mesh.Edges(axis).Y, RowsPerTask, (first, count) =>
        {
            var row = new Row(system, axis);
            for (var j = first; j < first + count; j++)
            {
                row.Assemble(j);
                row.Solve(j, vector, scaled);
            }
        });

    /// <summary>The columns that stand in one row along x, as interleaved chains.</summary>
    private sealed class Row
    {
        private readonly EdgeCoefficients model;
        private readonly TensorMesh mesh;
        private readonly int axis;
        private readonly GridShape edges;
        private readonly Column[] columns;
        private readonly double[] links;
        private readonly Complex[] shunts;
        private readonly Complex[] values;

        // The half-space changes with the lowest cell, so that cell's mass counts for more.
        private readonly Complex[] lowest;

        public Row(EdgeSystem system, int axis)
        {
            (model, mesh, this.axis, edges) = (system.Coefficients, system.Mesh, axis, system.Mesh.Edges(axis));
            (columns, lowest, links) = (new Column[edges.X], new Complex[edges.X], new double[edges.X * mesh.Cells.Z]);
            (shunts, values) = (new Complex[edges.X * edges.Z], new Complex[edges.X * edges.Z]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Assemble(int j)
        {
            var (count, plane, heights) = (edges.X, mesh.Cells.Stride(2), mesh.Axes[2].Widths);
            for (var i = 0; i < count; i++)
            {
                (columns[i], shunts[i]) = (axis == 0 ? ColumnAt(i, j) : ColumnAt(j, i), 0);
            }

            var (sigma, epsilon, nu) = (model.Conductivity[axis], model.Permittivity?[axis], model.Reluctivity?[1 - axis]);
            for (var (k, at) = (0, 0); k < heights.Length; k++)
            {
                var (half, link) = (heights[k] / 2, 1 / heights[k]);
                var (induction, displacement) = (model.Induction * half, model.Displacement * half);
                foreach (ref var column in columns.AsSpan())
                {
                    var real = epsilon is null ? 0 : displacement * column.Mean(epsilon, k * plane);
                    shunts[at] += shunts[at + count] = new(real, induction * column.Mean(sigma, k * plane));
                    links[at++] = nu is null ? link : link * column.Mean(nu, k * plane);
                }
            }

            for (var i = 0; i < count; i++)
            {
                var below = Complex.Sqrt(2 * links[i] * shunts[i]);
                (lowest[i], shunts[i]) = (1 + (below / (2 * shunts[i])), shunts[i] + below);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Solve(int j, double[] vector, Stage scaled)
        {
            var (count, start, stride, half) = (edges.X, mesh.FirstEdge(axis) + edges.Index(0, j, 0), edges.Stride(2), mesh.EdgeCount);
            for (var k = 0; k < edges.Z; k++)
            {
                var takesAll = scaled != Stage.After || k == 0 || k == edges.Z - 1;
                for (var (i, at) = (0, start + (k * stride)); i < count; i++, at++)
                {
                    var factor = scaled == Stage.None ? 1 : takesAll || columns[i].IsOnSide ? columns[i].OverArea : 0;
                    values[(k * count) + i] = new(factor * vector[at], factor * vector[half + at]);
                }
            }

            ScaleLowest(scaled == Stage.Before);
            TridiagonalChain.Solve(links, shunts, values, count);
            ScaleLowest(scaled == Stage.After);
            for (var k = 0; k < edges.Z; k++)
            {
                for (var (i, at) = (0, start + (k * stride)); i < count; i++, at++)
                {
                    (vector[at], vector[half + at]) = (values[(k * count) + i].Real, values[(k * count) + i].Imaginary);
                }
            }
        }

        private void ScaleLowest(bool isDue)
        {
            for (var i = 0; isDue && i < lowest.Length; i++)
            {
                values[i] *= lowest[i];
            }
        }

        private Column ColumnAt(int cell, int node)
        {
            var (across, first, stride) = (mesh.Axes[1 - axis], cell * mesh.Cells.Stride(axis), mesh.Cells.Stride(1 - axis));
            var (before, after) = (Math.Max(node - 1, 0), Math.Min(node, across.Count - 1));
            var share = across.Widths[after] / (across.Widths[before] + across.Widths[after]);
            var area = mesh.Axes[axis].Widths[cell] * across.DualWidths[node];
            return new(first + (before * stride), first + (after * stride), share, 1 / area);
        }
    }

    /// <summary>A column of edges between two of cells, which are one and the same at the mesh's side.</summary>
    private readonly record struct Column(int Before, int After, double Share, double OverArea)
    {
        public bool IsOnSide => Before == After;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Mean(double[] cells, int level) => cells[level + Before] + (Share * (cells[level + After] - cells[level + Before]));
    }
}
