using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// −div σ grad u = q as (Gᵀ M(σ) G + B(σ)) u = q on the nodes of a tensor mesh, where B is the mixed condition on its open sides.
/// The conductivity lies along the axes, and the mesh ends at the highest ground or below it.
/// </summary>
internal sealed class NodalScheme : IReciprocalScheme
{
    private readonly TensorMesh mesh;
    private readonly TensorValues start;
    private readonly CellProperties siting;
    private readonly UniformGround uniform;
    private readonly NodalOperator nodal;

    public NodalScheme(Domain domain)
    {
        var cells = CellProperties.AlongAxes(domain.Earth, domain.Mesh);
        (mesh, start) = ((TensorMesh)domain.Mesh, cells.Conductivity);
        siting = domain.Earth.Unfrozen is { } unfrozen ? CellProperties.AlongAxes(unfrozen, mesh) : cells;
        Vector3D[] electrodes = [.. domain.Sources.SelectMany(electrode => electrode.Points())];
        var top = mesh.Bounds.Z.Max;
        uniform = new(
            SymmetricTensor.Isotropic(1).Stretched(UniformGround.StretchAt(domain.Earth, electrodes)),
            mesh.Axes[2].Snapped(domain.Earth.HighestGround()) <= top ? top : double.PositiveInfinity);
        var centre = 1.0 / electrodes.Length * electrodes.Aggregate((a, b) => a + b);
        nodal = new(mesh, [.. Enumerable.Range(0, 3).Select(axis => uniform.Sides(mesh, axis, centre))]);
    }

    /// <summary>A mesh without the air above the highest ground. That surface lets no current through, so the air adds nothing.</summary>
    public static TensorMesh WithoutAir(Mesh given, EarthModel earth)
    {
        var mesh = (TensorMesh)given;
        var top = mesh.Axes[2].Snapped(earth.HighestGround());
        return top >= mesh.Bounds.Z.Max ? mesh : new(mesh.Axes[0], mesh.Axes[1], new([.. mesh.Axes[2].Nodes.Where(z => z < top), top]));
    }

    public SparseVector Place(Source sensor) =>
        ElectrodeStencil.At(((Electrode)sensor).At, mesh, siting with { Permeability = null, Permittivity = null });

    public LinearSystem Assemble(double frequency, ConductivityChange change) => new NodalSystem(nodal, change.Apply(start).Diagonal);

    public UniformMedium Uniform(double frequency) => new(
        new NodalSystem(nodal, AxisValues.DiagonalOf([uniform.Conductivity]).Select(one => [.. Enumerable.Repeat(one[0], mesh.CellCount)])),
        SolverType.Layered,
        (source, receiver) => uniform.Potential(((Electrode)source).At, ((Electrode)receiver).At));

    public FormCosts Costs(FieldPairs pairs, int components) => NodalForms.Costs(mesh, pairs);

    public IFieldForms Forms(FieldPairs pairs, ConductivityChange change) => new NodalForms(nodal, change.Slope(start).Diagonal, pairs);
}
