using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Carries values between an <see cref="EdgeSystem"/>, in fields and double precision, and its <see cref="PotentialSystem"/>.
/// </summary>
internal sealed unsafe class EdgeExchange
{
    // The currents of a closed loop cancel at a node only to round-off, and in air the rest would raise a field of its own.
    private const double Cancelled = 1e-14;

    private readonly EdgeSystem system;
    private readonly TensorMesh mesh;
    private readonly SlabGrid grid;

    // For the edges along each axis: one over the length, in the mesh's order along x, and for each row.
    private readonly double[] inverseWidths;
    private readonly double[] ones;
    private readonly float[] widthsInRuns;

    public EdgeExchange(EdgeSystem system, SlabGrid grid)
    {
        (this.system, mesh, this.grid) = (system, system.Mesh, grid);
        inverseWidths = [.. mesh.Axes[0].Widths.Select(width => 1 / width)];
        ones = [.. Enumerable.Repeat(1.0, mesh.Nodes.X)];
        widthsInRuns = new float[2 * grid.Row];
        for (var i = 0; i < mesh.Cells.X; i++)
        {
            widthsInRuns[(i % 2 * grid.Row) + (i / 2)] = (float)mesh.Axes[0].Widths[i];
        }
    }

    /// <summary>iωμ₀.</summary>
    public Complex Shift => new(0, system.Coefficients.Induction);

    public Conductances Conductances()
    {
        var stencil = system.Stencil;
        var network = new Conductances(grid, stencil.RealMass is null ? 1 : 2, isGrounded: true);
        var inverseSquares = Array.ConvertAll(inverseWidths, inverse => inverse * inverse);
        ForRows((axis, j, k) =>
        {
            var (row, count) = (mesh.Edges(axis).Index(0, j, k), mesh.Edges(axis).X);
            var factor = Math.Pow(RowFactor(axis, j, k), 2) / system.Coefficients.Induction;
            var weights = axis == 0 ? inverseSquares : null;
            for (var part = 0; part < network.Parts; part++)
            {
                var mass = (part == 0 ? stencil.ImaginaryMass : stencil.RealMass!)[axis].AsSpan(row, count);
                Rows.Split(mass, weights, part == 0 ? factor : -factor, grid, network[axis, part] + grid.Index(0, j, k));
            }
        });
        network.ClearSurface();
        return network;
    }

    /// <summary>For each face, ν × the distance between the cells' centres / the area.</summary>
    public SlabArrays Reluctances()
    {
        var (reluctances, duals) = (new SlabArrays(grid, 3), mesh.Axes[0].DualWidths.ToArray());
        Wavefront.Run(grid, j =>
        {
            for (var normal = 0; normal < 3; normal++)
            {
                var faces = mesh.Faces(normal);
                double Factor(int axis, int at) => axis == normal ? mesh.Axes[axis].DualWidths[at] : 1 / mesh.Axes[axis].Widths[at];
                for (var k = 0; k < faces.Z && j < faces.Y; k++)
                {
                    var nu = system.Stencil.Reluctivity is { } all
                        ? all[normal].AsSpan(faces.Index(0, j, k), faces.X)
                        : ones.AsSpan(0, faces.X);
                    var weights = normal == 0 ? duals : inverseWidths;
                    Rows.Split(nu, weights, Factor(1, j) * Factor(2, k), grid, reluctances[normal] + grid.Index(0, j, k));
                }
            }
        });
        return reluctances;
    }

    /// <summary>
    /// Writes a residual, times a scale. Its divergence is formed afresh, without the curl that would only add round-off.
    /// </summary>
    /// <param name="attempt">The source and the solution.</param>
    /// <param name="residual">b − A x, which is overwritten.</param>
    /// <param name="scale">The factor on all values.</param>
    /// <param name="target">Receives the vector.</param>
    public void WriteResidual(Attempt attempt, double[] residual, double scale, SlabArrays target)
    {
        // Level by level, which is the order of the doubles in memory.
        Workers.For(mesh.Nodes.Z, k =>
        {
            for (var axis = 0; axis < (k < mesh.Cells.Z ? 3 : 2); axis++)
            {
                WriteLevel(attempt, residual, scale, target, axis, k);
            }
        });
        Wavefront.Run(grid, j =>
        {
            target.Slab(PotentialSystem.Potential, j).Clear();
            target.Slab(PotentialSystem.Potential + 1, j).Clear();
        });
        Workers.For(mesh.Cells.Z - 1, k => WriteDivergence(residual, scale, target, k + 1));
    }

    /// <summary>Adds factor × a slab of a vector's field to a solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddField(SlabArrays vector, Complex factor, double[] solution, int j)
    {
        nint slots = grid.Row, part = grid.Length;
        var (overShift, lanes, half) = (1 / system.Coefficients.Induction, Vector<double>.Count, mesh.EdgeCount);
        var sums = stackalloc double[4 * grid.Row];
        for (var axis = 0; axis < 3; axis++)
        {
            var (edges, even, odd) = (mesh.Edges(axis), grid.Run(j, 0), grid.Run(j, 1));
            var count = Math.Min(edges.X, grid.Columns);
            float* a = vector[2 * axis], potential = vector[PotentialSystem.Potential];
            fixed (double* first = &solution[mesh.FirstEdge(axis)], weights = AlongX(axis))
            {
                for (var k = 0; k < edges.Z && j < edges.Y; k++)
                {
                    // The rows of a slab lie a whole level apart in the solution, too far for the processor to foresee.
                    var row = first + edges.Index(0, j, k);
                    Prefetch.Range(row + (2 * edges.Stride(2)), edges.X);
                    Prefetch.Range(row + (2 * edges.Stride(2)) + half, edges.X);
                    var (fr, fi) = (factor.Real * RowFactor(axis, j, k), factor.Imaginary * RowFactor(axis, j, k));
                    for (nint m = 0; m < 2 * slots; m += 2 * lanes)
                    {
                        var n = (m < slots ? even.Start + m : odd.Start + m - slots) + (k * slots);
                        var next = n + (axis == 2 ? slots : axis == 1 ? grid.Slab : m < slots ? grid.RunLength : 1 - grid.RunLength);
                        var (ar, ai) = (Widen(a + n), Widen(a + n + part));
                        var (tr, ti) = (Widen(potential + n), Widen(potential + n + part));
                        var (hr, hi) = (Widen(potential + next), Widen(potential + next + part));
                        var (lowRe, lowIm) = (ar.Low + (overShift * (hi.Low - ti.Low)), ai.Low - (overShift * (hr.Low - tr.Low)));
                        var (highRe, highIm) = (ar.High + (overShift * (hi.High - ti.High)), ai.High - (overShift * (hr.High - tr.High)));
                        Store(lowRe, lowIm, fr, fi, sums + m, 2 * slots);
                        Store(highRe, highIm, fr, fi, sums + m + lanes, 2 * slots);
                    }

                    AddMerged(sums, sums + slots, weights, row, count);
                    AddMerged(sums + (2 * slots), sums + (3 * slots), weights, row + half, count);
                }
            }
        }
    }

    /// <summary>A slab's part of the squared norm that a residual has in the edge system.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SquaredNorm(SlabArrays residual, int j)
    {
        var total = 0.0;
        for (var axis = 0; axis < 3; axis++)
        {
            var values = residual[2 * axis];
            for (int k = 0, levels = j < mesh.Edges(axis).Y ? mesh.Edges(axis).Z : 0; k < levels; k++)
            {
                var (sum, length) = (Vector<float>.Zero, new Vector<float>((float)(1 / RowFactor(axis, j, k))));
                for (var parity = 0; parity < 2; parity++)
                {
                    var row = values + grid.Index(parity, j, k);
                    for (var m = 0; m < grid.Row; m += Vector<float>.Count)
                    {
                        var weight = axis == 0 ? new Vector<float>(widthsInRuns, (parity * grid.Row) + m) : length;
                        var (re, im) = (weight * Vector.Load(row + m), weight * Vector.Load(row + m + grid.Length));
                        sum += (re * re) + (im * im);
                    }
                }

                total += Vector.Sum(sum);
            }
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Low, Vector<double> High) Widen(float* values) =>
        (Vector.WidenLower(Vector.Load(values)), Vector.WidenUpper(Vector.Load(values)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector<double> re, Vector<double> im, double factorRe, double factorIm, double* to, nint distance)
    {
        ((factorRe * re) - (factorIm * im)).Store(to);
        ((factorRe * im) + (factorIm * re)).Store(to + distance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMerged(double* even, double* odd, double* weights, double* row, nint count)
    {
        nint i = 0;
        for (; Avx2.IsSupported && i + 8 <= count; i += 8)
        {
            var (first, second) = (Vector256.Load(even + (i >> 1)), Vector256.Load(odd + (i >> 1)));
            var (low, high) = (Avx.UnpackLow(first, second), Avx.UnpackHigh(first, second));
            (Vector256.Load(row + i) + (Vector256.Load(weights + i) * Avx.Permute2x128(low, high, 0x20))).Store(row + i);
            (Vector256.Load(row + i + 4) + (Vector256.Load(weights + i + 4) * Avx.Permute2x128(low, high, 0x31))).Store(row + i + 4);
        }

        for (; i < count; i++)
        {
            row[i] += weights[i] * ((i & 1) == 0 ? even : odd)[i >> 1];
        }
    }

    private double[] AlongX(int axis) => axis == 0 ? inverseWidths : ones;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RowFactor(int axis, int j, int k) => axis == 0 ? 1 : 1 / mesh.Axes[axis].Widths[axis == 1 ? j : k];

    private void ForRows(Action<int, int, int> visit) => Wavefront.Run(grid, j =>
    {
        for (var axis = 0; axis < 3; axis++)
        {
            for (var k = 0; k < mesh.Edges(axis).Z && j < mesh.Edges(axis).Y; k++)
            {
                visit(axis, j, k);
            }
        }
    });

    /// <summary>Writes a level of the residual along an axis, and leaves (b − M x) / length in its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteLevel(Attempt attempt, double[] residual, double scale, SlabArrays target, int axis, int k)
    {
        var (edges, half) = (mesh.Edges(axis), mesh.EdgeCount);
        for (var j = 0; j < edges.Y; j++)
        {
            var (row, factor) = (edges.Index(0, j, k), RowFactor(axis, j, k));
            var at = mesh.FirstEdge(axis) + row;
            for (var part = 0; part < 2; part++)
            {
                var slots = target[(2 * axis) + part] + grid.Index(0, j, k);
                Rows.Split(residual.AsSpan((part * half) + at, edges.X), AlongX(axis), scale * factor, grid, slots);
            }

            fixed (double* b = &attempt.Source[at], x = &attempt.Solution[at], to = &residual[at], weights = AlongX(axis))
            fixed (double* imaginary = &system.Stencil.ImaginaryMass[axis][row], real = system.Stencil.RealMass?[axis])
            {
                nint i = 0;
                for (; i + Vector<double>.Count <= edges.X; i += Vector<double>.Count)
                {
                    var (re, im) = (real is null ? Vector<double>.Zero : Vector.Load(real + row + i), Vector.Load(imaginary + i));
                    var (xr, xi, weight) = (Vector.Load(x + i), Vector.Load(x + half + i), factor * Vector.Load(weights + i));
                    (weight * (Vector.Load(b + i) - (re * xr) + (im * xi))).Store(to + i);
                    (weight * (Vector.Load(b + half + i) - (re * xi) - (im * xr))).Store(to + half + i);
                }

                for (; i < edges.X; i++)
                {
                    var (re, im, xr, xi, weight) = (real is null ? 0 : real[row + i], imaginary[i], x[i], x[half + i], factor * weights[i]);
                    to[i] = weight * (b[i] - (re * xr) + (im * xi));
                    to[half + i] = weight * (b[half + i] - (re * xi) - (im * xr));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteDivergence(double[] currents, double scale, SlabArrays target, int k)
    {
        var (south, down, count) = (mesh.Edges(1).X, mesh.Edges(2).Stride(2), mesh.Cells.X);
        var sums = stackalloc double[count];
        sums[0] = 0;
        for (var part = 0; part < 2; part++)
        {
            int Level(int axis) => (part * mesh.EdgeCount) + mesh.FirstEdge(axis) + mesh.Edges(axis).Index(0, 0, k);
            fixed (double* alongX = &currents[Level(0)], alongY = &currents[Level(1)], alongZ = &currents[Level(2)])
            {
                for (var j = 1; j < mesh.Cells.Y; j++)
                {
                    var row = target[PotentialSystem.Potential + part] + grid.Index(0, j, k);
                    double* x = alongX + (j * count), y = alongY + (j * south), z = alongZ + (j * south);
                    nint i = 1;
                    for (; i + Vector<double>.Count <= count; i += Vector<double>.Count)
                    {
                        Vector<double> west = Vector.Load(x + i - 1), east = Vector.Load(x + i), up = Vector.Load(z + i);
                        Vector<double> behind = Vector.Load(y + i - south), ahead = Vector.Load(y + i);
                        var sum = west - east + behind - ahead + Vector.Load(z + i - down) - up;
                        var size = Vector.Abs(west) + Vector.Abs(east) + Vector.Abs(behind) + Vector.Abs(ahead) + Vector.Abs(up);
                        Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(sum), Cancelled * size), sum, default).Store(sums + i);
                    }

                    for (; i < count; i++)
                    {
                        var sum = x[i - 1] - x[i] + y[i - south] - y[i] + z[i - down] - z[i];
                        var size = Math.Abs(x[i - 1]) + Math.Abs(x[i]) + Math.Abs(y[i - south]) + Math.Abs(y[i]) + Math.Abs(z[i]);
                        sums[i] = Math.Abs(sum) > Cancelled * size ? sum : 0;
                    }

                    Rows.Split(new(sums, count), weights: null, scale, grid, row);
                }
            }
        }
    }
}
