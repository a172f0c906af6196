namespace Orleans.Fv.Formats;

/// <summary>The degrees by which Hy, Ex and Ey lie clockwise of their places in the right-angled frame of Hx.</summary>
internal readonly record struct SensorSkew(double Hy, double Ex, double Ey)
{
    private const double Negligible = 0.11;

    /// <summary>Whether both pairs of sensors are far enough from parallel to tell two directions apart.</summary>
    public bool SpansPlane => Math.Abs(double.CosPi(Hy / 180)) > 0.1 && Math.Abs(double.CosPi((Ey - Ex) / 180)) > 0.1;

    /// <summary>From the sensors' azimuths, which files round to a tenth of a degree.</summary>
    public static SensorSkew Of(double hx, double hy, double ex, double ey)
    {
        static double Reduced(double angle) => Math.IEEERemainder(angle, 360) is var rest && Math.Abs(rest) < Negligible ? 0 : rest;
        return new(Reduced(hy - hx - 90), Reduced(ex - hx), Reduced(ey - hx - 90));
    }

    /// <summary>The share of a measured column in a column along north (0) or east (1). A sensor reads the field's projection.</summary>
    public double MagneticWeight(double azimuth, int measured, int wanted) =>
        Along(measured == 0 ? azimuth : azimuth + 90 + Hy, wanted);

    /// <summary>The same for the impedance's rows, which takes the inverse of the dipoles' projections.</summary>
    public double ElectricWeight(double azimuth, int measured, int wanted) =>
        (measured == wanted ? 1 : -1) * Along(measured == 0 ? azimuth + 90 + Ey : azimuth + Ex, 1 - wanted) /
        double.CosPi((Ey - Ex) / 180);

    private static double Along(double azimuth, int axis) => axis == 0 ? double.CosPi(azimuth / 180) : double.SinPi(azimuth / 180);
}
