using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The nodal operator as a network of conductances: one along each edge, and a leak from each node to zero potential.</summary>
internal sealed unsafe class NodalNetwork<T>(GridShape nodes)
    where T : unmanaged, INumberBase<T>
{
    public GridShape Nodes => nodes;

    /// <summary>For each axis, the conductance from a node to the next; zero where there is no next.</summary>
    public T[][] Edges { get; } = [new T[nodes.Count], new T[nodes.Count], new T[nodes.Count]];

    public T[] Leaks { get; } = new T[nodes.Count];

    public static long BytesFor(GridShape nodes) => 4L * sizeof(T) * nodes.Count;

    public void Clear()
    {
        Array.ForEach(Edges, Array.Clear);
        Array.Clear(Leaks);
    }

    /// <summary>The sum of the conductances that meet at a node.</summary>
    public T Diagonal(int node)
    {
        var sum = Leaks[node];
        for (var axis = 0; axis < 3; axis++)
        {
            sum += Edges[axis][node] + (node >= nodes.Stride(axis) ? Edges[axis][node - nodes.Stride(axis)] : T.Zero);
        }

        return sum;
    }

    /// <summary>Sets the current that leaves each node of a range: A u there.</summary>
    public void Apply(ReadOnlySpan<T> potential, Span<T> current, int start, int length)
    {
        fixed (T* u = potential[..nodes.Count], result = current[..nodes.Count])
        {
            for (int from = start, to; from < start + length; from = to)
            {
                to = Math.Min(start + length, EndOfRun(from));
                var rest = Simd.Bits == 512 ? Apply<Simd512<T>>(u, result, from, to)
                    : Simd.Bits == 256 ? Apply<Simd256<T>>(u, result, from, to)
                    : Apply<Simd128<T>>(u, result, from, to);
                Apply<Simd1<T>>(u, result, rest, to);
            }
        }
    }

    /// <summary>Within a run, a neighbour lies inside the arrays for every node or for none.</summary>
    private int EndOfRun(int from)
    {
        var end = nodes.Count;
        for (var axis = 0; axis < 3; axis++)
        {
            var stride = nodes.Stride(axis);
            end = Math.Min(end, from < stride ? stride : from < nodes.Count - stride ? nodes.Count - stride : end);
        }

        return end;
    }

    // A node stands in for a neighbour beyond the arrays, so that the drop is zero.
    private nint Below(int axis, int node) => node >= nodes.Stride(axis) ? nodes.Stride(axis) : 0;

    private nint Above(int axis, int node) => node + nodes.Stride(axis) < nodes.Count ? nodes.Stride(axis) : 0;

    /// <returns>The first node that whole vectors did not reach.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Apply<TV>(T* u, T* result, int from, int to)
        where TV : unmanaged, ISimd<TV, T>
    {
        var (west, south, down) = (Below(0, from), Below(1, from), Below(2, from));
        var (east, north, up) = (Above(0, from), Above(1, from), Above(2, from));
        fixed (T* x = Edges[0], y = Edges[1], z = Edges[2], leaks = Leaks)
        {
            nint n = from;
            for (; n + TV.Count <= to; n += TV.Count)
            {
                var here = TV.Load(u + n);
                var sum = TV.Load(leaks + n) * here;
                sum = TV.MultiplyAdd(TV.Load(x + n), here - TV.Load(u + n + east), sum);
                sum = TV.MultiplyAdd(TV.Load(x + n - west), here - TV.Load(u + n - west), sum);
                sum = TV.MultiplyAdd(TV.Load(y + n), here - TV.Load(u + n + north), sum);
                sum = TV.MultiplyAdd(TV.Load(y + n - south), here - TV.Load(u + n - south), sum);
                sum = TV.MultiplyAdd(TV.Load(z + n), here - TV.Load(u + n + up), sum);
                TV.MultiplyAdd(TV.Load(z + n - down), here - TV.Load(u + n - down), sum).Store(result + n);
            }

            return (int)n;
        }
    }
}
