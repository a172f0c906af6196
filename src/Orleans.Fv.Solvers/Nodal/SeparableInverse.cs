using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The exact inverse of the nodal operator for a separable conductivity. Transforms along x and y leave, for the mode with
/// eigenvalues a and b, the tridiagonal system (Kz + a Mz(σx) + b Mz(σy)) u = r, which is solved for many modes at once.
/// </summary>
internal sealed unsafe class SeparableInverse : IPreconditioner
{
    private const int ModesAtOnce = 512;

    private readonly GridShape nodes;
    private readonly NodalLine column;
    private readonly double[] modesX;
    private readonly double[] modesY;
    private readonly double[] inversePivots;
    private readonly double[] halfway;

    public SeparableInverse(NodalOperator nodal, SeparableConductivity conductivity)
    {
        var axes = nodal.Mesh.Axes;
        nodes = nodal.Mesh.Nodes;
        (var valuesX, modesX) = new NodalLine(axes[0], conductivity.AlongX, nodal.Sides[0]).Modes();
        (var valuesY, modesY) = new NodalLine(axes[1], conductivity.AlongY, nodal.Sides[1]).Modes();
        column = new(axes[2], conductivity.Levels.Z, nodal.Sides[2]);
        (inversePivots, halfway) = (new double[nodes.Count], new double[nodes.Count]);

        // Elimination in terms of the conductance to zero potential subtracts nothing, whatever the contrasts.
        var (massesX, massesY) = (column.Masses(conductivity.Levels.X), column.Masses(conductivity.Levels.Y));
        var passedOn = new double[Plane];
        for (var k = 0; k < nodes.Z; k++)
        {
            var (leak, link) = (column.Leak(k), column.Link(k));
            for (var (j, mode) = (0, 0); j < nodes.Y; j++)
            {
                for (var i = 0; i < nodes.X; i++, mode++)
                {
                    var shunt = passedOn[mode] + leak + (valuesX[i] * massesX[k]) + (valuesY[j] * massesY[k]);
                    var inverse = inversePivots[(k * Plane) + mode] = 1 / (shunt + link);
                    passedOn[mode] = shunt * link * inverse;
                }
            }
        }
    }

    public long Bytes => BytesFor(nodes);

    private int Plane => nodes.X * nodes.Y;

    public static long BytesFor(GridShape nodes) =>
        sizeof(double) * ((2L * nodes.Count) + ((long)nodes.X * nodes.X) + ((long)nodes.Y * nodes.Y));

    public void Apply(double[] residual, double[] correction)
    {
        Workers.For(nodes.Z, level => Transform(level, residual, correction, toModes: true));
        Workers.ForChunks(Plane, ModesAtOnce, (first, count) => SolveColumns(correction, first, count));
        Workers.For(nodes.Z, level => Transform(level, correction, correction, toModes: false));
    }

    public void Dispose()
    {
    }

    private void Transform(int level, double[] from, double[] to, bool toModes)
    {
        // The source of an electrode is zero on nearly every level.
        if (toModes && !from.AsSpan(level * Plane, Plane).ContainsAnyExcept(0))
        {
            Array.Clear(to, level * Plane, Plane);
            return;
        }

        fixed (double* source = &from[level * Plane], middle = &halfway[level * Plane], target = &to[level * Plane], x = modesX, y = modesY)
        {
            MatrixView<double> Level(double* start) => new(start, nodes.Y, nodes.X, nodes.X);
            MatrixView<double> alongX = new(x, nodes.X, nodes.X, nodes.X), alongY = new(y, nodes.Y, nodes.Y, nodes.Y);
            Dense.Multiply(1, Level(source), toModes ? alongX.Transposed : alongX, 0, Level(middle));
            Dense.Multiply(1, toModes ? alongY : alongY.Transposed, Level(middle), 0, Level(target));
        }
    }

    private void SolveColumns(double[] values, int first, int count)
    {
        Span<double> At(double[] array, int level) => array.AsSpan((level * Plane) + first, count);
        for (var k = 0; k < nodes.Z; k++)
        {
            if (k > 0)
            {
                TensorPrimitives.MultiplyAdd(At(values, k - 1), column.Link(k - 1), At(values, k), At(values, k));
            }

            TensorPrimitives.Multiply<double>(At(values, k), At(inversePivots, k), At(values, k));
        }

        Span<double> carried = stackalloc double[count];
        for (var k = nodes.Z - 2; k >= 0; k--)
        {
            TensorPrimitives.Multiply<double>(At(values, k + 1), At(inversePivots, k), carried);
            TensorPrimitives.MultiplyAdd(carried, column.Link(k), At(values, k), At(values, k));
        }
    }
}
