namespace Orleans.Fv.Numerics;

/// <summary>A strided window on memory that someone else owns and keeps in place.</summary>
internal readonly unsafe struct MatrixView<T>(T* pointer, int rows, int columns, long rowStride, long columnStride = 1)
    where T : unmanaged
{
    public T* Pointer { get; } = pointer;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public long RowStride { get; } = rowStride;

    public long ColumnStride { get; } = columnStride;

    public MatrixView<T> Transposed => new(Pointer, Columns, Rows, ColumnStride, RowStride);

    public ref T this[int row, int column] => ref Row(row)[column * ColumnStride];

    public T* Row(int row) => Pointer + (row * RowStride);

    public MatrixView<T> Slice(int row, int column, int rows, int columns) =>
        new(Row(row) + (column * ColumnStride), rows, columns, RowStride, ColumnStride);
}
