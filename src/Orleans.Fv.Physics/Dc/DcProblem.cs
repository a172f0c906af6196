using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// A layout on one mesh. No mesh resolves the singularity at an electrode, but it errs by nearly the same factor in any ground.
/// So each pair's potential is scaled by the ratio of the exact potential in uniform ground to the one on this mesh.
/// The ratio does not depend on the model, which keeps the data reciprocal and their derivative exact.
/// </summary>
internal sealed class DcProblem
{
    private readonly EarthModel earth;
    private readonly UniformGround uniform;
    private SparseVector[] stencils = [];

    /// <param name="layout">The electrodes, all in the ground and inside the mesh.</param>
    /// <param name="earth">The starting model.</param>
    /// <param name="mesh">A mesh that ends at the highest ground, or below it.</param>
    public DcProblem(DcLayout layout, EarthModel earth, TensorMesh mesh)
    {
        (Layout, this.earth) = (layout, earth);
        var top = mesh.Bounds.Z.Max;
        uniform = new(UniformGround.StretchAt(earth, layout.Electrodes), mesh.Axes[2].Snapped(earth.HighestGround()) <= top ? top : null);
        var centre = 1.0 / layout.Electrodes.Length * layout.Electrodes.Aggregate((a, b) => a + b);
        Operator = new(mesh, [.. Enumerable.Range(0, 3).Select(axis => uniform.Sides(mesh, axis, centre))]);
    }

    public DcLayout Layout { get; }

    public NodalOperator Operator { get; }

    /// <summary>The factor on each pair's potential. It is known after the first solve.</summary>
    public double[] Corrections { get; private set; } = [];

    /// <summary>The mesh without the air above the highest ground. That surface lets no current through, so the air adds nothing.</summary>
    public static TensorMesh WithoutAir(TensorMesh mesh, EarthModel earth)
    {
        var top = mesh.Axes[2].Snapped(earth.HighestGround());
        return top >= mesh.Bounds.Z.Max ? mesh : new(mesh.Axes[0], mesh.Axes[1], new([.. mesh.Axes[2].Nodes.Where(z => z < top), top]));
    }

    public AxisValues PaintStart() => CellMaterials.Paint(earth, Operator.Mesh).Conductivity;

    /// <summary>Places the electrodes and finds the corrections, once.</summary>
    public void Calibrate(AxisValues start, long memoryLimit)
    {
        if (Corrections.Length == 0)
        {
            stencils = Array.ConvertAll(Layout.Electrodes, electrode => ElectrodeStencil.At(electrode, Operator.Mesh, start));
            var system = new NodalSystem(Operator, uniform.Conductivity(Operator.Mesh.CellCount));
            using var solver = new SystemSolver(system, SolverType.Layered, memoryLimit, new());
            var onMesh = Layout.SolvePairs(solver, stencils, keep: null).Potentials;
            Corrections = [.. Layout.Pairs.Zip(onMesh, (pair, value) =>
                uniform.Potential(Layout.Electrodes[pair.Source], Layout.Electrodes[pair.Receiver]) / value)];
        }
    }

    /// <summary>The cost of solving for so many electrodes in the starting model.</summary>
    public UnitForecast Forecast(SolverType solverType, int electrodes, long memoryLimit, bool willRoughen = false)
    {
        var start = PaintStart();
        using var solver = new SystemSolver(new NodalSystem(Operator, start), solverType, memoryLimit - SystemBytes(start), new());
        var (type, seconds, bytes) = solver.Forecast(electrodes, willRoughen);
        return new(type, electrodes, bytes + SystemBytes(start), seconds);
    }

    /// <summary>The data for a conductivity. With keep, which receives the fields, every electrode is solved for.</summary>
    public (double[] Data, List<SolveRecord> Records) Solve(
        AxisValues conductivity, SolverType solverType, long memoryLimit, SolverExperience experience, Action<int, double[]>? keep)
    {
        using var solver = new SystemSolver(
            new NodalSystem(Operator, conductivity), solverType, memoryLimit - SystemBytes(conductivity), experience);
        var (potentials, records) = Layout.SolvePairs(solver, stencils, keep);
        return (Layout.Combine(Corrected(potentials)), records);
    }

    public double[] Corrected(double[] pairValues) => [.. pairValues.Zip(Corrections, (value, factor) => value * factor)];

    private long SystemBytes(AxisValues conductivity) => (2 * conductivity.Bytes) + NodalNetwork<double>.BytesFor(Operator.Mesh.Nodes);
}
