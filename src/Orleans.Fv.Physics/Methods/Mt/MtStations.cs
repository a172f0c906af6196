using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>A row of a survey, with the places in the model where its output and its horizontal H are read.</summary>
internal readonly record struct MtRow(int Row, Vector3D At, Vector3D Reference, MtDatum Datum)
{
    public bool IsTipper => Datum.Component is MtComponent.Tzx or MtComponent.Tzy;

    /// <summary>The axes of its output and of its H.</summary>
    public (int Output, int Input) Element => Datum.Component switch
    {
        MtComponent.Zxx => (0, 0),
        MtComponent.Zxy => (0, 1),
        MtComponent.Zyx => (1, 0),
        MtComponent.Zyy => (1, 1),
        MtComponent.Tzx => (2, 0),
        _ => (2, 1),
    };

    public static Vector3D[] Places(MtRow[] rows) => [.. rows.Select(row => row.At).Concat(rows.Select(row => row.Reference)).Distinct()];
}

/// <summary>Checks a survey, and finds where its stations stand in the model. A station only ever moves up or down.</summary>
internal sealed class MtStations
{
    // A station may be lowered by this many metres, or by this part of the survey's width: more is likely a mistake of datum.
    private const double LeastAllowedDrop = 100;
    private const double AllowedDropOfWidth = 0.02;

    // A move of less than this many metres is not worth a warning.
    private const double NotableMove = 1;
    private const string Remedy = "add 'elevation: surface' to the survey";
    private const string RemedyAtSea = "set the survey's elevation to 'seafloor'";

    private readonly MtSurvey survey;
    private readonly PlanningContext context;
    private readonly double allowedDrop;

    private MtStations(MtSurvey survey, PlanningContext context)
    {
        (this.survey, this.context) = (survey, context);
        var width = Box.Around(survey.Stations.Select(station => station.At with { Z = 0 }).DefaultIfEmpty()).Diagonal.Length();
        allowedDrop = Math.Max(LeastAllowedDrop, AllowedDropOfWidth * width);
    }

    public static MtRow[] Place(MtSurvey survey, PlanningContext context)
    {
        var (stations, places) = (new MtStations(survey, context), new Vector3D?[survey.Stations.Length]);
        Check(survey);
        MtRow[] rows = [.. survey.Data.Select((datum, row) => new MtRow(row, default, default, datum))];
        var grounded = rows.Where(row => !row.IsTipper || survey.BaseStation is null).Select(row => row.Datum.Station).ToHashSet();
        Vector3D? reference = survey.BaseStation is { } given ? stations.Place(new("base", given), "survey.base", mayFly: false) : null;
        return Array.ConvertAll(rows, row =>
        {
            var index = row.Datum.Station;
            var at = places[index] ??= stations.Place(survey.Stations[index], survey.Locate(row.Row), mayFly: !grounded.Contains(index));
            return row with { At = at, Reference = row.IsTipper ? reference ?? at : at };
        });
    }

    /// <exception cref="InputException">A row cannot be modelled on any ground.</exception>
    public static void Check(MtSurvey survey)
    {
        bool IsSound(MtDatum datum) =>
            datum.Station >= 0 && datum.Station < survey.Stations.Length && datum.Frequency > 0 && MtKind.All.Contains(datum.Kind) &&
            double.IsFinite(datum.Frequency + datum.Azimuth + survey.Stations[datum.Station].At.Length()) &&
            double.IsFinite(survey.BaseStation?.Length() ?? 0);
        foreach (var (row, datum) in survey.Data.Index().Where(one => !IsSound(one.Item)))
        {
            throw new InputException(
                Invariant($"{survey.Locate(row)}: {datum} cannot be modelled. Give a known station at a finite place, ") +
                "a frequency above zero, and a quantity that the component has.");
        }
    }

    private static string Refine(string obstacle) =>
        $"Refine the mesh until at least {GroundStep.FewestCells} cells lie between the station and the {obstacle}";

    private Vector3D Place(MtStation station, string origin, bool mayFly)
    {
        var (name, at) = station;
        InputException Refusal(FormattableString problem) => new($"{origin}: station {name} {Invariant(problem)}");
        var (ground, mesh) = (context.Earth.GroundAt(at.X, at.Y), context.GivenMesh);
        if (!double.IsFinite(ground))
        {
            throw Refusal($"has no ground under air. Give the model's first layer a top.");
        }

        var given = (survey.IsOnSurface ? 0 : at.Z) + (survey.IsOnSurface || survey.IsRelative ? context.Earth.GroundFor(survey, at) : 0);
        at = at with { Z = mayFly ? given : Math.Min(given, ground) };
        if (given - at.Z > allowedDrop)
        {
            throw Refusal($"is {given - at.Z:G4} m above the model's surface at {ground:G6} m. Raise the model, or {Remedy}.");
        }

        // ModEM's users put a station a little into its cell.
        if (context.Earth.Topography is null && mesh?.TopAt(at) is { } top && top - at.Z <= Math.Min(NotableMove, mesh.WidthsAt(at).Z / 10))
        {
            at = at with { Z = Math.Max(at.Z, top) };
        }

        if (given - at.Z > NotableMove)
        {
            context.Warn("lowered stations", $"Station {name} was lowered by {given - at.Z:G4} m onto the model's surface.");
        }
        else
        {
            WarnIfOffSolidGround(station, at, ground, mayFly);
        }

        if (mesh is null)
        {
            return at;
        }

        if (!mesh.Surrounds(at, cells: 2))
        {
            throw Refusal(
                $"at {at} is not two cells inside the mesh ({mesh.Bounds}). Widen the mesh, with air above, or check the origins of both.");
        }

        if (GroundStep.Near(at, context.Earth, mesh) is { } step)
        {
            WarnOfStep(name, step);
        }
        else if (!mayFly && GroundContact.Beside(at, context.Earth, mesh) is var (ratio, distance))
        {
            var fault = Invariant($"Station {name} is {distance:G4} m from a jump in conductivity by a factor of {ratio:G3}");
            context.Warn("stations near contacts", $"{fault}, so its impedances mix both sides and may be far off. {Refine("jump")}.");
        }

        return at;
    }

    private void WarnIfOffSolidGround(MtStation station, Vector3D at, double surface, bool mayFly)
    {
        var (name, floor) = (station.Name, context.Earth.SolidGroundAt(at.X, at.Y));
        var (isAtSea, height) = (floor < surface, at.Z - floor);
        if (height < -NotableMove)
        {
            var (ground, remedy) = isAtSea ? ("seafloor", RemedyAtSea) : ("surface", Remedy);
            context.Warn(
                "buried stations", $"Station {name} is {-height:G4} m below the model's {ground}. If it stood on the ground, {remedy}.");
        }
        else if (height > NotableMove && survey.IsOnSurface && at.Z - station.At.Z > NotableMove)
        {
            var lift = Invariant($"Station {name} was lifted from {station.At.Z:G6} m to the top of the sea at {at.Z:G6} m.");
            context.Warn("lifted stations", $"{lift} To put it on the seafloor at {floor:G6} m, {RemedyAtSea}.");
        }
        else if (height > NotableMove && surface - at.Z > NotableMove && !mayFly)
        {
            context.Warn(
                "floating stations",
                $"Station {name} is in the sea, {height:G4} m above the model's seafloor. If it stood on that, {RemedyAtSea}.");
        }
    }

    private void WarnOfStep(string name, GroundStep step)
    {
        var (height, distance, width) = step;
        var (fault, remedy) = context.Earth.Topography is null && !context.Earth.Horizons().Any()
            ? (Invariant($"is {distance:0.##} m from a step of {height:0.##} m in the ground"), Refine("step"))
            : ("is on a slope, of which the given mesh makes steps", "Give a curvilinear mesh that follows the ground, or none");
        context.Warn("stations near steps", $"Station {name} {fault}. In cells {width:0.##} m wide its data may be far off. {remedy}.");
    }
}
