using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The equations of <see cref="EdgeSystem"/> on any mesh and with whole tensors, as sparse matrices. Where the mesh can be
/// straightened, the fast solvers of that tensor mesh precondition it.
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
    private const double ProductSecondsPerCell = 150e-9;

    private static readonly ConditionalWeakTable<Mesh, CellAssembly> Assemblies = [];

    public override int Length => 2 * mesh.EdgeCount;

    public override bool IsComplex => true;

    private CellAssembly Assembly => AssemblyOf(mesh);

    private Parts Values => LazyInitializer.EnsureInitialized(ref field, Assemble);

    /// <summary>The edges in the surface are in no slot, since the field vanishes there.</summary>
    public static CellAssembly AssemblyOf(Mesh mesh) => Assemblies.GetValue(
        mesh, _ =>
            new(mesh.Slots(Location.Edges).Without(mesh.OnSurface(Location.Edges)), ((Mesh?)mesh.Straightened() ?? mesh).EdgeCentre));

    public override void Apply(double[] x, double[] product) => Assembly.Multiply(Values.Real, Values.Imaginary, x, product);

    /// <summary>Sets product to A x on the inner edges, for a field that has values in the surface too.</summary>
    public void ApplyWithSurface(double[] x, double[] product)
    {
        var (all, inner, half) = (mesh.Slots(Location.Edges), Assembly.Slots, Assembly.Size);
        var scales = new EdgeCoefficients(angularFrequency, AxisValues.Isotropic([]), null, null);
        Span<double> stiffness = stackalloc double[144], conduction = stackalloc double[144], displacement = stackalloc double[144];
        Apply(x, product);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            if (inner.OfCell(cell).Length == all.OfCell(cell).Length)
            {
                continue;
            }

            CellIntegrals.CurlCurl(mesh, cell, reluctivity?[cell] ?? SymmetricTensor.Isotropic(1), stiffness);
            CellIntegrals.Mass(mesh, Location.Edges, cell, conductivity[cell].Times(scales.Induction), conduction);
            CellIntegrals.Mass(mesh, Location.Edges, cell, (permittivity?[cell] ?? default).Times(scales.Displacement), displacement);
            for (var entry = 0; entry < 144; entry++)
            {
                if (inner[cell, entry / 12] is [var row] && inner[cell, entry % 12].IsEmpty && all[cell, entry % 12] is [var column])
                {
                    var factor = new Complex(stiffness[entry] + displacement[entry], conduction[entry]);
                    var term = factor * new Complex(x[column.Index], x[half + column.Index]);
                    product[row.Index] += term.Real;
                    product[half + row.Index] += term.Imaginary;
                }
            }
        }

        ClearSurface(product);
    }

    public void ClearSurface(double[] vector)
    {
        foreach (var edge in Enumerable.Range(0, Assembly.Size).Where(edge => Assembly.Slots.Users[edge].Length == 0))
        {
            vector[edge] = vector[Assembly.Size + edge] = 0;
        }
    }

    public override double TermNorm(double[] x) => 2 * Math.Sqrt(Enumerable.Range(0, Assembly.Size).Sum(edge =>
        Math.Pow(double.Hypot(x[edge], x[Assembly.Size + edge]) * Values.Real[Assembly.Diagonal(edge)], 2)));

    public override IReadOnlyList<SolverOffer> Offers()
    {
        const double FlopsPerSecond = 5e10, SolveSecondsPerEntry = 0.5e-9, BlendIterations = 25;
        var held = (long)(BytesPerCell * mesh.CellCount);
        if (mesh.Straightened() is not { } straight)
        {
            var analysis = Assembly.Analysis;
            var (setup, solve) = (4 * analysis.Flops / FlopsPerSecond, analysis.FactorEntries * SolveSecondsPerEntry);
            return [new(SolverType.Direct, setup, solve, 1, analysis.PeakBytes(complex: true) + held, Factorise) { BlockSize = 16 }];
        }

        var twin = new EdgeSystem(straight, new(angularFrequency, Diagonal(conductivity)!, Diagonal(reluctivity), Diagonal(permittivity)));
        return [.. twin.Offers().Select(offer => offer.Type == SolverType.Direct
            ? offer with { Bytes = offer.Bytes + held, Create = Factorise }
            : offer with
            {
                IterationSeconds = Math.Max(offer.IterationSeconds, offer.SolveSeconds) + (ProductSecondsPerCell * mesh.CellCount),
                Iterations = (1.5 * offer.Iterations) + BlendIterations,
                Bytes = offer.Bytes + held + ConjugateGradients.WorkBytes(Length),
                Create = () => new ConjugateGradients(this, new Rescaled(mesh, straight, offer.Precondition!())),
            })];
    }

    private static AxisValues? Diagonal(SymmetricTensor[]? cells) => cells is null ? null : AxisValues.DiagonalOf(cells);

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

    private DirectSolver Factorise() =>
        new(this, new FactoredEdgeSystem(mesh, Assembly, Values.Real, Values.Imaginary, Values.Displacement));

    private sealed record Parts(double[] Real, double[] Imaginary, double[]? Displacement);

    /// <summary>Equates the integrals along the edges of two meshes, so that gradients stay gradients.</summary>
    private sealed class Rescaled(Mesh mesh, TensorMesh straight, IPreconditioner inner) : IPreconditioner
    {
        private readonly double[] ratios =
            [.. Enumerable.Range(0, mesh.EdgeCount).Select(edge => straight.EdgeLength(edge) / mesh.EdgeLength(edge))];
        private readonly double[] scaled = LargeArray.Allocate(2 * mesh.EdgeCount);

        public long Bytes => inner.Bytes + (3L * sizeof(double) * ratios.Length) + (long)(BytesPerCell * mesh.CellCount);

        public void Apply(double[] residual, double[] correction)
        {
            Scale(residual, scaled);
            inner.Apply(scaled, correction);
            Scale(correction, correction);
        }

        public void Dispose() => inner.Dispose();

        private void Scale(double[] from, double[] to) => Workers.For(2, part => TensorPrimitives.Multiply(
            from.AsSpan(part * ratios.Length, ratios.Length), ratios, to.AsSpan(part * ratios.Length, ratios.Length)));
    }
}
