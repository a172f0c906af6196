using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Complex-symmetric conjugate gradients on A = A₀ + Δ, preconditioned by the layered A₀. The solution is kept as
/// x = A₀⁻¹ (b + s). The scattering source s, the residual −s − Δ x and A₀ times the search direction all vanish outside
/// the edges of Δ, so the iteration stays on those and never applies the curl-curl operator.
/// </summary>
internal sealed class LayeredEdgeSolver : ISolver
{
    private const int BoxVectors = 5;

    // The quick inverse serves while it errs by less than this part of a residual. The residual is found afresh whenever it has
    // fallen to within the allowance of that error.
    private const double LargestQuickError = 2e-5;
    private const double DriftAllowance = 500;
    private const int QuickPatience = 40;

    // Measuring that error takes longer than a few digits do. Without air beside rock it lies far below them.
    private const double LooseResidual = 1e-3, MostMildContrast = 1e4, MildQuickError = 1e-6;

    private readonly EdgeSystem system;
    private readonly bool isMild;
    private readonly CellRange whole;
    private readonly LayeredInverse inverse;
    private readonly Anomaly? anomaly;
    private double? quickError;

    private LayeredEdgeSolver(EdgeSystem system, LayeredBackground background)
    {
        (this.system, isMild) = (system, background.Contrast < MostMildContrast);
        whole = CellRange.Whole(system.Mesh);
        inverse = new(system.Mesh, background);
        anomaly = background.Edges is { } edges ? new(edges, background.Departure(edges.Bounds), whole) : null;
    }

    public long Bytes => inverse.Bytes + BoxBytes(anomaly?.Edges);

    public static SolverOffer Offer(EdgeSystem system, LayeredBackground background)
    {
        const double FlopsPerSecond = 70e9, SecondsPerColumnCell = 1.5e-9, SecondsPerEdge = 8e-9;
        var (cells, box) = (system.Mesh.Cells, background.Anomaly?.Cells ?? default(GridShape));
        int Modes(int axis) =>
            background.Anomaly is { } range ? LocalModes.Count(system.Mesh.Axes[axis], range.First[axis], range.End(axis)) : cells[axis];
        var modes = new GridShape(Modes(0), Modes(1), Math.Max(box.Z, 1));
        var iteration = (2 * LayeredInverse.Flops(modes, box) / FlopsPerSecond) +
            (modes.Count * SecondsPerColumnCell) + ((background.Edges?.Count ?? 0) * SecondsPerEdge);

        // A fit to measured counts. A compact body adds few outlying eigenvalues, so its contrast counts for less.
        var byContrast = 6 * Math.Cbrt(background.Contrast);
        var iterations = background.Anomaly is null ? 0
            : box.Count > cells.Count / 2 ? Math.Min(byContrast, 2000)
            : Math.Min(byContrast * Math.Sqrt(1 + Math.Min(background.InductionNumber / 35, 8)), 150);
        var setup = 3e-9 * (Math.Pow(cells.X, 3) + Math.Pow(cells.Y, 3));
        var bytes = LayeredInverse.BytesFor(cells) + BoxBytes(background.Edges);
        return new(SolverType.Layered, setup, iteration, iterations, bytes, () => new LayeredEdgeSolver(system, background))
        {
            SolveSeconds = (1.5 * LayeredInverse.Flops(cells, cells) / FlopsPerSecond) + (3.0 * cells.Count * SecondsPerEdge),
            Precondition = () => new Background(new(system.Mesh, background), CellRange.Whole(system.Mesh)),
        };
    }

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        foreach (var attempt in attempts)
        {
            var source = new EdgeField(attempt.Source, whole);
            var support = attempt.Problem.SourceIndices is { } indices ? BoxAround(indices) : source.Support();
            source = source with { Window = support ?? whole.CellOfEdge(0) };
            if (anomaly is null)
            {
                inverse.Apply(source, new EdgeField(attempt.Solution, whole));
                attempt.Finish(passes: 0);
            }
            else
            {
                Iterate(attempt, source, anomaly);
            }

            attempt.TrueResidualNorm =
                attempt.Outcome == Outcome.TooSlow ? null : system.Stencil.Residual(source, attempt.Solution, residual: null);
        }
    }

    public void Dispose()
    {
        inverse.Dispose();
        anomaly?.Dispose();
    }

    private static long BoxBytes(EdgePatches? edges) =>
        edges is null ? 0 : 2L * sizeof(double) * (((BoxVectors + 1L) * edges.Count) + (2L * edges.Bounds.EdgeCount));

    private CellRange? BoxAround(int[] edges) => edges.Aggregate(default(CellRange?), (all, edge) => whole.CellOfEdge(edge).Union(all));

    private void Iterate(Attempt attempt, EdgeField source, Anomaly box)
    {
        var (residual, work) = (box.Residual, box.Work);
        StartScattering(attempt, box);
        var largest = Restart(attempt, source, box);

        int[] read = [.. attempt.Problem.Probes.SelectMany(probe => probe.Weights.Indices)];
        var followed = ProbedEdges.Within(box.Edges, whole, read);
        followed?.Set(work);
        var probed = followed is null ? BoxAround(read) : null;
        Action update = probed is { } window
            ? () => Field(attempt, source, new EdgeField(attempt.Solution, whole, window), box)
            : () => followed!.WriteTo(attempt.Solution);
        var (previous, norm) = (Complex.One, largest);
        while (attempt.GoesOn(norm, update))
        {
            quickError ??= isMild && attempt.Problem.Tolerance.Residual >= LooseResidual ? MildQuickError : MeasureQuickError(box) / norm;
            if (quickError <= LargestQuickError && attempt.IterationsSinceBest == QuickPatience)
            {
                // Near a breakdown the recurrence magnifies single precision's errors, and does not recover by itself.
                quickError = double.PositiveInfinity;
                Restart(attempt, source, box);
                followed?.Set(work);
            }

            if (quickError is not <= LargestQuickError)
            {
                inverse.Apply(box.Of(residual), box.Of(work));
            }
            else
            {
                if (norm < DriftAllowance * quickError * largest)
                {
                    largest = FindResidual(attempt, source, box);
                    followed?.Set(work);
                }

                largest = Math.Max(largest, norm);
                inverse.ApplyQuickly(box.Of(residual), box.Of(work));
            }

            var alignment = Vectors.Dot(residual, work, isComplex: true);
            var curvature = ScatteringSteps.Turn(box, alignment / previous);
            if (box.Departure.HasCurl)
            {
                box.Depart(box.Direction, work);
                curvature += Vectors.Dot(box.Direction, work, isComplex: true);
            }

            followed?.Add(alignment / curvature, box.Direction);
            (previous, norm) = (alignment, ScatteringSteps.Advance(box, alignment / curvature));
        }

        Field(attempt, source, new EdgeField(attempt.Solution, whole), box);
    }

    private double Restart(Attempt attempt, EdgeField source, Anomaly box)
    {
        Vectors.Clear(box.Direction);
        Vectors.Clear(box.Image);
        return FindResidual(attempt, source, box);
    }

    /// <summary>Sets the residual afresh from the scattering source, and returns its norm. The work vector has the field.</summary>
    private double FindResidual(Attempt attempt, EdgeField source, Anomaly box)
    {
        Field(attempt, source, box.Of(box.Work), box);
        box.Depart(box.Work, box.Residual);
        Vectors.AddScaled(box.Residual, 1, box.Scattering, isComplex: false);
        Vectors.AddScaled(box.Residual, -2, box.Residual, isComplex: false);
        return Vectors.Norm(box.Residual);
    }

    /// <summary>How far the quick inverse moves the first residual. It is large where rock stands in a background of air.</summary>
    private double MeasureQuickError(Anomaly box)
    {
        inverse.Apply(box.Of(box.Residual), box.Of(box.Work));
        inverse.ApplyQuickly(box.Of(box.Residual), box.Of(box.Direction));
        Vectors.AddScaled(box.Direction, -1, box.Work, isComplex: false);
        box.Depart(box.Direction, box.Work);
        Vectors.Clear(box.Direction);
        return Math.Max(Vectors.Norm(box.Work), 1e-7 * Vectors.Norm(box.Residual));
    }

    /// <summary>For a guess x the source s = A₀ x − b, cut to the box; it gives x back if the background is the same as before.</summary>
    private void StartScattering(Attempt attempt, Anomaly box)
    {
        Vectors.Clear(box.Scattering);
        if (attempt.HasGuess)
        {
            var product = LargeArray.Allocate(system.Length);
            system.Residual(attempt.Source, attempt.Solution, product);
            box.Edges.Gather(new(attempt.Solution, whole), box.Work);
            box.Depart(box.Work, box.Residual);
            box.Edges.Gather(new(product, whole), box.Work);
            Vectors.AddScaled(box.Residual, 1, box.Work, isComplex: false);
            Vectors.AddScaled(box.Scattering, -1, box.Residual, isComplex: false);
        }
    }

    /// <summary>Sets a field to A₀⁻¹ (b + s). The sum is formed in the attempt's solution.</summary>
    private void Field(Attempt attempt, EdgeField source, PatchedField field, Anomaly box)
    {
        var sum = new EdgeField(attempt.Solution, whole, source.Window.Union(box.Box));
        sum.Clear();
        (sum with { Window = source.Window }).Assign(source);
        box.Edges.AddTo(sum, box.Scattering);
        inverse.Apply(sum, field);
    }

    private sealed class Background(LayeredInverse inverse, CellRange whole) : IPreconditioner
    {
        public long Bytes => inverse.Bytes;

        public void Apply(double[] residual, double[] correction) =>
            inverse.Apply(new EdgeField(residual, whole), new EdgeField(correction, whole));

        public void Dispose() => inverse.Dispose();
    }
}
