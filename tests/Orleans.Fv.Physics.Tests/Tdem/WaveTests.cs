using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class WaveTests
{
    private const double Permittivity = 4, Width = 6e-9, Peak = 3.5 * Width, Offset = 3;
    private static readonly EarthModel Dielectric =
        WholeSpace(Material.Air with { Permittivity = SymmetricTensor.Isotropic(Permittivity) });

    private static readonly TdemSurvey Pulse = new(
        [new ElectricDipole("tx", default, new(0, 0, 1), 2)],
        [.. new[] { TdemComponent.Ez, TdemComponent.Hy }.SelectMany(component =>
            Enumerable.Range(0, 8).Select(i => new TdemDatum(0, 18e-9 + (i * 4e-9), new(Offset, 0, 0), component)))])
    {
        Waveform = [new(0, 0), .. Enumerable.Range(1, 140).Select(i => new WaveformPoint(i * Width / 20, Current(i * Width / 20)))],
    };

    [Fact, Slow]
    public void A_pulse_in_a_dielectric_is_the_retarded_field_of_a_dipole()
    {
        const double Speed = 299_792_458 / 2.0, Epsilon = 1 / (Mu0 * Speed * Speed);
        var exact = Pulse.Data.Select(datum =>
        {
            var time = datum.Time - (Offset / Speed);
            var charge = Width * Math.Sqrt(Math.PI) / 2 * MathNet.Numerics.SpecialFunctions.Erfc((Peak - time) / Width);
            var radiated = (Current(time) / Offset) - (2 * (time - Peak) / (Width * Width * Speed) * Current(time));
            return 2 / (4 * Math.PI * Offset) *
                (datum.Component == TdemComponent.Hy ? radiated : -((charge / (Offset * Offset)) + (radiated / Speed)) / Epsilon);
        });
        var predicted = DcFixtures.Forward(new(Dielectric, [Pulse]) { EdgeScheme = EdgeScheme.Lebedev });

        Assert.All(exact.Chunk(8).Zip(predicted.Chunk(8)), field =>
            Assert.InRange(field.First.Zip(field.Second, (a, b) => Math.Abs(a - b)).Max() / field.First.Max(Math.Abs), 0, 0.05));
    }

    [Fact]
    public void Losses_and_steps_are_refused()
    {
        static string Refusal(EarthModel earth, TdemSurvey survey) =>
            Assert.Throws<InputException>(() =>
                SimulationPlan.Create(new(earth, [survey]) { EdgeScheme = EdgeScheme.Lebedev }, null)).Message;

        Assert.Contains("either quasi-static or lossless",
            Refusal(WholeSpace(Material.FromResistivity(100) with { Permittivity = new(4, 4, 4) }), Pulse));
        Assert.Contains("must start from zero and have no step", Refusal(Dielectric, Pulse with { Waveform = [] }));
    }

    private static double Current(double time) => Math.Exp(-Math.Pow((time - Peak) / Width, 2));
}
