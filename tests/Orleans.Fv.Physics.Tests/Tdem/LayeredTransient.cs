using System.Numerics;
using MathNet.Numerics;
using Orleans.Fv.Meshes;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>The answer of layers below z = 0 to an upright coil in the air, by quadrature over wavenumbers and Talbot's contour.</summary>
internal static class LayeredTransient
{
    /// <summary>dB/dt after a unit moment has been switched off: upward, and away from the coil. A loop has a radius.</summary>
    public static (double Up, double Outward) Rate(EarthModel earth, Vector3D from, Vector3D at, double time, double radius = 0)
    {
        const int Nodes = 16;
        const double Step = 0.1;
        var (offset, r) = (double.Hypot(at.X - from.X, at.Y - from.Y), 0.4 * Nodes / time);
        double Decay(double k) => r / Nodes * Enumerable.Range(0, Nodes).Sum(node =>
        {
            var (angle, cot) = (node * Math.PI / Nodes, 1 / Math.Tan(node * Math.PI / Nodes));
            var (s, slope) = node == 0 ? (r, 0.5) : (r * angle * new Complex(cot, 1), new Complex(1, angle + (((angle * cot) - 1) * cot)));
            return (Complex.Exp(s * time) * slope * Reflection(earth, k, s)).Real;
        });
        var (up, outward) = (0.0, 0.0);
        for (var k = 1e-6; k * (from.Z + at.Z) < 25; k *= Math.Exp(Step))
        {
            var ofLoop = radius == 0 ? 1 : 2 * SpecialFunctions.BesselJ(1, k * radius) / (k * radius);
            var term = -Mu0 / (4 * Math.PI) * Step * k * k * k * Math.Exp(-k * (from.Z + at.Z)) * ofLoop * Decay(k);
            up += term * SpecialFunctions.BesselJ(0, k * offset);
            outward += term * SpecialFunctions.BesselJ(1, k * offset);
        }

        return (up, outward);
    }

    private static Complex Reflection(EarthModel earth, double k, Complex s)
    {
        Complex Vertical(int layer) => Complex.Sqrt((k * k) + (s * Mu0 * earth.Layers[layer].Material.Conductivity.Xx));
        var below = Vertical(earth.Layers.Length - 1);
        for (var layer = earth.Layers.Length - 2; layer >= 0; layer--)
        {
            var own = Vertical(layer);
            var echo = (own - below) / (own + below) * Complex.Exp(-2 * own * (earth.Layers[layer].Top - earth.Layers[layer + 1].Top));
            below = own * (1 - echo) / (1 + echo);
        }

        return (k - below) / (k + below);
    }
}
