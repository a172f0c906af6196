using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// Plane waves on Yee's grid: those of the <see cref="PlaneWaves"/>, plus a part that vanishes on the boundary. The sensitivities
/// include the change of the boundary values, so they are exact in the outermost cells too.
/// </summary>
internal sealed class YeeWaves : IWaveSystem
{
    private readonly EdgeSystem system;
    private readonly PlaneWaves waves;
    private readonly Lazy<EdgeSensitivity> sensitivity;
    private double[][]? scratch;

    public YeeWaves(YeeScheme scheme, ModelMap? map, double[]? model)
    {
        system = scheme.System(map, model);
        (waves, sensitivity) = (new(system), new(() => scheme.Differentiate(system, map!)));
    }

    public LinearSystem System => system;

    public double[] Incident => waves.Field;

    public void WriteScattering(int axis, double[] source) => waves.WriteScattering(axis, source);

    public void AddIncident(int axis, double[] field) => waves.Add(axis, waves.Field, field);

    public void RemoveIncident(int axis, double[] field)
    {
        waves.Add(axis, waves.Field, field, -1);
        system.ClearSurface(field);
    }

    public Action<int, double[], double[]> Scattering(double[] change)
    {
        var (mass, ofWaves) = (sensitivity.Value.Mass(change), LargeArray.Allocate(system.Length));
        EdgeSensitivity.Scatter(mass, waves.Field, ofWaves);
        return (axis, field, source) =>
        {
            EdgeSensitivity.Scatter(mass, field, source);
            waves.AddBoundaryChange(axis, ofWaves, source);
            system.ClearSurface(source);
        };
    }

    public void AddProduct(int axis, double[] adjoint, double[] field, double[] real, double[]? imaginary)
    {
        scratch ??= [.. Enumerable.Range(0, 3).Select(_ => LargeArray.Allocate(system.Length))];
        Vectors.Clear(scratch[0]);
        waves.AddBoundaryAdjoint(axis, adjoint, scratch[0], scratch[1], scratch[2]);
        sensitivity.Value.AddProduct(adjoint, field, Complex.One, real, imaginary);
        sensitivity.Value.AddProduct(scratch[0], waves.Field, Complex.One, real, imaginary);
    }

    public void Tidy() => scratch = null;
}
