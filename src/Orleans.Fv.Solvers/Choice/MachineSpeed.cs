using System.Diagnostics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Compares one core with those of the reference machine of docs/performance.md, for which all times are modelled. It serves only to
/// tell the user a time: no choice depends on it.
/// </summary>
internal static class MachineSpeed
{
    // A pass is so short that even a busy machine lets some of them run undisturbed.
    private const int Passes = 12;

    private const int DenseOrder = 256;
    private const int StencilCellsAlong = 32;
    private const int StreamedLength = 1 << 22;

    // The shortest passes on the reference machine.
    private const double DenseSeconds = 0.34e-3, StencilSeconds = 0.24e-3, StreamSeconds = 2.1e-3;

    /// <summary>The factor on modelled times: the geometric mean for three kernels. Call it outside any pool of workers.</summary>
    public static double MeasureSlowness() =>
        Math.Cbrt(TimeDense() / DenseSeconds * (TimeStencil() / StencilSeconds) * (TimeStream() / StreamSeconds));

    /// <summary>Arithmetic limits it, as it does the layered and the direct solver.</summary>
    private static unsafe double TimeDense()
    {
        using var entries = new NativeBuffer<double>(3 * DenseOrder * DenseOrder);
        entries.Span.Fill(1);
        MatrixView<double> Matrix(int index) =>
            new(entries.Pointer + (index * DenseOrder * DenseOrder), DenseOrder, DenseOrder, DenseOrder);
        return Shortest(() => Dense.Multiply(1, Matrix(0), Matrix(1), 0, Matrix(2)));
    }

    /// <summary>Loads from the cache limit it, as they do multigrid.</summary>
    private static double TimeStencil()
    {
        var axis = Axis.Uniform(0, StencilCellsAlong, StencilCellsAlong);
        var mesh = new TensorMesh(axis, axis, axis);
        var system = new EdgeSystem(mesh, new(1, AxisValues.Isotropic(Ones(mesh.CellCount)), null, null));
        var (field, product) = (Ones(system.Length), new double[system.Length]);
        return Shortest(() => system.Stencil.Apply(field, product));
    }

    /// <summary>Memory limits it, as it does all work on the vectors of a large mesh.</summary>
    private static double TimeStream()
    {
        var (sum, term) = (Ones(StreamedLength), Ones(StreamedLength));
        return Shortest(() => Vectors.AddScaled(sum, 1, term, isComplex: false));
    }

    private static double[] Ones(int count) => Enumerable.Repeat(1.0, count).ToArray();

    private static double Shortest(Action pass) => Enumerable.Range(0, Passes).Min(_ =>
    {
        var began = Stopwatch.GetTimestamp();
        pass();
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    });
}
