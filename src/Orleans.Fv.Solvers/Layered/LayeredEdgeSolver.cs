using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Complex-symmetric conjugate gradients on A = A₀ + Δ, preconditioned by the layered A₀. The solution is kept as
/// x = A₀⁻¹ (b + s). The scattering source s, the residual −s − Δ x and A₀ times the search direction all vanish outside
/// the box of Δ, so the iteration stays inside that box and never applies the curl-curl operator.
/// </summary>
internal sealed class LayeredEdgeSolver : ISolver
{
    private const int BoxVectors = 5;

    private readonly EdgeSystem system;
    private readonly CellRange whole;
    private readonly LayeredInverse inverse;
    private readonly Anomaly? anomaly;

    private LayeredEdgeSolver(EdgeSystem system, LayeredBackground background)
    {
        this.system = system;
        whole = CellRange.Whole(system.Mesh);
        inverse = new(system.Mesh, background);
        anomaly = background.Anomaly is { } box ? new(box, background.Departure(box)) : null;
    }

    public long Bytes => inverse.Bytes + BoxBytes(anomaly?.Box);

    public static SolverOffer Offer(EdgeSystem system, LayeredBackground background)
    {
        const double FlopsPerSecond = 70e9, SecondsPerColumnCell = 1.5e-9, SecondsPerEdge = 8e-9;
        var (cells, box) = (system.Mesh.Cells, background.Anomaly?.Cells ?? default(GridShape));
        var iteration = (2 * LayeredInverse.Flops(cells, box) / FlopsPerSecond) +
            (cells.Count * SecondsPerColumnCell) + (3 * box.Count * SecondsPerEdge);

        // A fit to measured counts. A compact body adds few outlying eigenvalues, so its contrast counts for less.
        var iterations = background.Anomaly is null
            ? 0
            : Math.Min(6 * Math.Cbrt(background.Contrast), box.Count > cells.Count / 2 ? 2000 : 150);
        var setup = 3e-9 * (Math.Pow(cells.X, 3) + Math.Pow(cells.Y, 3));
        var bytes = LayeredInverse.BytesFor(cells) + BoxBytes(background.Anomaly);
        return new(SolverType.Layered, setup, iteration, iterations, bytes, () => new LayeredEdgeSolver(system, background))
        {
            SolveSeconds = (1.5 * LayeredInverse.Flops(cells, cells) / FlopsPerSecond) + (3.0 * cells.Count * SecondsPerEdge),
        };
    }

    public void Solve(IReadOnlyList<Attempt> attempts)
    {
        foreach (var attempt in attempts)
        {
            var source = new EdgeField(attempt.Source, whole);
            source = source with { Window = source.Support() ?? whole.CellOfEdge(0) };
            if (anomaly is null)
            {
                inverse.Apply(source, new(attempt.Solution, whole));
                attempt.Finish(passes: 0);
            }
            else
            {
                Iterate(attempt, source, anomaly);
            }
        }
    }

    public void Dispose() => inverse.Dispose();

    private static long BoxBytes(CellRange? box) => (BoxVectors + 2) * 2L * sizeof(double) * (box?.EdgeCount ?? 0);

    private void Iterate(Attempt attempt, EdgeField source, Anomaly box)
    {
        var (scattering, residual, direction, image, work) = (box.Scattering, box.Residual, box.Direction, box.Image, box.Work);
        StartScattering(attempt, box);
        Field(attempt, source, box.Of(work), box);
        Depart(box, work, residual);
        Vectors.AddScaled(residual, 1, scattering, isComplex: false);
        Vectors.AddScaled(residual, -2, residual, isComplex: false);
        Vectors.Clear(direction);
        Vectors.Clear(image);

        var probed = attempt.Problem.Probes.SelectMany(probe => probe.Weights.Indices)
            .Aggregate(default(CellRange?), (all, edge) => whole.CellOfEdge(edge).Union(all)) ?? whole;
        var previous = Complex.One;
        while (attempt.GoesOn(Vectors.Norm(residual), () => Field(attempt, source, new(attempt.Solution, whole, probed), box)))
        {
            inverse.Apply(box.Of(residual), box.Of(work));
            var alignment = Vectors.Dot(residual, work, isComplex: true);
            Vectors.ScaleAndAdd(alignment / previous, direction, work, isComplex: true);
            Vectors.ScaleAndAdd(alignment / previous, image, residual, isComplex: true);
            previous = alignment;

            Depart(box, direction, work);
            Vectors.AddScaled(work, 1, image, isComplex: false);
            var step = alignment / Vectors.Dot(direction, work, isComplex: true);
            Vectors.AddScaled(scattering, step, image, isComplex: true);
            Vectors.AddScaled(residual, -step, work, isComplex: true);
        }

        Field(attempt, source, new(attempt.Solution, whole), box);
    }

    /// <summary>For a guess x the source s = A₀ x − b, cut to the box; it gives x back if the background is the same as before.</summary>
    private void StartScattering(Attempt attempt, Anomaly box)
    {
        Vectors.Clear(box.Scattering);
        if (attempt.HasGuess)
        {
            var product = LargeArray.Allocate(system.Length);
            system.Residual(attempt.Source, attempt.Solution, product);
            box.Of(box.Work).Assign(new(attempt.Solution, whole));
            Depart(box, box.Work, box.Residual);
            box.Of(box.Residual).Assign(new(product, whole), keep: 1);
            Vectors.AddScaled(box.Scattering, -1, box.Residual, isComplex: false);
        }
    }

    /// <summary>Sets a field to A₀⁻¹ (b + s). The sum is formed in the attempt's solution.</summary>
    private void Field(Attempt attempt, EdgeField source, EdgeField field, Anomaly box)
    {
        var sum = new EdgeField(attempt.Solution, whole, source.Window.Union(box.Box));
        sum.Assign(source);
        (sum with { Window = box.Box }).Assign(box.Of(box.Scattering), keep: 1);
        inverse.Apply(sum, field);
    }

    private void Depart(Anomaly box, double[] x, double[] product)
    {
        box.Departure.Apply(x, product);
        box.Of(product).ClearSurfaceOf(whole);
    }

    /// <summary>The box of Δ, and the iteration's vectors on it.</summary>
    private sealed record Anomaly(CellRange Box, EdgeStencil Departure)
    {
        public double[] Scattering { get; } = LargeArray.Allocate(2 * Box.EdgeCount);

        public double[] Residual { get; } = LargeArray.Allocate(2 * Box.EdgeCount);

        public double[] Direction { get; } = LargeArray.Allocate(2 * Box.EdgeCount);

        /// <summary>A₀ times the direction.</summary>
        public double[] Image { get; } = LargeArray.Allocate(2 * Box.EdgeCount);

        public double[] Work { get; } = LargeArray.Allocate(2 * Box.EdgeCount);

        public EdgeField Of(double[] vector) => new(vector, Box);
    }
}
