using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The edge system in single precision. A field's voltages are a + G ψ / s, with a on the edges and ψ at the nodes, and the
/// currents are j = Y (s a + G ψ). The equations are Cᵀ W C a + j = b and their divergence, Gᵀ j = Gᵀ b. Keeping the two apart
/// means that no curl is ever taken of a gradient, so round-off cannot swamp the conductivity of air.
/// A vector is eight arrays: the real and imaginary parts of a along each axis, and of ψ.
/// </summary>
internal abstract class PotentialSystem : IDisposable
{
    public const int Arrays = 8;
    public const int Potential = 6;

    public abstract long Bytes { get; }

    /// <summary>Scratch for the cycles, which may also take the product of <see cref="Estimate"/>.</summary>
    public abstract SlabArrays Work { get; }

    /// <summary>Sets product to the system times a vector, each slab of which is first written by a callback.</summary>
    /// <returns>The scalar product of the two.</returns>
    public abstract Complex Apply(Action<int> prepare, SlabArrays vector, SlabArrays product);

    /// <summary>A nodal cycle, an edge cycle and a nodal cycle, each on what the one before has left.</summary>
    /// <returns>The scalar product of the correction and the residual.</returns>
    public abstract Complex Precondition(SlabArrays residual, SlabArrays correction, SlabArrays scratch);

    /// <summary>
    /// Sawtooth cycles for the edges and then for the nodes: cheaper than <see cref="Precondition"/>, but not symmetric.
    /// The product is the system times the correction. A callback sees each slab of both while it is in the cache.
    /// </summary>
    /// <returns>The energy of the correction's gradient part.</returns>
    public abstract double Estimate(
        SlabArrays residual, SlabArrays correction, SlabArrays product, bool addsNodalCycle, Action<int> finish);

    public abstract void Dispose();
}

/// <inheritdoc/>
internal sealed unsafe class PotentialSystem<TLink> : PotentialSystem
    where TLink : struct, INumberKind
{
    private readonly Conductances network;
    private readonly Complex shift;
    private readonly EdgeLevel<TLink> finest;
    private readonly Hierarchy nodes;
    private readonly Hierarchy edges;
    private readonly Cycle nodalCycle;
    private readonly Cycle edgeCycle;

    public PotentialSystem(SlabArrays reluctances, Conductances network, Complex shift, List<(Coarsening X, Coarsening Y)> steps)
    {
        (this.network, this.shift, finest) = (network, shift, new(reluctances, network, shift));
        (edges, nodes) = (finest.Coarsened(steps), NodalHierarchy.Build<ComplexKind, TLink>(network, steps));
        (Work, nodalCycle, edgeCycle) = (new(Grid, Arrays), new(nodes), new(edges));
    }

    public override long Bytes => nodes.Bytes + edges.Bytes - network.Arrays.Bytes + nodalCycle.Bytes + edgeCycle.Bytes + Work.Bytes;

    public override SlabArrays Work { get; }

    private SlabGrid Grid => network.Grid;

    public override Complex Apply(Action<int> prepare, SlabArrays vector, SlabArrays product)
    {
        var terms = new Complex[Grid.Slabs];
        Wavefront.Run(Grid, 2, (stage, slab, _) =>
        {
            if (stage == 0)
            {
                prepare(slab);
                return;
            }

            Multiply(vector, product, slab);
            terms[slab] = SlabVectors.Dot(vector, product, slab, shift);
        });
        return terms.Aggregate(Complex.Add);
    }

    public override Complex Precondition(SlabArrays residual, SlabArrays correction, SlabArrays scratch)
    {
        var terms = new Complex[Grid.Slabs];
        nodalCycle.Run(correction[Potential], residual[Potential], Work[0], fromZero: true, prepare: null);
        edgeCycle.Run(correction[0], scratch[0], Work[0], fromZero: true, slab =>
        {
            for (var line = 0; line < 6; line++)
            {
                SubtractGalvanic(Grid.Run(slab, line % 2), line / 2, correction[Potential], residual, scratch);
            }
        });
        nodalCycle.Run(
            correction[Potential],
            scratch[Potential],
            Work[0],
            fromZero: false,
            slab => SubtractInduced(correction, residual, scratch, slab),
            slab => terms[slab] = SlabVectors.Dot(correction, residual, slab, shift));
        return terms.Aggregate(Complex.Add);
    }

    public override double Estimate(
        SlabArrays residual, SlabArrays correction, SlabArrays product, bool addsNodalCycle, Action<int> finish)
    {
        var terms = new Complex[Grid.Slabs];
        edgeCycle.RunSawtooth(correction[0], residual[0], slab => SubtractInduced(correction, residual, Work, slab));
        nodalCycle.RunSawtooth(correction[Potential], Work[Potential], addsNodalCycle ? null : Finish);
        if (addsNodalCycle)
        {
            nodalCycle.Run(correction[Potential], Work[Potential], Work[0], fromZero: false, prepare: null, Finish);
        }

        return terms.Aggregate(Complex.Add).Magnitude;

        void Finish(int slab)
        {
            terms[slab] = SlabVectors.Dot(correction, Work, slab, shift, firstArray: Potential);
            Multiply(correction, product, slab);
            finish(slab);
        }
    }

    public override void Dispose() => Array.ForEach<IDisposable>([nodes, edges, nodalCycle, edgeCycle, Work], part => part.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes<ComplexKind> At(float* values, nint n, nint part) => Lanes<ComplexKind>.Load(values, n, n + part);

    private void Multiply(SlabArrays vector, SlabArrays product, int slab)
    {
        for (var line = 0; line < 6; line++)
        {
            finest.Apply(Grid.Run(slab, line % 2), line / 2, vector[0], vector[Potential], product[0]);
        }

        WriteDivergence(Grid.Run(slab, 0), vector, product[Potential]);
        WriteDivergence(Grid.Run(slab, 1), vector, product[Potential]);
    }

    private void SubtractInduced(SlabArrays vector, SlabArrays residual, SlabArrays rest, int slab)
    {
        SubtractInduced(Grid.Run(slab, 0), vector, residual[Potential], rest[Potential]);
        SubtractInduced(Grid.Run(slab, 1), vector, residual[Potential], rest[Potential]);
    }

    /// <summary>Sets divergence to Gᵀ j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteDivergence(Run run, SlabArrays vector, float* divergence)
    {
        var s = Lanes<ComplexKind>.Broadcast(shift);
        for (var axis = 0; axis < 3; axis++)
        {
            float* a = vector[2 * axis], potential = vector[Potential], links = network[axis];
            nint next = run.Next(axis), previous = run.Previous(axis), part = Grid.Length;
            for (nint n = run.Start, end = run.End; n < end; n += Vector<float>.Count)
            {
                var here = At(potential, n, part);
                var inflow = (here - At(potential + previous, n, part)).Plus(s, At(a + previous, n, part))
                    .Times(Lanes<TLink>.Load(links + previous, n, n + part));
                var outflow = (At(potential + next, n, part) - here).Plus(s, At(a, n, part)).Times(Lanes<TLink>.Load(links, n, n + part));
                (axis == 0 ? inflow - outflow : inflow - outflow + At(divergence, n, part)).Store(divergence, n, n + part);
            }
        }
    }

    /// <summary>Sets rest to residual − Y G ψ on the edges along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractGalvanic(Run run, int axis, float* potential, SlabArrays residual, SlabArrays rest)
    {
        float* links = network[axis], from = residual[2 * axis], to = rest[2 * axis];
        for (nint n = run.Start, end = run.End, next = run.Next(axis), part = Grid.Length; n < end; n += Vector<float>.Count)
        {
            At(from, n, part).Plus(Lanes<TLink>.Load(links, n, n + part), At(potential, n, part) - At(potential + next, n, part))
                .Store(to, n, n + part);
        }
    }

    /// <summary>Sets rest to residual − s Gᵀ Y a at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractInduced(Run run, SlabArrays vector, float* residual, float* rest)
    {
        var s = Lanes<ComplexKind>.Broadcast(shift);
        for (var axis = 0; axis < 3; axis++, residual = rest)
        {
            float* a = vector[2 * axis], links = network[axis];
            for (nint n = run.Start, end = run.End, previous = run.Previous(axis), part = Grid.Length; n < end; n += Vector<float>.Count)
            {
                var outflow = At(a, n, part).Times(Lanes<TLink>.Load(links, n, n + part)) -
                    At(a + previous, n, part).Times(Lanes<TLink>.Load(links + previous, n, n + part));
                At(residual, n, part).Plus(s, outflow).Store(rest, n, n + part);
            }
        }
    }
}
