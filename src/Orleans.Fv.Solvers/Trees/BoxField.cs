using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// The products of a box's matrices of <see cref="CellIntegrals"/> with a field on its twelve edges. Each component is a mean, two
/// slopes and a twist, and these are orthogonal in the blended rule.
/// </summary>
internal static class BoxField
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // The blended integral of the square of a slope from −1 to 1.
    private const double OfSlope = 2.0 / 3;

    // The corner at which each edge starts.
    private static ReadOnlySpan<byte> Starts => [0, 2, 4, 6, 0, 1, 4, 5, 0, 1, 2, 3];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddGradient(ReadOnlySpan<Phasor> corners, in Vector3D widths, Span<Phasor> field)
    {
        ReadOnlySpan<double> slopes = [1 / widths.X, 1 / widths.Y, 1 / widths.Z];
        for (var edge = 0; edge < 12; edge++)
        {
            field[edge] += slopes[edge >> 2] * (corners[Starts[edge] + (1 << (edge >> 2))] - corners[Starts[edge]]);
        }
    }

    /// <summary>The transpose of the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteDivergence(ReadOnlySpan<Phasor> currents, in Vector3D widths, Span<Phasor> corners)
    {
        ReadOnlySpan<double> slopes = [1 / widths.X, 1 / widths.Y, 1 / widths.Z];
        corners.Clear();
        for (var edge = 0; edge < 12; edge++)
        {
            var flow = slopes[edge >> 2] * currents[edge];
            corners[Starts[edge]] -= flow;
            corners[Starts[edge] + (1 << (edge >> 2))] += flow;
        }
    }

    /// <summary>Adds ∫ curl u·T curl v, where the tensor includes the volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCurlCurl(ReadOnlySpan<Phasor> field, in Vector3D widths, in SymmetricTensor t, Span<Phasor> sum)
    {
        Modes x = Modes.Of(field[..4]), y = Modes.Of(field[4..8]), z = Modes.Of(field[8..12]);
        double gx = 2 / widths.X, gy = 2 / widths.Y, gz = 2 / widths.Z;
        Phasor cx = (gy * z.Second) - (gz * y.Second), cy = (gz * x.Second) - (gx * z.First), cz = (gx * y.First) - (gy * x.First);
        var hx = (t.Xx * cx) + (t.Xy * cy) + (t.Xz * cz);
        var hy = (t.Xy * cx) + (t.Yy * cy) + (t.Yz * cz);
        var hz = (t.Xz * cx) + (t.Yz * cy) + (t.Zz * cz);
        var sx = OfSlope * t.Xx * ((gy * z.Twist) - (gz * y.Twist));
        var sy = OfSlope * t.Yy * ((gz * x.Twist) - (gx * z.Twist));
        var sz = OfSlope * t.Zz * ((gx * y.Twist) - (gy * x.Twist));
        Spread(default, -gy * hz, gz * hy, (gz * sy) - (gy * sz), sum[..4]);
        Spread(default, gx * hz, -gz * hx, (gx * sz) - (gz * sx), sum[4..8]);
        Spread(default, -gx * hy, gy * hx, (gy * sx) - (gx * sy), sum[8..12]);
    }

    /// <summary>Adds ∫ u·Tv, where the tensor includes the volume.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMass(ReadOnlySpan<Phasor> field, in SymmetricTensor t, Span<Phasor> sum)
    {
        Modes x = Modes.Of(field[..4]), y = Modes.Of(field[4..8]), z = Modes.Of(field[8..12]);
        var s = t.Times(OfSlope);
        Spread(
            (t.Xx * x.Mean) + (t.Xy * y.Mean) + (t.Xz * z.Mean),
            (s.Xx * x.First) + (s.Xz * z.Second),
            (s.Xx * x.Second) + (s.Xy * y.Second),
            OfSlope * s.Xx * x.Twist,
            sum[..4]);
        Spread(
            (t.Xy * x.Mean) + (t.Yy * y.Mean) + (t.Yz * z.Mean),
            (s.Yy * y.First) + (s.Yz * z.First),
            (s.Yy * y.Second) + (s.Xy * x.Second),
            OfSlope * s.Yy * y.Twist,
            sum[4..8]);
        Spread(
            (t.Xz * x.Mean) + (t.Yz * y.Mean) + (t.Zz * z.Mean),
            (s.Zz * z.First) + (s.Yz * y.First),
            (s.Zz * z.Second) + (s.Xz * x.First),
            OfSlope * s.Zz * z.Twist,
            sum[8..12]);
    }

    /// <summary>The transpose of <see cref="Modes.Of"/>.</summary>
    [MethodImpl(Inline)]
    private static void Spread(Phasor mean, Phasor first, Phasor second, Phasor twist, Span<Phasor> sum)
    {
        Phasor low = mean - second, high = mean + second, lowSlope = first - twist, highSlope = first + twist;
        sum[0] += 0.25 * (low - lowSlope);
        sum[1] += 0.25 * (low + lowSlope);
        sum[2] += 0.25 * (high - highSlope);
        sum[3] += 0.25 * (high + highSlope);
    }

    /// <summary>A component's mean, its slopes along the other two axes in their order, and its twist.</summary>
    private readonly record struct Modes(Phasor Mean, Phasor First, Phasor Second, Phasor Twist)
    {
        [MethodImpl(Inline)]
        public static Modes Of(ReadOnlySpan<Phasor> edges)
        {
            Phasor low = edges[0] + edges[1], high = edges[2] + edges[3], lowSlope = edges[1] - edges[0], highSlope = edges[3] - edges[2];
            return new(0.25 * (low + high), 0.25 * (lowSlope + highSlope), 0.25 * (high - low), 0.25 * (highSlope - lowSlope));
        }
    }
}
