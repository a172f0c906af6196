using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>The model norm as a sparse matrix on the free cells, reweighted for a style.</summary>
internal sealed class Regulariser(ModelStyle style, CellTies ties)
{
    // What counts as small falls by half in each round of reweighting, to this part of the typical gradient or value.
    private const double SmallestGradient = 0.06;
    private const double SmallestValue = 0.12;

    private SymbolicAnalysis? analysis;

    /// <param name="offset">The model less the reference.</param>
    /// <param name="round">Of the reweighting; null before it begins.</param>
    public FactoredCovariance Factorise(double[] offset, int? round)
    {
        var (centres, masses, links, length, width) = ties;
        double[] gradients = [.. links.Select(link => (offset[link.One] - offset[link.Other]) / link.Distance)];

        // ε²/(x² + ε²), which is 1 for what is small. Its root turns a square into an absolute value, and higher powers
        // turn it towards a count.
        double[] Smallness(double[] values, IEnumerable<double> volumes, double least)
        {
            // The typical size is that of the values which make up the norm, however few their cells.
            double[] energies = [.. values.Zip(volumes, (value, volume) => volume * value * value)];
            var typical = values.Zip(energies, (value, energy) => energy * Math.Abs(value)).Sum() / energies.Sum();
            var threshold = typical * Math.Max(least, Math.Pow(0.5, round ?? 0));
            return Array.ConvertAll(values, value => round is null || value == 0 ? 1 : 1 / (1 + Math.Pow(value / threshold, 2)));
        }

        var (flat, unchanged) = (
            Smallness(gradients, links.Select(link => link.Coupling * link.Distance * link.Distance), SmallestGradient),
            Smallness(offset, masses, SmallestValue));
        var matrix = new SparseBuilder(masses.Length, masses.Length);
        for (var place = 0; place < masses.Length; place++)
        {
            var pull = (round is null ? ModelStyle.Smooth : style) switch
            {
                ModelStyle.Blocky => Math.Pow(unchanged[place], 0.8) / (length * length),
                ModelStyle.Compact => unchanged[place] / (width * width),
                _ => 1 / (length * length),
            };
            matrix.Add(place, place, masses[place] * pull);
        }

        foreach (var (index, (i, j, plain, _)) in links.Index())
        {
            var coupling = plain *
                style switch { ModelStyle.Blocky => Math.Pow(flat[index], 0.8), ModelStyle.Compact => Math.Sqrt(flat[index]), _ => 1 };
            matrix.Add(i, i, coupling);
            matrix.Add(j, j, coupling);
            matrix.Add(i, j, -coupling);
            matrix.Add(j, i, -coupling);
        }

        var built = matrix.Build();
        analysis ??= SymbolicAnalysis.Create(
            masses.Length, built.ColumnPointers, built.RowIndices, [.. centres.SelectMany(at => new[] { at.X, at.Y, at.Z })]);
        return new(built, analysis);
    }
}
