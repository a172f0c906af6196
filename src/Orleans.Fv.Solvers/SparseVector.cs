using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>Real weights on a few unknowns: a source, or what a receiver reads.</summary>
internal sealed record SparseVector(int[] Indices, double[] Weights)
{
    public IEnumerable<Term> Terms => Indices.Zip(Weights, (index, weight) => new Term(index, weight));

    public static SparseVector Sum(IEnumerable<Term> terms) =>
        From(terms.AggregateBy(term => term.Index, 0.0, (sum, term) => sum + term.Weight).ToDictionary());

    public static SparseVector From(IReadOnlyDictionary<int, double> entries)
    {
        int[] indices = [.. entries.Where(entry => entry.Value != 0).Select(entry => entry.Key).Order()];
        return new(indices, Array.ConvertAll(indices, index => entries[index]));
    }

    public double Dot(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var i = 0; i < Indices.Length; i++)
        {
            sum += Weights[i] * values[Indices[i]];
        }

        return sum;
    }

    public Complex DotComplex(ReadOnlySpan<double> vector) => new(Dot(vector), Dot(vector[(vector.Length / 2)..]));

    public void AddTo(Span<double> values, double factor = 1)
    {
        for (var i = 0; i < Indices.Length; i++)
        {
            values[Indices[i]] += factor * Weights[i];
        }
    }

    public void AddToComplex(Span<double> vector, Complex factor)
    {
        AddTo(vector, factor.Real);
        AddTo(vector[(vector.Length / 2)..], factor.Imaginary);
    }
}
