using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A surface as its file has it: a grid, or else points. A height that is missing is NaN.</summary>
internal sealed record SurfaceData
{
    public HeightGrid? Grid { get; init; }

    public Vector3D[] Points { get; init; } = [];

    /// <summary>If the points are a profile, what their x measures.</summary>
    public ProfileAxis? Profile { get; init; }

    public SourceSystem? System { get; init; }

    /// <summary>The metres in a unit of height; null if the file names a unit that is not known.</summary>
    public double? Unit { get; init; } = 1;

    /// <summary>The file's name for a unit that is not known.</summary>
    public string UnitName { get; init; } = "";

    /// <summary>Whether its heights count downward; null if nothing in the file says.</summary>
    public bool? IsDepth { get; init; }
}

/// <summary>What the first column of a profile measures.</summary>
internal enum ProfileAxis
{
    /// <summary>A coordinate or a distance, whichever fits the survey's line.</summary>
    Open,
    X,
    Y,
    Distance,
}
