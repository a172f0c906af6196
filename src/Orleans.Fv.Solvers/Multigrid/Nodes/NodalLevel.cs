using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>The potentials of a network of conductances, which it owns. It is relaxed by vertical lines in a chequerboard order.</summary>
internal sealed unsafe class NodalLevel<TField, TLink> : GridLevel
    where TField : struct, INumberKind
    where TLink : struct, INumberKind
{
    private readonly Conductances network;
    private readonly SlabArrays pivots;

    public NodalLevel(Conductances network, SlabScratch? scratch = null)
        : base(network.Grid)
    {
        (this.network, pivots) = (network, new(Grid, TLink.Parts, scratch));
        Wavefront.Run(Grid, slab =>
        {
            SumShunts(Grid.Run(slab, 0));
            SumShunts(Grid.Run(slab, 1));
        });
        for (var side = 0; side < 3 * TLink.Parts && network.IsGrounded; side++)
        {
            pivots.ClearSides(side / 3, side % 3);
        }

        Wavefront.Run(Grid, slab =>
        {
            VerticalLines.Factor<TLink, TLink>(Grid.Run(slab, 0), pivots[0], network[2]);
            VerticalLines.Factor<TLink, TLink>(Grid.Run(slab, 1), pivots[0], network[2]);
        });
    }

    public override long Bytes => network.Arrays.Bytes + pivots.Bytes;

    public override int Stages => 2;

    public override void Relax(int stage, int slab, bool reversed, float* field, float* source)
    {
        var run = Grid.Run(slab, (slab + stage) % 2);
        VerticalLines.Relax<Equations, TField, TLink, TLink>(new(network, run, field, source), run, field, pivots[0], network[2]);
    }

    public override void WriteDefects(int slab, float* field, float* source, float* defects)
    {
        for (var parity = 0; parity < 2; parity++)
        {
            var run = Grid.Run(slab, parity);
            VerticalLines.WriteDefects<Equations, TField>(new(network, run, field, source), run, defects);
        }
    }

    public override void Dispose()
    {
        network.Dispose();
        pivots.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumShunts(Run run)
    {
        for (var part = 0; part < TLink.Parts; part++)
        {
            float* x = network[0, part], y = network[1, part], leaks = network[Conductances.Leaks, part], shunts = pivots[part];
            for (nint n = run.Start, end = run.End, west = run.Previous(0), south = run.Previous(1); n < end; n += Vector<float>.Count)
            {
                (Vector.Load(x + n) + Vector.Load(x + n + west) + Vector.Load(y + n) + Vector.Load(y + n + south) + Vector.Load(leaks + n))
                    .Store(shunts + n);
            }
        }
    }

    private readonly struct Equations(Conductances network, Run run, float* field, float* source) : IEquations<TField>
    {
        private readonly Neighbours x = new(network[0], field, run, 0);
        private readonly Neighbours y = new(network[1], field, run, 1);
        private readonly Neighbours z = new(network[2], field, run, 2);
        private readonly float* leaks = network[Conductances.Leaks];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes<TField> Defect(nint re, nint im)
        {
            var here = Lanes<TField>.Load(field, re, im);
            var sum = Lanes<TField>.Load(source, re, im) - here.Times(Lanes<TLink>.Load(leaks, re, im));
            return z.AddInflow(y.AddInflow(x.AddInflow(sum, here, re, im), here, re, im), here, re, im);
        }
    }

    private readonly struct Neighbours(float* links, float* field, Run run, int axis)
    {
        private readonly float* linksBefore = links + run.Previous(axis);
        private readonly float* linksAfter = links;
        private readonly float* before = field + run.Previous(axis);
        private readonly float* after = field + run.Next(axis);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes<TField> AddInflow(Lanes<TField> sum, Lanes<TField> here, nint re, nint im) => sum
            .Plus(Lanes<TLink>.Load(linksBefore, re, im), Lanes<TField>.Load(before, re, im) - here)
            .Plus(Lanes<TLink>.Load(linksAfter, re, im), Lanes<TField>.Load(after, re, im) - here);
    }
}
