using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Finds how well any section could fit a line's data, with zxy, zyx and tzy free at each station and frequency.</summary>
internal static class StrikeFit
{
    // Noise alone leaves an RMS of 0.71, since the modes take up half the values.
    private const double NotableRms = 1;

    private const int StrikeStep = 5;

    public static void Warn(MtRow[] rows, Observations observed, SectionLine line, PlanningContext context)
    {
        MtRow[][] sites = [.. rows.GroupBy(row => (row.Datum.Station, row.Datum.Frequency, row.IsTipper)).Select(same => same.ToArray())];
        double LeastRms(double strike) => Math.Sqrt(sites.Sum(site => Unexplained(site, observed, strike + 90)) / (2 * rows.Length));
        var strike = Math.Round((line.Azimuth + 90) % 180, 1);
        if (LeastRms(strike) is > NotableRms and var least)
        {
            // The impedance cannot tell a strike from the one across it, so the nearer of the two is named.
            var best = Enumerable.Range(0, 180 / StrikeStep).Select(step => step * StrikeStep)
                .MinBy(other => (Math.Round(LeastRms(other), 6), Math.Abs(double.SinPi((other - strike) / 180))));
            context.Warn(
                "data far from 2D",
                $"The data of line {line.Name} are far from 2D: no section with the strike {strike}° can bring their RMS below {least:F2}. The best strike, {best}°, would allow {LeastRms(best):F2}. Set inversion.strike, raise the errors, or set inversion.dimensions to 3.");
        }
    }

    /// <summary>The sum of squares that the best two modes leave.</summary>
    private static double Unexplained(MtRow[] site, Observations observed, double azimuth)
    {
        var (ee, em, mm, squares, onElectric, onMagnetic) = (0.0, 0.0, 0.0, 0.0, Complex.Zero, Complex.Zero);
        foreach (var row in site)
        {
            var (shares, error) = (ModeShares.Of(row, azimuth), observed.StandardDeviations[2 * row.Row]);
            var (e, m) = (shares.Electric / error, shares.Magnetic / error);
            var value = new Complex(observed.Values[2 * row.Row], observed.Values[(2 * row.Row) + 1]) / error;
            (ee, em, mm, squares) = (ee + (e * e), em + (e * m), mm + (m * m), squares + Square(value));
            (onElectric, onMagnetic) = (onElectric + (e * value), onMagnetic + (m * value));
        }

        // The second mode explains only what the first has not.
        var part = ee > 0 ? em / ee : 0;
        var rest = mm - (part * em);
        var explained = (ee > 0 ? Square(onElectric) / ee : 0) + (rest > 1e-9 * mm ? Square(onMagnetic - (part * onElectric)) / rest : 0);
        return Math.Max(0, squares - explained);
    }

    private static double Square(Complex value) => (value * Complex.Conjugate(value)).Real;
}
