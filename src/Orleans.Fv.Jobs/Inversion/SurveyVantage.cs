using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Jobs;

/// <summary>Tells the appraisal from where the surveys see the ground.</summary>
internal static class SurveyVantage
{
    // In metres. A sensor that is higher above the ground is flown, and not carried.
    private const double HighestCarried = 3;

    public static Vantage Of(Simulation simulation, Mesh mesh)
    {
        var sensors = Elevations.Sensors(simulation);
        return mesh is SoundingColumns columns
            ? new(sensors) { Soundings = [.. simulation.Surveys.SelectMany(survey => SoundingsOf(survey, columns))] }
            : new(sensors) { Airborne = sensors.Where(at => IsFlown(simulation.Earth, at)).ToHashSet() };
    }

    public static bool IsFlown(EarthModel earth, Vector3D sensor) => sensor.Z - earth.GroundAt(sensor.X, sensor.Y) > HighestCarried;

    private static IEnumerable<int> SoundingsOf(Survey survey, SoundingColumns columns) =>
        new RowPlaces(survey).Middles
            .SelectMany((at, row) => Enumerable.Repeat(columns.ColumnAt(at.X, at.Y), survey.MeasuredValuesOf(row)));
}
