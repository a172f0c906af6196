using System.Numerics;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>An impedance or a tipper of one mode, with where its output and its horizontal H are read.</summary>
internal readonly record struct ModeSite(Vector3D At, Vector3D Reference, bool IsTipper);

/// <summary>The responses of some sites, with for each parameter their derivatives, if those were asked for.</summary>
internal sealed record ModeAnswer(Complex[] Values, Complex[][] Derivatives, double Residual);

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
        var coefficients = Array.ConvertAll(
            elements.Conductivities(space, model ?? space.Start), own => Coefficients(own.Horizontal, own.Vertical, omegaMu));
        var (real, imaginary) = System.Assemble(coefficients);
        var source = Drive(real, imaginary);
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
        return new(values, derivatives, residual);
    }

    protected static Complex Read(IEnumerable<Term> weights, Complex[] field) =>
        weights.Aggregate(Complex.Zero, (sum, term) => sum + (term.Weight * field[term.Index]));

    protected ElementPoint[] PointsAt(Vector3D at) => points[at];

    /// <summary>The coefficients of an element. That of the mass is imaginary.</summary>
    protected abstract ElementTerms Coefficients(double horizontal, double vertical, double omegaMu);

    /// <summary>Their derivatives by a parameter.</summary>
    protected abstract ElementTerms Change(ElementTerms coefficients, ScaledElement scaled);

    /// <summary>Imposes the plane wave on a matrix, and gives the right-hand side.</summary>
    protected abstract double[] Drive(double[] real, double[] imaginary);

    protected abstract Ratio RatioAt(ModeSite site, ElementTerms[] coefficients, double omegaMu);

    /// <summary>How the upper reading changes with the horizontal parameter of some elements, even if the field does not.</summary>
    protected virtual IEnumerable<(int Element, Complex Change)> DirectChanges(
        ModeSite site, ElementTerms[] coefficients, Complex[] field) => [];

    private static void AddSource(Term[] weights, Complex factor, Span<double> source)
    {
        foreach (var (unknown, weight) in weights)
        {
            source[unknown] += weight * factor.Real;
            source[(source.Length / 2) + unknown] += weight * factor.Imaginary;
        }
    }

    /// <summary>Adds −λᵀ δA u of one element, for each adjoint field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(SectionElement element, ElementTerms change, Complex[] field, ReadOnlySpan<double> adjoints, Complex[] sums)
    {
        var (unknowns, size) = (element.Unknowns, field.Length);
        for (var row = 0; row < unknowns.Length; row++)
        {
            var source = Complex.Zero;
            for (var column = 0; column < unknowns.Length; column++)
            {
                var integral = element.Integrals[(row * unknowns.Length) + column];
                source += new Complex(integral.Stiffness(change), integral.Mass * change.Mass) * field[unknowns[column]];
            }

            for (var (site, at) = (0, unknowns[row]); site < sums.Length; site++, at += 2 * size)
            {
                sums[site] -= source * new Complex(adjoints[at], adjoints[at + size]);
            }
        }
    }

    /// <summary>Gain × the upper reading / (the offset + the lower reading).</summary>
    protected sealed record Ratio(Complex Gain, Term[] Above, Term[] Below, double Offset = 0);
}
