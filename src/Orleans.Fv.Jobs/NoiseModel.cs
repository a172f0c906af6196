namespace Orleans.Fv;

/// <summary>A standard deviation of relative × |datum| + floor, for the real and the imaginary part each.</summary>
public sealed record NoiseModel(double Relative, double Floor)
{
    internal double Of(double size) => (Relative * size) + Floor;

    internal double Of(Physics.Survey survey, int row, ReadOnlySpan<double> datum) =>
        Of(survey.SizeForNoise(row, datum.Length == 1 ? Math.Abs(datum[0]) : double.Hypot(datum[0], datum[1])));

    /// <exception cref="InputException">It gives no error.</exception>
    internal void Check()
    {
        if (!(Relative >= 0 && Floor >= 0 && Relative + Floor is > 0 and < double.PositiveInfinity))
        {
            throw new InputException(FormattableString.Invariant(
                $"survey.errors: relative is {Relative} and floor is {Floor}. Give finite values of zero or more, and one above zero."));
        }
    }
}
