using System.Numerics.Tensors;

namespace Orleans.Fv.Testing;

/// <summary>Checks that two linear maps are each other's transposes.</summary>
public static class Adjoint
{
    /// <summary>Asserts that w·Av = v·Aᵀw, and is not zero, for random v and w.</summary>
    /// <param name="multiply">v ↦ Av.</param>
    /// <param name="multiplyTransposed">w ↦ Aᵀw.</param>
    /// <param name="columns">The length of v.</param>
    /// <param name="tolerance">The allowed difference, relative to ‖Av‖, which is the typical size of the product.</param>
    /// <param name="seed">Chooses v and w.</param>
    public static void AssertTransposes(
        Func<double[], double[]> multiply, Func<double[], double[]> multiplyTransposed, int columns, double tolerance = 1e-11, int seed = 1)
    {
        var v = Samples.Random(columns, seed);
        var w = Samples.Random(multiply(v).Length, seed + 7919);

        // Each map runs after the other, which shows scratch that they share and do not clear.
        var backward = TensorPrimitives.Dot<double>(v, multiplyTransposed(w));
        var image = multiply(v);
        var forward = TensorPrimitives.Dot<double>(w, image);
        if (!(Math.Abs(forward - backward) < tolerance * TensorPrimitives.Norm<double>(image)))
        {
            throw new CheckFailedException($"w·Av = {forward:R} and v·Aᵀw = {backward:R} are zero or differ by over {tolerance:G3}.");
        }
    }
}
