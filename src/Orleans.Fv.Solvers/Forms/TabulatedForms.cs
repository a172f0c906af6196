using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Forms that trade their fields for a table of every pair in every cell, at the first whole product. Along lines of electrodes the pairs
/// are few, and a product is then one pass through that table, in single precision, where the fields would take ten times as long.
/// </summary>
internal sealed class TabulatedForms(AssembledForms source, FieldPairs pairs) : IFieldForms
{
    // The table may take so many times the memory of what it replaces. Fields of fewer values are quick anyway, and stay exact.
    private const double MostGrowth = 4;
    private const long MostExactValues = 2_000_000;

    private JacobianRows? table;

    /// <summary>The costs with a table; null if it does not pay.</summary>
    public static FormCosts? Costs(CellAssembly assembly, int components, FieldPairs pairs)
    {
        var plain = AssembledForms.Costs(assembly, components, pairs);
        var bytes = JacobianRows.BytesFor(components * assembly.Slots.CellCount, pairs.Pairs.Length);
        return bytes <= MostGrowth * plain.Bytes && (long)assembly.Size * pairs.FieldCount > MostExactValues
            ? plain with { Bytes = plain.Bytes + bytes, ProductPasses = pairs.Pairs.Length / 2.0 }
            : null;
    }

    public void Keep(int field, double[] values) => source.Keep(field, values);

    public double[] PairForms(double[] cellValues) => Table().MultiplyTransposed(cellValues);

    public void CellForms(double[] pairWeights, double[] cellValues)
    {
        if (table is null && pairWeights.Length - pairWeights.AsSpan().Count(0) <= AssembledForms.FewPairs)
        {
            source.CellForms(pairWeights, cellValues);
            return;
        }

        Table().Multiply(pairWeights).CopyTo(cellValues, 0);
    }

    public void Dispose()
    {
        source.Dispose();
        table?.Dispose();
    }

    private JacobianRows Table()
    {
        if (table is null)
        {
            source.Tabulate(table = new(source.Entries, pairs.Pairs.Length));
            source.Dispose();
        }

        return table;
    }
}
