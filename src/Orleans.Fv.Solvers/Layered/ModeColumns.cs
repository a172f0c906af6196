using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Solves a layered earth along z for a row of horizontal modes, one in each vector lane. With wavenumbers a and b and
/// κ = a² + b², the fields u = a Ex + b Ey and v = a Ey − b Ex obey separate tridiagonal systems:
/// <code>
/// (Dᵀ ν D + κ ν_v + c_h) v = r_v
/// (Dᵀ ν c_v q D + c_h) u   = r_u + Dᵀ ν κ q r_z       q = 1 / (ν κ + c_v)
/// Ez = q (r_z + ν D u)
/// </code>
/// Both are eliminated as ladders of admittances, which subtracts nothing, so air beside rock loses no digits.
/// The fields vanish at the top and the bottom of the mesh.
/// </summary>
internal sealed unsafe class ModeColumns
{
    /// <summary>The doubles for each mode in a row of <see cref="Ends"/>.</summary>
    public const int EndsOfAMode = 8;

    // Keeps the constant mode, which has no field, from dividing by zero.
    private const double Tiny = 1e-100;
    private const int ScratchPerLevel = 6;

    private readonly Level[] levels;

    public ModeColumns(Axis z, LayeredBackground background)
    {
        levels = new Level[z.Count];
        for (var k = 0; k < z.Count; k++)
        {
            var (below, width) = (Math.Max(k - 1, 0), z.Widths[k]);
            levels[k] = new(
                ((z.Widths[below] * background.Admittivity(below, vertical: false)) +
                    (width * background.Admittivity(k, vertical: false))) / 2,
                ((z.Widths[below] * background.Reluctivity(below, vertical: true)) +
                    (width * background.Reluctivity(k, vertical: true))) / 2,
                background.Admittivity(k, vertical: true),
                background.Reluctivity(k, vertical: false),
                1 / width);
        }
    }

    /// <summary>The doubles of scratch that a solve needs.</summary>
    public static int ScratchLength(int cellLevels) => (cellLevels + 1) * ScratchPerLevel * 8;

    /// <summary>Replaces the right-hand sides in a slab with the fields there. The other levels have no sources.</summary>
    public void Solve(ModeSlab slab, double* wavenumbersX, double wavenumberY, Ends ends, double* scratch)
    {
        if (Simd.Bits == 512)
        {
            Solve<Simd512<double>>(slab, wavenumbersX, wavenumberY, ends, scratch);
        }
        else if (Simd.Bits == 256)
        {
            Solve<Simd256<double>>(slab, wavenumbersX, wavenumberY, ends, scratch);
        }
        else
        {
            Solve<Simd128<double>>(slab, wavenumbersX, wavenumberY, ends, scratch);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SimdComplex<TV, double> Broadcast<TV>(Complex value)
        where TV : unmanaged, ISimd<TV, double> => new(TV.Broadcast(value.Real), TV.Broadcast(value.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve<TV>(ModeSlab slab, double* wavenumbersX, double wavenumberY, Ends ends, double* scratch)
        where TV : unmanaged, ISimd<TV, double>
    {
        for (var mode = 0; mode < slab.Modes; mode += TV.Count)
        {
            var (a, b) = (TV.Load(wavenumbersX + mode), TV.Broadcast(wavenumberY));
            var kappa = (a * a) + (b * b) + TV.Broadcast(Tiny);
            double* below = ends.Values + (mode * EndsOfAMode), above = below + (4 * TV.Count);
            if (!ends.AreKnown)
            {
                Ladder(kappa, 0, Math.Max(slab.First, 1) - 1, 1, below);
                Ladder(kappa, levels.Length - 1, Math.Min(slab.End, levels.Length - 1), -1, above);
            }

            Eliminate(slab, mode, a, b, kappa, below, above, scratch);
            Substitute(slab, mode, a, b, kappa, scratch);
        }
    }

    /// <summary>The admittances for u and v of the cells from the mesh's end up to a last one, seen from the node after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ladder<TV>(TV kappa, int first, int last, int step, double* admittances)
        where TV : unmanaged, ISimd<TV, double>
    {
        var u = Link(levels[first], Inverse(levels[first], kappa));
        var v = new SimdComplex<TV, double>(TV.Broadcast(levels[first].Stiffness), TV.Zero);
        for (var cell = first; cell != last;)
        {
            cell += step;
            ref readonly var node = ref levels[step > 0 ? cell : cell + 1];
            ref readonly var level = ref levels[cell];
            var (link, stiffness) = (Link(level, Inverse(level, kappa)), TV.Broadcast(level.Stiffness));
            u += Broadcast<TV>(node.NodeAdmittance);
            v += Broadcast<TV>(node.NodeAdmittance) + (kappa * TV.Broadcast(node.NodeReluctance));
            u = u * link * (u + link).Reciprocal();
            v = stiffness * v * (v + stiffness).Reciprocal();
        }

        u.Store(admittances, TV.Count);
        v.Store(admittances + (2 * TV.Count), TV.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SimdComplex<TV, double> Inverse<TV>(in Level level, TV kappa)
        where TV : unmanaged, ISimd<TV, double> => (Broadcast<TV>(level.Vertical) + (kappa * TV.Broadcast(level.Reluctivity))).Reciprocal();

    /// <summary>The coupling of u across a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SimdComplex<TV, double> Link<TV>(in Level level, SimdComplex<TV, double> q)
        where TV : unmanaged, ISimd<TV, double> => TV.Broadcast(level.Stiffness) * (Broadcast<TV>(level.Vertical) * q);

    /// <summary>Sweeps upward, leaving each node's field as w + m × the next one's: w in the slab, and m and q in the scratch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate<TV>(ModeSlab slab, int mode, TV a, TV b, TV kappa, double* below, double* above, double* scratch)
        where TV : unmanaged, ISimd<TV, double>
    {
        var ladderU = SimdComplex<TV, double>.Load(below, TV.Count);
        var ladderV = SimdComplex<TV, double>.Load(below + (2 * TV.Count), TV.Count);
        SimdComplex<TV, double> carryU = default, carryV = default;
        var (top, part) = (Math.Min(slab.End, levels.Length - 1), slab.Stride);
        for (var k = slab.First; k <= top; k++, scratch += ScratchPerLevel * TV.Count)
        {
            ref readonly var level = ref levels[k];
            var q = Inverse(level, kappa);
            q.Store(scratch + (4 * TV.Count), TV.Count);
            var stiffness = TV.Broadcast(level.Stiffness);
            var pull = k < slab.End ? stiffness * kappa * (q * SimdComplex<TV, double>.Load(slab.Row(2, k) + mode, part)) : default;
            if (k == 0)
            {
                carryU = pull;
                continue;
            }

            var x = SimdComplex<TV, double>.Load(slab.Row(0, k) + mode, part);
            var y = SimdComplex<TV, double>.Load(slab.Row(1, k) + mode, part);
            var linkU = k == top ? SimdComplex<TV, double>.Load(above, TV.Count) : Link(level, q);
            var linkV = k == top ? SimdComplex<TV, double>.Load(above + (2 * TV.Count), TV.Count) : new(stiffness, TV.Zero);
            ladderU += Broadcast<TV>(level.NodeAdmittance);
            ladderV += Broadcast<TV>(level.NodeAdmittance) + (kappa * TV.Broadcast(level.NodeReluctance));

            var pivot = (ladderU + linkU).Reciprocal();
            var (w, m) = (((a * x) + (b * y) + carryU - pull) * pivot, linkU * pivot);
            w.Store(slab.Row(0, k) + mode, part);
            m.Store(scratch, TV.Count);
            (carryU, ladderU) = ((linkU * w) + pull, m * ladderU);

            pivot = (ladderV + linkV).Reciprocal();
            (w, m) = (((a * y) - (b * x) + carryV) * pivot, linkV * pivot);
            w.Store(slab.Row(1, k) + mode, part);
            m.Store(scratch + (2 * TV.Count), TV.Count);
            (carryV, ladderV) = (linkV * w, m * ladderV);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute<TV>(ModeSlab slab, int mode, TV a, TV b, TV kappa, double* scratch)
        where TV : unmanaged, ISimd<TV, double>
    {
        SimdComplex<TV, double> u = default, v = default;
        var (overKappa, part) = (TV.Broadcast(1) / kappa, slab.Stride);
        (a, b) = (a * overKappa, b * overKappa);
        for (var k = slab.End; k >= slab.First; k--)
        {
            var stored = scratch + ((k - slab.First) * ScratchPerLevel * TV.Count);
            var upper = u;
            if (k == 0 || k == levels.Length)
            {
                (u, v) = (default, default);
            }
            else
            {
                u = SimdComplex<TV, double>.Load(slab.Row(0, k) + mode, part) + (SimdComplex<TV, double>.Load(stored, TV.Count) * u);
                v = SimdComplex<TV, double>.Load(slab.Row(1, k) + mode, part) +
                    (SimdComplex<TV, double>.Load(stored + (2 * TV.Count), TV.Count) * v);
            }

            ((a * u) - (b * v)).Store(slab.Row(0, k) + mode, part);
            ((b * u) + (a * v)).Store(slab.Row(1, k) + mode, part);
            if (k < slab.End)
            {
                var drive = SimdComplex<TV, double>.Load(slab.Row(2, k) + mode, part) + (TV.Broadcast(levels[k].Reluctivity) * (upper - u));
                var q = SimdComplex<TV, double>.Load(stored + (4 * TV.Count), TV.Count);
                (TV.Broadcast(levels[k].InverseWidth) * (q * drive)).Store(slab.Row(2, k) + mode, part);
            }
        }
    }

    /// <summary>What a row of modes feels of the levels below and above a slab. It holds for all slabs of the same levels.</summary>
    public readonly struct Ends(double* values, bool areKnown)
    {
        public double* Values { get; } = values;

        public bool AreKnown { get; } = areKnown;
    }

    /// <summary>A level of cells and the level of nodes below it.</summary>
    /// <param name="NodeAdmittance">c_h, integrated over the node's dual width.</param>
    /// <param name="NodeReluctance">ν_v, likewise.</param>
    /// <param name="Vertical">The cell's c_v.</param>
    /// <param name="Reluctivity">The cell's horizontal ν.</param>
    /// <param name="InverseWidth">One over the cell's height.</param>
    private readonly record struct Level(
        Complex NodeAdmittance, double NodeReluctance, Complex Vertical, double Reluctivity, double InverseWidth)
    {
        public double Stiffness { get; } = Reluctivity * InverseWidth;
    }
}

/// <summary>
/// One row of modes for the cell levels from First up to End and their nodes: for each component and level, a row of real parts
/// and a row of imaginary parts.
/// </summary>
internal readonly unsafe struct ModeSlab(double* values, int modes, int first, int end)
{
    public int Modes { get; } = modes;

    public int First { get; } = first;

    public int End { get; } = end;

    /// <summary>From one row to the next.</summary>
    public nint Stride { get; } = StrideFor(modes);

    /// <summary>An odd number of cache lines of floats, or two, so that a column does not fall into a few sets of the cache.</summary>
    public static int StrideFor(int length) => (((length + 15) / 16) | (length > 32 ? 1 : 0)) * 16;

    public static long LengthFor(int modes, int cellLevels) => 6L * (cellLevels + 1) * StrideFor(modes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Row(int axis, int level) => values + (2 * ((axis * (End - First + 1)) + level - First) * Stride);
}
