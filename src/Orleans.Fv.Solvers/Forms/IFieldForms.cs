namespace Orleans.Fv.Solvers;

/// <summary>
/// Keeps solutions of a real symmetric system A(p), and gives the forms wᵀ (∂A/∂p v) u for pairs of them. The vectors p and v have
/// values on the cells.
/// </summary>
internal interface IFieldForms : IDisposable
{
    void Keep(int field, double[] values);

    /// <summary>The form of each pair, for a vector v.</summary>
    double[] PairForms(double[] cellValues);

    /// <summary>The transpose of <see cref="PairForms"/>: sets the values on the cells, for a weight on each pair.</summary>
    void CellForms(double[] pairWeights, double[] cellValues);
}

/// <summary>What some forms take. Times are rough, and count passes over one field.</summary>
/// <param name="Bytes">Their memory.</param>
/// <param name="ProductPasses">The time of all the forms, or of their transpose.</param>
/// <param name="RowPasses">The time of the transpose when only a few pairs have a weight.</param>
internal readonly record struct FormCosts(long Bytes, double ProductPasses, double RowPasses);

/// <summary>The pairs among some fields whose forms are wanted. They cost least if few fields come first in a pair.</summary>
internal sealed class FieldPairs
{
    public FieldPairs(int fieldCount, (int First, int Second)[] pairs)
    {
        (FieldCount, Pairs, FirstCount) = (fieldCount, pairs, pairs.Max(pair => pair.First) + 1);
        var byFirst = Enumerable.Range(0, pairs.Length).ToLookup(pair => pairs[pair].First);
        OfFirst = [.. Enumerable.Range(0, FirstCount).Select(first => byFirst[first].ToArray())];
    }

    public int FieldCount { get; }

    /// <summary>No field from this one on comes first in a pair.</summary>
    public int FirstCount { get; }

    public (int First, int Second)[] Pairs { get; }

    /// <summary>For each field that may come first, the numbers of its pairs.</summary>
    public int[][] OfFirst { get; }

    /// <summary>For each field that may come first, its partners in the pairs that have a weight.</summary>
    public (int Field, double Weight)[][] Partners(double[] pairWeights) => Array.ConvertAll(
        OfFirst, own => own.Where(pair => pairWeights[pair] != 0).Select(pair => (Pairs[pair].Second, pairWeights[pair])).ToArray());
}
