using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Plane waves on Yee's grid: the field of the <see cref="YeeColumns"/>, plus a part that vanishes on the boundary. The sensitivities
/// include the change of the boundary values, so they are exact in the outermost cells too.
/// </summary>
internal sealed class YeeWaves(EdgeSystem system) : IExcitation
{
    private readonly YeeColumns columns = new(system);
    private bool isReleased;

    public double[] KnownFields => columns.Field;

    public void WriteSource(int source, double[] vector) => columns.WriteScattering(source, vector);

    public void AddKnownField(int source, double[] field) => columns.Add(source, columns.Field, field);

    public void RemoveKnownField(int source, double[] field)
    {
        columns.Add(source, columns.Field, field, -1);
        system.ClearSurface(field);
    }

    public Func<int, ISensitivity> Extend(ISensitivity ofSystem)
    {
        var scratch = new Lazy<double[]>(() => LargeArray.Allocate(system.Length));
        return axis => new WithBoundary(system, columns, (YeeSensitivity)ofSystem, axis, scratch);
    }

    public void Release() => LargeArray.Release(Interlocked.Exchange(ref isReleased, true) ? null : columns.Field);

    private sealed class WithBoundary(EdgeSystem system, YeeColumns columns, YeeSensitivity inside, int axis, Lazy<double[]> scratch)
        : ISensitivity
    {
        public Action<double[], double[]> Scattering(double[] step)
        {
            var (scatter, ofColumns) = (inside.Scattering(step), LargeArray.Allocate(system.Length));
            scatter(columns.Field, ofColumns);
            return (field, source) =>
            {
                scatter(field, source);
                columns.AddBoundaryChange(axis, ofColumns, source);
                system.ClearSurface(source);
            };
        }

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary)
        {
            var ofBoundary = LargeArray.IsReused(system.Length) ? LargeArray.AllocateUncleared(system.Length) : scratch.Value;
            columns.WriteBoundaryAdjoint(axis, adjoint, ofBoundary);
            inside.AddProduct(adjoint, field, gain, real, imaginary);
            inside.AddProduct(axis..(axis + 1), ofBoundary, columns.Field, -gain, real, imaginary);
            LargeArray.Release(ofBoundary);
        }
    }
}
