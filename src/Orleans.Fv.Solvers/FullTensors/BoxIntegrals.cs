using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The products with Cᵀ M(ν) C and M(T) for whole tensors on the edges of a tensor mesh, with no matrix and no boundary condition.
/// They equal the sums of <see cref="CellIntegrals"/>. Each row of cells is done a vector at a time, and reads a little beyond its end.
/// </summary>
internal sealed unsafe class BoxIntegrals(TensorMesh mesh)
{
    private const int LevelsPerTask = 4;
    private const int Xx = 0, Yy = 1, Zz = 2, Xy = 3, Xz = 4, Yz = 5;

    private readonly double[] slopesX = [.. mesh.Axes[0].Widths.Select(width => 2 / width), .. new double[Vector<double>.Count]];

    /// <summary>The six entries of each cell's tensor times its volume and a factor, an entry at a time.</summary>
    public double[] Pack(TensorValues tensors, double factor)
    {
        var (packed, cells) = (LargeArray.Allocate((6 * mesh.CellCount) + Vector<double>.Count), mesh.Cells);
        Workers.For(tensors.Couplings is null ? 3 : 6, entry =>
        {
            var values = entry < 3 ? tensors.Diagonal[entry] : tensors.Couplings![entry - 3];
            for (var first = 0; first < cells.Count; first += cells.X)
            {
                var (_, j, k) = cells.Position(first);
                var area = factor * mesh.Axes[1].Widths[j] * mesh.Axes[2].Widths[k];
                for (var i = 0; i < cells.X; i++)
                {
                    packed[(entry * cells.Count) + first + i] = area * mesh.Axes[0].Widths[i] * values[first + i];
                }
            }
        });
        return packed;
    }

    /// <summary>Sets product to (K + D + iM) x, from the packed ν, the packed real mass and the packed imaginary one.</summary>
    public void Apply(double[]? reluctivity, double[]? realMass, double[] imaginaryMass, double[] x, double[] product)
    {
        var (half, tasks) = (mesh.EdgeCount, (mesh.Cells.Z + LevelsPerTask - 1) / LevelsPerTask);
        using var padded = new Padded(x);
        Vectors.Clear(product);

        // Neighbouring tasks share a level of edges, so the even ones go first.
        for (var parity = 0; parity < 2; parity++)
        {
            Workers.For((tasks + 1 - parity) / 2, task =>
            {
                var (first, rows) = (((2 * task) + parity) * LevelsPerTask, new double[12 * RowLength]);
                for (var k = first; k < Math.Min(first + LevelsPerTask, mesh.Cells.Z); k++)
                {
                    for (var j = 0; j < mesh.Cells.Y; j++)
                    {
                        for (var part = 0; part < 2; part++)
                        {
                            var (own, other) = (part * half, (1 - part) * half);
                            SetRows(j, k, padded.Values, (reluctivity, own), (imaginaryMass, other, (2 * part) - 1), rows);
                            AddRows(j, k, rows, product.AsSpan(own));
                            if (realMass is not null)
                            {
                                SetRows(j, k, padded.Values, (null, 0), (realMass, own, 1), rows);
                                AddRows(j, k, rows, product.AsSpan(own));
                            }
                        }
                    }
                }
            });
        }
    }

    /// <summary>Adds gain × wᵀ M u of each cell to its real and imaginary value, for complex fields.</summary>
    public void AddForms(double[] mass, double[] w, double[] u, Complex gain, Memory<double> real, Memory<double> imaginary)
    {
        using Padded left = new(w), right = new(u);
        Workers.For(mesh.Cells.Z, k =>
        {
            var forms = new double[2 * RowLength];
            for (var j = 0; j < mesh.Cells.Y; j++)
            {
                SetForms(j, k, mass, left.Values, right.Values, gain, forms);
                Add(forms, real.Span[mesh.Cells.Index(0, j, k)..]);
                if (!imaginary.IsEmpty)
                {
                    Add(forms.AsSpan(RowLength), imaginary.Span[mesh.Cells.Index(0, j, k)..]);
                }
            }
        });
    }

    private int RowLength => mesh.Cells.X + Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (EdgeModes X, EdgeModes Y, EdgeModes Z) Masses(in RowOfEdges row, double* field, double* tensor, nint cells)
    {
        var (x, y, z) = row.Load(field);
        var (xy, xz, yz) = (Vector.Load(tensor + (Xy * cells)), Vector.Load(tensor + (Xz * cells)), Vector.Load(tensor + (Yz * cells)));
        return (
            EdgeModes.Mass(x, y, z, Vector.Load(tensor + (Xx * cells)), xy, xz),
            EdgeModes.Mass(y, z, x, Vector.Load(tensor + (Yy * cells)), yz, xy),
            EdgeModes.Mass(z, x, y, Vector.Load(tensor + (Zz * cells)), xz, yz));
    }

    /// <summary>
    /// Writes what a row of cells adds to each of its twelve rows of edges: the stiffness on one real field, and a mass on another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetRows(
        int j, int k, double[] fields, (double[]? Packed, int Field) curl, (double[] Packed, int Field, int Sign) mass, double[] rows)
    {
        var (row, cells, first, stride) = (new RowOfEdges(mesh, j, k), mesh.CellCount, mesh.Cells.Index(0, j, k), RowLength);
        var (overY, overZ) = (new Vector<double>(2 / mesh.Axes[1].Widths[j]), new Vector<double>(2 / mesh.Axes[2].Widths[k]));
        fixed (double* values = fields, nu = curl.Packed, tensor = mass.Packed, target = rows, slopes = slopesX)
        {
            for (int i = 0, count = mesh.Cells.X; i < count; i += Vector<double>.Count)
            {
                var (x, y, z) = Masses(row, values + mass.Field + i, tensor + first + i, cells);
                if (nu is not null)
                {
                    // B's mean and its half difference along its own axis, then H, which takes the sign that Store will undo.
                    var (u, v, w) = row.Load(values + curl.Field + i);
                    var overX = Vector.Load(slopes + i);
                    var at = nu + first + i;
                    double sign = mass.Sign;
                    var bx = (w.Last * overY) - (v.Next * overZ);
                    var by = (u.Last * overZ) - (w.Next * overX);
                    var bz = (v.Last * overX) - (u.Next * overY);
                    var xx = sign * Vector.Load(at);
                    var yy = sign * Vector.Load(at + (Yy * cells));
                    var zz = sign * Vector.Load(at + (Zz * cells));
                    var xy = sign * Vector.Load(at + (Xy * cells));
                    var xz = sign * Vector.Load(at + (Xz * cells));
                    var yz = sign * Vector.Load(at + (Yz * cells));
                    var hx = (xx * bx) + (xy * by) + (xz * bz);
                    var hy = (xy * bx) + (yy * by) + (yz * bz);
                    var hz = (xz * bx) + (yz * by) + (zz * bz);
                    var stepX = EdgeModes.Blend * xx * ((w.Twist * overY) - (v.Twist * overZ));
                    var stepY = EdgeModes.Blend * yy * ((u.Twist * overZ) - (w.Twist * overX));
                    var stepZ = EdgeModes.Blend * zz * ((v.Twist * overX) - (u.Twist * overY));
                    x = new(x.Mean, x.Next - (hz * overY), x.Last + (hy * overZ), x.Twist + (stepY * overZ) - (stepZ * overY));
                    y = new(y.Mean, y.Next - (hx * overZ), y.Last + (hz * overX), y.Twist + (stepZ * overX) - (stepX * overZ));
                    z = new(z.Mean, z.Next - (hy * overX), z.Last + (hx * overY), z.Twist + (stepX * overY) - (stepY * overX));
                }

                x.Store(target + i, stride, mass.Sign);
                y.Store(target + (4 * stride) + i, stride, mass.Sign);
                z.Store(target + (8 * stride) + i, stride, mass.Sign);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRows(int j, int k, double[] rows, Span<double> product)
    {
        var row = new RowOfEdges(mesh, j, k);
        for (var axis = 0; axis < 3; axis++)
        {
            var (first, next, last) = axis == 0 ? row.X : axis == 1 ? row.Y : row.Z;
            for (var corner = 0; corner < 4; corner++)
            {
                Add(rows.AsSpan(((4 * axis) + corner) * RowLength), product[(first + ((corner & 1) * next) + ((corner >> 1) * last))..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetForms(int j, int k, double[] mass, double[] w, double[] u, Complex gain, double[] forms)
    {
        var (row, half, first) = (new RowOfEdges(mesh, j, k), mesh.EdgeCount, mesh.Cells.Index(0, j, k));
        static Vector<double> Dot(in (EdgeModes X, EdgeModes Y, EdgeModes Z) a, in (EdgeModes X, EdgeModes Y, EdgeModes Z) b) =>
            a.X.Dot(b.X) + a.Y.Dot(b.Y) + a.Z.Dot(b.Z);
        fixed (double* left = w, right = u, tensor = mass, target = forms)
        {
            for (var i = 0; i < mesh.Cells.X; i += Vector<double>.Count)
            {
                var (wRe, wIm) = (row.Load(left + i), row.Load(left + half + i));
                var uRe = Masses(row, right + i, tensor + first + i, mesh.CellCount);
                var uIm = Masses(row, right + half + i, tensor + first + i, mesh.CellCount);
                var (re, im) = (Dot(wRe, uRe) - Dot(wIm, uIm), Dot(wRe, uIm) + Dot(wIm, uRe));
                ((gain.Real * re) - (gain.Imaginary * im)).Store(target + i);
                ((gain.Real * im) + (gain.Imaginary * re)).Store(target + RowLength + i);
            }
        }
    }

    /// <summary>Adds the values of one row of cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<double> row, Span<double> target)
    {
        var (i, count) = (0, mesh.Cells.X);
        fixed (double* from = row[..count], to = target[..count])
        {
            for (; i + Vector<double>.Count <= count; i += Vector<double>.Count)
            {
                (Vector.Load(to + i) + Vector.Load(from + i)).Store(to + i);
            }

            for (; i < count; i++)
            {
                to[i] += from[i];
            }
        }
    }

    /// <summary>For each axis, the first edge of a row of cells and the steps to the parallel ones along the next two axes.</summary>
    private readonly struct RowOfEdges(TensorMesh mesh, int j, int k)
    {
        public readonly (int First, int Next, int Last) X = Of(mesh, 0, j, k), Y = Of(mesh, 1, j, k), Z = Of(mesh, 2, j, k);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (EdgeModes X, EdgeModes Y, EdgeModes Z) Load(double* field) => (
            EdgeModes.Load(field + X.First, X.Next, X.Last),
            EdgeModes.Load(field + Y.First, Y.Next, Y.Last),
            EdgeModes.Load(field + Z.First, Z.Next, Z.Last));

        private static (int, int, int) Of(TensorMesh mesh, int axis, int j, int k) => mesh.Edges(axis) is var edges
            ? (mesh.FirstEdge(axis) + edges.Index(0, j, k), edges.Stride((axis + 1) % 3), edges.Stride((axis + 2) % 3))
            : default;
    }

    /// <summary>A copy of a field with room after its end.</summary>
    private readonly struct Padded : IDisposable
    {
        public Padded(double[] field)
        {
            Values = System.Buffers.ArrayPool<double>.Shared.Rent(field.Length + Vector<double>.Count);
            Vectors.Copy(field, Values);
        }

        public double[] Values { get; }

        public void Dispose() => System.Buffers.ArrayPool<double>.Shared.Return(Values);
    }
}
