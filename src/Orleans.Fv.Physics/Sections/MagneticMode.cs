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
    protected override ElementTerms Coefficients(double horizontal, double vertical, double omegaMu) =>
        new(1 / vertical, 1 / horizontal, omegaMu);

    protected override ElementTerms Change(ElementTerms coefficients, ScaledElement scaled) =>
        new(-scaled.Vertical * coefficients.Along, -scaled.Horizontal * coefficients.Up, 0);

    protected override double[] Drive(double[] real, double[] imaginary)
    {
        var source = new double[2 * System.Size];
        System.SubtractSums(imaginary, Elements.CornerCount, source.AsSpan(System.Size));
        System.Hold(real, Top.Select(term => term.Index));
        return source;
    }

    protected override Ratio RatioAt(ModeSite site, ElementTerms[] coefficients, double omegaMu) => new(
        -1,
        [.. PointsAt(site.At).SelectMany(point => (point with { Share = point.Share * coefficients[point.Index].Up }).SlopeUp)],
        [.. PointsAt(site.At).SelectMany(point => point.Value)],
        Offset: 1);

    protected override IEnumerable<(int Element, Complex Change)> DirectChanges(
        ModeSite site, ElementTerms[] coefficients, Complex[] field) =>
        PointsAt(site.At).Select(point => (point.Index, coefficients[point.Index].Up * Read(point.SlopeUp, field)));
}
