namespace Orleans.Fv.Physics;

/// <summary>Asks that the meshes for one frequency serve all those down to a lower one, as a transient needs.</summary>
/// <param name="LowestFrequency">In Hz.</param>
/// <param name="IsOffTime">Whether the sources are off at all of its times.</param>
/// <param name="SeesSources">Whether any of its data holds a part of a source's own field.</param>
internal sealed record TransientBand(double LowestFrequency, bool IsOffTime, bool SeesSources)
{
    // However long the skin depth, the mesh still has to give the source its shape.
    private const double MostOffsetsOfSmoothing = 30;

    // Chargeable ground gives back its currents where they first flowed, in the shape of the source's own field.
    private const double MostOffsetsIfChargeable = 5;

    /// <summary>Whether airborne soundings are to have small meshes of their own, where they suit.</summary>
    public bool AllowsSoundings { get; init; }

    /// <summary>Whether the ground may still be discharging beside the sources, long after their currents have spread.</summary>
    public bool IsChargeable { get; init; }

    /// <summary>Once the source is off, its own field is gone, and what is left is smooth over a skin depth.</summary>
    public SensorPair Adapt(SensorPair pair, double skinDepth)
    {
        var most = IsChargeable ? MostOffsetsIfChargeable : MostOffsetsOfSmoothing;
        var smooth = IsOffTime || pair.Channel.IsOnSource ? Math.Min(skinDepth, most * pair.Scale) : 0;
        return pair with { IsSecondary = pair.IsSecondary && SeesSources, Scale = double.Hypot(pair.Scale, smooth) };
    }

    /// <summary>The rows at the band's top, middle and bottom. The currents spread as the root of the time.</summary>
    public SensorPair[][] Spread(SensorPair[] pairs) =>
    [
        .. from part in new[] { 0, 0.5, 1 }
           let ratio = Math.Pow(LowestFrequency / pairs[0].Frequency, part)
           select Array.ConvertAll(pairs, pair => pair with { Frequency = ratio * pair.Frequency, Scale = pair.Scale / Math.Sqrt(ratio) }),
    ];
}
