using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers;

/// <summary>
/// A conductivity that is a product of one factor for each coordinate, which takes in layers, vertical contacts and dikes.
/// Only the factor of the level differs between the three directions of current.
/// </summary>
/// <param name="AlongX">A factor for each cell of the x axis.</param>
/// <param name="AlongY">A factor for each cell of the y axis.</param>
/// <param name="Levels">The conductivities of each level.</param>
internal sealed record SeparableConductivity(double[] AlongX, double[] AlongY, AxisValues Levels)
{
    // Prime, so that the samples of a slice do not fall into a pattern on the mesh.
    private const int SampleStep = 7919;
    private const int MostSamples = 501;

    /// <summary>Fits by medians, so that compact bodies leave the background as it is.</summary>
    public static SeparableConductivity Fit(GridShape cells, AxisValues conductivity)
    {
        double[][] factors = [.. Enumerable.Range(0, 3).Select(axis => Enumerable.Repeat(1.0, cells[axis]).ToArray())];
        double[] Medians(int axis, double[] values)
        {
            var (first, second) = ((axis + 1) % 3, (axis + 2) % 3);
            var size = cells[first] * cells[second];
            var (samples, medians) = (new double[Math.Min(size, MostSamples)], new double[cells[axis]]);
            for (var slice = 0; slice < medians.Length; slice++)
            {
                for (var s = 0; s < samples.Length; s++)
                {
                    var (b, a) = Math.DivRem(size > MostSamples ? s * SampleStep % size : s, cells[first]);
                    var cell = (slice * cells.Stride(axis)) + (a * cells.Stride(first)) + (b * cells.Stride(second));
                    samples[s] = values[cell] / (factors[first][a] * factors[second][b]);
                }

                Array.Sort(samples);
                medians[slice] = samples[samples.Length / 2];
            }

            return medians;
        }

        foreach (var axis in (int[])[2, 0, 1])
        {
            factors[axis] = Medians(axis, conductivity.X);
        }

        return new(factors[0], factors[1], conductivity.Select(values => Medians(2, values)));
    }

    /// <summary>The range of the ratio of a conductivity to this one, which bounds the preconditioned condition number.</summary>
    public double Contrast(AxisValues conductivity)
    {
        var (least, most) = (double.PositiveInfinity, 0.0);
        foreach (var (values, levels) in Enumerable.Range(0, 3).Select(axis => (conductivity[axis], Levels[axis])).Distinct())
        {
            for (var row = 0; row < AlongY.Length * levels.Length; row++)
            {
                var factor = AlongY[row % AlongY.Length] * levels[row / AlongY.Length];
                for (var i = 0; i < AlongX.Length; i++)
                {
                    var ratio = values[(row * AlongX.Length) + i] / (factor * AlongX[i]);
                    (least, most) = (ratio < least ? ratio : least, ratio > most ? ratio : most);
                }
            }
        }

        return most / least;
    }
}
