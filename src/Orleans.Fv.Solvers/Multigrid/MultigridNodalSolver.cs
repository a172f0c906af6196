using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Conjugate gradients on a nodal network, for two sources at a time. They pass through the V-cycle as the two parts of one
/// complex field, and so share each load of a conductance. The iteration runs in single precision and adds up its solutions in double.
/// Where that is too coarse, as in a body like steel, it is finished in double precision.
/// </summary>
internal sealed unsafe class MultigridNodalSolver : ISolver, IPreconditioner
{
    public const int Sources = 2;

    private readonly LinearSystem system;
    private readonly Hierarchy hierarchy;
    private readonly Cycle cycle;
    private readonly SlabArrays residual;
    private readonly SlabArrays correction;
    private readonly SlabArrays direction;
    private readonly SlabArrays inflow;
    private readonly double[] exact;
    private ConjugateGradients? careful;

    public MultigridNodalSolver(LinearSystem system, NodalNetwork<double> network, List<(Coarsening X, Coarsening Y)> steps)
    {
        hierarchy = NodalHierarchy.Build<ComplexKind, RealKind>(Conductances.Of(network), steps);
        (this.system, cycle, exact) = (system, new(hierarchy), new double[system.Length]);
        (residual, correction, direction, inflow) = (new(Grid, Sources), new(Grid, Sources), new(Grid, Sources), new(Grid, Sources));
    }

    public long Bytes => hierarchy.Bytes + cycle.Bytes + (4 * residual.Bytes) + (sizeof(double) * (long)exact.Length) +
        (careful is null ? 0 : ConjugateGradients.WorkBytes(exact.Length));

    private SlabGrid Grid => hierarchy.Grid;

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        foreach (var pair in attempts.Chunk(Sources))
        {
            var running = pair.Select((attempt, part) => new Recurrence(this, attempt, part)).ToList();
            for (running.RemoveAll(one => !one.GoesOn()); running.Count > 0; running.RemoveAll(one => !one.GoesOn()))
            {
                Step(running);
            }
        }

        if (attempts.Where(attempt => attempt.Outcome == Outcome.Running).ToList() is [_, ..] unfinished)
        {
            (careful ??= new(system, this)).Solve(unfinished);
        }
    }

    void IPreconditioner.Apply(double[] source, double[] field) =>
        NodalMultigrid.Apply(cycle, source, field, correction, residual[0], inflow[0]);

    public void Dispose() =>
        Array.ForEach<IDisposable>([hierarchy, cycle, residual, correction, direction, inflow], part => part.Dispose());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(float* x, float* y, nint count)
    {
        var (low, high) = (Vector<double>.Zero, Vector<double>.Zero);
        for (nint n = 0; n < count; n += Vector<float>.Count)
        {
            var product = Vector.Load(x + n) * Vector.Load(y + n);
            (low, high) = (low + Vector.WidenLower(product), high + Vector.WidenUpper(product));
        }

        return Vector.Sum(low + high);
    }

    /// <summary>result = factor × scaled + added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(float* result, double factor, float* scaled, float* added, nint count)
    {
        var factors = new Vector<float>((float)factor);
        for (nint n = 0; n < count; n += Vector<float>.Count)
        {
            Vector.MultiplyAddEstimate(factors, Vector.Load(scaled + n), Vector.Load(added + n)).Store(result + n);
        }
    }

    private void Step(List<Recurrence> running)
    {
        cycle.Run(correction[0], residual[0], inflow[0], fromZero: true, prepare: null, slab => running.ForEach(one => one.Align(slab)));
        running.ForEach(one => one.ChooseDirection());
        Wavefront.Run(Grid, 2, (stage, slab, _) =>
        {
            if (stage == 0)
            {
                running.ForEach(one => one.Turn(slab));
                return;
            }

            hierarchy.Levels[0].WriteDefects(slab, direction[0], direction.ZerosAt(slab), inflow[0]);
            running.ForEach(one => one.Weigh(slab));
        });
        running.ForEach(one => one.Advance());
    }

    /// <summary>One source's iteration, in one part of the solver's vectors.</summary>
    private sealed class Recurrence
    {
        private const int Patience = 3;

        private readonly MultigridNodalSolver solver;
        private readonly Attempt attempt;
        private readonly int part;
        private readonly TrueResidual truth;

        // Each slab's term of the scalar product that is being formed.
        private readonly double[] terms;

        // The vectors count in this unit, which keeps their squares in range.
        private double unit;
        private double norm;
        private double? alignment;
        private double kept;

        public Recurrence(MultigridNodalSolver solver, Attempt attempt, int part)
        {
            (this.solver, this.attempt, this.part, terms) = (solver, attempt, part, new double[solver.Grid.Slabs]);
            truth = new(solver.system, attempt, solver.exact);
            SetResidual(norm = truth.Start());
            Wavefront.Run(solver.Grid, slab => solver.direction.Slab(part, slab).Clear());
        }

        /// <summary>False if the attempt is over, or is left running for double precision.</summary>
        public bool GoesOn()
        {
            if (!attempt.GoesOn(norm) || attempt.IterationsSinceBest >= Patience)
            {
                return false;
            }

            if (truth.Replace(norm) is { } trueNorm)
            {
                SetResidual(trueNorm);
            }

            return !truth.HasDrifted;
        }

        public void Align(int slab) => terms[slab] = Dot(At(solver.correction, slab), At(solver.residual, slab), solver.Grid.Slab);

        public void ChooseDirection() => (kept, alignment) = (terms.Sum() / alignment ?? 0, terms.Sum());

        public void Turn(int slab) =>
            Combine(At(solver.direction, slab), kept, At(solver.direction, slab), At(solver.correction, slab), solver.Grid.Slab);

        /// <summary>The inflow is −A p.</summary>
        public void Weigh(int slab) => terms[slab] = -Dot(At(solver.direction, slab), At(solver.inflow, slab), solver.Grid.Slab);

        public void Advance()
        {
            var (step, grid) = (alignment!.Value / terms.Sum(), solver.Grid);
            Wavefront.Run(grid, slab =>
            {
                var left = At(solver.residual, slab);
                Rows.AddToNodes(grid, solver.direction[part], slab, step * unit, attempt.Solution);
                Combine(left, step, At(solver.inflow, slab), left, grid.Slab);
                terms[slab] = Dot(left, left, grid.Slab);
            });
            norm = unit * Math.Sqrt(terms.Sum());
        }

        private float* At(SlabArrays vector, int slab) => vector[part] + solver.Grid.Index(0, slab, 0);

        private void SetResidual(double trueNorm)
        {
            (alignment, unit) = (alignment * unit / trueNorm, trueNorm);
            Wavefront.Run(solver.Grid, slab =>
                Rows.SplitNodes(solver.exact, unit > 0 ? 1 / unit : 0, solver.Grid, solver.residual[part], slab));
        }
    }
}
