using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A row of a survey, with its station where it is modelled.</summary>
internal readonly record struct MtRow(int Row, Vector3D At, MtDatum Datum)
{
    /// <summary>Ex, Ey or Hz.</summary>
    public int Output => (int)Datum.Component / 2;

    /// <summary>Hx or Hy.</summary>
    public int Input => (int)Datum.Component % 2;

    public (Vector3D At, double Azimuth) Site => (At, Datum.Azimuth);
}

/// <summary>One frequency, with both polarisations, on one mesh.</summary>
internal sealed class MtUnit(Simulation simulation, TensorMesh mesh, MtRow[] rows, int firstValue, ModelSpace? space)
    : EdgeUnit(simulation, mesh, rows[0].Datum.Frequency, space)
{
    public MtRow[] Rows => rows;

    public override TensorMesh Mesh => (TensorMesh)base.Mesh;

    public override string Name => FormattableString.Invariant($"{Frequency:G6} Hz, plane waves");

    public override int[] DataIndices { get; } =
        [.. rows.SelectMany(row => new[] { firstValue + (2 * row.Row), firstValue + (2 * row.Row) + 1 })];

    public override int SourceCount => 2;

    public override int ReceiverCount { get; } = rows.DistinctBy(row => (row.Site, row.Output)).Count();

    /// <summary>The columns' field, and each polarisation's field and adjoint, besides the scratch of the products.</summary>
    protected override int FieldsHeld => Space is null ? 4 : 16;

    public override FieldPlan? Fields =>
        Scheme != EdgeScheme.Yee ? null : new(Mesh, ["E east", "E north"], Frequency, (memoryLimit, keep) =>
    {
        var solution = new MtSolution(this, null, null, memoryLimit);
        keep(0, solution.Fields[0]);
        keep(1, solution.Fields[1]);
        return solution;
    });

    protected override EdgeScheme Scheme => Simulation.EdgeScheme == EdgeScheme.Potentials ? EdgeScheme.Potentials : EdgeScheme.Yee;

    public override UnitSolution Solve(double[]? model, UnitSolution? previous, long memoryLimit) =>
        new MtSolution(this, model, previous as MtSolution, memoryLimit);

    /// <summary>The sites, and the index of each row's.</summary>
    public (MtSite[] Sites, int[] OfRow) PlaceSites(IEdgeScheme scheme)
    {
        var (below, above) = (scheme.Placement, scheme.Placement);
        if (below is SensorPlacement onEdges)
        {
            // A model of cells is rough everywhere, or will be. Its data must not depend on which steps count as interfaces.
            onEdges = onEdges with { IsLinearInPlan = Space is not null || Simulation.Earth is not { Grid: null, Topography: null } };
            (below, above) = (onEdges, onEdges with { TakesUpperSide = true });
        }

        var sites = rows.Select(row => row.Site).Distinct().Index().ToDictionary(site => site.Item, site => site.Index);
        return ([.. sites.Keys.Select(site => new MtSite(below, above, site.At, site.Azimuth, Frequency))],
            [.. rows.Select(row => sites[row.Site])]);
    }
}
