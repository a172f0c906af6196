using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Applies Cᵀ M(ν) C + M(iωμ₀σ − ω²μ₀ε₀ε) on a tensor mesh without a matrix, and without a boundary condition.
/// Each face adds its circulation, times ν × dual length / area, back to its four edges.
/// </summary>
internal sealed unsafe class EdgeStencil
{
    private const int LevelsPerTask = 8;

    private readonly TensorMesh mesh;
    private readonly double[][] widths;
    private readonly double[] ones;
    private readonly double[] dualWidthsX;
    private readonly double[] inverseWidthsX;

    /// <param name="mesh">The mesh.</param>
    /// <param name="coefficients">Its cells' properties.</param>
    /// <param name="hasCurl">False leaves the mass term alone.</param>
    public EdgeStencil(TensorMesh mesh, EdgeCoefficients coefficients, bool hasCurl = true)
    {
        (this.mesh, HasCurl) = (mesh, hasCurl);
        widths = [.. mesh.Axes.Select(axis => axis.Widths.ToArray())];
        ones = [.. Enumerable.Repeat(1.0, mesh.Nodes.X)];
        dualWidthsX = [.. mesh.Axes[0].DualWidths];
        inverseWidthsX = Array.ConvertAll(widths[0], width => 1 / width);
        ImaginaryMass = EdgeMass(coefficients.Conductivity, coefficients.Induction);
        RealMass = coefficients.Permittivity is { } permittivity ? EdgeMass(permittivity, coefficients.Displacement) : null;
        Reluctivity = coefficients.Reluctivity is { } cells ? [.. Enumerable.Range(0, 3).Select(axis => FaceAverage(cells, axis))] : null;
    }

    public bool HasCurl { get; }

    /// <summary>The diagonal of M(ωμ₀σ), for the edges along each axis.</summary>
    public double[][] ImaginaryMass { get; }

    /// <summary>The diagonal of M(−ω²μ₀ε₀ε); null for zero.</summary>
    public double[][]? RealMass { get; }

    /// <summary>ν averaged to the faces across each axis; null for 1.</summary>
    public double[][]? Reluctivity { get; }

    public void Apply(double[] x, double[] product)
    {
        var (levels, target) = (mesh.Nodes.Z, new Target(product, mesh, mesh.Nodes.Z));
        Workers.ForChunks(levels, LevelsPerTask, (first, count) =>
        {
            for (var k = first; k < first + count; k++)
            {
                AddLevel(x, target, k, joinsBelow: k > first);
            }
        });

        // The upright faces between two tasks write to both.
        Workers.For((levels - 1) / LevelsPerTask, seam => AddUprightFaces(x, target, ((seam + 1) * LevelsPerTask) - 1));
    }

    /// <summary>‖b − A x‖, where A x is zero on the mesh's surface. A task holds only two levels of it at a time.</summary>
    public double ResidualNorm(double[] b, double[] x) => Math.Sqrt(Workers.SumChunks(mesh.Nodes.Z, 3 * LevelsPerTask, (first, count) =>
    {
        var planes = ArrayPool<double>.Shared.Rent(12 * mesh.Nodes.Stride(2));
        var (target, lowest, sum) = (new Target(planes, mesh, levels: 2), Math.Max(first - 1, 0), 0.0);
        for (var k = lowest; k <= first + count; k++)
        {
            if (k < mesh.Nodes.Z)
            {
                AddLevel(x, target, k, joinsBelow: k > lowest);
            }

            sum += k > first ? SquaredResidual(b, target, k - 1) : 0;
        }

        ArrayPool<double>.Shared.Return(planes);
        return sum;
    }));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyComplex(double* x, double* re, double* im, double* product, nint half, nint halfOfProduct, int count)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= count; i += Vector<double>.Count)
        {
            var (a, b) = (re is null ? Vector<double>.Zero : Vector.Load(re + i), Vector.Load(im + i));
            var (xr, xi) = (Vector.Load(x + i), Vector.Load(x + half + i));
            ((a * xr) - (b * xi)).Store(product + i);
            ((a * xi) + (b * xr)).Store(product + halfOfProduct + i);
        }

        for (; i < count; i++)
        {
            var a = re is null ? 0 : re[i];
            (product[i], product[halfOfProduct + i]) = ((a * x[i]) - (im[i] * x[half + i]), (a * x[half + i]) + (im[i] * x[i]));
        }
    }

    /// <summary>flux = weight × (b's length × its difference along a − a's length × its difference along b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Circulate(double* flux, int count, Side a, Side b, double* weights, double* more, double weight)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= count; i += Vector<double>.Count)
        {
            var alongB = b.Length * Vector.Load(b.Lengths + i) * (Vector.Load(b.X + b.Across + i) - Vector.Load(b.X + i));
            var alongA = a.Length * Vector.Load(a.Lengths + i) * (Vector.Load(a.X + a.Across + i) - Vector.Load(a.X + i));
            (weight * Vector.Load(weights + i) * Vector.Load(more + i) * (alongB - alongA)).Store(flux + i);
        }

        for (; i < count; i++)
        {
            var alongB = b.Length * b.Lengths[i] * (b.X[b.Across + i] - b.X[i]);
            flux[i] = weight * weights[i] * more[i] * (alongB - (a.Length * a.Lengths[i] * (a.X[a.Across + i] - a.X[i])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(double* flux, int count, double length, double* lengths, double* product)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= count; i += Vector<double>.Count)
        {
            (Vector.Load(product + i) + (length * Vector.Load(lengths + i) * Vector.Load(flux + i))).Store(product + i);
        }

        for (; i < count; i++)
        {
            product[i] += length * lengths[i] * flux[i];
        }
    }

    private double[][] EdgeMass(AxisValues cells, double factor) => [.. Enumerable.Range(0, 3).Select(axis =>
    {
        var mass = LargeArray.Allocate(mesh.Edges(axis).Count);
        mesh.EdgeMass(axis, cells[axis], mass);
        TensorPrimitives.Multiply(mass, factor, mass);
        return mass;
    })];

    private double[] FaceAverage(AxisValues cells, int axis)
    {
        var (average, volumes) = (new double[mesh.Faces(axis).Count], new double[mesh.Faces(axis).Count]);
        mesh.FaceMass(axis, cells[axis], average);
        mesh.FaceMass(axis, [.. Enumerable.Repeat(1.0, mesh.CellCount)], volumes);
        TensorPrimitives.Divide(average, volumes, average);
        return average;
    }

    private double SquaredResidual(double[] b, Target product, int level)
    {
        var sum = 0.0;
        for (var block = 0; block < (level < mesh.Cells.Z ? 6 : 4); block++)
        {
            var (axis, part) = Math.DivRem(block, 2);
            var edges = mesh.Edges(axis);
            var plane = product.Values.AsSpan((part * product.Half) + product.Plane(axis, level), edges.Stride(2));
            for (var j = 0; j < edges.Y; j++)
            {
                var row = plane.Slice(j * edges.X, edges.X);
                if ((axis != 2 && (level == 0 || level == mesh.Cells.Z)) || (axis != 1 && (j == 0 || j == mesh.Cells.Y)))
                {
                    row.Clear();
                }
                else if (axis != 0)
                {
                    row[0] = row[^1] = 0;
                }
            }

            var own = b.AsSpan((part * (b.Length / 2)) + mesh.FirstEdge(axis) + (level * plane.Length), plane.Length);
            sum += Math.Pow(TensorPrimitives.Distance<double>(own, plane), 2);
        }

        return sum;
    }

    /// <summary>Begins a level of nodes, with the upright edges above it, and perhaps completes the one below.</summary>
    private void AddLevel(double[] x, Target product, int level, bool joinsBelow)
    {
        for (var axis = 0; axis < (level < mesh.Cells.Z ? 3 : 2); axis++)
        {
            var plane = mesh.Edges(axis).Stride(2);
            var (own, all) = (level * plane, mesh.FirstEdge(axis) + (level * plane));
            fixed (double* from = x, to = &product.Values[product.Plane(axis, level)], re = RealMass?[axis], im = ImaginaryMass[axis])
            {
                MultiplyComplex(from + all, re is null ? null : re + own, im + own, to, x.Length / 2, product.Half, plane);
            }
        }

        AddFaces(x, product, normal: 2, level);
        if (joinsBelow)
        {
            AddUprightFaces(x, product, level - 1);
        }
    }

    private void AddUprightFaces(double[] x, Target product, int level)
    {
        AddFaces(x, product, normal: 0, level);
        AddFaces(x, product, normal: 1, level);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFaces(double[] x, Target product, int normal, int k)
    {
        if (!HasCurl)
        {
            return;
        }

        var (a, b) = ((normal + 1) % 3, (normal + 2) % 3);
        var (faces, aEdges, bEdges) = (mesh.Faces(normal), mesh.Edges(a), mesh.Edges(b));
        var (aFirst, bFirst) = (mesh.FirstEdge(a) + aEdges.Index(0, 0, k), mesh.FirstEdge(b) + bEdges.Index(0, 0, k));
        var (aTarget, bTarget) = (product.Plane(a, k), product.Plane(b, k));
        var aAcross = b == 2 ? product.Plane(a, k + 1) - aTarget : aEdges.Stride(b);
        var bAcross = a == 2 ? product.Plane(b, k + 1) - bTarget : bEdges.Stride(a);
        var flux = stackalloc double[faces.X];
        fixed (double* from = x, to = product.Values, one = ones, widthsX = widths[0], nu = Reluctivity?[normal])
        fixed (double* weights = normal == 0 ? dualWidthsX : inverseWidthsX)
        {
            for (var j = 0; j < faces.Y; j++)
            {
                var (aLength, bLength) = (a == 0 ? 1 : widths[a][a == 1 ? j : k], b == 0 ? 1 : widths[b][b == 1 ? j : k]);
                var weight = (normal == 0 ? 1 : mesh.Axes[normal].DualWidths[normal == 1 ? j : k]) / (aLength * bLength);
                for (var part = 0; part < 2; part++)
                {
                    var half = part * (x.Length / 2);
                    var (aRow, bRow) = (half + aFirst + (j * aEdges.X), half + bFirst + (j * bEdges.X));
                    var aSide = new Side(from + aRow, aEdges.Stride(b), a == 0 ? widthsX : one, aLength);
                    var bSide = new Side(from + bRow, bEdges.Stride(a), b == 0 ? widthsX : one, bLength);
                    Circulate(flux, faces.X, aSide, bSide, weights, nu is null ? one : nu + faces.Index(0, j, k), weight);
                    var aInto = to + (part * product.Half) + aTarget + (j * aEdges.X);
                    var bInto = to + (part * product.Half) + bTarget + (j * bEdges.X);
                    Spread(flux, faces.X, aLength, aSide.Lengths, aInto);
                    Spread(flux, faces.X, -bLength, bSide.Lengths, bInto);
                    Spread(flux, faces.X, -aLength, aSide.Lengths, aInto + aAcross);
                    Spread(flux, faces.X, bLength, bSide.Lengths, bInto + bAcross);
                }
            }
        }
    }

    /// <summary>A product, of which so many levels are held at a time. With all of them it is an ordinary vector.</summary>
    private sealed class Target(double[] values, TensorMesh mesh, int levels)
    {
        private readonly int[] planes = [mesh.Edges(0).Stride(2), mesh.Edges(1).Stride(2), mesh.Edges(2).Stride(2)];

        public double[] Values => values;

        public int Half { get; } = values.Length / 2;

        public int Plane(int axis, int level) =>
            (levels * ((axis > 0 ? planes[0] : 0) + (axis > 1 ? planes[1] : 0))) + (level % levels * planes[axis]);
    }

    /// <summary>
    /// Two opposite rows of edges of a row of faces.
    /// An edge's length is <see cref="Length"/> times its entry of <see cref="Lengths"/>.
    /// </summary>
    private readonly struct Side(double* x, nint across, double* lengths, double length)
    {
        public readonly double* X = x;
        public readonly nint Across = across;
        public readonly double* Lengths = lengths;
        public readonly double Length = length;
    }
}
