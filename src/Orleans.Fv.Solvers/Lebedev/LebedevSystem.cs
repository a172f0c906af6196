using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The equations of <see cref="EdgeSystem"/> on Lebedev's grid. The fast solvers of its four Yee grids precondition it.</summary>
/// <param name="grid">The grid.</param>
/// <param name="angularFrequency">ω.</param>
/// <param name="conductivity">σ at the places of E.</param>
/// <param name="reluctivity">ν at the places of H; null for 1 throughout.</param>
/// <param name="permittivity">ε at the places of E; null for 0 throughout.</param>
internal sealed class LebedevSystem(
    LebedevGrid grid, double angularFrequency, SymmetricTensor[] conductivity, SymmetricTensor[]? reluctivity,
        SymmetricTensor[]? permittivity)
    : LinearSystem
{
    private readonly EdgeCoefficients scales = new(angularFrequency, AxisValues.Isotropic([]), null, null);

    public override int Length => 6 * grid.Places;

    public override bool IsComplex => true;

    private double[] Scratch => field ??= new double[3 * grid.Places];

    private double[] Volumes => field ??= [.. Enumerable.Range(0, grid.Places).Select(place => grid.Volume((2 * place) + 1))];

    public override void Apply(double[] x, double[] product)
    {
        Vectors.Clear(product);
        grid.CurlCurl(reluctivity, x, product, 0, Scratch);
        grid.CurlCurl(reluctivity, x, product, Length / 2, Scratch);
        var volumes = Volumes;
        Workers.ForChunks(grid.Places, 1 << 14, (start, count) => AddMass(volumes, x, product, start, start + count));
    }

    public override double TermNorm(double[] x) =>
        8 * Math.Sqrt(x.Select((value, i) => value * Math.Cbrt(Volumes[i / 3 % grid.Places])).Sum(term => term * term));

    public override IReadOnlyList<SolverOffer> Offers()
    {
        const double CouplingIterations = 25, SecondsPerPlace = 60e-9, BytesPerPlace = 250;
        var offers = grid.Clusters.SelectMany(cluster => new EdgeSystem(cluster.Mesh, scales with
        {
            Conductivity = cluster.OnCells(place => conductivity[place]),
            Reluctivity = reluctivity is null ? null : cluster.OnCells(place => reluctivity[place]),
            Permittivity = permittivity is null ? null : cluster.OnCells(place => permittivity[place]),
        }).Offers());
        return [.. offers.Where(offer => offer.Precondition is not null).GroupBy(offer => offer.Type).Select(four => new SolverOffer(
            four.Key,
            four.Sum(offer => offer.SetupSeconds),
            four.Sum(offer => Math.Max(offer.IterationSeconds, offer.SolveSeconds)) + (SecondsPerPlace * grid.Places),
            (1.5 * four.Max(offer => offer.Iterations)) + CouplingIterations,
            four.Sum(offer => offer.Bytes) + ConjugateGradients.WorkBytes(Length) + (long)(BytesPerPlace * grid.Places),
            () => new ConjugateGradients(this, new ByCluster(grid, [.. four.Select(offer => offer.Precondition!())]))))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMass(double[] volumes, double[] x, double[] product, int start, int end)
    {
        var (half, induction, displacement) = (Length / 2, scales.Induction, scales.Displacement);
        for (var place = start; place < end; place++)
        {
            var (re, im) = (volumes[place] * Vectors.Triple(x, 3 * place), volumes[place] * Vectors.Triple(x, half + (3 * place)));
            var (real, imaginary) = (-induction * conductivity[place].Times(im), induction * conductivity[place].Times(re));
            if (permittivity is not null)
            {
                (real, imaginary) =
                    (real + (displacement * permittivity[place].Times(re)), imaginary + (displacement * permittivity[place].Times(im)));
            }

            Vectors.AddTriple(product, 3 * place, real);
            Vectors.AddTriple(product, half + (3 * place), imaginary);
        }
    }

    private sealed class ByCluster(LebedevGrid grid, IPreconditioner[] inverses) : IPreconditioner
    {
        private readonly double[][] scratch = [.. Enumerable.Range(0, 8).Select(i => new double[2 * grid.Clusters[i / 2].Unknowns.Length])];

        public long Bytes => inverses.Sum(inverse => inverse.Bytes) + scratch.Sum(vector => sizeof(double) * (long)vector.Length);

        public void Apply(double[] residual, double[] correction) => Workers.For(inverses.Length, cluster =>
        {
            var (unknowns, source, field, half) =
                (grid.Clusters[cluster].Unknowns, scratch[2 * cluster], scratch[(2 * cluster) + 1], residual.Length / 2);
            for (var edge = 0; edge < unknowns.Length; edge++)
            {
                (source[edge], source[unknowns.Length + edge]) = unknowns[edge] < 0
                    ? (0, 0)
                    : (residual[unknowns[edge]], residual[half + unknowns[edge]]);
            }

            inverses[cluster].Apply(source, field);
            for (var edge = 0; edge < unknowns.Length; edge++)
            {
                if (unknowns[edge] >= 0)
                {
                    (correction[unknowns[edge]], correction[half + unknowns[edge]]) = (field[edge], field[unknowns.Length + edge]);
                }
            }
        });

        public void Dispose() => Array.ForEach(inverses, inverse => inverse.Dispose());
    }
}
