using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The heights that an inversion is to find. All surveys of one epoch share that of a sounding.</summary>
internal static class FlyingHeights
{
    // In metres. Sensors that are lower are carried, and their height is known.
    private const double Lowest = 2;

    public static bool Flies(EarthModel earth, Vector3D at) => at.Z - earth.GroundAt(at.X, at.Y) >= Lowest;

    /// <summary>For each column that was flown over, the height of its first source above the surface.</summary>
    /// <exception cref="InputException">Heights are asked for, and nothing flies.</exception>
    public static Dictionary<int, Nuisance> Of(PlanningContext context, string? epoch)
    {
        var (heights, earth) = (new Dictionary<int, Nuisance>(), context.Earth);
        if (context.Region!.HeightError is not { } error)
        {
            return heights;
        }

        var places = SoundingPlaces.Of(context.Simulation);
        var nearest = new NearestPlace(places);
        foreach (var survey in context.Simulation.Surveys.Where(survey => survey is FdemSurvey or TdemSurvey && survey.Epoch == epoch))
        {
            var rows = new RowPlaces(survey);
            for (var row = 0; row < survey.RowCount; row++)
            {
                var column = nearest.To(rows.Middles[row] with { Z = 0 });
                if (!heights.ContainsKey(column) && rows.Ends[row].All(end => Flies(earth, earth.Absolute(survey, end))))
                {
                    var (source, name) = (earth.Absolute(survey, rows.Ends[row][0]), survey.Describe(row).Source!);
                    var height = source.Z - earth.GroundAt(source.X, source.Y);
                    heights[column] = new("heights", epoch is null ? name : $"{name} ({epoch})", source, "height", height, error);
                }
            }
        }

        return heights.Count > 0 ? heights : throw new InputException(
            $"inversion.heights is set, but no source and receiver are both {Lowest} m or more above the ground. Remove it.");
    }
}
