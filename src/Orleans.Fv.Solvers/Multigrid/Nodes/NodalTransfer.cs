using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Interpolates potentials as the network itself would: a dropped node takes the value that it has when the kept nodes on one
/// side are at 1 and those on the other at 0. So a conductor stays at one potential, and the drop falls across the insulator.
/// </summary>
internal sealed unsafe class NodalTransfer<TField> : GridTransfer
    where TField : struct, INumberKind
{
    // The weights of the coarse node before each fine one, and of the one after. Each is kept, since either may be 1e-10.
    private readonly SlabArrays weights;
    private readonly (AxisMap Down, AxisMap Up) lower;
    private readonly (AxisMap Down, AxisMap Up) upper;

    public NodalTransfer(Coarsening step, Conductances network, SlabScratch scratch)
        : base(step)
    {
        var nodes = Enumerable.Range(0, step.Lower.Length);
        AxisEntry[] before = [.. nodes.Select(node => new AxisEntry(node, step.Lower[node], 1))];
        AxisEntry[] after = [.. nodes.Where(node => !step.IsKept(node)).Select(node => new AxisEntry(node, step.Lower[node] + 1, 1))];
        (lower, upper) = ((step.Down(before), step.Up(before)), (step.Down(after), step.Up(after)));
        weights = new(step.Fine, 2);
        FindWeights(network, scratch);
    }

    public override long Bytes => weights.Bytes;

    public override void Restrict(int coarseSlab, float* fine, float* coarse) => Restrict<TField>(coarseSlab, fine, coarse);

    public override void Prolong(int fineSlab, float* coarse, float* fine, bool adds)
    {
        lower.Up.Write<TField>(coarse, fine, fineSlab, adds, targetFactors: weights[0]);
        upper.Up.Write<TField>(coarse, fine, fineSlab, adds: true, targetFactors: weights[1]);
    }

    /// <summary>
    /// The network with about the energy of the interpolated potentials. Links across the axis move to the kept nodes by their
    /// weights. A link along it takes the energy of a unit drop, with the currents that uneven weights drive sideways.
    /// </summary>
    public Conductances Coarsen(Conductances network, SlabScratch scratch)
    {
        var coarse = new Conductances(Step.Coarse, network.Parts, network.IsGrounded);
        scratch.Reset();
        using var shares = new SlabArrays(Step.Fine, 5, scratch);
        var across = 1 - Step.Axis;
        for (var part = 0; part < network.Parts; part++)
        {
            Wavefront.Run(Step.Fine, slab =>
            {
                Share(Step.Fine.Run(slab, 0), network, part, shares);
                Share(Step.Fine.Run(slab, 1), network, part, shares);
            });
            Wavefront.Run(Step.Coarse, slab =>
            {
                lower.Down.Add(shares[0], coarse[Step.Axis, part], slab);
                lower.Down.Add(shares[1], coarse[across, part], slab);
                upper.Down.Add(shares[2], coarse[across, part], slab);
                lower.Down.Add(shares[3], coarse[2, part], slab);
                upper.Down.Add(shares[4], coarse[2, part], slab);
                Restrict<RealKind>(slab, network[Conductances.Leaks, part], coarse[Conductances.Leaks, part]);
            });
        }

        coarse.ClearSurface();
        return coarse;
    }

    public override void Dispose() => weights.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Size(Conductances network, int axis, nint n) =>
        network.Parts == 1
            ? Vector.Load(network[axis] + n)
            : Vector.Load(network[axis] + n) + Vector.Abs(Vector.Load(network[axis, 1] + n));

    private void Restrict<TKind>(int coarseSlab, float* fine, float* coarse)
        where TKind : struct, INumberKind
    {
        lower.Down.Write<TKind>(fine, coarse, coarseSlab, adds: false, sourceFactors: weights[0]);
        upper.Down.Write<TKind>(fine, coarse, coarseSlab, adds: true, sourceFactors: weights[1]);
    }

    /// <summary>Relaxes the planes across the axis once, with the two weights as the two parts of one field.</summary>
    private void FindWeights(Conductances network, SlabScratch scratch)
    {
        var grid = Step.Fine;
        scratch.Reset();
        using var sources = new SlabArrays(grid, 2, scratch);
        var planes = new Conductances(grid, parts: 1, isGrounded: false, scratch);
        Wavefront.Run(grid, slab =>
        {
            StartWeights(grid.Run(slab, 0), network, planes, sources);
            StartWeights(grid.Run(slab, 1), network, planes, sources);
        });
        using var level = new NodalLevel<ComplexKind, RealKind>(planes, scratch);
        Wavefront.Run(grid, level.Stages, (stage, slab, _) => level.Relax(stage, slab, reversed: false, weights[0], sources[0]));
        Wavefront.Run(grid, FinishWeights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartWeights(Run run, Conductances network, Conductances planes, SlabArrays sources)
    {
        var (axis, part) = (Step.Axis, run.Grid.Length);
        for (nint n = run.Start, end = run.End, previous = run.Previous(axis); n < end; n += Vector<float>.Count)
        {
            var pulls = new Lanes<ComplexKind>(Size(network, axis, n + previous), Size(network, axis, n));
            pulls.Store(sources[0], n, n + part);
            pulls.Times(new Lanes<RealKind>(Vector<float>.One / (pulls.Re + pulls.Im), default))
                .Replaced(pulls.IsZero(), default).Store(weights[0], n, n + part);
            (pulls.Re + pulls.Im).Store(planes[Conductances.Leaks] + n);
            Size(network, 1 - axis, n).Store(planes[1 - axis] + n);
            Size(network, 2, n).Store(planes[2] + n);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishWeights(int slab)
    {
        var grid = Step.Fine;
        float* before = weights[0], after = weights[1];
        for (var i = 0; i < grid.Columns; i++)
        {
            var isKept = Step.IsKept(Step.Axis == 0 ? i : slab);
            for (nint n = grid.Index(i, slab, 0), row = grid.Row, end = n + grid.RunLength; n < end; n += row)
            {
                var (a, b) = (Math.Abs(before[n]) + 1e-18f, Math.Abs(after[n]) + 1e-18f);
                (before[n], after[n]) = isKept ? (1, 0) : (a / (a + b), b / (a + b));
            }
        }
    }

    /// <summary>
    /// Writes what each fine node gives: to the link along the axis, and to the lower and upper link along each other axis.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Share(Run run, Conductances network, int part, SlabArrays shares)
    {
        float* before = weights[0], after = weights[1];
        for (nint n = run.Start, end = run.End, along = run.Next(Step.Axis); n < end; n += Vector<float>.Count)
        {
            var (a, b, nextAfter) = (Vector.Load(before + n), Vector.Load(after + n), Vector.Load(after + n + along));
            var drop = Vector.ConditionalSelect(Vector.Equals(nextAfter, Vector<float>.Zero), a, nextAfter);
            var energy = Vector.Load(network[Step.Axis, part] + n) * drop * drop;
            for (var side = 0; side < 2; side++)
            {
                var axis = side == 0 ? 1 - Step.Axis : 2;
                nint next = n + run.Next(axis), previous = n + run.Previous(axis);
                var (link, nextA, nextB) = (Vector.Load(network[axis, part] + n), Vector.Load(before + next), Vector.Load(after + next));
                (0.5f * link * (a + nextA)).Store(shares[1 + (2 * side)] + n);
                (0.5f * link * (b + nextB)).Store(shares[2 + (2 * side)] + n);

                // Differences of weights, in a form that keeps its digits near 0 and near 1.
                var (ahead, behind) =
                    ((a * nextB) - (b * nextA), (a * Vector.Load(after + previous)) - (b * Vector.Load(before + previous)));
                energy += 0.5f * ((link * ahead * ahead) + (Vector.Load(network[axis, part] + previous) * behind * behind));
            }

            energy.Store(shares[0] + n);
        }
    }
}
