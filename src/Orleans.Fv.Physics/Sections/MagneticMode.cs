using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// TM: −∂y(ρᵥ ∂H/∂y) − ∂z(ρₕ ∂H/∂z) + iωμ₀H = 0 below the air, in which H = 1. The unknown is H − 1, which keeps its digits at low
/// frequencies. With z up, the horizontal E is −ρₕ ∂H/∂z.
/// </summary>
internal sealed class MagneticMode(
    SectionElements elements, Dictionary<Vector3D, SectionPoint> places, ModelSpace space, SectionParameters parameters)
    : MtMode(elements, places, space, parameters)
{
    protected override ModeTerms Coefficients(Complex horizontal, Complex vertical, double omegaMu) =>
        new(1 / vertical, 1 / horizontal, new(0, omegaMu));

    protected override ModeTerms Change(ModeTerms coefficients, ScaledElement scaled) =>
        new(-scaled.Vertical * coefficients.Along, -scaled.Horizontal * coefficients.Up, 0);

    protected override double[] Drive(double[] real, double[] imaginary)
    {
        var source = new double[2 * System.Size];
        System.SubtractSums(imaginary, Elements.CornerCount, source.AsSpan(System.Size));
        System.Hold(real, Top.Select(term => term.Index));
        return source;
    }

    protected override Ratio RatioAt(ModeSite site, ModeTerms[] coefficients, double omegaMu) => new(
        -1,
        [.. PointsAt(site.At).SelectMany(point => Times(point.SlopeUp, coefficients[point.Index].Up))],
        [.. PointsAt(site.At).SelectMany(point => Times(point.Value, 1))],
        Offset: 1);

    protected override IEnumerable<(int Element, Complex Change)> DirectChanges(
        ModeSite site, ModeTerms[] coefficients, Complex[] field) =>
        PointsAt(site.At).Select(point => (point.Index, Read(Times(point.SlopeUp, coefficients[point.Index].Up), field)));
}
