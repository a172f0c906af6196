using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Turns the elevations that a survey gives into those of the model.</summary>
internal static class Elevations
{
    /// <summary>Where a sensor is in the model. One that misses the topography only by rounding is on it.</summary>
    public static Vector3D Absolute(this PlanningContext context, Survey survey, Vector3D at)
    {
        const double Rounding = 1e-3;
        if ((!survey.IsRelativeToGround && context.Earth.Topography is null) || !double.IsFinite(at.Length()))
        {
            return at;
        }

        var ground = context.Earth.GroundAt(at.X, at.Y);
        var z = !survey.IsRelativeToGround ? at.Z : double.IsFinite(ground) ? ground + at.Z : throw new InputException(
            $"survey.elevation is relative, but the model has no surface at {at}. Give the first layer a top, or add model.topography.");
        return at with { Z = Math.Abs(z - ground) <= Rounding ? ground : z };
    }

    /// <summary>Where all the sources and receivers are in the model.</summary>
    public static Vector3D[] Sensors(Simulation simulation)
    {
        var placing = new PlanningContext(simulation);
        return [.. simulation.Surveys.SelectMany(survey => survey.Places.Distinct().Select(at =>
            survey is MtSurvey { IsOnSurface: true }
                ? at with { Z = simulation.Earth.GroundAt(at.X, at.Y) }
                : placing.Absolute(survey, at)))];
    }
}
