using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The modes in which differences along one axis become products. With n widths h and n − 1 inner dual widths d, the
/// difference of nodal values that vanish at both ends is D = h^(−½) G d^(−½) = U S Vᵀ. Mode m is column m of h^(−½) U in the
/// cells and of d^(−½) V on the nodes. The last mode is constant in the cells and has no nodal part.
/// </summary>
internal sealed class AxisModes
{
    private static readonly ConditionalWeakTable<Axis, AxisModes> Known = [];

    private readonly ConcurrentDictionary<(int First, int End), Lazy<AxisModes>> local = [];

    public AxisModes(Axis axis)
    {
        var n = Count = Cells = axis.Count;
        var (diagonal, upper) = (new double[n], new double[n]);
        for (var node = 1; node < n; node++)
        {
            diagonal[node - 1] = 1 / Math.Sqrt(axis.DualWidths[node] * axis.Widths[node - 1]);
            upper[node - 1] = -1 / Math.Sqrt(axis.DualWidths[node] * axis.Widths[node]);
        }

        // Dᵀ is upper bidiagonal, and a last row of zeros makes it square.
        var svd = new BidiagonalSvd(diagonal, upper);
        Wavenumbers = svd.Values;
        (InCells, OnNodes) = (new double[n * n], new double[n * (n + 1)]);
        for (var mode = 0; mode < n; mode++)
        {
            for (var i = 0; i < n; i++)
            {
                InCells[(mode * n) + i] = svd.Right[(mode * n) + i] / Math.Sqrt(axis.Widths[i]);
                OnNodes[(mode * (n + 1)) + i] = i == 0 || mode == n - 1 ? 0 : svd.Left[(mode * n) + i - 1] / Math.Sqrt(axis.DualWidths[i]);
            }
        }
    }

    private AxisModes(AxisModes all, double[][] differences)
    {
        var n = Cells = all.Cells;
        Count = differences.Length + 1;
        Wavenumbers = [.. differences.Select(Vectors.Norm), 0];
        (InCells, OnNodes) = (new double[Count * n], new double[Count * (n + 1)]);
        all.InCells.AsSpan((n - 1) * n).CopyTo(InCells.AsSpan((Count - 1) * n));
        foreach (var (mode, difference) in differences.Index())
        {
            Span<double> inCells = InCells.AsSpan(mode * n, n), onNodes = OnNodes.AsSpan(mode * (n + 1), n + 1);
            for (var old = 0; old < difference.Length; old++)
            {
                var (ofCells, ofNodes) = (difference[old] / Wavenumbers[mode], difference[old] / all.Wavenumbers[old]);
                LocalModes.Combine(1, inCells, ofCells, all.InCells.AsSpan(old * n, n));
                LocalModes.Combine(1, onNodes, ofNodes, all.OnNodes.AsSpan(old * (n + 1), n + 1));
            }
        }
    }

    public int Count { get; }

    public int Cells { get; }

    /// <summary>The factor by which a difference multiplies each mode, in 1/m.</summary>
    public double[] Wavenumbers { get; }

    /// <summary>A row for each mode, with a value for each cell.</summary>
    public double[] InCells { get; }

    /// <summary>A row for each mode, with a value for each node.</summary>
    public double[] OnNodes { get; }

    /// <summary>Finds an axis's modes once, for all frequencies and models.</summary>
    public static AxisModes Of(Axis axis) => Known.GetValue(axis, _ => new(axis));

    /// <summary>The <see cref="LocalModes"/> for the cells from a first up to an end, which are likewise found once.</summary>
    public static AxisModes Within(Axis axis, int first, int end)
    {
        var all = Of(axis);
        return LocalModes.Count(axis, first, end) == all.Count
            ? all
            : all.local.GetOrAdd((first, end), _ => new(() => new(all, LocalModes.Differences(axis, all, first, end)))).Value;
    }
}
