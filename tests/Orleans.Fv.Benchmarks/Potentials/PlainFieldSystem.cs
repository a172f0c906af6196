using System.Numerics;
using CSparse.Double;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Benchmarks;

/// <summary>The system for E itself on the faces, curl μ⁻¹ curl + S, which the potentials are compared with.</summary>
internal sealed class PlainFieldSystem(SparseMatrix curlCurl, Complex[] admittances) : LinearSystem
{
    public override int Length => 2 * admittances.Length;

    public override bool IsComplex => true;

    public override void Apply(double[] x, double[] product)
    {
        var half = admittances.Length;
        curlCurl.TransposeMultiply(x.AsSpan(0, half), product.AsSpan(0, half));
        curlCurl.TransposeMultiply(x.AsSpan(half), product.AsSpan(half));
        for (var face = 0; face < half; face++)
        {
            var current = admittances[face] * new Complex(x[face], x[half + face]);
            product[face] += current.Real;
            product[half + face] += current.Imaginary;
        }
    }

    public override double TermNorm(double[] x) => curlCurl.InfinityNorm() * Vectors.Norm(x);

    public override IReadOnlyList<SolverOffer> Offers() => [new(SolverType.Bicgstab, 0, 0, 0, 0, () => new Bicgstab(this, new Sweeps(
        new((SparseMatrix)curlCurl.Add(SparseMatrix.OfDiagonalArray([.. admittances.Select(Complex.Abs)])), eliminates: false),
        admittances.Length)))];

    private sealed class Sweeps(IncompleteFactors ssor, int half) : IPreconditioner
    {
        private readonly double[] source = new double[half];
        private readonly double[] field = new double[half];

        public long Bytes => ssor.Bytes;

        public void Apply(double[] residual, double[] correction)
        {
            for (var start = 0; start < residual.Length; start += half)
            {
                Array.Copy(residual, start, source, 0, half);
                ssor.Apply(source, field);
                field.CopyTo(correction, start);
            }
        }

        public void Dispose() => ssor.Dispose();
    }
}
