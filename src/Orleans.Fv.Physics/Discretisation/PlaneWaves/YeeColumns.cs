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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteScattering(int axis, double[] source)
    {
        var (across, nu) = (1 - axis, system.Coefficients.Reluctivity is null ? null : system.Stencil.Reluctivity);
        var (own, others, uprights) = (mesh.Edges(axis), mesh.Edges(across), mesh.Edges(2));
        for (var edge = 0; edge < own.Count; edge++)
        {
            var (i, j, k) = own.Position(edge);
            var (cell, node) = axis == 0 ? (i, j) : (j, i);
            for (var part = 0; part < source.Length; part += mesh.EdgeCount)
            {
                var at = part + mesh.FirstEdge(axis) + edge;
                if (node < mesh.Cells[across])
                {
                    var flux = (nu?[2][mesh.Faces(2).Index(i, j, k)] ?? 1) * mesh.Axes[2].DualWidths[k] *
                        (Field[at] - Field[at + own.Stride(across)]);
                    var (along, beside) = (flux * mesh.Axes[axis].Widths[cell] / mesh.Axes[across].Widths[node],
                        part + mesh.FirstEdge(across) + others.Index(i, j, k));
                    source[at] -= along;
                    source[at + own.Stride(across)] += along;
                    source[beside] += flux;
                    source[beside + others.Stride(axis)] -= flux;
                }

                if (k < mesh.Cells.Z)
                {
                    var flux = (nu?[across][mesh.Faces(across).Index(i, j, k)] ?? 1) * mesh.Axes[across].DualWidths[node] *
                        (Field[at] - Field[at + own.Stride(2)]);
                    var upright = part + mesh.FirstEdge(2) + uprights.Index(i, j, k);
                    source[upright] += flux;
                    source[upright + uprights.Stride(axis)] -= flux;
                }
            }
        }

        system.ClearSurface(source);
    }

    /// <summary>Adds to a source what a change of the boundary values drives, given −i δM g.</summary>
    public void AddBoundaryChange(int axis, double[] massTimesField, double[] source)
    {
        var (change, inside) = (new double[system.Length], new double[system.Length]);
        Add(axis, massTimesField, change);
        SolveColumns(axis, change, Stage.Before);
        KeepSurface(change, inside);
        system.Apply(change, inside);
        Vectors.AddScaled(source, -1, inside, isComplex: false);
    }

    /// <summary>The transpose: adds to a vector what stands in for an adjoint field in a product with g.</summary>
    public void AddBoundaryAdjoint(int axis, double[] adjoint, double[] target, double[] scratch, double[] moreScratch)
    {
        system.Stencil.Apply(adjoint, scratch);
        KeepSurface(scratch, moreScratch);
        SolveColumns(axis, scratch, Stage.After);
        Add(axis, scratch, target, -1);
    }

    private void KeepSurface(double[] vector, double[] scratch)
    {
        Vectors.Copy(vector, scratch);
        system.ClearSurface(scratch);
        Vectors.AddScaled(vector, -1, scratch, isComplex: false);
    }

    private void SolveColumns(int axis, double[] vector, Stage scaled) =>
        Workers.For(mesh.Edges(axis).Y, j => SolveRow(axis, j, vector, scaled));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveRow(int axis, int j, double[] vector, Stage scaled)
    {
        var (model, edges, levels, across, plane) = (system.Coefficients, mesh.Edges(axis), mesh.Cells.Z, 1 - axis, mesh.Cells.Stride(2));
        var (links, shunts, values) = (new double[levels], new Complex[levels + 1], new Complex[levels + 1]);
        var (widths, heights) = (mesh.Axes[across].Widths, mesh.Axes[2].Widths);
        for (var i = 0; i < edges.X; i++)
        {
            // The cells on both sides of the column, which are one and the same at the mesh's side.
            var (cell, node) = axis == 0 ? (i, j) : (j, i);
            var (before, after) = (Math.Max(node - 1, 0), Math.Min(node, widths.Length - 1));
            var (first, step) =
                ((cell * mesh.Cells.Stride(axis)) + (before * mesh.Cells.Stride(across)), (after - before) * mesh.Cells.Stride(across));
            var share = widths[after] / (widths[before] + widths[after]);
            double Mean(double[] cells, int k) =>
                cells[first + (k * plane)] + (share * (cells[first + step + (k * plane)] - cells[first + (k * plane)]));

            shunts[0] = 0;
            for (var k = 0; k < levels; k++)
            {
                var displacement = model.Permittivity is { } epsilon ? model.Displacement * Mean(epsilon[axis], k) : 0;
                shunts[k + 1] = heights[k] / 2 * new Complex(displacement, model.Induction * Mean(model.Conductivity[axis], k));
                shunts[k] += shunts[k + 1];
                links[k] = (model.Reluctivity is { } nu ? Mean(nu[across], k) : 1) / heights[k];
            }

            // The half-space changes with the lowest cell, so that cell's mass counts for more.
            var below = Complex.Sqrt(2 * links[0] * shunts[0]);
            var (lowest, overArea) =
                (1 + (below / (2 * shunts[0])), 1 / (mesh.Axes[axis].Widths[cell] * mesh.Axes[across].DualWidths[node]));
            shunts[0] += below;

            var (start, stride, half) = (mesh.FirstEdge(axis) + edges.Index(i, j, 0), edges.Stride(2), mesh.EdgeCount);
            for (var k = 0; k <= levels; k++)
            {
                values[k] =
                    (scaled == Stage.None ? 1 : overArea) * new Complex(vector[start + (k * stride)], vector[half + start + (k * stride)]);
            }

            values[0] *= scaled == Stage.Before ? lowest : 1;
            TridiagonalChain.Solve(links, shunts, values);
            values[0] *= scaled == Stage.After ? lowest : 1;
            for (var k = 0; k <= levels; k++)
            {
                (vector[start + (k * stride)], vector[half + start + (k * stride)]) = (values[k].Real, values[k].Imaginary);
            }
        }
    }
}
