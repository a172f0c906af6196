namespace Orleans.Fv.Formats;

/// <summary>What a phase tensor makes of the unit circle.</summary>
/// <param name="Major">The tangent of Φmax.</param>
/// <param name="Minor">That of Φmin, which is negative where a phase has left its quadrant.</param>
/// <param name="Skew">β, in degrees. It is zero over 1D and 2D ground.</param>
/// <param name="Azimuth">That of the major axis, α − β, in degrees clockwise from north.</param>
internal sealed record TensorEllipse(double Major, double Minor, double Skew, double Azimuth)
{
    /// <summary>Φmin, in degrees.</summary>
    public double LeastPhase => double.RadiansToDegrees(Math.Atan(Minor));

    /// <param name="tensor">Its elements by rows, with y clockwise from x.</param>
    /// <param name="azimuth">That of its x axis.</param>
    public static TensorEllipse Of(double[] tensor, double azimuth)
    {
        var (xx, xy, yx, yy) = (tensor[0], tensor[1], tensor[2], tensor[3]);
        var (stretch, mean) = (double.Hypot(xx - yy, xy + yx) / 2, double.Hypot(xx + yy, xy - yx) / 2);
        var (alpha, beta) = (90 * double.Atan2Pi(xy + yx, xx - yy), 90 * double.Atan2Pi(xy - yx, xx + yy));
        return new(mean + stretch, mean - stretch, beta, (((alpha - beta + azimuth) % 180) + 180) % 180);
    }
}
