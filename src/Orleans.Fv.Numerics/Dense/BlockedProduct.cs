using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// Cuts a product with row-major C into register tiles. A block of B stays in the second-level cache as strips one tile wide,
/// and six rows of A, read where they lie, stay in the first while they cross it.
/// </summary>
[SkipLocalsInit]
internal static unsafe class BlockedProduct<TV, T>
    where TV : unmanaged, ISimd<TV, T>
    where T : unmanaged, INumberBase<T>
{
    private const int TileRows = ProductTile<TV, T>.MaxRows;
    private const int RowsAhead = 4;
    private const int MaxDepth = 256;
    private const int BlockBytes = 512 << 10;

    // Below this many rows of A, a strip of B is used too few times to repay its copy.
    private const int RowsWorthPacking = 25;

    [ThreadStatic]
    private static NativeBuffer<T>? packed;

    // Six rows of four vectors fill the 32 registers of AVX-512; six of two fill the 16 of the narrower sets.
    private static int StripWidth => (sizeof(TV) == 64 ? 4 : 2) * TV.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(T alpha, in MatrixView<T> a, in MatrixView<T> b, T beta, in MatrixView<T> c)
    {
        var strips = (packed ??= new NativeBuffer<T>(BlockBytes / sizeof(T))).Pointer;
        if (NarrowProduct<TV, T>.Suits(a, c))
        {
            NarrowProduct<TV, T>.Multiply(alpha, a, b, beta, c, strips);
            return;
        }

        var depthBlocks = Math.Max(1, (a.Columns + MaxDepth - 1) / MaxDepth);
        var depthStep = Math.Max(1, (a.Columns + depthBlocks - 1) / depthBlocks);
        var widthStep = BlockBytes / sizeof(T) / depthStep / StripWidth * StripWidth;
        for (var column = 0; column < c.Columns; column += widthStep)
        {
            var width = Math.Min(widthStep, c.Columns - column);
            for (var block = 0; block < depthBlocks; block++)
            {
                var start = block * depthStep;
                var depth = Math.Min(depthStep, a.Columns - start);
                MultiplyBlock(
                    alpha,
                    a.Slice(0, start, a.Rows, depth),
                    b.Slice(start, column, depth, width),
                    block == 0 ? beta : T.One,
                    c.Slice(0, column, c.Rows, width),
                    strips);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBlock(T alpha, in MatrixView<T> a, in MatrixView<T> b, T beta, in MatrixView<T> c, T* strips)
    {
        var (depth, width) = (b.Rows, b.Columns);

        // A strip that ends inside a vector is always packed, so that nothing past the end of B is read.
        var inPlace = b.ColumnStride != 1 || (a.Rows >= RowsWorthPacking && b.RowStride > StripWidth) ? 0
            : width % TV.Count == 0 ? width
            : width / StripWidth * StripWidth;
        if (inPlace < width)
        {
            Pack(b.Slice(0, inPlace, depth, width - inPlace), strips + (inPlace * depth));
        }

        var tile = new ProductTile<TV, T> { Alpha = alpha, Beta = beta, Depth = depth };
        (tile.ARowStride, tile.AColumnStride, tile.CRowStride) = ((nint)a.RowStride, (nint)a.ColumnStride, (nint)c.RowStride);
        for (var row = 0; row < c.Rows; row += TileRows)
        {
            tile.Rows = Math.Min(TileRows, c.Rows - row);
            tile.A = a.Row(row);
            for (var column = 0; column < width; column += StripWidth)
            {
                tile.Columns = Math.Min(StripWidth, width - column);
                tile.B = column < inPlace ? b.Pointer + column : strips + (column * depth);
                tile.BRowStride = column < inPlace ? (nint)b.RowStride : StripWidth;
                tile.C = c.Row(row) + column;
                tile.Multiply();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(MatrixView<T> b, T* strips)
    {
        var whole = b.ColumnStride == 1 ? b.Columns / TV.Count * TV.Count : 0;
        var stripLength = (nint)b.Rows * StripWidth;
        for (var row = 0; row < b.Rows; row++)
        {
            Prefetch.Range(b.Row(row + RowsAhead), whole);
            var source = b.Row(row);
            var target = strips + (row * StripWidth);
            for (var column = 0; column < whole; column += TV.Count)
            {
                TV.Load(source + column).Store(target + Offset(column, stripLength));
            }

            if (whole < b.Columns)
            {
                // Stale numbers in the padding could be subnormal, and slow.
                TV.Zero.Store(target + Offset((b.Columns - 1) & -TV.Count, stripLength));
                for (var column = whole; column < b.Columns; column++)
                {
                    target[Offset(column, stripLength)] = source[column * b.ColumnStride];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Offset(int column, nint stripLength) =>
        ((nint)((uint)column / (uint)StripWidth) * stripLength) + (column & (StripWidth - 1));
}
