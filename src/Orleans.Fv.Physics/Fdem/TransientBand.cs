namespace Orleans.Fv.Physics;

/// <summary>Asks that the meshes for one frequency serve all those down to a lower one, as a transient needs.</summary>
/// <param name="LowestFrequency">In Hz.</param>
/// <param name="IsOffTime">Whether the sources are off at all of its times.</param>
internal sealed record TransientBand(double LowestFrequency, bool IsOffTime)
{
    /// <summary>The factor on the widths in an inversion, whose data have errors of per cents.</summary>
    public const double InversionCoarseness = 2;

    /// <summary>Once the source is off, its own field is gone, and what is left is smooth over a skin depth.</summary>
    public FdemLink Adapt(FdemLink link, AttenuationProfile profile)
    {
        var top = Math.Min(link.From.Z, link.At.Z);
        var smooth = IsOffTime ? Math.Min(top - profile.Below(top, 1), 30 * link.Scale) : 0;
        return link with { IsSecondary = false, Scale = double.Hypot(link.Scale, smooth) };
    }

    /// <summary>The rows at the band's top, middle and bottom. The currents spread as the root of the time.</summary>
    public FdemLink[][] Spread(FdemLink[] links) =>
        [.. new[] { 0, 0.5, 1 }.Select(part => Math.Pow(LowestFrequency / links[0].Datum.Frequency, part))
        .Select(ratio =>
        Array.ConvertAll(links, link => link.AtFrequency(ratio * link.Datum.Frequency) with { Scale = link.Scale / Math.Sqrt(ratio) }))];
}
