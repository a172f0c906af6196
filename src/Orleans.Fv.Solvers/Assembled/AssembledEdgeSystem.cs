using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The equations of <see cref="EdgeSystem"/> on any mesh and with whole tensors, as sparse matrices that are factorised.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="angularFrequency">ω.</param>
/// <param name="conductivity">σ of each cell.</param>
/// <param name="reluctivity">ν of each cell; null for 1 throughout.</param>
/// <param name="permittivity">ε of each cell; null for 0 throughout.</param>
internal sealed class AssembledEdgeSystem(
    Mesh mesh, double angularFrequency, SymmetricTensor[] conductivity, SymmetricTensor[]? reluctivity, SymmetricTensor[]? permittivity)
    : LinearSystem
{
    // The pattern, the slots, the two parts of the matrix, and the copies that a factorisation makes. Measured.
    private const double BytesPerCell = 4000;

    private static readonly ConditionalWeakTable<Mesh, CellSlots> InnerSlots = [];
    private static readonly ConditionalWeakTable<Mesh, CellAssembly> Assemblies = [];

    public override int Length => 2 * mesh.EdgeCount;

    public override bool IsComplex => true;

    private CellAssembly Assembly =>
        field ??= Assemblies.GetValue(mesh, _ => new(SlotsOf(mesh), ((Mesh?)mesh.Straightened() ?? mesh).EdgeCentre));

    private Parts Values => LazyInitializer.EnsureInitialized(ref field, Assemble);

    /// <summary>The edges in the surface are in no slot, since the field vanishes there.</summary>
    public static CellSlots SlotsOf(Mesh mesh) =>
        InnerSlots.GetValue(mesh, _ => mesh.Slots(Location.Edges).Without(mesh.OnSurface(Location.Edges)));

    public static long BytesFor(Mesh mesh) => (long)(BytesPerCell * mesh.CellCount);

    public override void Apply(double[] x, double[] product) => Assembly.Multiply(Values.Real, Values.Imaginary, x, product);

    public override double TermNorm(double[] x) => 2 * Math.Sqrt(Enumerable.Range(0, Assembly.Size).Sum(edge =>
        Math.Pow(double.Hypot(x[edge], x[Assembly.Size + edge]) * Values.Real[Assembly.Diagonal(edge)], 2)));

    public override IReadOnlyList<SolverOffer> Offers()
    {
        const double FlopsPerSecond = 5e10, SolveSecondsPerEntry = 0.5e-9;
        var analysis = Assembly.Analysis;
        var (setup, solve) = (4 * analysis.Flops / FlopsPerSecond, analysis.FactorEntries * SolveSecondsPerEntry);
        var bytes = analysis.PeakBytes(complex: true) + BytesFor(mesh);
        return [new(SolverType.Direct, setup, solve, 1, bytes, () => new DirectSolver(this, Factors())) { BlockSize = 16 }];
    }

    public FactoredEdgeSystem Factors() => new(mesh, Assembly, Values.Real, Values.Imaginary, Values.Displacement);

    private Parts Assemble()
    {
        var scales = new EdgeCoefficients(angularFrequency, AxisValues.Isotropic([]), null, null);
        double[] Mass(SymmetricTensor[] cells, double scale) =>
            Assembly.Sum((cell, matrix) => CellIntegrals.Mass(mesh, Location.Edges, cell, cells[cell].Times(scale), matrix));
        var real =
            Assembly.Sum((cell, matrix) => CellIntegrals.CurlCurl(mesh, cell, reluctivity?[cell] ?? SymmetricTensor.Isotropic(1), matrix));
        var displacement = permittivity is null ? null : Mass(permittivity, scales.Displacement);
        for (var edge = 0; edge < Assembly.Size; edge++)
        {
            real[Assembly.Diagonal(edge)] += Assembly.Slots.Users[edge].Length == 0 ? 1 : 0;
        }

        if (displacement is not null)
        {
            Vectors.AddScaled(real, 1, displacement, isComplex: false);
        }

        return new(real, Mass(conductivity, scales.Induction), displacement);
    }

    private sealed record Parts(double[] Real, double[] Imaginary, double[]? Displacement);
}
