using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// (Cᵀ W C + s Y) a = b for the voltages a along the edges of one grid. C only adds and subtracts, W holds the faces'
/// reluctances, Y the edges' conductances, and s is iωμ₀. Relaxation leaves gradients to the nodal cycle.
/// </summary>
internal sealed unsafe class EdgeLevel<TLink> : GridLevel
    where TLink : struct, INumberKind
{
    private readonly SlabArrays reluctances;
    private readonly Conductances network;
    private readonly Complex shift;
    private readonly SlabArrays pivots;

    /// <param name="reluctances">W, for the faces across each axis. The level owns it.</param>
    /// <param name="network">Y, likewise.</param>
    /// <param name="shift">s.</param>
    public EdgeLevel(SlabArrays reluctances, Conductances network, Complex shift)
        : base(network.Grid)
    {
        (this.reluctances, this.network, this.shift, pivots) = (reluctances, network, shift, new(Grid, 6));
        Wavefront.Run(Grid, slab =>
        {
            for (var line = 0; line < 6; line++)
            {
                Factor(Grid.Run(slab, line % 2), axis: line / 2);
            }
        });
    }

    public override long Bytes => reluctances.Bytes + network.Arrays.Bytes + pivots.Bytes;

    public override int Stages => 3;

    /// <summary>This level, and those below it.</summary>
    public Hierarchy Coarsened(List<(Coarsening X, Coarsening Y)> steps)
    {
        var (hierarchy, level) = (new Hierarchy(6, [this], []), this);
        foreach (var step in steps)
        {
            EdgeTransfer alongX = new(step.X), alongY = new(step.Y);
            using var halfwayFaces = alongX.Coarsen(level.reluctances);
            using var halfwayEdges = alongX.Coarsen(level.network);
            level = new(alongY.Coarsen(halfwayFaces), alongY.Coarsen(halfwayEdges), shift);
            hierarchy.Transfers.Add((alongX, alongY));
            hierarchy.Levels.Add(level);
        }

        return hierarchy;
    }

    /// <summary>The edges along x and z in even slabs, the same in odd slabs, and then the edges along y between the slabs.</summary>
    public override void Relax(int stage, int slab, bool reversed, float* field, float* source)
    {
        var lines = stage == 2 ? (slab < Grid.Cells.Y ? 2 : 0) : slab % 2 == stage && slab % Grid.Cells.Y != 0 ? 4 : 0;
        for (var step = 0; step < lines; step++)
        {
            var line = reversed ? lines - 1 - step : step;
            var (axis, run) = (stage == 2 ? 1 : line < 2 ? 2 : 0, Grid.Run(slab, line % 2));
            var equations = new Equations(this, run, axis, field, source);
            var own = field + (2 * axis * Grid.Length);
            if (axis == 2)
            {
                VerticalLines.RelaxPoints<Equations, ComplexKind>(equations, run, own, pivots[4]);
            }
            else
            {
                VerticalLines.Relax<Equations, ComplexKind, ComplexKind,
                    RealKind>(equations, run, own, pivots[2 * axis], reluctances[1 - axis]);
            }
        }
    }

    public override void WriteDefects(int slab, float* field, float* source, float* defects)
    {
        for (var line = 0; line < 6; line++)
        {
            var (axis, run) = (line / 2, Grid.Run(slab, line % 2));
            VerticalLines.WriteDefects<Equations,
                ComplexKind>(new(this, run, axis, field, source), run, defects + (2 * axis * Grid.Length));
        }
    }

    /// <summary>Sets a run of product to Cᵀ W C a + Y (s a + G ψ), and to zero in the mesh's surface.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Run run, int axis, float* field, float* potential, float* product)
    {
        var (curl, part, s) = (new Curl(this, run, axis, field), Grid.Length, Lanes<ComplexKind>.Broadcast(shift));
        float* links = network[axis], ahead = potential + run.Next(axis), own = product + (2 * axis * part);
        for (nint n = run.Start, end = run.End; n < end; n += Vector<float>.Count)
        {
            var (here, link) = (curl.Here(n, n + part), Lanes<TLink>.Load(links, n, n + part));
            var voltage = (Lanes<ComplexKind>.Load(ahead, n, n + part) - Lanes<ComplexKind>.Load(potential, n, n + part)).Plus(s, here);
            (voltage.Times(link) - curl.Subtract(default, here, n, n + part))
                .Replaced(Vector.Equals(link.Re, Vector<float>.Zero), default).Store(own, n, n + part);
        }
    }

    public override void Dispose()
    {
        reluctances.Dispose();
        network.Dispose();
        pivots.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(Run run, int axis)
    {
        var (s, part) = (Lanes<ComplexKind>.Broadcast(shift), Grid.Length);
        for (var n = run.Start; n < run.End; n += Vector<float>.Count)
        {
            var stiffness = Vector<float>.Zero;
            for (var across = 0; across < 2; across++)
            {
                if (across != axis)
                {
                    var faces = reluctances[3 - axis - across] + n;
                    stiffness += Vector.Load(faces) + Vector.Load(faces + run.Previous(across));
                }
            }

            var link = Lanes<TLink>.Load(network[axis], n, n + part);
            new Lanes<ComplexKind>(stiffness, default).Plus(link, s).Replaced(link.IsZero(), default).Store(pivots[2 * axis], n, n + part);
        }

        VerticalLines.Factor<ComplexKind, RealKind>(run, pivots[2 * axis], axis == 2 ? null : reluctances[1 - axis]);
    }

    private readonly struct Equations(EdgeLevel<TLink> level, Run run, int axis, float* field, float* source) : IEquations<ComplexKind>
    {
        private readonly Curl curl = new(level, run, axis, field);
        private readonly float* sources = source + (2 * axis * run.Grid.Length);
        private readonly float* links = level.network[axis];
        private readonly Lanes<ComplexKind> minusShift = Lanes<ComplexKind>.Broadcast(-level.shift);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes<ComplexKind> Defect(nint re, nint im)
        {
            var here = curl.Here(re, im);
            return curl.Subtract(
                Lanes<ComplexKind>.Load(sources, re, im).Plus(Lanes<TLink>.Load(links, re, im), here.Times(minusShift)), here, re, im);
        }
    }

    /// <summary>Cᵀ W C on the edges along an axis.</summary>
    private readonly struct Curl(EdgeLevel<TLink> level, Run run, int axis, float* field)
    {
        private readonly float* own = field + (2 * axis * run.Grid.Length);
        private readonly FacePair first = new(level.reluctances, run, axis, (axis + 1) % 3, field);
        private readonly FacePair second = new(level.reluctances, run, axis, (axis + 2) % 3, field);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes<ComplexKind> Here(nint re, nint im) => Lanes<ComplexKind>.Load(own, re, im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes<ComplexKind> Subtract(Lanes<ComplexKind> from, Lanes<ComplexKind> here, nint re, nint im) =>
            second.Subtract(first.Subtract(from, here, re, im), here, re, im);
    }

    /// <summary>The two faces beside an edge in the plane of its axis and another.</summary>
    private readonly struct FacePair
    {
        private readonly float* weightBefore;
        private readonly float* weightAfter;
        private readonly float* before;
        private readonly float* after;
        private readonly float* tailBefore;
        private readonly float* headBefore;
        private readonly float* tailAfter;
        private readonly float* headAfter;

        public FacePair(SlabArrays reluctances, Run run, int axis, int across, float* field)
        {
            weightAfter = reluctances[3 - axis - across];
            weightBefore = weightAfter + run.Previous(across);
            before = field + (2 * axis * run.Grid.Length) + run.Previous(across);
            after = field + (2 * axis * run.Grid.Length) + run.Next(across);
            tailAfter = field + (2 * across * run.Grid.Length);
            headAfter = tailAfter + run.Next(axis);
            tailBefore = tailAfter + run.Previous(across);
            headBefore = headAfter + run.Previous(across);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes<ComplexKind> Subtract(Lanes<ComplexKind> from, Lanes<ComplexKind> here, nint re, nint im) => from
            .Plus(Vector.Load(weightAfter + re), At(after, re, im) - here + (At(tailAfter, re, im) - At(headAfter, re, im)))
            .Plus(Vector.Load(weightBefore + re), At(before, re, im) - here + (At(headBefore, re, im) - At(tailBefore, re, im)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Lanes<ComplexKind> At(float* values, nint re, nint im) => new(Vector.Load(values + re), Vector.Load(values + im));
    }
}
