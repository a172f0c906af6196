using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>A row of a magnetotelluric survey over layers.</summary>
/// <param name="Row">Its place in the survey.</param>
/// <param name="Frequency">In Hz.</param>
/// <param name="Factor">What it is of the layers' impedance: 1 for zxy, −1 for zyx, and else 0.</param>
internal readonly record struct ImpedanceRow(int Row, double Frequency, double Factor);

/// <summary>Impedances at one level. That of the layers below it is iωμ₀ over their admittance at the wavenumber zero.</summary>
internal sealed class ImpedanceBlock(LayerStack stack, double level, ImpedanceRow[] rows) : DataBlock(stack)
{
    public override int[] Indices { get; } = [.. rows.SelectMany(row => Enumerable.Range(2 * row.Row, 2))];

    public override double Recursions => rows.Length;

    public override void Evaluate(Conductivities conductivities, double[] nuisances, Span<double> values, Span<double> derivatives)
    {
        var downward = new LayerKernel(LayerMode.TransverseElectric, KernelKind.Downward, new(level), new(level));
        var recursion = new KernelRecursion(downward, Stack, conductivities);
        var (slopes, width) = (new ComplexLanes[conductivities.Count], Width);
        foreach (var (batch, induction) in ComplexLanes.Pack(Array.ConvertAll(rows, row => MaxwellScheme.Induction(row.Frequency))).Index())
        {
            double FrequencyOf(int lane) => rows[Math.Min((batch * ComplexLanes.Count) + lane, rows.Length - 1)].Frequency;
            recursion.Disperse(dispersion => ComplexLanes.Of(lane => dispersion.Factor(FrequencyOf(lane))));
            var kernel = recursion.Evaluate(Vector<double>.Zero, induction, slopes);
            for (var (lane, row) = (0, batch * ComplexLanes.Count); lane < ComplexLanes.Count && row < rows.Length; lane++, row++)
            {
                var factor = new Complex(0, rows[row].Factor * induction[lane]);
                var impedance = factor * kernel[lane];
                (values[2 * row], values[(2 * row) + 1]) = (impedance.Real, impedance.Imaginary);
                for (var layer = 0; layer < slopes.Length; layer++)
                {
                    var (slope, place) = (factor * slopes[layer][lane], (2 * row * width) + layer);
                    (derivatives[place], derivatives[place + width]) = (slope.Real, slope.Imaginary);
                    if (Stack.FindsChargeability)
                    {
                        slope *= conductivities.Dispersions![layer].LogSlope(rows[row].Frequency);
                        place += 2 * slopes.Length;
                        (derivatives[place], derivatives[place + width]) = (slope.Real, slope.Imaginary);
                    }
                }
            }
        }
    }
}
