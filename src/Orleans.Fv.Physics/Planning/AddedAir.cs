using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Air lies above a model's grid. A recovered model's mesh ends at the ground, so a solve may need cells there.</summary>
internal static class AddedAir
{
    // The field of a source changes in the air as fast as in the ground, unlike that of a plane wave.
    private const double GrowthForSources = 1.4;

    // In metres.
    private const double Rounding = 1e-3;

    /// <summary>The mesh that a job gives, with any air that it needs; null if it gives none.</summary>
    public static Mesh? MeshOf(Simulation simulation)
    {
        var (mesh, earth) = (simulation.OwnMesh, simulation.Earth);
        if (mesh is null or CylindricalMesh || earth.Grid is null || simulation.IsClosed)
        {
            return mesh;
        }

        var inductive = simulation with { Surveys = simulation.Surveys.RemoveAll(survey => survey is DcSurvey) };
        Vector3D[] sensors = [.. Elevations.Sensors(inductive).Where(at => double.IsFinite(at.Length()))];
        var (ground, hasSources) = (earth.HighestGround(), inductive.Surveys.Any(survey => survey is not MtSurvey));
        var isWanted = (simulation.Mesh is null && mesh is TensorMesh) ||
            (sensors.Length > 0 && EndsAtTheGround(mesh, earth, sensors) && (!hasSources || FacesTheTop(mesh, sensors)));
        if (!isWanted)
        {
            return mesh;
        }

        var top = mesh is CurvilinearMesh ? mesh.Straightened()!.Bounds.Z.Max : Math.Min(ground, mesh.Bounds.Z.Max);
        var height = sensors.Select(at => at.Z - (mesh is CurvilinearMesh ? earth.GroundAt(at.X, at.Y) : top))
            .Where(above => above > Rounding && double.IsFinite(above)).DefaultIfEmpty().Max();

        // A station that is no base station's partner is lowered onto the ground.
        height = hasSources || inductive.Surveys.Any(survey => survey is MtSurvey { BaseStation: not null }) ? height : 0;
        return hasSources ? mesh.WithAir(top, height, GrowthForSources) : mesh.WithAir(top, height);
    }

    /// <summary>Whether a mesh has no more air than it takes to hold the relief.</summary>
    private static bool EndsAtTheGround(Mesh mesh, EarthModel earth, Vector3D[] sensors)
    {
        double[] grounds = [.. sensors.Select(at => earth.GroundAt(at.X, at.Y)).Where(double.IsFinite).Append(earth.HighestGround())];
        return mesh.Bounds.Z.Max - grounds.Max() <= Rounding + ((grounds.Max() - grounds.Min()) / 2);
    }

    /// <summary>Whether sensors are clearly nearer to the top than to the other sides, as they are not in a whole space.</summary>
    private static bool FacesTheTop(Mesh mesh, Vector3D[] sensors)
    {
        var (bounds, spread) = (mesh.Bounds, Box.Around(sensors));
        var others = Enumerable.Range(0, 3).Select(axis => spread[axis].Min - bounds[axis].Min)
            .Concat(Enumerable.Range(0, 2).Select(axis => bounds[axis].Max - spread[axis].Max));
        return bounds.Z.Max - spread.Z.Max < Math.Max(Rounding, others.Max() / 2);
    }
}
