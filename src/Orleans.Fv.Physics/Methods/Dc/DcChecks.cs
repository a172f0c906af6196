using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Checks the electrodes of a survey against the model and a given mesh, before anything is solved.</summary>
internal sealed class DcChecks(DcSurvey survey, PlanningContext context, ConductionDiscretisation discretisation)
{
    // Elevations in data files are rounded.
    private const double Rounding = 1e-3;

    // A terrain model and a surveyed electrode may disagree by this many metres.
    private const double SurveyingError = 5;

    private readonly Dictionary<Vector3D, (Vector3D At, string Name)> placed = [];
    private ElectrodeContact? contact;

    /// <summary>The data, with every electrode in contact with the ground.</summary>
    public DcDatum[] PlaceElectrodes()
    {
        DcDatum[] data = [.. survey.Data.Select(Place)];
        if (context.GivenMesh is { } mesh && !context.Simulation.IsClosed)
        {
            WarnOfShortfalls(data, discretisation.SolvedPart(mesh, context.Earth));
        }

        if (context.Region is not null && survey.Observed is { } observed)
        {
            WarnOfConflicts(data, observed);
        }

        return data;
    }

    /// <summary>No model can fit two different values of one array, and an inversion that tries makes the ground rough.</summary>
    private void WarnOfConflicts(DcDatum[] data, Observations observed)
    {
        // Repeats within their errors leave an RMS of at most 1 among themselves.
        const double NotableRms = 2, NotableFloor = 0.5;
        double Weight(int row) => Math.Pow(observed.StandardDeviations[row], -2);
        double Scatter(int[] rows) => rows.Sum(row => Weight(row) * observed.Values[row]) / rows.Sum(Weight) is var mean
            ? rows.Sum(row => Weight(row) * Math.Pow(observed.Values[row] - mean, 2))
            : 0;
        int[][] repeats =
            [.. Enumerable.Range(0, data.Length).GroupBy(row => data[row]).Select(same => same.ToArray()).Where(same => same.Length > 1)];
        var scatter = repeats.Sum(Scatter);
        if (Math.Sqrt(scatter / data.Length) is > NotableFloor and var floor
            && scatter > NotableRms * NotableRms * repeats.Sum(same => same.Length))
        {
            var worst = repeats.MaxBy(Scatter)!;
            context.Warn(
                "conflicting repeats",
                $"{repeats.Length} arrays were measured more than once and disagree beyond their errors, most of all {survey.Locate(worst[0])} and {survey.Locate(worst[^1])}. No model can bring the RMS below {floor:F2}. Remove the wrong rows, or raise their errors.");
        }
    }

    private DcDatum Place(DcDatum given, int row)
    {
        var datum = new DcDatum(
            Place(given.A, 'A', row),
            given.B is { } b ? Place(b, 'B', row) : null,
            Place(given.M, 'M', row),
            given.N is { } n ? Place(n, 'N', row) : null);
        foreach (var (current, potential, _) in DcLayout.Couples(datum))
        {
            if ((current - potential).Length() < 1e-6)
            {
                throw new InputException(
                    $"{survey.Locate(row)}: a potential electrode is on a current electrode at {current}, " +
                    "where the potential is infinite. Move one of them, or remove the row.");
            }
        }

        if (context.Simulation.IsClosed && (datum.B is null || datum.N is null))
        {
            throw new InputException($"{survey.Locate(row)}: a closed mesh has no remote electrode. Give B and N.");
        }

        var shorted = datum.A == datum.B ? $"A and B are both at {datum.A}"
            : datum.M == datum.N ? $"M and N are both at {datum.M}"
            : null;
        return shorted is null ? datum : throw new InputException(
            $"{survey.Locate(row)}: electrodes {shorted}, so the datum is zero. For a pole, leave the second electrode empty.");
    }

    private Vector3D Place(Vector3D at, char role, int row)
    {
        if (!placed.TryGetValue(at, out var known))
        {
            var name = $"{survey.Locate(row)}: electrode {role} at {at}";
            var grounded = double.IsFinite(at.X + at.Y + at.Z)
                ? InGround(context.Absolute(survey, at), name)
                : throw new InputException($"{name} is not finite. For a remote B or N, leave its columns empty.");
            placed[at] = known = (context.GivenMesh is { } mesh ? InMesh(grounded, name, mesh) : grounded, name);
        }

        return known.At;
    }

    private Vector3D InGround(Vector3D at, string name)
    {
        if (context.Earth.MaterialAt(at).Conducts())
        {
            return at;
        }

        var surface = at with { Z = context.Earth.GroundAt(at.X, at.Y) };
        var height = at.Z - surface.Z;
        if (context.Earth.Topography is not null && height is > Rounding and <= SurveyingError)
        {
            context.Warn("lowered electrodes", $"{name} was lowered by {height:G3} m onto the topography.");
            return surface;
        }

        return height is > 0 and <= Rounding ? surface : throw new InputException(height > 0 && double.IsFinite(height)
            ? Invariant(
                $"{name} is {height:G6} m above the ground, but needs contact. Set its z to {surface.Z:G10} or less; or see survey.elevation and model.topography.")
            : $"{name} is in the air, but needs contact. Move it into the ground, or correct the model.");
    }

    private Vector3D InMesh(Vector3D at, string name, Mesh mesh)
    {
        if (!mesh.Contains(mesh.Facing(context.Earth, at)) || (!discretisation.IsAssembled && at.Z <= mesh.Bounds.Z.Min))
        {
            throw new InputException(
                $"{name} is outside the mesh ({mesh.Bounds}). Enlarge the mesh, or leave a far B or N empty, which makes it remote.");
        }

        var touching = discretisation.IsAssembled ? at : (contact ??= new(mesh, context.Earth)).Below(at) ?? throw new InputException(
            $"{name} is in a cell of the mesh that is partly air. Refine the mesh there, or move the electrode into the ground.");
        if (touching != at)
        {
            context.Warn(
                "lowered electrodes",
                $"{name} is in a cell that is partly air, and was lowered by {at.Z - touching.Z:G4} m. Put a mesh node on the surface.");
        }

        return touching;
    }

    private void WarnOfShortfalls(DcDatum[] data, Mesh mesh)
    {
        const double MostWidthOfAnOffset = 0.75;
        var names = placed.Values.DistinctBy(electrode => electrode.At).ToDictionary();
        var openTop = context.Earth.Topography is null && context.Earth.HighestGround() > mesh.Bounds.Z.Max + Rounding;
        foreach (var (at, nearest, farthest) in ElectrodeScale.Of(data, new(1, 1, 1)))
        {
            // An electrode on a node counts by the narrower of the cells beside it.
            var (before, after) = (mesh.WidthsAt(at), mesh.WidthsAt(at + new Vector3D(Rounding, Rounding, Rounding)));
            var width = Enumerable.Range(0, 3).Max(axis => Math.Min(before[axis], after[axis]));
            if (width > MostWidthOfAnOffset * nearest)
            {
                context.Warn(
                    "wide cells at electrodes",
                    $"{names[at]} is in cells {width:G4} m wide, but is measured over {nearest:G4} m. Use cells of half that or less.");
            }

            var margin = Enumerable.Range(0, 3).Min(axis =>
                Math.Min(at[axis] - mesh.Bounds[axis].Min, axis < 2 || openTop ? mesh.Bounds[axis].Max - at[axis] : double.MaxValue));
            if (margin < farthest)
            {
                context.Warn(
                    "too little padding",
                    $"{names[at]} is {margin:G4} m from the side of the mesh, but is measured over {farthest:G4} m. Pad by twice that.");
            }
        }
    }
}
