using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// TE: −∇²E + iωμ₀σE = 0 in ground and air, under a uniform H at the top. With z up, iωμ₀ H is ∂E/∂z along the line, and ∂E/∂y downward.
/// </summary>
internal sealed class ElectricMode(
    SectionElements elements, Dictionary<Vector3D, SectionPoint> places, ModelSpace space, SectionParameters parameters)
    : MtMode(elements, places, space, parameters)
{
    protected override ModeTerms Coefficients(Complex horizontal, Complex vertical, double omegaMu) =>
        new(1, 1, new Complex(0, omegaMu) * horizontal);

    protected override ModeTerms Change(ModeTerms coefficients, ScaledElement scaled) =>
        new(0, 0, scaled.Horizontal * coefficients.Mass);

    protected override double[] Drive(double[] real, double[] imaginary)
    {
        var source = new double[2 * System.Size];
        Array.ForEach(Top, term => source[term.Index] += term.Weight);
        return source;
    }

    protected override Ratio RatioAt(ModeSite site, ModeTerms[] coefficients, double omegaMu) => new(
        site.IsTipper ? 1 : new Complex(0, omegaMu),
        [.. PointsAt(site.At).SelectMany(point => Times(site.IsTipper ? point.SlopeAlong : point.Value, 1))],
        [.. PointsAt(site.Reference).SelectMany(point => Times(point.SlopeUp, 1))]);
}
