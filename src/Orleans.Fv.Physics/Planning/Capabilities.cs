using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>What each kind of mesh can do. Jobs are checked against this table, and docs/meshes.md shows it.</summary>
internal static class Capabilities
{
    private static readonly MeshKind[] All = Enum.GetValues<MeshKind>();
    private static readonly MeshKind[] Volumes = All[..3];

    private static readonly Feature[] Features =
    [
        new("fdem, tdem and dc, forward and inverse", All, (_, _) => true),
        new("mt", [MeshKind.Tensor], (job, _) => Has<MtSurvey>(job)),
        new("topography", Volumes, (job, _) => job.Earth.Topography is not null),
        new("tilted tensors", Volumes, (job, _) => job.Earth.IsTilted()),
        new("tilted tensors in mt", [], (job, _) => Has<MtSurvey>(job) && job.Earth.IsTilted()),
        new("the lebedev scheme", [MeshKind.Tensor], (job, _) => job.EdgeScheme == EdgeScheme.Lebedev),
        new("the direct solver in the lebedev scheme", [], (job, _) =>
            job is { EdgeScheme: EdgeScheme.Lebedev, Solver: SolverType.Direct }),
        new("the potentials scheme", [MeshKind.Tensor], (job, _) => job.EdgeScheme == EdgeScheme.Potentials),
        new(
            "tilted tensors, or any solver but bicgstab, in the potentials scheme",
            [],
            (job, _) =>
                job.EdgeScheme == EdgeScheme.Potentials &&
                    (job.Earth.IsTilted() || job.Solver is not (SolverType.Auto or SolverType.Bicgstab))),
        new(
            "bicgstab outside the potentials scheme",
            [],
            (job, _) =>
                job.Solver == SolverType.Bicgstab && (job.EdgeScheme != EdgeScheme.Potentials || Has<DcSurvey>(job))),
        new("following mesh.surface", [MeshKind.Curvilinear], (job, _) => job.MeshSurface is not null),
        new("the layered and multigrid solvers for fdem and tdem", All[..2], (job, _) =>
            (Has<FdemSurvey>(job) || Has<TdemSurvey>(job)) && Iterates(job)),
        new("the layered and multigrid solvers for dc", [MeshKind.Tensor], (job, _) => Has<DcSurvey>(job) && Iterates(job)),
        new(
            "those for dc with topography, tilted tensors, cell-centred potentials, a closed boundary or two parameters in a cell",
            [],
            (job, region) => Has<DcSurvey>(job) && Iterates(job) && DcPlanner.Assembles(job, region)),
    ];

    /// <summary>The table in Markdown.</summary>
    public static IEnumerable<string> Table =>
    [
        $"| | {string.Join(" | ", All.Select(Name))} |",
        $"|---|{string.Concat(All.Select(_ => "---|"))}",
        .. Features.Select(feature =>
        $"| {feature.Name} | {string.Join(" | ", All.Select(kind => feature.Kinds.Contains(kind) ? "yes" : "no"))} |"),
    ];

    /// <exception cref="InputException">The simulation asks for what its kind of mesh cannot do.</exception>
    public static void Check(Simulation simulation, FreeRegion? region)
    {
        foreach (var (name, kinds, _) in Features.Where(feature =>
            !feature.Kinds.Contains(simulation.Kind) && feature.IsUsed(simulation, region)))
        {
            throw new InputException(
                $"mesh.type: {Name(simulation.Kind)} meshes do not support {name.Replace("those", "the layered and multigrid solvers")}. " +
                (Iterates(simulation) && name.Contains("for ") ? "Set solver.type to auto" : "Leave that out") +
                (kinds.Length > 0 ? $", or set mesh.type to {string.Join(" or ", kinds.Select(Name))}." : "."));
        }
    }

    private static string Name(MeshKind kind) => kind.ToString().ToLowerInvariant();

    private static bool Has<T>(Simulation job) => job.Surveys.Any(survey => survey is T);

    private static bool Iterates(Simulation job) => job.Solver is SolverType.Layered or SolverType.Multigrid;

    private sealed record Feature(string Name, MeshKind[] Kinds, Func<Simulation, FreeRegion?, bool> IsUsed);
}
