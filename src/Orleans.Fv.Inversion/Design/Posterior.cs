using System.Numerics.Tensors;

namespace Orleans.Fv.Inversion;

/// <summary>The covariance of a scenario's parameters after some data: I − Σ z zᵀ, with one z for each real number.</summary>
internal sealed class Posterior(Scenario scenario)
{
    private readonly List<double[]> directions = [];

    // Once there are many directions, the matrix that they stand for is cheaper.
    private double[]? matrix;

    /// <summary>½ log₂ det(I + W J Jᵀ W) of the data so far, in bits.</summary>
    public double Gain { get; private set; }

    /// <summary>Takes in a candidate, and returns its directions z.</summary>
    public double[][] Observe(int candidate)
    {
        double[][] rows = [.. Enumerable.Range(0, scenario.Candidates.Parts)
            .Select(part => scenario.Row(candidate, part, new double[scenario.Parameters]))];
        var (precision, added) = (scenario.Precision(candidate, rows.Sum(row => row.Dot(row))), new double[rows.Length][]);
        foreach (var (part, row) in rows.Index())
        {
            var image = Multiply(row);
            var ratio = 1 + (precision * Math.Max(0, image.Dot(row)));
            TensorPrimitives.Multiply<double>(image, Math.Sqrt(precision / ratio), image);
            Gain += Math.Log2(ratio) / 2;
            Remove(added[part] = image);
        }

        return added;
    }

    private double[] Multiply(double[] row)
    {
        double[] image = [.. row];
        for (var i = 0; matrix is not null && i < row.Length; i++)
        {
            image[i] -= TensorPrimitives.Dot<double>(matrix.AsSpan(i * row.Length, row.Length), row);
        }

        directions.ForEach(z => TensorPrimitives.MultiplyAdd<double>(z, -z.Dot(row), image, image));
        return image;
    }

    private void Remove(double[] direction)
    {
        var count = direction.Length;
        directions.Add(direction);
        if (directions.Count > count)
        {
            matrix ??= new double[count * count];
            for (var i = 0; i < count; i++)
            {
                foreach (var z in directions)
                {
                    TensorPrimitives.MultiplyAdd(z, z[i], matrix.AsSpan(i * count, count), matrix.AsSpan(i * count, count));
                }
            }

            directions.Clear();
        }
    }
}
