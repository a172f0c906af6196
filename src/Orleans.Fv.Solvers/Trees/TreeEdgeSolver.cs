using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>Complex-symmetric conjugate gradients on a <see cref="SplitField"/>, preconditioned by a <see cref="TreeCycle"/>.</summary>
internal sealed class TreeEdgeSolver(TreeEdgeSystem system) : ISolver
{
    // The residual of a guess has round-off with a divergence, which no potential can remove. Once there, it would only wander.
    private const int Patience = 2;
    private const double RoundOff = 1e-15;

    // The four vectors, the slots, the places on the grids and the tensors. Measured.
    private const double BytesPerCell = 1500;

    private readonly TreeCells cells = TreeCells.Of(system.Mesh);
    private readonly TreeCycle cycle = system.Cycle();
    private readonly SplitField solution = SplitField.On(system.Mesh), residual = SplitField.On(system.Mesh);
    private readonly SplitField direction = SplitField.On(system.Mesh), work = SplitField.On(system.Mesh);

    public long Bytes => cycle.Bytes + OtherBytes(system.Mesh);

    public static SolverOffer Offer(TreeEdgeSystem system)
    {
        const double SetupSecondsPerCell = 4e-6, IterationSecondsPerCell = 7e-7, Iterations = 20;
        var (cells, bytes) = (system.Mesh.CellCount, TreeCycle.BytesFor(system.Mesh, hasEdges: true) + OtherBytes(system.Mesh));
        var iteration = IterationSecondsPerCell * cells;
        return new(SolverType.Multigrid, SetupSecondsPerCell * cells, iteration, Iterations, bytes, () => new TreeEdgeSolver(system))
        {
            SolveSeconds = iteration,
        };
    }

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        foreach (var attempt in attempts)
        {
            Start(attempt);
            Iterate(attempt);
            cells.Join(solution, attempt.Solution);
        }
    }

    public void Dispose() => cycle.Dispose();

    private static long OtherBytes(Mesh mesh) => (long)(BytesPerCell * mesh.CellCount);

    private void Start(Attempt attempt)
    {
        Vectors.Copy(attempt.Solution, solution.Edges);
        Vectors.Clear(solution.Nodes);
        Vectors.Copy(attempt.Source, residual.Edges);
        cells.WriteDivergence(attempt.Source, residual.Nodes);
        if (attempt.HasGuess)
        {
            system.Apply(solution, work);
            residual.AddScaled(-1, work);
        }

        direction.Clear();
    }

    private void Iterate(Attempt attempt)
    {
        var previous = Complex.One;
        void Update() => cells.Join(solution, attempt.Solution);
        while (attempt.GoesOn(Vectors.Norm(residual.Edges), Update))
        {
            if (attempt.HasGuess && attempt.IterationsSinceBest == Patience &&
                Vectors.Norm(residual.Edges) < RoundOff * system.TermNorm(solution.Edges))
            {
                attempt.Finish(passes: 0);
                return;
            }

            cycle.Apply(residual, work);
            var alignment = residual.Dot(work);
            direction.ScaleAndAdd(alignment / previous, work);
            previous = alignment;

            system.Apply(direction, work);
            var step = alignment / direction.Dot(work);
            solution.AddScaled(step, direction);
            residual.AddScaled(-step, work);
        }
    }
}
