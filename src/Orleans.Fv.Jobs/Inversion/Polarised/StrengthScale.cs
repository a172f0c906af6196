namespace Orleans.Fv.Jobs;

/// <summary>
/// An inversion's parameter p for a strength q. Below a typical level p is ln q, so that q stays positive. Above it p grows as the root of
/// q, where steps in a logarithm would overshoot. At last q levels off at its limit.
/// </summary>
/// <param name="Level">A q that is typical of the ground.</param>
/// <param name="Limit">The q that no p reaches.</param>
internal readonly record struct StrengthScale(double Level, double Limit)
{
    // A start at the limit would have no slope.
    private const double NearLimit = 0.99;

    public double StrengthOf(double parameter) => Limit * Math.Tanh(Level * Math.Pow(Ramp(parameter / 2), 2) / Limit);

    public double SlopeAt(double parameter) =>
        (1 - Math.Pow(StrengthOf(parameter) / Limit, 2)) * Level * Ramp(parameter / 2) / (1 + Math.Exp(-parameter / 2));

    public double ParameterOf(double strength)
    {
        var ramp = Math.Sqrt(Limit * Math.Atanh(Math.Min(strength / Limit, NearLimit)) / Level);
        return 2 * (ramp + Math.Log(1 - Math.Exp(-ramp)));
    }

    private static double Ramp(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));
}
