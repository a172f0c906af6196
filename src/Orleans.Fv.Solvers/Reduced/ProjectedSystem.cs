using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Galerkin's Vᵀ A V y = Vᵀ b at one frequency, as L D Lᵀ in the order of the basis. So the factors grow with the basis, and they also
/// give the answer that any earlier basis would have given.
/// </summary>
internal sealed class ProjectedSystem(FieldBasis basis, SystemTerms terms, Complex[] weights)
{
    // A vector whose pivot falls to this part of its diagonal is a combination of the earlier ones, and is left out.
    private const double Dependent = 1e-12;

    private readonly List<Complex[]> lower = [];
    private readonly List<Complex> inversePivots = [];
    private readonly List<Complex[]> sketches = [];

    /// <summary>Takes in the vectors that have joined the basis.</summary>
    public void Update()
    {
        terms.Update();
        for (var vector = lower.Count; vector < basis.Count; vector++)
        {
            var (row, sketch) = terms.Combine(weights, vector);
            Eliminate(row.AsSpan(0, vector));
            var pivot = row[vector];
            for (var i = 0; i < vector; i++)
            {
                pivot -= row[i] * row[i] * inversePivots[i];
                row[i] *= inversePivots[i];
            }

            inversePivots.Add(pivot.Magnitude > Dependent * row[vector].Magnitude ? 1 / pivot : 0);
            lower.Add(row[..vector]);
            sketches.Add(sketch);
        }
    }

    /// <summary>y for a source, from the first so many vectors.</summary>
    public Complex[] Solve(SparseVector source, int count)
    {
        Complex[] y = [.. basis.Read(source).Take(count).Select(value => new Complex(value, 0))];
        Eliminate(y);
        for (var i = 0; i < count; i++)
        {
            y[i] *= inversePivots[i];
        }

        for (var i = count - 1; i > 0; i--)
        {
            Subtract(y, y[i], lower[i]);
        }

        return y;
    }

    /// <summary>‖b − A V y‖, roughly, and without a pass over the basis.</summary>
    public double EstimateResidual(SparseVector source, Complex[] y)
    {
        var rest = Sketch.Of(source);
        for (var i = 0; i < y.Length; i++)
        {
            Subtract(rest, y[i], sketches[i]);
        }

        return Math.Sqrt(rest.Sum(value => (value * Complex.Conjugate(value)).Real));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(Complex[] from, Complex factor, Complex[] values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            from[i] -= factor * values[i];
        }
    }

    /// <summary>Multiplies by L⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Span<Complex> values)
    {
        for (var i = 1; i < values.Length; i++)
        {
            var (row, sum) = (lower[i], values[i]);
            for (var j = 0; j < i; j++)
            {
                sum -= row[j] * values[j];
            }

            values[i] = sum;
        }
    }
}
