using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>A transient as a sum over the modes of a mesh, each of which decays at the rate eigenvalue ÷ μ₀.</summary>
internal static class DecayModes
{
    // The steps of a recursion grow with the root of the contrast, and air would make it endless.
    private const double MostContrast = 1e3;

    // ωμσL² for the whole mesh in the solve that stands for DC. It is a hundredth of the slowest mode's, and errs by the square of that.
    private const double Induction = 0.2;

    // Gradient fields have the eigenvalue zero. This rate times the age stands for that, and can be divided by.
    private const double Standstill = 1e-7;

    /// <summary>Whether the scheme has a recursion, and the model lets it finish sooner than a sweep.</summary>
    public static bool Suit(Simulation simulation) =>
        simulation is { EdgeScheme: EdgeScheme.Lebedev, Earth: { Grid: null } earth } && double.IsPositiveInfinity(earth.HighestGround()) &&
        earth.Materials().Max(one => one.Conductivity.Zz) < MostContrast * earth.Materials().Min(one => one.Conductivity.Zz);

    public static ModalExperiment Experiment(
        Arrangement arrangement, Waveform waveform, IEnumerable<(TransientRow Row, int Reading)> rows) => new(
        arrangement,
        StaticLimit.Frequency(arrangement.Domain.Earth, arrangement.Mesh, Induction),
        [.. rows.Select(one => Value(one.Row, one.Reading, waveform))]);

    private static ModalValue Value(TransientRow row, int reading, Waveform waveform)
    {
        var (present, initial) = (waveform.Response(double.PositiveInfinity, row.Gate, isSlope: false), waveform.InitialCurrent);
        double Mode(double eigenvalue)
        {
            var rate = Math.Max(eigenvalue / EdgeCoefficients.Mu0, Standstill / waveform.Age(row.Gate));
            var response = waveform.Response(rate, row.Gate, row.IsSlope);
            return row.Signal == Signal.Electric ? response - present
                : row.FluxGain / EdgeCoefficients.Mu0 * (row.IsSlope ? response : response - initial) / rate;
        }

        return new(reading, Mode, (int)row.Channel.Component.Quantity)
        {
            Steady = (row.Signal == Signal.Flux ? row.FluxGain * initial : 0, row.Signal == Signal.Electric ? present : 0),
        };
    }
}
