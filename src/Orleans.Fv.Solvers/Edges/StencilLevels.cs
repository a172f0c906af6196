using System.Buffers;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Takes an <see cref="EdgeStencil"/> through consecutive levels of a field, from below. Each face's flux is its circulation times
/// ν × dual length / area, and each edge sums the fluxes of its four faces. The fluxes stay in the cache, in planes with a rim of zeros.
/// </summary>
/// <remarks>The last vector of a row overlaps the one before, since no loop reads what it writes.</remarks>
internal sealed unsafe class StencilLevels : IDisposable
{
    // The level faces, the upright ones across x and y on two levels, and one plane of edges. Each has a real and an imaginary part.
    private const int Planes = 6, PlaneOfEdges = 5;

    private readonly EdgeStencil stencil;
    private readonly TensorMesh mesh;
    private readonly double[] x;
    private readonly double[] scratch;
    private readonly int row;
    private readonly int plane;

    public StencilLevels(EdgeStencil stencil, TensorMesh mesh, double[] x, int firstLevel)
    {
        (this.stencil, this.mesh, this.x, row) = (stencil, mesh, x, (mesh.Cells.X + 9) & ~7);
        plane = row * (mesh.Cells.Y + 2);
        scratch = ArrayPool<double>.Shared.Rent(Ones + (2 * row));
        scratch.AsSpan(0, 2 * PlaneOfEdges * plane).Clear();
        scratch.AsSpan(Ones, row).Fill(1);
        for (var i = 0; i < mesh.Cells.X; i++)
        {
            scratch[InverseWidths + i] = 1 / mesh.Axes[0].Widths[i];
        }

        for (var normal = 0; normal < 2 && firstLevel > 0; normal++)
        {
            FindFluxes(normal, firstLevel - 1);
        }
    }

    private int Ones => 2 * Planes * plane;

    private int InverseWidths => Ones + row;

    /// <summary>Writes the product on a level of nodes and on the upright edges above it.</summary>
    public void WriteProduct(int level, double[] product)
    {
        FindFluxes(level);
        for (var axis = 0; axis < AxesOn(level); axis++)
        {
            fixed (double* target = &product[FirstEdge(axis, level)])
            {
                Gather(axis, level, target, mesh.EdgeCount);
            }
        }
    }

    /// <summary>The sum of the squares of b − A x on the same edges.</summary>
    public double SquaredResidual(int level, EdgeField b, double[]? residual)
    {
        FindFluxes(level);
        var (sum, needsSource) = (0.0, residual is not null || (level >= b.Window.First.Z && level <= b.Window.End(2)));
        for (var axis = 0; axis < AxesOn(level); axis++)
        {
            fixed (double* product = &scratch[2 * PlaneOfEdges * plane], source = b.Values, kept = residual)
            {
                Gather(axis, level, product, plane);
                for (var part = 0; part < 2; part++)
                {
                    var own = product + (part * plane);
                    var (at, count) = ((part * mesh.EdgeCount) + FirstEdge(axis, level), mesh.Edges(axis).Stride(2));
                    ClearSurface(axis, level, own);
                    sum += needsSource
                        ? Subtract(source + at, own, kept is null ? own : kept + at, count)
                        : Vectors.Dot(new(own, count), new(own, count));
                }
            }
        }

        return sum;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(scratch);

    private static double Subtract(double* from, double* values, double* difference, int count)
    {
        var whole = count & ~7;
        var sum = Simd.Bits == 512 ? Subtract<Simd512<double>>(from, values, difference, 0, whole)
            : Simd.Bits == 256 ? Subtract<Simd256<double>>(from, values, difference, 0, whole)
            : Subtract<Simd128<double>>(from, values, difference, 0, whole);
        return sum + Subtract<Simd1<double>>(from, values, difference, whole, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Subtract<TV>(double* from, double* values, double* difference, nint start, nint end)
        where TV : unmanaged, ISimd<TV, double>
    {
        var sum = TV.Zero;
        for (var i = start; i < end; i += TV.Count)
        {
            var rest = TV.Load(from + i) - TV.Load(values + i);
            rest.Store(difference + i);
            sum = TV.MultiplyAdd(rest, rest, sum);
        }

        return sum.Sum();
    }

    private int AxesOn(int level) => level < mesh.Cells.Z ? 3 : 2;

    private int FirstEdge(int axis, int level) => mesh.FirstEdge(axis) + (level * mesh.Edges(axis).Stride(2));

    /// <summary>Where the real part of the first flux across an axis lies. Upright faces of alternate levels take turns.</summary>
    private int Fluxes(int normal, int level) => (2 * plane * (normal == 2 ? 4 : (2 * normal) + (level & 1))) + row;

    /// <summary>The same for the face before each, along another axis.</summary>
    private int FluxesBefore(int normal, int level, int along) =>
        along == 2 ? Fluxes(normal, level - 1) : Fluxes(normal, level) - (along == 1 ? row : 1);

    private void ClearSurface(int axis, int level, double* values)
    {
        var edges = mesh.Edges(axis);
        for (var j = 0; j < edges.Y; j++, values += edges.X)
        {
            if ((axis != 2 && (level == 0 || level == mesh.Cells.Z)) || (axis != 1 && (j == 0 || j == mesh.Cells.Y)))
            {
                new Span<double>(values, edges.X).Clear();
            }
            else if (axis != 0)
            {
                values[0] = values[edges.X - 1] = 0;
            }
        }
    }

    private void FindFluxes(int level)
    {
        for (var normal = 0; normal < 3; normal++)
        {
            FindFluxes(normal, level);
        }
    }

    private void FindFluxes(int normal, int level)
    {
        if (!stencil.HasCurl || (normal < 2 && level == mesh.Cells.Z))
        {
            scratch.AsSpan(Fluxes(normal, level) - row, 2 * plane).Clear();
        }
        else if (mesh.Cells.X < Simd.Bits / 64)
        {
            FindFluxes<Simd1<double>>(normal, level);
        }
        else if (Simd.Bits == 512)
        {
            FindFluxes<Simd512<double>>(normal, level);
        }
        else if (Simd.Bits == 256)
        {
            FindFluxes<Simd256<double>>(normal, level);
        }
        else
        {
            FindFluxes<Simd128<double>>(normal, level);
        }
    }

    private void Gather(int axis, int level, double* target, nint toImaginary)
    {
        if (mesh.Cells.X < Simd.Bits / 64)
        {
            Gather<Simd1<double>>(axis, level, target, toImaginary);
        }
        else if (Simd.Bits == 512)
        {
            Gather<Simd512<double>>(axis, level, target, toImaginary);
        }
        else if (Simd.Bits == 256)
        {
            Gather<Simd256<double>>(axis, level, target, toImaginary);
        }
        else
        {
            Gather<Simd128<double>>(axis, level, target, toImaginary);
        }
    }

    /// <summary>flux = weight × (b's length × its difference along a − a's length × its difference along b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindFluxes<TV>(int normal, int k)
        where TV : unmanaged, ISimd<TV, double>
    {
        var (a, b) = ((normal + 1) % 3, (normal + 2) % 3);
        var (faces, aEdges, bEdges) = (mesh.Faces(normal), mesh.Edges(a), mesh.Edges(b));
        nint aAcross = aEdges.Stride(b), bAcross = bEdges.Stride(a), half = mesh.EdgeCount, last = faces.X - TV.Count, part = plane;
        var (height, dualHeight) = (normal == 2 ? 1 : mesh.Axes[2].Widths[k], normal == 2 ? mesh.Axes[2].DualWidths[k] : 1);
        fixed (double* field = x, own = scratch, nu = stencil.Reluctivity?[normal], widths = mesh.Axes[0].Widths.AsSpan())
        fixed (double* duals = mesh.Axes[0].DualWidths.AsSpan())
        fixed (double* alongY = (normal == 1 ? mesh.Axes[1].DualWidths : mesh.Axes[1].Widths).AsSpan())
        {
            double* ones = own + Ones, weights = normal == 0 ? duals : own + InverseWidths, flux = own + Fluxes(normal, k);
            double* aLengths = a == 0 ? widths : ones, bLengths = b == 0 ? widths : ones;
            double* aRow = field + FirstEdge(a, k), bRow = field + FirstEdge(b, k), more = nu is null ? ones : nu + faces.Index(0, 0, k);
            for (var j = 0; j < faces.Y; j++, aRow += aEdges.X, bRow += bEdges.X, flux += row, more += nu is null ? 0 : faces.X)
            {
                var (aLength, bLength) = (a == 0 ? 1 : a == 1 ? alongY[j] : height, b == 0 ? 1 : b == 1 ? alongY[j] : height);
                var weight = TV.Broadcast((normal == 1 ? alongY[j] : dualHeight) / (aLength * bLength));
                for (nint next = 0; next < faces.X; next += TV.Count)
                {
                    var i = Math.Min(next, last);
                    var (ofA, ofB) = (TV.Broadcast(aLength) * TV.Load(aLengths + i), TV.Broadcast(bLength) * TV.Load(bLengths + i));
                    var factor = weight * TV.Load(weights + i) * TV.Load(more + i);
                    (factor * ((ofB * Step(bRow + i, bAcross)) - (ofA * Step(aRow + i, aAcross)))).Store(flux + i);
                    (factor * ((ofB * Step(bRow + half + i, bAcross)) - (ofA * Step(aRow + half + i, aAcross)))).Store(flux + part + i);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static TV Step(double* values, nint distance) => TV.Load(values + distance) - TV.Load(values);
    }

    /// <summary>Writes mass × field + length × the curl of the fluxes, for a plane of edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather<TV>(int axis, int k, double* target, nint toImaginary)
        where TV : unmanaged, ISimd<TV, double>
    {
        var (edges, one, other) = (mesh.Edges(axis), (axis + 1) % 3, (axis + 2) % 3);
        nint half = mesh.EdgeCount, last = edges.X - TV.Count, part = plane, first = k * edges.Stride(2);
        fixed (double* all = x, own = scratch, realMass = stencil.RealMass?[axis], imaginaryMass = stencil.ImaginaryMass[axis])
        fixed (double* widths = mesh.Axes[axis].Widths.AsSpan())
        {
            double* added = own + Fluxes(other, k), addedBefore = own + FluxesBefore(other, k, one);
            double* taken = own + Fluxes(one, k), takenBefore = own + FluxesBefore(one, k, other);
            double* field = all + FirstEdge(axis, k), lengths = axis == 0 ? widths : own + Ones;
            for (nint j = 0; j < edges.Y; j++)
            {
                var rowLength = TV.Broadcast(axis == 0 ? 1 : widths[axis == 1 ? j : k]);
                for (nint next = 0; next < edges.X; next += TV.Count)
                {
                    var i = Math.Min(next, last);
                    nint edge = (j * edges.X) + i, re = (j * row) + i, im = re + part;
                    var (length, value) = (rowLength * TV.Load(lengths + i), SimdComplex<TV, double>.Load(field + edge, half));
                    var real = realMass is null ? TV.Zero : TV.Load(realMass + first + edge);
                    var curl = new SimdComplex<TV, double>(
                        length * (TV.Load(added + re) - TV.Load(addedBefore + re) - (TV.Load(taken + re) - TV.Load(takenBefore + re))),
                        length * (TV.Load(added + im) - TV.Load(addedBefore + im) - (TV.Load(taken + im) - TV.Load(takenBefore + im))));
                    (curl + (new SimdComplex<TV, double>(real, TV.Load(imaginaryMass + first + edge)) * value))
                        .Store(target + edge, toImaginary);
                }
            }
        }
    }
}
