using System.Numerics;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>The derivatives of an experiment's real numbers by the parameters that its <see cref="ModelMap"/> touches.</summary>
internal abstract class Jacobian : IDisposable
{
    /// <summary>The memory held now.</summary>
    public abstract long Bytes { get; }

    /// <summary>The only parameters that its vectors have values for, if they are fewer than those of the map.</summary>
    public virtual IndexRuns? Kept => null;

    public static double[] Flatten(Complex[] values, bool isComplex) =>
        isComplex ? [.. values.SelectMany(value => new[] { value.Real, value.Imaginary })] : Array.ConvertAll(values, value => value.Real);

    public abstract double[] Multiply(double[] local);

    public abstract double[] MultiplyTransposed(double[] weights);

    public abstract JacobianRows ToRows();

    /// <summary>Frees the solver, for an experiment that is one of many in its unit.</summary>
    public virtual void Condense()
    {
    }

    public abstract void Dispose();
}

/// <summary>Rows that take the place of another Jacobian at the first product.</summary>
internal sealed class StoredJacobian(Jacobian? source) : Jacobian
{
    private JacobianRows? rows;

    public override long Bytes => rows?.Bytes ?? source!.Bytes;

    public override double[] Multiply(double[] local) => ToRows().Multiply(local);

    public override double[] MultiplyTransposed(double[] weights) => ToRows().MultiplyTransposed(weights);

    public override JacobianRows ToRows()
    {
        rows ??= source!.ToRows();
        source?.Dispose();
        source = null;
        return rows;
    }

    public override void Condense() => ToRows();

    public override void Dispose()
    {
        source?.Dispose();
        rows?.Dispose();
    }
}
