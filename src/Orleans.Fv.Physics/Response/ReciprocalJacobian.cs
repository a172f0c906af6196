using System.Numerics;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Products with no further solve: a reading between the kept fields u and w changes by −wᵀ δA u.</summary>
internal sealed class ReciprocalJacobian(Setup setup, Derivative derivative, IFieldForms forms, long bytes) : Jacobian
{
    private readonly ModelMap map = setup.Map!;

    public override long Bytes => bytes;

    public override double[] Multiply(double[] local)
    {
        Complex[] changes = [.. forms.PairForms(map.ToCells(local)).Select((form, reading) => -setup.Gain(reading) * form)];
        return Flatten(derivative.Multiply(changes), isComplex: false);
    }

    public override double[] MultiplyTransposed(double[] weights)
    {
        var onReadings = derivative.MultiplyTransposed([.. weights.Select(weight => (Complex)weight)], setup.Arrangement.Readings.Length);
        var onCells = new double[map.CellValues];
        forms.CellForms([.. onReadings.Select((weight, reading) => -setup.Gain(reading) * weight.Real)], onCells);
        return map.FromCells(onCells);
    }

    public override JacobianRows ToRows()
    {
        var rows = new JacobianRows(derivative.Terms.Length, map.Parameters.Length);
        var (onCells, local) = (new double[map.CellValues], new double[map.Parameters.Length]);
        var onReadings = new double[setup.Arrangement.Readings.Length];
        foreach (var (row, terms) in derivative.Terms.Index())
        {
            Array.ForEach(terms, term => onReadings[term.Index] -= setup.Gain(term.Index) * term.Value.Real);
            forms.CellForms(onReadings, onCells);
            map.FromCells(onCells, local);
            rows.SetRow(row, local);
            Array.Clear(onReadings);
        }

        return rows;
    }

    public override void Dispose() => forms.Dispose();
}
