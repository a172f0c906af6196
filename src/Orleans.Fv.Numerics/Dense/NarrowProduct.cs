using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Numerics;

/// <summary>
/// A product with one or two columns, which is bound by reading A. The vectors run along A, four lines of it at a time,
/// and a single column is computed twice, which costs nothing beside the reading.
/// </summary>
[SkipLocalsInit]
internal static unsafe class NarrowProduct<TV, T>
    where TV : unmanaged, ISimd<TV, T>
    where T : unmanaged, INumberBase<T>
{
    private const int MaxLength = 8192;

    public static bool Suits(in MatrixView<T> a, in MatrixView<T> c) =>
        c.Columns is 1 or 2 && (a.ColumnStride == 1 ? a.Columns <= MaxLength : a.RowStride == 1 && a.Rows <= MaxLength);

    /// <summary>C = alpha A B + beta C, with room in <paramref name="space"/> for two lines of A.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(T alpha, in MatrixView<T> a, in MatrixView<T> b, T beta, in MatrixView<T> c, T* space)
    {
        var last = c.Columns - 1;
        if (a.ColumnStride == 1)
        {
            var other = space + a.Columns;
            for (var i = 0; i < b.Rows; i++)
            {
                space[i] = b[i, 0];
                other[i] = b[i, last];
            }

            var sums = stackalloc T[8];
            for (var row = 0; row < a.Rows; row += 4)
            {
                Dot(a, row, space, other, sums);
                Store(alpha, sums, sums + 4, beta, c.Slice(row, 0, Math.Min(4, a.Rows - row), c.Columns));
            }
        }
        else
        {
            new Span<T>(space, 2 * a.Rows).Clear();
            for (var row = 0; row < b.Rows; row += 4)
            {
                AddColumns(a.Transposed, b, row, space, space + a.Rows);
            }

            Store(alpha, space, space + a.Rows, beta, c);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(T alpha, T* first, T* second, T beta, MatrixView<T> c)
    {
        for (var column = 0; column < c.Columns; column++)
        {
            T* sums = column == 0 ? first : second, target = c.Pointer + column;
            for (var row = 0; row < c.Rows; row++, target += c.RowStride)
            {
                *target = T.IsZero(beta) ? alpha * sums[row] : (alpha * sums[row]) + (beta * *target);
            }
        }
    }

    // Past the end of the matrix, the last line stands in.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Line(in MatrixView<T> lines, int index) => lines.Row(Math.Min(index, lines.Rows - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV LoadAndPrefetch(T* address, nint ahead)
    {
        Prefetch.Line(address + ahead);
        return TV.Load(address);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Dot(in MatrixView<T> a, int row, T* u, T* v, T* sums)
    {
        T* a0 = Line(a, row), a1 = Line(a, row + 1), a2 = Line(a, row + 2), a3 = Line(a, row + 3);
        TV u0 = default, u1 = default, u2 = default, u3 = default, v0 = default, v1 = default, v2 = default, v3 = default;
        nint i = 0, length = a.Columns, ahead = 4 * (nint)a.RowStride;
        for (; i + TV.Count <= length; i += TV.Count)
        {
            TV x = TV.Load(u + i), y = TV.Load(v + i);
            AddProducts(LoadAndPrefetch(a0 + i, ahead), x, y, ref u0, ref v0);
            AddProducts(LoadAndPrefetch(a1 + i, ahead), x, y, ref u1, ref v1);
            AddProducts(LoadAndPrefetch(a2 + i, ahead), x, y, ref u2, ref v2);
            AddProducts(LoadAndPrefetch(a3 + i, ahead), x, y, ref u3, ref v3);
        }

        FinishDot(u0, v0, a0 + i, u + i, v + i, length - i, sums);
        FinishDot(u1, v1, a1 + i, u + i, v + i, length - i, sums + 1);
        FinishDot(u2, v2, a2 + i, u + i, v + i, length - i, sums + 2);
        FinishDot(u3, v3, a3 + i, u + i, v + i, length - i, sums + 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishDot(TV firstLanes, TV secondLanes, T* a, T* u, T* v, nint length, T* sums)
    {
        T first = firstLanes.Sum(), second = secondLanes.Sum();
        for (nint i = 0; i < length; i++)
        {
            first += a[i] * u[i];
            second += a[i] * v[i];
        }

        sums[0] = first;
        sums[4] = second;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddColumns(in MatrixView<T> columns, in MatrixView<T> b, int row, T* u, T* v)
    {
        T* a0 = Line(columns, row), a1 = Line(columns, row + 1), a2 = Line(columns, row + 2), a3 = Line(columns, row + 3);
        var w = stackalloc T[8];
        for (var k = 0; k < 4; k++)
        {
            w[k] = row + k < b.Rows ? b[row + k, 0] : T.Zero;
            w[4 + k] = row + k < b.Rows ? b[row + k, b.Columns - 1] : T.Zero;
        }

        nint i = 0, length = columns.Columns, ahead = 4 * (nint)columns.RowStride;
        for (; i + TV.Count <= length; i += TV.Count)
        {
            TV x = TV.Load(u + i), y = TV.Load(v + i);
            AddProducts(LoadAndPrefetch(a0 + i, ahead), TV.Broadcast(w[0]), TV.Broadcast(w[4]), ref x, ref y);
            AddProducts(LoadAndPrefetch(a1 + i, ahead), TV.Broadcast(w[1]), TV.Broadcast(w[5]), ref x, ref y);
            AddProducts(LoadAndPrefetch(a2 + i, ahead), TV.Broadcast(w[2]), TV.Broadcast(w[6]), ref x, ref y);
            AddProducts(LoadAndPrefetch(a3 + i, ahead), TV.Broadcast(w[3]), TV.Broadcast(w[7]), ref x, ref y);
            x.Store(u + i);
            y.Store(v + i);
        }

        for (; i < length; i++)
        {
            u[i] += (a0[i] * w[0]) + (a1[i] * w[1]) + (a2[i] * w[2]) + (a3[i] * w[3]);
            v[i] += (a0[i] * w[4]) + (a1[i] * w[5]) + (a2[i] * w[6]) + (a3[i] * w[7]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts(TV a, TV x, TV y, ref TV first, ref TV second)
    {
        first = TV.MultiplyAdd(a, x, first);
        second = TV.MultiplyAdd(a, y, second);
    }
}
