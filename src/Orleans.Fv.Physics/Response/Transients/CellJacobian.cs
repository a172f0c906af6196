using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>Rows on the first so many cells of a small mesh, whose wide outer cells cover far more parameters than it has cells.</summary>
internal sealed class CellJacobian(ModelMap map, JacobianRows rows, int rowCount, int cells) : Jacobian
{
    public override long Bytes => rows.Bytes;

    public override double[] Multiply(double[] local) => rows.Multiply(map.ToCells(local)[..cells]);

    public override double[] MultiplyTransposed(double[] weights) => map.FromCells(OnCells(weights));

    /// <summary>J·v for a vector of the whole model space, without a copy of its local part.</summary>
    public double[] MultiplyWhole(double[] modelVector) => rows.Multiply(map.WholeToCells(modelVector)[..cells]);

    /// <summary>Adds Jᵀ·w to such a vector.</summary>
    public void AddTransposed(double[] weights, double[] modelVector) => map.AddToWhole(OnCells(weights), modelVector);

    public override JacobianRows ToRows()
    {
        var onParameters = new JacobianRows(rowCount, map.ParameterCount);
        for (var row = 0; row < rowCount; row++)
        {
            onParameters.SetRow(row, MultiplyTransposed([.. Enumerable.Range(0, rowCount).Select(other => other == row ? 1.0 : 0)]));
        }

        return onParameters;
    }

    public override void Dispose() => rows.Dispose();

    private double[] OnCells(double[] weights)
    {
        var values = rows.MultiplyTransposed(weights);
        Array.Resize(ref values, map.CellValues);
        return values;
    }
}
