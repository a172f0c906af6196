using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Checks the electrodes of a survey against the model and a given mesh, before anything is solved.</summary>
internal sealed class DcChecks(DcSurvey survey, PlanningContext context)
{
    // Elevations in data files are rounded.
    private const double Rounding = 1e-3;

    // A terrain model and a surveyed electrode may disagree by this many metres.
    private const double SurveyingError = 5;

    private readonly Dictionary<Vector3D, (Vector3D At, string Name)> placed = [];
    private (TensorMesh Mesh, AxisValues Conductivity)? ground;

    /// <summary>The data, with every electrode in contact with the ground.</summary>
    public DcDatum[] PlaceElectrodes()
    {
        DcDatum[] data = [.. survey.Data.Select(Place)];
        if (ground is { Mesh: var mesh })
        {
            WarnOfShortfalls(data, mesh);
        }

        return data;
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
            ? Invariant($"{name} is {height:G6} m above the ground, but needs contact. Set its z to {surface.Z:G10} or less; or see survey.elevation and model.topography.")
            : $"{name} is in the air, but needs contact. Move it into the ground, or correct the model.");
    }

    private Vector3D InMesh(Vector3D at, string name, Mesh any)
    {
        if (any is not TensorMesh given || DcPlanner.Assembles(context.Simulation, context.Region))
        {
            return any.Contains(any.Facing(context.Earth, at))
                ? at
                : throw new InputException($"{name} is outside the mesh ({any.Bounds}). Enlarge the mesh.");
        }

        var snapped = new Vector3D(given.Axes[0].Snapped(at.X), given.Axes[1].Snapped(at.Y), given.Axes[2].Snapped(at.Z));
        if (!given.Bounds.Contains(snapped) || snapped.Z == given.Bounds.Z.Min)
        {
            throw new InputException(
                $"{name} is outside the mesh ({given.Bounds}). Enlarge the mesh, or leave a far B or N empty, which makes it remote.");
        }

        if (ground is null)
        {
            var trimmed = DcProblem.WithoutAir(given, context.Earth);
            ground = (trimmed, CellMaterials.Paint(context.Earth, trimmed).Conductivity);
        }

        // A cell that is one part in a hundred air is already an insulator across its surface.
        var (mesh, conductivity) = ground.Value;
        var wanted = context.Earth.MaterialAt(at).Conductivity;
        var least = Math.Min(100 * Material.AirConductivity, Math.Min(wanted.Xx, Math.Min(wanted.Yy, wanted.Zz)) / 2);
        bool Touches(Vector3D point) =>
            ElectrodeStencil.LeastConductivity(conductivity, ElectrodeStencil.Host(point, mesh, conductivity)) > least;
        if (Touches(at))
        {
            return at;
        }

        var lowered = at with { Z = mesh.Axes[2].Nodes[mesh.Axes[2].CellAt(snapped.Z)] };
        if (!Touches(lowered))
        {
            throw new InputException(
                $"{name} is in a cell of the mesh that is partly air. Refine the mesh there, or move the electrode into the ground.");
        }

        context.Warn(
            "lowered electrodes",
            $"{name} is in a cell that is partly air, and was lowered by {at.Z - lowered.Z:G4} m. Put a mesh node on the surface.");
        return lowered;
    }

    private void WarnOfShortfalls(DcDatum[] data, TensorMesh mesh)
    {
        var names = placed.Values.DistinctBy(electrode => electrode.At).ToDictionary();
        var openTop = mesh.Axes[2].Snapped(context.Earth.HighestGround()) > mesh.Bounds.Z.Max;
        foreach (var (at, nearest, farthest) in ElectrodeScale.Of(data, new(1, 1, 1)))
        {
            var width = mesh.Axes.Select(
                (axis, a) => Math.Min(axis.Widths[axis.CellAt(at[a])], axis.Widths[axis.CellAt(Math.BitIncrement(at[a]))])).Max();
            if (width > 0.75 * nearest)
            {
                context.Warn(
                    "wide cells at electrodes",
                    $"{names[at]} is in cells {width:G4} m wide, but is measured over {nearest:G4} m. Use cells of half that or less.");
            }

            var margin = Enumerable.Range(0, 3).Min(a =>
                Math.Min(at[a] - mesh.Bounds[a].Min, a < 2 || openTop ? mesh.Bounds[a].Max - at[a] : double.MaxValue));
            if (margin < farthest)
            {
                context.Warn(
                    "too little padding",
                    $"{names[at]} is {margin:G4} m from the side of the mesh, but is measured over {farthest:G4} m. Pad by twice that.");
            }
        }
    }
}
