using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>The uniform ground to which a survey's apparent resistivities refer. Its surface tells which electrodes are buried.</summary>
internal sealed class HalfSpace
{
    private const string Remedy = "If that is wrong, give resistances or the geometric factors k.";

    private readonly Func<Vector3D, Vector3D> upright;
    private readonly Func<Vector3D, double> groundAbove;

    /// <param name="electrodes">All of the survey's, as its file has them.</param>
    /// <param name="areOnSurface">Whether they have no elevations.</param>
    /// <param name="input">The survey, whose job may say where the ground is.</param>
    public HalfSpace(IEnumerable<Vector3D> electrodes, bool areOnSurface, DataInput input)
    {
        upright = DcCompletion.Upright(input.Survey);
        groundAbove = areOnSurface ? at => at.Z : Ground([.. electrodes.Select(upright).Distinct()], input);
    }

    /// <summary>The resistance that an apparent resistivity of 1 Ωm stands for.</summary>
    public double Resistance(Vector3D?[] poles) =>
        DcRows.OfUnitGround(Array.ConvertAll(poles, pole => pole is { } at ? upright(at) : pole), groundAbove);

    private static Func<Vector3D, double> Ground(Vector3D[] electrodes, DataInput input)
    {
        var model = input.Survey.Job["model"] is { IsMap: true } given ? given : null;
        var elevation = input.Survey["elevation"]?.Text.ToLowerInvariant();
        if (elevation == "seafloor")
        {
            input.File.Warn($"its apparent resistivities were taken to have the factor of electrodes on dry land. {Remedy}");
            return at => at.Z;
        }

        var top = model?["topography"] ?? (model?["layers"]?.Items() is [{ IsMap: true } first, ..] ? first["top"] : null);
        var level = elevation == "relative" ? 0 : DcRows.Measured(top?.Value.Text ?? "");
        if (electrodes.All(at => at.Z <= level))
        {
            return _ => level;
        }

        var collars = electrodes.GroupBy(at => (at.X, at.Y)).ToDictionary(hole => hole.Key, hole => hole.Max(at => at.Z));
        var hasBoreholes = collars.Count < electrodes.Length;
        if (model?["topography"] is null && electrodes.All(at => at.Z <= 0) && electrodes.Any(at => at.Z < 0))
        {
            input.File.Warn($"its apparent resistivities were taken to be of electrodes buried below level ground at z = 0. {Remedy}");
            return _ => 0;
        }

        if (hasBoreholes)
        {
            input.File.Warn($"its apparent resistivities were taken to have the ground at each borehole's highest electrode. {Remedy}");
        }

        return at => collars[(at.X, at.Y)];
    }
}
