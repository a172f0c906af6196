namespace Orleans.Fv.Physics;

/// <summary>
/// With x along the strike and y along the line, a section has only zxy (TE), zyx (TM) and tzy. A datum in other axes is a sum of them.
/// </summary>
/// <param name="Electric">Its share of zxy, or of tzy if it is a tipper.</param>
/// <param name="Magnetic">Its share of zyx.</param>
internal readonly record struct ModeShares(double Electric, double Magnetic)
{
    /// <param name="row">The datum.</param>
    /// <param name="azimuth">That of the line, in degrees.</param>
    public static ModeShares Of(MtRow row, double azimuth)
    {
        var (sin, cos) = double.SinCosPi((row.Datum.Azimuth - azimuth + 90) / 180);
        (double Strike, double Line) Axis(int axis) => axis == 0 ? (cos, sin) : (-sin, cos);
        var (output, input) = (Axis(row.Element.Output), Axis(row.Element.Input));
        return row.IsTipper ? new(input.Line, 0) : new(output.Strike * input.Line, output.Line * input.Strike);
    }
}
