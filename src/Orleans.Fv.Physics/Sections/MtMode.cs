using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>An impedance or a tipper of one mode, with where its output and its horizontal H are read.</summary>
internal readonly record struct ModeSite(Vector3D At, Vector3D Reference, bool IsTipper);

/// <summary>The responses of some sites, with for each parameter their derivatives, if those were asked for.</summary>
internal sealed record ModeAnswer(Complex[] Values, Complex[][] Derivatives, double Residual);

/// <summary>The factors on an element's two stiffnesses and on its mass.</summary>
internal readonly record struct ModeTerms(Complex Along, Complex Up, Complex Mass)
{
    /// <summary>The parts that a real conductivity gives: a real stiffness and an imaginary mass.</summary>
    public ElementTerms OfConduction => new(Along.Real, Up.Real, Mass.Imaginary);

    /// <summary>The other parts.</summary>
    public ElementTerms OfPolarisation => new(Along.Imaginary, Up.Imaginary, Mass.Real);
}

/// <summary>
/// One mode of a plane wave in a section: (S + iωμ₀ M) u = q for the field along the strike. A response is a ratio of two readings, so it
/// changes by −λᵀ δA u, where one adjoint field λ has both readings for its source.
/// </summary>
internal abstract class MtMode(
    SectionElements elements, Dictionary<Vector3D, SectionPoint> places, ModelSpace space, SectionParameters parameters)
{
    private readonly Dictionary<Vector3D, ElementPoint[]> points = places.ToDictionary(one => one.Key, one => elements.Locate(one.Value));

    public SectionSystem System { get; } = elements.System;

    protected SectionElements Elements => elements;

    protected Term[] Top { get; } = [.. elements.Top];

    private List<ScaledElement>[] Scaled => field ??= parameters.In(elements);

    public ModeAnswer Solve(double[]? model, double frequency, ModeSite[] sites, bool hasDerivatives)
    {
        var (size, omegaMu) = (System.Size, 2 * Math.PI * frequency * EdgeCoefficients.Mu0);
        model ??= space.Start;
        var coefficients = Array.ConvertAll(
            elements.Conductivities(space, model, frequency), own => Coefficients(own.Horizontal, own.Vertical, omegaMu));
        var (real, imaginary) = System.Assemble(Array.ConvertAll(coefficients, own => own.OfConduction));
        var source = Drive(real, imaginary);
        if (coefficients.Any(own => own.OfPolarisation != default))
        {
            var (stiffness, mass) = System.Assemble(Array.ConvertAll(coefficients, own => own.OfPolarisation));
            TensorPrimitives.Add<double>(real, mass, real);
            TensorPrimitives.Add<double>(imaginary, stiffness, imaginary);
        }

        using var factors = LdlFactorization.Create(System.Analysis, real, imaginary);
        double[] solution = [.. source];
        factors.Solve(solution, 1);
        var residual = System.Residual(real, imaginary, source, solution);
        var field = new Complex[size];
        for (var unknown = 0; unknown < size; unknown++)
        {
            field[unknown] = new(solution[unknown], solution[size + unknown]);
        }

        var ratios = Array.ConvertAll(sites, site => RatioAt(site, coefficients, omegaMu));
        var below = Array.ConvertAll(ratios, ratio => ratio.Offset + Read(ratio.Below, field));
        Complex[] values = [.. ratios.Zip(below, (ratio, divisor) => ratio.Gain * Read(ratio.Above, field) / divisor)];
        if (!hasDerivatives)
        {
            return new(values, [], residual);
        }

        using var adjoints = new NativeBuffer<double>(2L * size * sites.Length);
        foreach (var (site, ratio) in ratios.Index())
        {
            AddSource(ratio.Above, ratio.Gain / below[site], adjoints.Slice(2L * size * site, 2 * size));
            AddSource(ratio.Below, -values[site] / below[site], adjoints.Slice(2L * size * site, 2 * size));
        }

        factors.Solve(adjoints.Span, sites.Length);
        var direct = sites.Index().SelectMany(site => DirectChanges(site.Item, coefficients, field)
            .Select(one => (one.Element, Site: site.Index, Change: one.Change / below[site.Index]))).ToLookup(one => one.Element);
        var derivatives = Array.ConvertAll(Scaled, scaled =>
        {
            var sums = new Complex[sites.Length];
            foreach (var one in scaled)
            {
                Scatter(elements.All[one.Element], Change(coefficients[one.Element], one), field, adjoints.Span, sums);
                foreach (var (_, site, change) in direct[one.Element])
                {
                    sums[site] += one.Horizontal * change;
                }
            }

            return sums;
        });

        // A chargeability scales all the conductivities of its cell by one complex factor.
        Complex[] ByChargeability(int cell, int place)
        {
            var slope = space.DispersionOf(model, cell).LogSlope(frequency);
            var vertical = space.Components == 1 ? null : derivatives[parameters.ChargeableCells.Length + place];
            return [.. derivatives[place].Select((horizontal, site) => slope * (horizontal + (vertical?[site] ?? 0)))];
        }

        return new(values, [.. derivatives, .. parameters.ChargeableCells.Select(ByChargeability)], residual);
    }

    protected static Complex Read(IEnumerable<Factor> weights, Complex[] field) =>
        weights.Aggregate(Complex.Zero, (sum, term) => sum + (term.Value * field[term.Index]));

    protected static IEnumerable<Factor> Times(IEnumerable<Term> weights, Complex factor) =>
        weights.Select(term => new Factor(term.Index, factor * term.Weight));

    protected ElementPoint[] PointsAt(Vector3D at) => points[at];

    /// <summary>The coefficients of an element.</summary>
    protected abstract ModeTerms Coefficients(Complex horizontal, Complex vertical, double omegaMu);

    /// <summary>Their derivatives by a parameter.</summary>
    protected abstract ModeTerms Change(ModeTerms coefficients, ScaledElement scaled);

    /// <summary>Imposes the plane wave on the matrix of <see cref="ModeTerms.OfConduction"/>, and gives the right-hand side.</summary>
    protected abstract double[] Drive(double[] real, double[] imaginary);

    protected abstract Ratio RatioAt(ModeSite site, ModeTerms[] coefficients, double omegaMu);

    /// <summary>How the upper reading changes with the horizontal parameter of some elements, even if the field does not.</summary>
    protected virtual IEnumerable<(int Element, Complex Change)> DirectChanges(
        ModeSite site, ModeTerms[] coefficients, Complex[] field) => [];

    private static void AddSource(Factor[] weights, Complex factor, Span<double> source)
    {
        foreach (var (unknown, weight) in weights)
        {
            source[unknown] += (weight * factor).Real;
            source[(source.Length / 2) + unknown] += (weight * factor).Imaginary;
        }
    }

    /// <summary>Adds −λᵀ δA u of one element, for each adjoint field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(SectionElement element, ModeTerms change, Complex[] field, ReadOnlySpan<double> adjoints, Complex[] sums)
    {
        var (unknowns, size) = (element.Unknowns, field.Length);
        for (var row = 0; row < unknowns.Length; row++)
        {
            var source = Complex.Zero;
            for (var column = 0; column < unknowns.Length; column++)
            {
                var integral = element.Integrals[(row * unknowns.Length) + column];
                var entry = (integral.Along * change.Along) + (integral.Up * change.Up) + (integral.Mass * change.Mass);
                source += entry * field[unknowns[column]];
            }

            for (var (site, at) = (0, unknowns[row]); site < sums.Length; site++, at += 2 * size)
            {
                sums[site] -= source * new Complex(adjoints[at], adjoints[at + size]);
            }
        }
    }

    /// <summary>Gain × the upper reading / (the offset + the lower reading).</summary>
    protected sealed record Ratio(Complex Gain, Factor[] Above, Factor[] Below, double Offset = 0);
}
