using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Matches a survey with the first <see cref="Discretisation"/> that supports it. docs/meshes.md shows the table.</summary>
internal static class Capabilities
{
    private static readonly Dictionary<Drive, string> Methods =
        new() { [Drive.Currents] = "fdem, tdem", [Drive.PlaneWaves] = "mt", [Drive.Electrodes] = "dc" };

    private static readonly Dictionary<Feature, (string Key, string Name)> Features = new()
    {
        [Feature.Topography] = ("model.topography", "topography"),
        [Feature.TiltedTensors] = ("model", "tilted tensors"),
        [Feature.ClosedBoundary] = ("mesh.boundary", "a closed boundary"),
        [Feature.TwoParameters] = ("inversion.parameters", "two parameters in a cell"),
    };

    private static readonly (Feature Feature, string Heading)[] Columns =
    [
        (Feature.Topography, "Topography"),
        (Feature.TiltedTensors, "Dipping anisotropy"),
        (Feature.TwoParameters, "Inverts for anisotropy"),
        (Feature.ClosedBoundary, "Closed boundary"),
    ];

    /// <summary>The table in Markdown. It leaves out the fast special cases, which a user does not choose.</summary>
    public static IEnumerable<string> Table =>
    [
        Line(["Methods", "`mesh.type`", "`solver.scheme`", "`solver.type`", .. Columns.Select(column => column.Heading)]),
        "|---|---|---|---|---|---|---|---|",
        .. Discretisation.All.Where(row => !Discretisation.All.Any(other => IsSpecialCase(row, other))).Select(row => Line(
        [
            string.Join(", ", row.Drives.Select(drive => Methods[drive])),
            string.Join(", ", row.Meshes.Select(Name)),
            row.Scheme,
            string.Join(", ", row.Solvers.Select(Name)),
            .. Columns.Select(column => row.Features.Contains(column.Feature) ? "yes" : "no"),
        ])),
    ];

    /// <summary>The first that supports a job; null if none does.</summary>
    public static Discretisation? Find(Simulation simulation, FreeRegion? region, Drive drive)
    {
        var needs = Needs(simulation, region, drive, RowsFor(drive));
        return Array.Find(RowsFor(drive), row => needs.TrueForAll(need => need.IsMetBy(row)));
    }

    /// <exception cref="InputException">None supports it.</exception>
    public static Discretisation Choose(Simulation simulation, FreeRegion? region, string method, Drive drive) =>
        Find(simulation, region, drive) ?? throw Refusal(method, RowsFor(drive), Needs(simulation, region, drive, RowsFor(drive)));

    private static string Line(string[] cells) => $"| {string.Join(" | ", cells)} |";

    private static bool IsSpecialCase(Discretisation row, Discretisation of) =>
        row.Scheme == of.Scheme && row.Meshes.All(of.Meshes.Contains) && row.Features.ToHashSet().IsProperSubsetOf(of.Features);

    private static Discretisation[] RowsFor(Drive drive) => Array.FindAll(Discretisation.All, row => row.Drives.Contains(drive));

    private static string Name<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();

    /// <summary>In the order of blame: a solver is the easiest to give up, and the ground the hardest.</summary>
    private static List<Need> Needs(Simulation job, FreeRegion? region, Drive drive, Discretisation[] rows)
    {
        // In a joint job, solver.scheme is for the surveys whose method has that scheme.
        var named = drive != Drive.Electrodes ? Name(job.EdgeScheme) : job.DcScheme == DcScheme.Nodal ? "nodal" : "cell-centred";
        var scheme = rows.Any(row => row.Scheme == named) ? named : rows[0].Scheme;
        var isTilted = drive == Drive.Electrodes
            ? job.Earth.Materials().Any(material => !material.Conductivity.IsDiagonal)
            : job.Earth.IsTilted();
        (Feature Feature, bool IsUsed)[] features =
        [
            (Feature.TwoParameters, region?.Parameters == CellParameters.HorizontalVertical),
            (Feature.ClosedBoundary, job.IsClosed && drive == Drive.Electrodes),
            (Feature.TiltedTensors, isTilted),
            (Feature.Topography, job.Earth.Topography is not null),
        ];
        return
        [
            new("solver.type", $"the {Name(job.Solver)} solver",
                row => job.Solver == SolverType.Auto || row.Solvers.Contains(job.Solver), _ => ["auto"]),
            new("solver.scheme", $"the {scheme} scheme", row => row.Scheme == scheme, row => [row.Scheme]),
            new("mesh.type", $"{Name(job.Kind)} meshes", row => row.Meshes.Contains(job.Kind), row => row.Meshes.Select(Name)),
            .. features.Where(one => one.IsUsed).Select(one => one.Feature).Select(feature =>
                new Need(Features[feature].Key, Features[feature].Name, row => row.Features.Contains(feature), null)),
        ];
    }

    /// <summary>Names the fewest needs that cannot be met together, and for each the change that would resolve that.</summary>
    private static InputException Refusal(string method, Discretisation[] rows, List<Need> needs)
    {
        Discretisation[] Meeting(IEnumerable<Need> some) => Array.FindAll(rows, row => some.All(need => need.IsMetBy(row)));
        var conflict = needs.ToList();
        foreach (var need in Enumerable.Reverse(needs).Where(need => Meeting(conflict.Except([need])).Length == 0))
        {
            conflict.Remove(need);
        }

        string Remedy(Need need)
        {
            var others = Meeting(needs.Except([need])) is [_, ..] whole ? whole : Meeting(conflict.Except([need]));
            return need.Choices is { } choices
                ? $"set {need.Key} to {string.Join(" or ", others.SelectMany(choices).Distinct())}"
                : $"do without {need.Name}";
        }

        var beside = conflict.Count > 1 ? $" with {string.Join(" and ", conflict.Skip(1).Select(need => need.Name))}" : "";
        var remedies = string.Join(", or ", conflict.Select(Remedy));
        var first = conflict[0];
        return new($"{first.Key}: {method} cannot use {first.Name}{beside}. {char.ToUpperInvariant(remedies[0])}{remedies[1..]}.");
    }

    /// <summary>What one key of a job asks for, and the values of that key that a discretisation takes.</summary>
    private sealed record Need(
        string Key, string Name, Func<Discretisation, bool> IsMetBy, Func<Discretisation, IEnumerable<string>>? Choices);
}
