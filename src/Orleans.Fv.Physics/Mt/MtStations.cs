using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Checks a survey, and finds where its stations stand in the model. A station only ever moves up or down.</summary>
internal static class MtStations
{
    private const double LeastAllowedDrop = 100;
    private const double LeastSeaConductivity = 1;
    private const string Remedy = "add 'elevation: surface' to the survey";

    public static MtRow[] Place(MtSurvey survey, PlanningContext context)
    {
        var places = new Vector3D?[survey.Stations.Length];
        var width = Box.Around(survey.Stations.Select(station => station.At with { Z = 0 }).DefaultIfEmpty()).Diagonal.Length();
        var allowedDrop = Math.Max(LeastAllowedDrop, width / 50);
        return [.. survey.Data.Select((datum, row) =>
        {
            var isSound = datum.Station >= 0 && datum.Station < places.Length && datum.Frequency > 0 && Enum.IsDefined(datum.Component) &&
                double.IsFinite(datum.Frequency + datum.Azimuth + survey.Stations[datum.Station].At.Length());
            return isSound
                ? new MtRow(row, places[datum.Station] ??= Place(survey, row, allowedDrop, context), datum)
                : throw new InputException(
                    Invariant($"{survey.Locate(row)}: {datum} cannot be modelled. Give a known station at a finite place, and a frequency above zero."));
        })];
    }

    private static Vector3D Place(MtSurvey survey, int row, double allowedDrop, PlanningContext context)
    {
        var (name, at) = survey.Stations[survey.Data[row].Station];
        InputException Refusal(FormattableString problem) => new($"{survey.Locate(row)}: station {name} {Invariant(problem)}");
        var (ground, mesh) = (context.Earth.GroundAt(at.X, at.Y), context.GivenTensorMesh);
        if (!double.IsFinite(ground))
        {
            throw Refusal($"has no ground under air. Give the model's first layer a top.");
        }

        at = at with { Z = at.Z + (survey.IsRelativeToGround ? ground : 0) };
        var z = survey.IsOnSurface ? ground : Math.Min(at.Z, ground);
        if (!survey.IsOnSurface && at.Z - z > allowedDrop)
        {
            throw Refusal($"is {at.Z - z:G4} m above the model's surface at {ground:G6} m. Raise the model, or {Remedy}.");
        }

        // ModEM's users put a station a little into its cell.
        if (context.Earth.Topography is null && mesh?.Axes[2] is { } levels && levels.CellAt(z) is var cell &&
            levels.Nodes[cell + 1] - z <= Math.Min(1, levels.Widths[cell] / 10))
        {
            z = Math.Max(z, levels.Nodes[cell + 1]);
        }

        if (!survey.IsOnSurface && at.Z - z > 1)
        {
            context.Warn("lowered stations", $"Station {name} was lowered by {at.Z - z:G4} m onto the model's surface.");
        }
        else if (ground - z > 1 && context.Earth.MaterialAt(at with { Z = ground }).Conductivity.Zz < LeastSeaConductivity)
        {
            context.Warn(
                "buried stations", $"Station {name} is {ground - z:G4} m below the model's surface. If it stood on the ground, {Remedy}.");
        }

        at = at with { Z = z };
        return mesh is null || Enumerable.Range(0, 3)
            .All(axis => mesh.Axes[axis].Nodes is { Length: > 4 } nodes && at[axis] >= nodes[2] && at[axis] <= nodes[^3])
            ? at
            : throw Refusal(
            $"at {at} is not two cells inside the mesh ({mesh.Bounds}). Widen the mesh, with air above, or check the origins of both.");
    }
}
