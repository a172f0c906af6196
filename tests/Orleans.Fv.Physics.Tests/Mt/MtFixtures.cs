using System.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

internal static class MtFixtures
{
    public static MtSurvey Stations(double frequency, Vector3D[] stations, double azimuth = 0) => new(
        [.. stations.Select((at, index) => new MtStation($"s{index}", at))],
        [.. stations.SelectMany((_, index) =>
            Enum.GetValues<MtComponent>().Select(component => new MtDatum(index, frequency, component, azimuth)))]);

    /// <summary>At each station the six transfer functions, and then the eight real data.</summary>
    public static MtSurvey AllKinds(double frequency, Vector3D[] stations, double azimuth = 0) => Stations(frequency, stations) with
    {
        Data = [.. stations.SelectMany((_, index) =>
            MtKind.All.Select(kind => new MtDatum(index, frequency, kind.Component, azimuth) { Quantity = kind.Quantity }))],
    };

    public static TensorMesh SmallMesh() =>
        new(Axis.Uniform(-1000, 1000, 7), Axis.Uniform(-900, 900, 6), Axis.FromWidths(-600, [300, 200, 100, 100, 300, 900]));

    /// <summary>The impedance above a half-space and some layers, the lowest first.</summary>
    public static Complex Recursion(double frequency, double resistivity, params (double Resistivity, double Thickness)[] layers)
    {
        var induction = new Complex(0, 2 * Math.PI * frequency * Mu0);
        return layers.Aggregate(Complex.Sqrt(induction * resistivity), (below, layer) =>
        {
            var (own, tanh) =
                (Complex.Sqrt(induction * layer.Resistivity), Complex.Tanh(Complex.Sqrt(induction / layer.Resistivity) * layer.Thickness));
            return own * (below + (own * tanh)) / (own + (below * tanh));
        });
    }
}
