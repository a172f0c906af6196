using System.Runtime.InteropServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A kernel, times a power of iωμ₀.</summary>
internal readonly record struct Integrand(LayerKernel Kernel, int Inductions);

/// <summary>The wavenumbers exp(j × <see cref="HankelFilter.Spacing"/>) for so many j from a first one on, a stride apart.</summary>
internal readonly record struct Wavenumbers(int First, int Stride, int Count)
{
    public double this[int index] => Math.Exp((First + (index * Stride)) * HankelFilter.Spacing);
}

/// <summary>
/// A probe's reading as weights on kernels. The integral over the directions of a wave leaves Hankel transforms of each pair of
/// elements. Their offsets are gathered on the places of the filter's table, so a wire's thousands of points are filtered only once.
/// </summary>
internal sealed class HankelSum
{
    // The points of the interpolation in ln r.
    private const int Taps = 6;

    // λ times the height at which the air has damped a kernel away, and the same for a path through ground that may be anisotropic.
    private const double DampedByAir = 24, DampedByGround = 150;

    // Up to this offset for each metre of height the Bessel functions hardly swing, and a third of the wavenumbers suffice.
    private const double NearlyVertical = 0.7;
    private const int StrideOfNearlyVertical = 3;

    private readonly Dictionary<Transform, Dictionary<int, double>> offsets = [];
    private readonly double surface, leastOffset, leastShare;
    private readonly bool isReflected;

    /// <param name="probe">The sensors.</param>
    /// <param name="surface">The level at which the air begins.</param>
    /// <param name="leastShare">The part of their height down to which the sensors may be lowered later.</param>
    public HankelSum(LayerProbe probe, double surface, double leastShare)
    {
        (this.surface, this.leastShare, leastOffset, isReflected) = (surface, leastShare, probe.LeastOffset, probe.IsReflected);
        foreach (var (source, receiver) in probe.Pairs())
        {
            Add(source, receiver);
        }
    }

    public double MostWavenumber { get; private set; }

    /// <summary>It needs only each so many-th of the filter's wavenumbers.</summary>
    public int Stride { get; private set; } = StrideOfNearlyVertical;

    public Dictionary<Integrand, double[]> WeightsAt(Wavenumbers wavenumbers)
    {
        var all = new Dictionary<Integrand, double[]>();
        foreach (var ((integrand, order, power, height), places) in offsets)
        {
            var weights = CollectionsMarshal.GetValueRefOrAddDefault(all, integrand, out _) ??= new double[wavenumbers.Count];
            for (var j = 0; j < weights.Length; j++)
            {
                var (sum, shift) = (0.0, HankelFilter.PlacesInAStep * (wavenumbers.First + (j * wavenumbers.Stride)));
                foreach (var (place, share) in places)
                {
                    sum += share * HankelFilter.Weight(order, shift + place);
                }

                weights[j] += wavenumbers.Stride * sum * Math.Pow(wavenumbers[j], power) * Math.Exp(-wavenumbers[j] * height);
            }
        }

        return all;
    }

    private void Add(Element source, Element receiver)
    {
        var step = (receiver.At - source.At) with { Z = 0 };
        var (offset, along) = (Math.Max(step.Length(), leastOffset), step == default ? Vector3D.Unit(0) : step.Normalised());
        var (upper, lower) = source.At.Z >= receiver.At.Z ? (source, receiver) : (receiver, source);
        var (power, factor, height) = (1 + source.Power + receiver.Power, 1 / (2 * Math.PI), 0.0);
        var kernel = new LayerKernel(source.Mode, KernelKind.Whole, new(upper.At.Z, upper.Part), new(lower.At.Z, lower.Part));
        if (isReflected)
        {
            // Above the surface the answer falls as exp(−λz), so a slope is a factor −λ.
            var slopes = (source.Part == ModePart.Flux ? 1 : 0) + (receiver.Part == ModePart.Flux ? 1 : 0);
            (power, factor, height) = (power + slopes, slopes == 1 ? -factor : factor, upper.At.Z + lower.At.Z - (2 * surface));
            kernel = new(source.Mode, KernelKind.Reflected, new(surface), new(surface));
        }

        var damped = isReflected ? DampedByAir / (leastShare * height) : DampedByGround / (upper.At.Z - lower.At.Z);
        MostWavenumber = Math.Max(MostWavenumber, Math.Min(Math.Exp(HankelFilter.Reach) / offset, damped));
        Stride = offset <= NearlyVertical * leastShare * height ? Stride : 1;

        // The magnetic mode's Green's function is that of its admittances over iωμ₀.
        var ofMode = source.Mode == LayerMode.TransverseMagnetic ? -1 : 0;
        var integrand = new Integrand(kernel, source.Inductions + receiver.Inductions + ofMode);
        var (ofSource, ofReceiver) = (along.Dot(source.Vector), along.Dot(receiver.Vector));
        var inPlan = (source.Vector.X * receiver.Vector.X) + (source.Vector.Y * receiver.Vector.Y);
        Gather(new(integrand, 0, power, height), offset, factor * ((source.Scalar * receiver.Scalar) + (ofSource * ofReceiver)));
        Gather(new(integrand, 1, power, height), offset, factor * ((source.Scalar * ofReceiver) - (receiver.Scalar * ofSource)));
        Gather(new(integrand, 1, power - 1, height), offset, factor * (inPlan - (2 * ofSource * ofReceiver)) / offset);
    }

    /// <summary>Shares a transform at an offset among the nearest places, by Lagrange's weights.</summary>
    private void Gather(Transform transform, double offset, double strength)
    {
        if (strength == 0)
        {
            return;
        }

        var places = CollectionsMarshal.GetValueRefOrAddDefault(offsets, transform, out _) ??= [];
        var position = Math.Log(offset) / HankelFilter.PlaceSpacing;
        var first = (int)Math.Floor(position) + 1 - (Taps / 2);
        for (var tap = 0; tap < Taps; tap++)
        {
            var (above, below) = (strength, offset);
            for (var other = 0; other < Taps; other++)
            {
                (above, below) = other == tap ? (above, below) : (above * (position - first - other), below * (tap - other));
            }

            CollectionsMarshal.GetValueRefOrAddDefault(places, first + tap, out _) += above / below;
        }
    }

    /// <summary>∫ integrand × λ^Power exp(−λ Height) J_Order(λr) dλ.</summary>
    private readonly record struct Transform(Integrand Integrand, int Order, int Power, double Height);
}
