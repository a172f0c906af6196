using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Physics;

/// <summary>
/// Computes a kernel and its derivatives by ln σ of every layer, for a vector of wavenumbers or frequencies at a time. The admittances
/// Y looking up and looking down are carried through the slabs to the upper sensor, where the Green's function is 1/(Y↑ + Y↓). Each
/// slab on the way to the lower sensor passes a part T of it. The derivatives come from one sweep back through the same steps.
/// A chargeable layer's σ is complex, and the kernel is analytic in it, so the same derivatives hold.
/// </summary>
internal sealed class KernelRecursion
{
    // Nothing comes back from beyond this many nepers.
    private const double Opaque = 18;

    private readonly LayerKernel kernel;
    private readonly Conductivities conductivities;
    private readonly Slab[] slabs;
    private readonly int upper, lower;

    // σ(ω)/σ₀ of each layer, once it has been given.
    private ComplexLanes[]? factors;

    public KernelRecursion(LayerKernel kernel, LayerStack stack, Conductivities conductivities)
    {
        (this.kernel, this.conductivities) = (kernel, conductivities);

        // The sensors cut the layers, so that each is at the top of a slab.
        List<(double Top, int Layer)> cut = [.. stack.Tops.Select((top, layer) => (top, layer))];
        int Cut(double level)
        {
            var holder = cut.FindLastIndex(slab => slab.Top >= level);
            if (cut[holder].Top > level)
            {
                cut.Insert(++holder, (level, cut[holder - 1].Layer));
            }

            return holder;
        }

        upper = Cut(kernel.Upper.Level);
        lower = Cut(kernel.Lower.Level);
        slabs = new Slab[cut.Count];
        for (var i = 0; i < slabs.Length; i++)
        {
            (slabs[i].Layer, slabs[i].Thickness) = (cut[i].Layer, i > 0 && i + 1 < cut.Count ? cut[i].Top - cut[i + 1].Top : 0);
        }
    }

    private bool IsMagnetic => kernel.Mode == LayerMode.TransverseMagnetic;

    /// <summary>Scales each layer's conductivities by its dispersion, at the frequencies that are evaluated next.</summary>
    public void Disperse(Func<ColeCole, ComplexLanes> factorOf) =>
        factors = conductivities.Dispersions is { } dispersions ? [.. dispersions.Select(factorOf)] : null;

    /// <param name="wavenumber">λ.</param>
    /// <param name="induction">ωμ₀.</param>
    /// <param name="derivatives">Those by ln σₕ of each layer, and then those by ln σᵥ, which only the magnetic mode has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ComplexLanes Evaluate(Vector<double> wavenumber, Vector<double> induction, Span<ComplexLanes> derivatives)
    {
        derivatives.Clear();
        var last = Prepare(wavenumber * wavenumber, induction);
        var looksUp = kernel.Kind != KernelKind.Downward;
        var (below, above) = (Carry(last, upper), looksUp ? Carry(0, upper - 1) : default);
        var green = (above + below).Reciprocal();
        var value = green;
        for (var i = upper; i < lower; i++)
        {
            value *= slabs[i].Transfer;
        }

        value = kernel.Upper.Part == ModePart.Field ? value : -(above * value);
        value = kernel.Lower.Part == ModePart.Field ? value : slabs[lower].Near * value;
        value = kernel.Upper.Part == ModePart.FluxOverConductivity ? VerticalResistivity(upper) * value : value;
        value = kernel.Lower.Part == ModePart.FluxOverConductivity ? VerticalResistivity(lower) * value : value;

        var bySum = -(value * green);
        CarryBack(upper, last, 1, bySum, value, derivatives);
        if (looksUp)
        {
            var byAbove = kernel.Upper.Part == ModePart.Field ? bySum : bySum + (value * above.Reciprocal());
            CarryBack(upper - 1, 0, -1, byAbove, value, derivatives);
        }

        if (kernel.Upper.Part == ModePart.FluxOverConductivity)
        {
            derivatives[conductivities.Count + slabs[upper].Layer] -= value;
        }

        if (kernel.Lower.Part == ModePart.FluxOverConductivity)
        {
            derivatives[conductivities.Count + slabs[lower].Layer] -= value;
        }

        return kernel.Kind == KernelKind.Reflected ? value - new ComplexLanes(Vector.Create(0.5) / wavenumber, default) : value;
    }

    private ComplexLanes VerticalResistivity(int slab) =>
        1 / conductivities.Vertical[slabs[slab].Layer] * (factors?[slabs[slab].Layer].Reciprocal() ?? ComplexLanes.One);

    /// <summary>Gives the slabs their own constants, down to the one that may stand for a half-space. Returns that one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Prepare(Vector<double> squared, Vector<double> induction)
    {
        var nepers = Vector<double>.Zero;
        for (var i = 0; ; i++)
        {
            ref var slab = ref slabs[i];
            var horizontal = conductivities.Horizontal[slab.Layer];
            var across = IsMagnetic ? horizontal / conductivities.Vertical[slab.Layer] * squared : squared;

            // iωμ₀σₕ
            var induced = new ComplexLanes(default, horizontal * induction);
            induced = factors is null ? induced : induced * factors[slab.Layer];
            var gamma = new ComplexLanes(across + induced.Real, induced.Imaginary).Root(out var reciprocal);
            var halfInverseSquare = 0.5 * (reciprocal * reciprocal);
            slab.Exponent = slab.Thickness * gamma;
            slab.Own = IsMagnetic ? horizontal * reciprocal : gamma;
            slab.OwnReciprocal = IsMagnetic ? 1 / horizontal * gamma : reciprocal;
            if (IsMagnetic && factors is not null)
            {
                slab.Own *= factors[slab.Layer];
                slab.OwnReciprocal *= factors[slab.Layer].Reciprocal();
            }

            slab.GammaSlope = IsMagnetic ? -across * halfInverseSquare : induced * halfInverseSquare;
            nepers += i >= lower ? slab.Exponent.Real : default;
            if (i == slabs.Length - 1 || Vector.GreaterThanAll(nepers, Vector.Create(Opaque)))
            {
                return i;
            }
        }
    }

    /// <summary>The admittance of a half-space and the slabs from it to another, seen from that one's near side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes Carry(int halfSpace, int to)
    {
        var admittance = slabs[halfSpace].Near = slabs[halfSpace].Own;
        for (int i = halfSpace, step = Math.Sign(to - halfSpace); i != to;)
        {
            ref var slab = ref slabs[i += step];
            var decay = slab.Exponent.Decay();
            var twice = decay * decay;
            var (sum, echo) = (slab.Own + admittance, (slab.Own - admittance) * twice);
            var inverse = (sum + echo).Reciprocal();
            var scale = slab.Own * inverse;
            slab.Transfer = 2 * (scale * decay);
            slab.Loading = (ComplexLanes.One - twice) * inverse;
            admittance = slab.Near = scale * (sum - echo);
        }

        return admittance;
    }

    /// <summary>The reverse of <see cref="Carry"/>, given the kernel's derivative by the admittance that it ended with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CarryBack(int from, int halfSpace, int step, ComplexLanes byNear, ComplexLanes value, Span<ComplexLanes> derivatives)
    {
        for (var i = from; ; i += step)
        {
            ref var slab = ref slabs[i];
            if (i == lower && kernel.Lower.Part != ModePart.Field)
            {
                byNear += value * slab.Near.Reciprocal();
            }

            if (i == halfSpace)
            {
                Add(slab, byNear * slab.Own, default, derivatives);
                return;
            }

            // Y′ = y (y + Y − (y − Y) e⁻²ˣ) / (y + Y + (y − Y) e⁻²ˣ) has ∂Y′/∂Y = T², and is homogeneous in y and Y.
            var far = slabs[i + step].Near;
            var byFar = byNear * slab.Transfer * slab.Transfer;
            var byExponent = byFar * (slab.Own - (far * far * slab.OwnReciprocal));
            if (i >= upper && i < lower)
            {
                byFar -= value * slab.Loading;
                byExponent -= value * slab.Near * slab.OwnReciprocal;
            }

            Add(slab, (byNear * slab.Near) - (byFar * far), byExponent * slab.Exponent, derivatives);
            byNear = byFar;
        }
    }

    /// <summary>Turns the derivatives by the logarithms of a slab's admittance and of its exponent into those by ln σ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in Slab slab, ComplexLanes byOwn, ComplexLanes byExponent, Span<ComplexLanes> derivatives)
    {
        if (IsMagnetic)
        {
            derivatives[slab.Layer] += 0.5 * (byOwn + byExponent);
            derivatives[conductivities.Count + slab.Layer] += slab.GammaSlope * (byExponent - byOwn);
        }
        else
        {
            derivatives[slab.Layer] += slab.GammaSlope * (byOwn + byExponent);
        }
    }

    private struct Slab
    {
        public int Layer;
        public double Thickness;

        /// <summary>Its own admittance y, 1/y, and x = Γ times its thickness.</summary>
        public ComplexLanes Own, OwnReciprocal, Exponent;

        /// <summary>∂ ln Γ by ln σₕ in the electric mode, and by ln σᵥ in the magnetic one.</summary>
        public ComplexLanes GammaSlope;

        /// <summary>The admittance Y′ on the side of the upper sensor, T, and −∂ ln T by the admittance Y on the other side.</summary>
        public ComplexLanes Near, Transfer, Loading;
    }
}
