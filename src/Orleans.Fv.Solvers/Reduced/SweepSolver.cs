using System.Diagnostics;
using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Solves the same real sources at many frequencies on one mesh. Each answer is first sought in a basis of the solutions so far, and must
/// pass the tests of an iteration. One that falls short is the guess of an ordinary solve, whose result joins the basis.
/// </summary>
internal sealed class SweepSolver : IDisposable
{
    /// <summary>The complex vectors that it holds beside the basis.</summary>
    public const int WorkVectors = Block + 1;

    // The answers that share a pass over the basis.
    private const int Block = 4;

    // An answer has the errors of the solutions that it combines, so those are made better, though not near round-off.
    private const double Margin = 10, LeastResidual = 1e-9;

    // The part of the tolerance that the fit of a system may take.
    private const double ShareOfTheFit = 0.01;

    // An estimated residual of so many tolerances is not worth computing.
    private const double Hopeless = 2;

    // At most so many earlier bases are tried as a yardstick.
    private const int EarlierBases = 32;

    private readonly FieldBasis basis;
    private readonly SystemTerms terms;
    private readonly double[] scratch;
    private readonly double[][] answers;

    /// <param name="length">That of the systems.</param>
    /// <param name="capacity">The most real vectors in the basis.</param>
    /// <param name="mostSystems">The most systems that are kept to describe the others.</param>
    public SweepSolver(int length, int capacity, int mostSystems)
    {
        (basis, scratch) = (new(length / 2, capacity), LargeArray.Allocate(length));
        answers = [.. Enumerable.Range(0, Block).Select(_ => LargeArray.Allocate(length))];
        terms = new(basis, mostSystems, scratch, answers);
    }

    /// <param name="system">That of one frequency.</param>
    /// <param name="solver">Its solver, which is not set up unless an answer falls short.</param>
    /// <param name="problems">The problems, each with the weights that it writes as its source.</param>
    public List<SolveRecord> Solve(LinearSystem system, SystemSolver solver, IReadOnlyList<(Problem Problem, SparseVector Source)> problems)
    {
        var (records, later) = (new List<SolveRecord>(), problems.Count);
        ProjectedSystem? projected = null;
        foreach (var block in problems.Chunk(Block))
        {
            var clock = Stopwatch.StartNew();
            var residuals = new double?[block.Length];
            if (basis.Count == 0)
            {
                Array.ForEach(answers[..block.Length], Vectors.Clear);
            }
            else
            {
                projected ??= new(basis, terms, terms.Fit(system, ShareOfTheFit * block[0].Problem.Tolerance.Residual));
                residuals = Answer(system, projected, block);
            }

            // The basis's time is recorded even if it has only given guesses.
            var (served, seconds) = (residuals.Count(residual => residual is not null), clock.Elapsed.TotalSeconds);
            Problem[] open = [.. block.Index().Where(one => residuals[one.Index] is null)
                .Select(one => Continued(one.Item.Problem, answers[one.Index]))];
            var solved = solver.Solve(open, later -= block.Length);
            if (served > 0)
            {
                Telemetry.Solves.Add(served, new KeyValuePair<string, object?>("fv.solver", SolverType.Reduced));
                solved.Insert(0, new(block[0].Problem.Label, SolverType.Reduced, served, 0, residuals.Max()!.Value, 0));
            }

            records.AddRange([solved[0] with { Seconds = solved[0].Seconds + seconds }, .. solved[1..]]);
        }

        return records;
    }

    public void Dispose() => basis.Dispose();

    /// <summary>Fills the answers and accepts those that hold.</summary>
    /// <returns>The true relative residual of each that was accepted.</returns>
    private double?[] Answer(LinearSystem system, ProjectedSystem projected, (Problem Problem, SparseVector Source)[] block)
    {
        projected.Update();
        var coordinates = Array.ConvertAll(block, one => projected.Solve(one.Source, basis.Count));
        basis.Expand(coordinates, answers);
        var residuals = new double?[block.Length];
        foreach (var (index, (problem, source)) in block.Index())
        {
            var (answer, size) = (answers[index], TensorPrimitives.Norm<double>(source.Weights));
            var estimate = projected.EstimateResidual(source, coordinates[index]) / size;
            if (!(estimate < 1))
            {
                Vectors.Clear(answer);
            }
            else if (estimate < Hopeless * problem.Tolerance.Residual)
            {
                system.Apply(answer, scratch);
                source.AddTo(scratch, -1);
                var norm = Vectors.Norm(scratch);
                if (norm <= problem.Tolerance.Residual * size && ProbesHaveSettled(projected, problem, source, answer, norm))
                {
                    residuals[index] = norm / size;
                    problem.Accept(answer);
                }
            }
        }

        return residuals;
    }

    /// <summary>As in an iteration, compares the probes with those of the last basis whose residual was ten times as large.</summary>
    private bool ProbesHaveSettled(ProjectedSystem projected, Problem problem, SparseVector source, double[] answer, double residualNorm)
    {
        var step = (basis.Count + EarlierBases - 1) / EarlierBases;
        var earlier = Enumerable.Range(1, basis.Count / step).Select(back => projected.Solve(source, basis.Count - (back * step)))
            .FirstOrDefault(y => projected.EstimateResidual(source, y) >= 10 * residualNorm) ?? [];
        Complex Before(Probe probe) => earlier.Zip(basis.Read(probe.Weights), (y, value) => y * value).Aggregate(Complex.Zero, Complex.Add);
        return problem.Probes.All(
            probe => probe.HasSettled(Before(probe), probe.Weights.DotComplex(answer), problem.Tolerance, answer, isComplex: true));
    }

    private Problem Continued(Problem problem, double[] guess)
    {
        void Accept(double[] solution)
        {
            if (!basis.IsFull)
            {
                basis.Add(solution, guess);
            }

            problem.Accept(solution);
        }

        var asked = problem.Tolerance.Residual;
        var residual = basis.IsFull ? asked : Math.Min(asked, Math.Max(asked / Margin, LeastResidual));
        return problem with
        {
            Accept = Accept,
            WriteGuess = basis.Count == 0 ? null : start => Vectors.Copy(guess, start),
            Tolerance = problem.Tolerance with { Residual = residual },
        };
    }
}
