namespace Orleans.Fv.Physics;

/// <summary>
/// Turns H into 1e6 (H − H₀)/H₀, where H₀ is the same component in free space. Perpendicular coils have no H₀ to divide by, and take
/// the field that coplanar ones would have at the same distance, which opposes the moment.
/// </summary>
internal readonly struct PpmScale
{
    // In parts of the coplanar field: an H₀ that is only the rounding of places and angles, and one that was hardly meant.
    private const double Null = 2e-3;
    private const double NearlyNull = 0.05;

    public PpmScale(Channel channel)
    {
        var (primary, at) = (FreeSpace.Coupling(channel.Source, channel.Receiver), channel.Receiver.Points()[0]);
        var coplanar = channel.Source is MagneticDipole coil
            ? -coil.Moment / (4 * Math.PI * Math.Pow(coil.DistanceTo(at), 3))
            : -FreeSpace.Field(channel.Source, at).Length();
        var coupling = Math.Abs(primary / coplanar);
        Gain = 1e6 / (coupling > Null ? primary : coplanar);
        Constant = -Gain * primary;
        IsNearlyNull = coupling is > Null and < NearlyNull;
    }

    public double Gain { get; }

    public double Constant { get; }

    public bool IsNearlyNull { get; }
}
