using System.Numerics;
using System.Numerics.Tensors;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Writes each system of a sweep as a sum of a few real matrices, the real and imaginary parts of some systems that it keeps, so that
/// only those are projected on the basis. K + iωM needs one system, and dispersion a few. The weights are fitted to what a system does
/// to one solution, so nothing need be known of the scheme or of the law of dispersion.
/// </summary>
/// <param name="basis">V.</param>
/// <param name="mostSystems">How many it may keep. A poor fit only makes poor answers, which fail their check.</param>
/// <param name="input">A complex vector for scratch.</param>
/// <param name="products">Some more.</param>
internal sealed class SystemTerms(FieldBasis basis, int mostSystems, double[] input, double[][] products)
{
    private readonly List<KeptSystem> systems = [];
    private readonly List<(KeptSystem System, int Part)> terms = [];

    // Orthonormal sketches of what the terms do to the solution, each with the weights of the terms that make it.
    private readonly List<(double[] Image, double[] Weights)> directions = [];

    /// <summary>The weight of each term in a system. It is kept, as far as there is room, if they miss more than some part of it.</summary>
    public Complex[] Fit(LinearSystem system, double tolerance)
    {
        TensorPrimitives.Add(basis[0], basis[1], input);
        input.AsSpan(input.Length / 2).Clear();
        system.Apply(input, products[0]);
        var (images, candidate) = (Sketch.OfParts(products[0]), new KeptSystem(system));
        var allowed = systems.Count < mostSystems
            ? tolerance * double.Hypot(TensorPrimitives.Norm<double>(images[0]), TensorPrimitives.Norm<double>(images[1]))
            : double.PositiveInfinity;
        double[] real = FitPart(images[0], (candidate, 0), allowed), imaginary = FitPart(images[1], (candidate, 1), allowed);
        if (terms.Exists(term => term.System == candidate))
        {
            systems.Add(candidate);
        }

        return [.. Enumerable.Range(0, terms.Count).Select(term => new Complex(real[term], imaginary[term]))];
    }

    /// <summary>Projects the kept systems on the vectors that have joined the basis.</summary>
    public void Update()
    {
        foreach (var kept in systems)
        {
            foreach (var vectors in Enumerable.Range(kept.Rows.Count, basis.Count - kept.Rows.Count).Chunk(products.Length))
            {
                input.AsSpan(input.Length / 2).Clear();
                foreach (var (vector, product) in vectors.Zip(products))
                {
                    basis[vector].CopyTo(input);
                    kept.System.Apply(input, product);
                    kept.Sketches.Add(Sketch.OfParts(product));
                }

                kept.Rows.AddRange(basis.Project(products[..vectors.Length]));
            }
        }
    }

    /// <summary>For a vector v of the basis and a fitted A: vᵀ A V up to the diagonal, and the sketch of A v.</summary>
    public (Complex[] Row, Complex[] Sketch) Combine(Complex[] weights, int vector)
    {
        var (row, sketch) = (new Complex[vector + 1], new Complex[Sketch.Length]);
        foreach (var ((system, part), weight) in terms.Zip(weights))
        {
            var (entries, sums) = (system.Rows[vector], system.Sketches[vector][part]);
            for (var i = 0; i < row.Length; i++)
            {
                row[i] += weight * (part == 0 ? entries[i].Real : entries[i].Imaginary);
            }

            for (var i = 0; i < sketch.Length; i++)
            {
                sketch[i] += weight * sums[i];
            }
        }

        return (row, sketch);
    }

    private double[] FitPart(double[] rest, (KeptSystem, int) term, double allowed)
    {
        var weights = new double[2 * mostSystems];

        // A second pass of Gram and Schmidt removes what round-off left of the first.
        foreach (var direction in directions.Concat(directions))
        {
            var share = TensorPrimitives.Dot<double>(direction.Image, rest);
            TensorPrimitives.MultiplyAdd<double>(direction.Image, -share, rest, rest);
            TensorPrimitives.MultiplyAdd<double>(direction.Weights, share, weights, weights);
        }

        var missed = TensorPrimitives.Norm<double>(rest);
        if (!(missed > allowed))
        {
            return weights;
        }

        var itself = new double[weights.Length];
        itself[terms.Count] = 1;
        directions.Add(([.. rest.Select(value => value / missed)], [.. itself.Zip(weights, (own, known) => (own - known) / missed)]));
        terms.Add(term);
        return itself;
    }

    private sealed class KeptSystem(LinearSystem system)
    {
        public LinearSystem System => system;

        /// <summary>Vᵀ A v for each vector v, at least up to v itself.</summary>
        public List<Complex[]> Rows { get; } = [];

        /// <summary>Those of both parts of A v.</summary>
        public List<double[][]> Sketches { get; } = [];
    }
}
