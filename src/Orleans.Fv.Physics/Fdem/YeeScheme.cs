using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Yee's grid: a tensor mesh with properties along its axes, which needs no matrix.</summary>
internal sealed class YeeScheme(EarthModel earth, TensorMesh mesh, double frequency) : IEdgeScheme
{
    public CellMaterials Start { get; } = CellMaterials.Paint(earth, mesh);

    public ISensorPlacement Placement => new SensorPlacement(mesh, Start);

    public LinearSystem FreeSpace() =>
        System(new(AxisValues.Isotropic([.. Enumerable.Repeat(Material.AirConductivity, mesh.CellCount)]), null, null));

    public EdgeSystem System(ModelMap? map, double[]? model) =>
        System(model is null ? Start : Start with { Conductivity = map!.Conductivity(Start.Conductivity, model) });

    public EdgeSensitivity Differentiate(EdgeSystem system, ModelMap map) =>
        new(mesh, ModelMap.Derivative(system.Coefficients.Conductivity, Start.Conductivity), frequency, map.Components);

    public (LinearSystem System, Func<IEdgeSensitivity> Differentiate) Assemble(ModelMap? map, double[]? model)
    {
        var system = System(map, model);
        return (system, () => Differentiate(system, map!));
    }

    private EdgeSystem System(CellMaterials materials) => new(mesh, new(
        2 * Math.PI * frequency,
        materials.Conductivity,
        materials.Permeability?.Select(values => Array.ConvertAll(values, permeability => 1 / permeability)),
        materials.Permittivity));
}
