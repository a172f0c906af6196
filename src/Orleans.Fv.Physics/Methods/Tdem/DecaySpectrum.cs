using System.Collections.Concurrent;
using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Where the rates λ of the ground's modes can lie. A mode has −λ σ(−λ) = −k² for a mean σ of the materials, so without dispersion λ is
/// real. With it, λ leaves the real axis by an angle up to the largest phase of any σ(−λ), and such modes swing as they decay.
/// </summary>
internal sealed class DecaySpectrum
{
    /// <summary>An inversion's transform serves every chargeability up to this.</summary>
    public const double MostFoundChargeability = 0.8;

    // Modes near the axis of frequencies make narrow peaks on it. Frequencies crowd there by this power of the angle that is left.
    private const double Crowding = 1.5, MostCrowding = 8;

    // In radians: the angle that this much crowding serves. It is that of η = 0.9 with c = 1.
    private const double WidestAngle = 1.25;

    private const int AnglesInADecade = 48, Bisections = 12;

    private readonly ColeCole[] dispersions;
    private readonly ConcurrentDictionary<int, double> angles = [];

    /// <param name="dispersions">Those of the ground. Of those that relax alike, only the most chargeable counts.</param>
    public DecaySpectrum(IEnumerable<ColeCole> dispersions) => this.dispersions =
    [
        .. dispersions.GroupBy(one => (Math.Round(8 * Math.Log10(one.TimeConstant)), Math.Round(20 * one.Exponent)))
            .Select(alike => alike.MaxBy(one => one.Chargeability)),
    ];

    public static DecaySpectrum Real { get; } = new([]);

    public bool IsDispersive => dispersions.Length > 0;

    public static DecaySpectrum Of(PlanningContext context)
    {
        var least = context.Region is { FindsChargeability: true } ? MostFoundChargeability : 0;
        var spectrum = new DecaySpectrum(
            context.Dispersions.Select(one => one with { Chargeability = Math.Max(one.Chargeability, least) }));
        foreach (var one in spectrum.dispersions.Where(one => Angle(one, WidestRate(one)) > WidestAngle).Take(1))
        {
            context.Warn(
                "ringing ground",
                $"model: ground with the chargeability {one.Chargeability} and the exponent {one.Exponent} rings, so gates near and after {one.TimeConstant} s may be far off. Check both values; rocks seldom have them together.");
        }

        return spectrum;
    }

    /// <summary>The rate of a size that lies farthest from the real axis.</summary>
    public Complex Edge(double size) => Complex.FromPolarCoordinates(size, AngleAt(size));

    /// <summary>Rates or angular frequencies between two: so many in a decade where the modes are real, and more elsewhere.</summary>
    public double[] Ladder(double least, double most, double inADecade)
    {
        var pieces = (int)Math.Ceiling(AnglesInADecade * Math.Log10(most / least));
        double At(double piece) => least * Math.Pow(most / least, piece / pieces);
        var rungsBelow = new double[pieces + 1];
        for (var piece = 0; piece < pieces; piece++)
        {
            var crowding = Math.Min(Math.Pow(1 - (AngleAt(At(piece + 0.5)) / (Math.PI / 2)), -Crowding), MostCrowding);
            rungsBelow[piece + 1] = rungsBelow[piece] + (crowding * inADecade * Math.Log10(most / least) / pieces);
        }

        var steps = (int)Math.Ceiling(rungsBelow[^1] - 1e-9);
        return [.. Enumerable.Range(0, steps + 1).Select(step =>
        {
            var rung = rungsBelow[^1] * step / steps;
            var piece = Array.FindLastIndex(rungsBelow, pieces - 1, below => below <= rung);
            return At(piece + ((rung - rungsBelow[piece]) / (rungsBelow[piece + 1] - rungsBelow[piece])));
        })];
    }

    /// <summary>Where a material's phase is largest.</summary>
    private static double WidestRate(ColeCole one) => Math.Pow(1 - one.Chargeability, -0.5 / one.Exponent) / one.TimeConstant;

    private static double Angle(ColeCole one, double size)
    {
        var angle = 0.0;
        for (var (step, i) = (Math.PI / 4, 0); i < Bisections; step /= 2, i++)
        {
            var relaxation = Complex.FromPolarCoordinates(
                Math.Pow(size * one.TimeConstant, one.Exponent), one.Exponent * (Math.PI - angle - step));
            angle += ((1 + relaxation) / (1 + ((1 - one.Chargeability) * relaxation))).Phase > angle + step ? step : 0;
        }

        return angle;
    }

    private double AngleAt(double size) => !IsDispersive ? 0 : angles.GetOrAdd(
        (int)Math.Round(AnglesInADecade * Math.Log10(size)),
        place => dispersions.Max(one => Angle(one, Math.Pow(10, (double)place / AnglesInADecade))));
}
