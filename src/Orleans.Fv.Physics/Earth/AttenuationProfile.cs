using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// How a field of one frequency decays in a stack of layers, by the crudest of ray pictures: straight up or down to some
/// layer, along it, and straight to the receiver. That is enough to tell which parts of the ground a datum feels.
/// Attenuations are in nepers, so a path with one more carries 1/e as much.
/// </summary>
internal sealed class AttenuationProfile
{
    public AttenuationProfile(IEnumerable<BoxBody> slabs, double frequency) =>
        Strata = [.. slabs.Select(slab => new Stratum(slab.Box.Z, Wave.In(slab.Material, frequency), slab.Material.IsAir()))];

    /// <summary>From the top down.</summary>
    public Stratum[] Strata { get; }

    /// <summary>The attenuation straight from one elevation to another.</summary>
    public double Between(double one, double other)
    {
        var (span, sum) = (new Interval(Math.Min(one, other), Math.Max(one, other)), 0.0);
        foreach (var stratum in Strata)
        {
            sum += stratum.Range.Overlap(span) / stratum.Wave.SkinDepth;
        }

        return sum;
    }

    /// <summary>The elevation that lies a given attenuation below another; far down if the ground is as resistive as air.</summary>
    public double Below(double start, double attenuation)
    {
        foreach (var stratum in Strata.Where(stratum => stratum.Range.Min < start))
        {
            var reach = start - (attenuation * stratum.Wave.SkinDepth);
            if (reach >= stratum.Range.Min)
            {
                return reach;
            }

            attenuation -= (start - stratum.Range.Min) / stratum.Wave.SkinDepth;
            start = stratum.Range.Min;
        }

        return start;
    }

    /// <summary>The attenuation of the path that runs along one stratum and reaches a given elevation on its way.</summary>
    public double Along(Stratum stratum, Ray ray, double? via = null)
    {
        var entry = Math.Clamp((ray.SourceZ + ray.ReceiverZ) / 2, stratum.Range.Min, stratum.Range.Max);
        var (low, high) = (Math.Min(ray.SourceZ, ray.ReceiverZ), Math.Max(ray.SourceZ, ray.ReceiverZ));
        var top = Math.Max(high, Math.Max(entry, via ?? entry));
        var bottom = Math.Min(low, Math.Min(entry, via ?? entry));
        return Between(low, high) + (2 * (Between(high, top) + Between(bottom, low))) + (ray.Offset / stratum.Wave.LateralSkinDepth);
    }

    /// <summary>The least attenuation of any path, or of any that reaches a given elevation.</summary>
    public double Least(Ray ray, double? via = null) => Strata.Min(stratum => Along(stratum, ray, via));

    public readonly record struct Stratum(Interval Range, Wave Wave, bool IsAir);
}

/// <summary>A source and a receiver, by their elevations and their distance in plan.</summary>
internal readonly record struct Ray(double SourceZ, double ReceiverZ, double Offset);

/// <summary>The lengths on which a field of one frequency changes in a material.</summary>
/// <param name="Scale">√2 / |k| for the most conductive direction: the skin depth, unless displacement currents shorten it.</param>
/// <param name="SkinDepth">The distance of decay by 1/e, up or down.</param>
/// <param name="LateralSkinDepth">The longest such distance, which is that of the least conductive direction.</param>
internal readonly record struct Wave(double Scale, double SkinDepth, double LateralSkinDepth)
{
    public static Wave In(Material material, double frequency)
    {
        var omega = 2 * Math.PI * frequency;
        var permeability = EdgeCoefficients.Mu0 * Enumerable.Range(0, 3).Max(material.Permeability.Diagonal);
        var conduction = Complex.ImaginaryOne * material.ColeCole.Factor(frequency);
        Complex Admittivity(int axis) => (conduction * material.Conductivity.Diagonal(axis)) -
            (omega * EdgeCoefficients.Epsilon0 * material.Permittivity.Diagonal(axis));
        var k = Enumerable.Range(0, 3).Select(axis => Complex.Sqrt(omega * permeability * Admittivity(axis))).ToArray();
        return new(Math.Sqrt(2) / k.Max(one => one.Magnitude), 1 / Math.Min(k[0].Real, k[1].Real), 1 / k.Min(one => one.Real));
    }
}
