using CSparse.Double;
using CSparse.Storage;

namespace Orleans.Fv.Meshes;

/// <summary>Collects the entries of a sparse matrix. Entries in the same place add up, and zeros are not stored.</summary>
internal sealed class SparseBuilder(int rows, int columns)
{
    private readonly CoordinateStorage<double> entries = new(rows, columns, Math.Max(rows, 4));

    public void Add(int row, int column, double value)
    {
        if (value != 0)
        {
            entries.At(row, column, value);
        }
    }

    public SparseMatrix Build() => entries.NonZerosCount == 0 ? new(rows, columns, 0) : (SparseMatrix)SparseMatrix.OfIndexed(entries);
}
