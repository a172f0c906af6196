using System.Numerics;
using System.Runtime.CompilerServices;

namespace Orleans.Fv.Physics;

/// <summary>A value that is a constant plus the real part of a weighted sum of a probe's readings, one for each frequency.</summary>
internal readonly record struct ProbeValue(int Index, LayerProbe Probe, Complex[] Factors, double Constant = 0);

/// <summary>Values of controlled sources or electrodes that share their frequencies, and so their kernels.</summary>
/// <param name="stack">The layers.</param>
/// <param name="frequencies">In Hz.</param>
/// <param name="rows">The values.</param>
internal sealed class HankelBlock(LayerStack stack, double[] frequencies, ProbeValue[] rows) : DataBlock(stack)
{
    /// <summary>It stands for zero. A skin depth in the sea is then a hundred thousand kilometres.</summary>
    public const double StaticFrequency = 1e-11;

    // A flying height may fall to this part of the given one.
    private const double LeastShareOfHeight = 0.3;

    // Dispersion brings the kernels' poles nearer to the real wavenumbers, which must then lie closer.
    private const int LongestDispersiveStride = 2;

    /// <summary>The flying height, if it is to be found. All sensors rise and sink with it.</summary>
    public Nuisance? Height { get; init; }

    /// <summary>The most that the least wavenumber may be, if the fields spread farther than the sensors lie apart.</summary>
    public double LeastWavenumber { get; init; } = double.PositiveInfinity;

    public override int[] Indices { get; } = Array.ConvertAll(rows, row => row.Index);

    public override Nuisance[] Nuisances => Height is null ? [] : [Height];

    public override double Recursions => frequencies.Length * (rows[0].Probe.IsReflected ? 50 : 400);

    // Long wires take a while, so this waits for the first solve.
    private Quadrature Weights => field ??= Weigh();

    public override void Evaluate(Conductivities conductivities, double[] nuisances, Span<double> values, Span<double> derivatives)
    {
        var (wavenumbers, uses, probeOfRow, directs) = Weights;
        if (Height is not null && !(nuisances[0] >= LeastShareOfHeight * Height.Start))
        {
            throw new ComputationException(FormattableString.Invariant(
                $"The height of sounding {Height.Name} fell from {Height.Start:G4} to {nuisances[0]:G4} m. Lower inversion.heights."));
        }

        // A probe's reading follows its derivatives.
        var (width, lift) = (Width, Height is null ? 0 : nuisances[0] - Height.Start);
        var readings = new Complex[frequencies.Length * directs.Length * (width + 1)];
        var lifted = Array.ConvertAll(wavenumbers, wavenumber => Vector.Exp(-2 * lift * wavenumber));
        foreach (var (integrand, users) in uses)
        {
            Integrate(integrand, users, conductivities, lifted, readings);
        }

        if (Stack.FindsChargeability)
        {
            AddChargeabilitySlopes(conductivities.Dispersions!, readings);
        }

        for (var row = 0; row < rows.Length; row++)
        {
            values[row] = rows[row].Constant;
            for (var k = 0; k < frequencies.Length; k++)
            {
                var factor = rows[row].Factors[k];
                if (factor == 0)
                {
                    continue;
                }

                var own = readings.AsSpan(((k * directs.Length) + probeOfRow[row]) * (width + 1), width + 1);
                values[row] += (factor * (own[width] + directs[probeOfRow[row]])).Real;
                AddRealParts(factor, own, derivatives.Slice(row * width, width));
            }
        }
    }

    private static void Disperse(KernelRecursion recursion, double frequency) =>
        recursion.Disperse(dispersion => ComplexLanes.All(dispersion.Factor(frequency)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRealParts(Complex factor, ReadOnlySpan<Complex> terms, Span<double> sums)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += (factor.Real * terms[i].Real) - (factor.Imaginary * terms[i].Imaginary);
        }
    }

    /// <summary>With a small exponent, ground is far from rest even at the frequency that stands for zero.</summary>
    private double FrequencyOfDispersion(int k) => frequencies[k] > StaticFrequency ? frequencies[k] : 0;

    /// <summary>The chargeability acts through a factor on both conductivities of its layer.</summary>
    private void AddChargeabilitySlopes(ColeCole[] dispersions, Complex[] readings)
    {
        var (layers, length, probes) = (dispersions.Length, Width + 1, Weights.Directs.Length);
        for (var k = 0; k < frequencies.Length; k++)
        {
            for (var layer = 0; layer < layers; layer++)
            {
                var slope = dispersions[layer].LogSlope(FrequencyOfDispersion(k));
                for (var at = (k * probes * length) + layer; at < (k + 1) * probes * length; at += length)
                {
                    readings[at + (2 * layers)] = slope * (readings[at] + readings[at + layers]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(Integrand integrand, User[] users, Conductivities conductivities, Vector<double>[] lifted, Complex[] readings)
    {
        var (wavenumbers, width) = (Weights.Wavenumbers, Width);
        var recursion = new KernelRecursion(integrand.Kernel, Stack, conductivities);
        var slopes = new ComplexLanes[(integrand.Kernel.Mode == LayerMode.TransverseMagnetic ? 2 : 1) * conductivities.Count];

        // For each user: the slopes, the derivative by the height, and the value.
        var length = slopes.Length + 2;
        var sums = new ComplexLanes[users.Length * length];
        for (var k = 0; k < frequencies.Length; k++)
        {
            var induction = MaxwellScheme.Induction(frequencies[k]);
            Array.Clear(sums);
            Disperse(recursion, FrequencyOfDispersion(k));
            for (var j = 0; j < wavenumbers.Length; j++)
            {
                var value = recursion.Evaluate(wavenumbers[j], Vector.Create(induction), slopes);
                for (var user = 0; user < users.Length; user++)
                {
                    var weight = users[user].Weights[j] * lifted[j];
                    var own = sums.AsSpan(user * length, length);
                    for (var i = 0; i < slopes.Length; i++)
                    {
                        own[i] += weight * slopes[i];
                    }

                    own[^2] += -2 * wavenumbers[j] * weight * value;
                    own[^1] += weight * value;
                }
            }

            var factor = integrand.Inductions switch { 0 => Complex.One, 1 => new(0, induction), _ => new(0, -1 / induction) };
            for (var user = 0; user < users.Length; user++)
            {
                var own = sums.AsSpan(user * length, length);
                var reading = readings.AsSpan(((k * Weights.Directs.Length) + users[user].Probe) * (width + 1), width + 1);
                for (var i = 0; i < slopes.Length; i++)
                {
                    reading[i] += factor * own[i].Sum();
                }

                reading[width - 1] += Height is null ? 0 : factor * own[^2].Sum();
                reading[width] += factor * own[^1].Sum();
            }
        }
    }

    private Quadrature Weigh()
    {
        LayerProbe[] probes = [.. rows.Select(row => row.Probe).Distinct()];
        var numbers = probes.Index().ToDictionary(one => one.Item, one => one.Index);
        var sums = Array.ConvertAll(probes, probe => new HankelSum(probe, Stack.Surface, Height is null ? 1 : LeastShareOfHeight));
        var least = Math.Min(LeastWavenumber, probes.Min(probe => probe.LeastWavenumber));
        var stride = Math.Min(sums.Min(sum => sum.Stride), Stack.IsDispersive ? LongestDispersiveStride : int.MaxValue);
        var most = Math.Max(least, sums.Max(sum => sum.MostWavenumber));

        // Whole vectors of them are taken, from the top down. So many that any processor's vectors are full give all the same answer.
        const int MostLanes = 8;
        var count = MostLanes * (int)Math.Ceiling((1 + (Math.Log(most / least) / (stride * HankelFilter.Spacing))) / MostLanes);
        var grid = new Wavenumbers((int)Math.Ceiling(Math.Log(most) / HankelFilter.Spacing) - (stride * (count - 1)), stride, count);
        return new(
            ComplexLanes.Pack([.. Enumerable.Range(0, count).Select(index => grid[index])]),
            [
                .. from sum in sums.Index()
                   from weights in sum.Item.WeightsAt(grid)
                   group new User(sum.Index, ComplexLanes.Pack(weights.Value)) by weights.Key into users
                   select (users.Key, users.ToArray()),
            ],
            Array.ConvertAll(rows, row => numbers[row.Probe]),
            Array.ConvertAll(probes, probe => probe.Direct));
    }

    private readonly record struct User(int Probe, Vector<double>[] Weights);

    private sealed record Quadrature(
        Vector<double>[] Wavenumbers, (Integrand Integrand, User[] Users)[] Uses, int[] ProbeOfRow, double[] Directs);
}
