using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>
/// Impedances and tippers. With the readings O of an output and H of the two horizontal magnetometers, each for both polarisations,
/// a row of transfer functions is T = O H⁻¹. It changes by δT = (δO − T δH) H⁻¹, so one adjoint field serves both its columns.
/// </summary>
internal sealed class TransferFunctions : IRule
{
    private const int Polarisations = 2;

    private readonly List<Source> receivers = [];
    private readonly List<int[]> yardsticks = [];

    // For each receiver that is an output, the first of its two magnetometers.
    private readonly Dictionary<int, int> inputs = [];
    private readonly (int Output, int Column, Complex Gain)[] values;

    public TransferFunctions(MtRow[] rows, EarthModel earth)
    {
        var (magnetic, electric, vertical) = (new Dictionary<Site, int>(), new Dictionary<Site, int>(), new Dictionary<Site, int>());
        values = Array.ConvertAll(rows, row =>
        {
            var (site, (field, column)) = (new Site(row.At, row.Reference, row.Datum.Azimuth), row.Element);
            var (sin, cos) = double.SinCosPi(site.Azimuth / 180);
            Vector3D[] axes = [new(sin, cos, 0), new(cos, -sin, 0), new(0, 0, -1)];

            // E is read below an interface. H bends with the current, so it is read on the side that conducts less: in the air, but under
            // the seafloor. Hz is judged against the horizontal H.
            var input = Number(magnetic, site, axes[..2].Select(axis => Coil(site.Reference, axis, earth)), null);
            var output = row.IsTipper
                ? Number(vertical, site, [Coil(site.At, axes[2], earth)], input)
                : Number(electric, site, axes[..2].Select(axis => new Electrometer(site.At, axis)), null) + field;
            inputs[output] = input;
            return (output, column, row.IsTipper ? 1 : Component.ElectricGain(row.Datum.Frequency));
        });
    }

    public int Count => values.Length;

    public int ReceiverCount => inputs.Count;

    public Arrangement Arrange(Discretisation discretisation, Domain domain, ModelSpace? space) => new(
        discretisation,
        domain with { Sources = [new PlaneWave(0), new PlaneWave(1)] },
        [.. receivers],
        [.. Enumerable.Range(0, Polarisations * receivers.Count).Select(i => new Reading(i % Polarisations, i / Polarisations))],
        space)
    {
        Yardsticks = [.. yardsticks],
    };

    public IEnumerable<int> ReadingsOf(int value) => Enumerable.Range(Polarisations * values[value].Output, Polarisations);

    public Complex[] Combine(Complex[] readings) =>
        Array.ConvertAll(values, value => value.Gain * Ratio(readings, value.Output, value.Column));

    public Derivative Differentiate(Complex[] readings) => new(
        Array.ConvertAll(values, value => Enumerable.Range(0, Polarisations).Select(wave => new Factor(
            (Polarisations * value.Output) + wave, value.Gain * InverseOfH(readings, value.Output)[wave, value.Column])).ToArray()),
        output => [new(output, 1), new(inputs[output], -Ratio(readings, output, 0)), new(inputs[output] + 1, -Ratio(readings, output, 1))]);

    /// <summary>Beside permeable ground H differs between the sides, and an instrument lies on the upper one.</summary>
    private static Magnetometer Coil(Vector3D at, Vector3D direction, EarthModel earth)
    {
        var above = earth.MaterialAt(at with { Z = at.Z + SourceGeometry.Touching });
        var below = earth.MaterialAt(at with { Z = at.Z - SourceGeometry.Touching });
        var isAbove = above.Conductivity.Horizontal <= below.Conductivity.Horizontal || above.Permeability != below.Permeability;
        return new(at, direction, isAbove);
    }

    /// <summary>The first of a site's receivers of one kind, which are added if they are new.</summary>
    private int Number(Dictionary<Site, int> known, Site site, IEnumerable<Source> sensors, int? yardstick)
    {
        if (known.TryAdd(site, receivers.Count))
        {
            var first = yardstick ?? receivers.Count;
            receivers.AddRange(sensors);
            yardsticks.AddRange(sensors.Select(_ => new[] { first, first + 1 }));
        }

        return known[site];
    }

    private Matrix2 InverseOfH(Complex[] readings, int output)
    {
        var h = readings.AsSpan(Polarisations * inputs[output]);
        return new Matrix2(h[0], h[1], h[2], h[3]).Inverse();
    }

    private Complex Ratio(Complex[] readings, int output, int column)
    {
        var inverse = InverseOfH(readings, output);
        return (readings[Polarisations * output] * inverse[0, column]) + (readings[(Polarisations * output) + 1] * inverse[1, column]);
    }

    private readonly record struct Site(Vector3D At, Vector3D Reference, double Azimuth);
}
