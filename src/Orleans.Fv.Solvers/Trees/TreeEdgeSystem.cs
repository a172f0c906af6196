using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The equations of <see cref="AssembledEdgeSystem"/> on an octree, for fields that vanish in its surface. They are applied cell by
/// cell, and assembled only for the direct solver.
/// </summary>
internal sealed class TreeEdgeSystem(
    TreeMesh mesh, double angularFrequency, SymmetricTensor[] conductivity, SymmetricTensor[]? reluctivity, SymmetricTensor[]? permittivity)
    : LinearSystem
{
    private readonly EdgeCoefficients scales = new(angularFrequency, AxisValues.Isotropic([]), null, null);

    public TreeMesh Mesh => mesh;

    public override int Length => 2 * mesh.EdgeCount;

    public override bool IsComplex => true;

    private TreeCells Cells => field ??= TreeCells.Of(mesh);

    public override void Apply(double[] x, double[] product) => Apply(x, null, product, null);

    /// <summary>Sets product to A (a + G ψ), with its divergence.</summary>
    public void Apply(SplitField x, SplitField product) => Apply(x.Edges, x.Nodes, product.Edges, product.Nodes);

    public override double TermNorm(double[] x)
    {
        var (sum, edges) = (0.0, mesh.Slots(Location.Edges));
        for (var edge = 0; edge < edges.Count; edge++)
        {
            // The diagonal entry, if the four cells around the edge were all like its owner.
            var (cell, slot) = edges.Owner(edge);
            var (widths, nu, one, other) = (Cells.Widths[cell], Reluctivity(cell), ((slot / 4) + 1) % 3, ((slot / 4) + 2) % 3);
            var diagonal = 5.0 / 3 * widths[slot / 4] *
                ((nu.Diagonal(one) * widths[one] / widths[other]) + (nu.Diagonal(other) * widths[other] / widths[one]));
            sum += diagonal * diagonal * ((x[edge] * x[edge]) + (x[edges.Count + edge] * x[edges.Count + edge]));
        }

        return 2 * Math.Sqrt(sum);
    }

    public override IReadOnlyList<SolverOffer> Offers() =>
    [
        TreeEdgeSolver.Offer(this),
        TreeDissection.Offer(mesh, Location.Edges, AssembledEdgeSystem.BytesFor(mesh), () =>
            new AssembledEdgeSystem(mesh, angularFrequency, conductivity, reluctivity, permittivity).Offers()[0]),
    ];

    /// <summary>The cycle for the diagonals of the tensors.</summary>
    public TreeCycle Cycle() => new(
        mesh,
        (cell, axis) =>
            new(scales.Displacement * (permittivity?[cell].Diagonal(axis) ?? 0), scales.Induction * conductivity[cell].Diagonal(axis)),
        (cell, axis) => Reluctivity(cell).Diagonal(axis),
        leak: null);

    private SymmetricTensor Reluctivity(int cell) => reluctivity is null ? SymmetricTensor.Isotropic(1) : reluctivity[cell];

    private void Apply(double[] edges, double[]? potentials, double[] product, double[]? divergence)
    {
        Vectors.Clear(product);
        Vectors.Clear(divergence ?? []);
        Cells.ForRuns((start, end) => AddCells(start, end, edges, potentials, product, divergence));
        var half = mesh.EdgeCount;
        foreach (var edge in Cells.SurfaceEdges)
        {
            (product[edge], product[half + edge]) = (edges[edge], edges[half + edge]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCells(int start, int end, double[] edges, double[]? potentials, double[] product, double[]? divergence)
    {
        Span<Phasor> along = stackalloc Phasor[12], whole = stackalloc Phasor[12], sum = stackalloc Phasor[12];
        Span<Phasor> corners = stackalloc Phasor[8];
        var cells = Cells;
        for (var cell = start; cell < end; cell++)
        {
            var widths = cells.Widths[cell];
            var volume = widths.X * widths.Y * widths.Z;
            cells.Edges.Gather(cell, edges, along);
            along.CopyTo(whole);
            if (potentials is not null)
            {
                cells.Nodes.Gather(cell, potentials, corners);
                BoxField.AddGradient(corners, widths, whole);
            }

            sum.Clear();
            BoxField.AddMass(whole, conductivity[cell].Times(scales.Induction * volume), sum);
            foreach (ref var current in sum)
            {
                current = current.TimesI();
            }

            if (permittivity is not null)
            {
                BoxField.AddMass(whole, permittivity[cell].Times(scales.Displacement * volume), sum);
            }

            if (divergence is not null)
            {
                BoxField.WriteDivergence(sum, widths, corners);
                cells.Nodes.Scatter(cell, corners, divergence);
            }

            BoxField.AddCurlCurl(along, widths, Reluctivity(cell).Times(volume), sum);
            cells.Edges.Scatter(cell, sum, product);
        }
    }
}
