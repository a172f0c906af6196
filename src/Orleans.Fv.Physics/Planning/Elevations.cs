using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Turns the elevations that a survey gives into those of the model.</summary>
internal static class Elevations
{
    public static Vector3D Absolute(this PlanningContext context, Survey survey, Vector3D at) => context.Earth.Absolute(survey, at);

    /// <summary>Where a sensor is in the model. One that misses the topography only by rounding is on it.</summary>
    public static Vector3D Absolute(this EarthModel earth, Survey survey, Vector3D at)
    {
        const double Rounding = 1e-3;
        if ((!survey.IsRelative && earth.Topography is null) || !double.IsFinite(at.Length()))
        {
            return at;
        }

        var ground = earth.GroundFor(survey, at);
        var z = !survey.IsRelative ? at.Z : double.IsFinite(ground) ? ground + at.Z : throw new InputException(survey.IsRelativeToSeafloor
            ? $"survey.elevation is seafloor, but the model has neither a seafloor nor a surface at {at}. Give the ground a top."
            : $"survey.elevation is relative, but the model has no surface at {at}. Give the first layer a top, or add model.topography.");
        return at with { Z = Math.Abs(z - ground) <= Rounding ? ground : z };
    }

    /// <summary>The elevation of what a survey takes for the ground, at a place in plan.</summary>
    public static double GroundFor(this EarthModel earth, Survey survey, Vector3D at) =>
        survey.IsRelativeToSeafloor ? earth.SolidGroundAt(at.X, at.Y) : earth.GroundAt(at.X, at.Y);

    /// <summary>Where all the sources and receivers are in the model.</summary>
    public static Vector3D[] Sensors(Simulation simulation) =>
        [.. simulation.Surveys.SelectMany(survey => survey.Places.Distinct().Select(at => InModel(simulation.Earth, survey, at)))];

    /// <summary>Where a sensor of any method is in the model.</summary>
    public static Vector3D InModel(EarthModel earth, Survey survey, Vector3D at) =>
        survey is MtSurvey { IsOnSurface: true } ? at with { Z = earth.GroundFor(survey, at) } : earth.Absolute(survey, at);

    /// <summary>The <see cref="Survey.ElevationsUsed"/> of a survey; null if it would be refused, so that no run has used any.</summary>
    public static Func<int, double[]>? Used(Simulation simulation, FreeRegion? region, Survey survey)
    {
        try
        {
            return survey.ElevationsUsed(new(simulation) { Region = region });
        }
        catch (InputException)
        {
            return null;
        }
    }
}
