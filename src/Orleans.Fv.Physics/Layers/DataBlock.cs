namespace Orleans.Fv.Physics;

/// <summary>Values of one sounding that are computed together. They make one dense block of the Jacobian.</summary>
internal abstract class DataBlock(LayerStack stack)
{
    public LayerStack Stack => stack;

    /// <summary>Where its values stand among those of their survey.</summary>
    public abstract int[] Indices { get; }

    /// <summary>What they depend on besides the ground.</summary>
    public virtual Nuisance[] Nuisances => [];

    /// <summary>About how many times it runs the recursion for one wavenumber and frequency.</summary>
    public abstract double Recursions { get; }

    /// <summary>The derivatives of a value: by the <see cref="LayerStack.Parameters"/>, and by the value of each nuisance.</summary>
    public int Width => ((stack.FindsChargeability ? 3 : 2) * stack.Tops.Length) + Nuisances.Length;

    /// <param name="conductivities">Those of the stack.</param>
    /// <param name="nuisances">The values of its nuisances.</param>
    /// <param name="values">Zeros, which become its values.</param>
    /// <param name="derivatives">Zeros, which become the derivatives of one value after another.</param>
    public abstract void Evaluate(Conductivities conductivities, double[] nuisances, Span<double> values, Span<double> derivatives);
}
