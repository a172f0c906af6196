using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>
/// The model norm of <see cref="SeparableCovariance"/> as a sparse matrix on the free cells of any mesh, with any weights: a term for
/// each cell's value, and one for the difference across each face.
/// </summary>
internal sealed class Regulariser
{
    // The weight of a cell that the data hardly sense, beside that of the best seen one.
    private const double LeastWeight = 0.05;

    // What counts as small falls by half in each round of reweighting, to this part of the typical gradient or value.
    private const double SmallestGradient = 0.06;
    private const double SmallestValue = 0.12;

    private readonly ModelStyle style;
    private readonly Box[] boxes;
    private readonly double[] masses;
    private readonly List<(int One, int Other, double Coupling, double Distance)> links = [];
    private readonly double length;
    private readonly double width;
    private SymbolicAnalysis? analysis;

    /// <param name="problem">The cells and the settings.</param>
    /// <param name="straight">The mesh as a tensor mesh; null for an octree.</param>
    /// <param name="countsCells">Whether distances count in cells.</param>
    /// <param name="sensitivities">Those of the free cells, if they are the weights.</param>
    public Regulariser(InverseProblem problem, TensorMesh? straight, bool countsCells, double[]? sensitivities)
    {
        var mesh = countsCells && straight is not null
            ? new TensorMesh([.. straight.Axes.Select(axis => Axis.Uniform(0, axis.Count, axis.Count))])
            : straight ?? problem.Mesh;
        (style, boxes) =
            (problem.Settings.Style, Array.ConvertAll(problem.FreeCells, cell => Box.Around([mesh.Corner(cell, 0), mesh.Corner(cell, 7)])));
        (length, width) = straight is null ? OctreeScales() : Scales(new(straight, problem.FreeCells, countsCells));
        var lengths = problem.Settings.SmoothingLengths ?? new(length, length, length);
        length = Math.Cbrt(lengths.X * lengths.Y * lengths.Z);

        var (top, most) = (boxes.Max(box => box.Z.Max), sensitivities?.Max());
        double[] weights = [.. boxes.Select((box, place) =>
            sensitivities is not null ? Math.Max(LeastWeight, Math.Pow(sensitivities[place] / most!.Value, 0.25)) / width
            : countsCells || problem.Settings.Weighting == Weighting.None ? 1 / width
            : 1 / (top - box.Centre.Z + (2 * width)))];
        masses = [.. problem.FreeCells.Select((cell, place) => weights[place] * mesh.CellVolume(cell))];

        var (places, faces) = (problem.FreeCells.Index().ToDictionary(cell => cell.Item, cell => cell.Index), mesh.Slots(Location.Faces));
        for (var face = 0; face < faces.Count; face++)
        {
            // The owner is alone on its side, since smaller cells hang on it.
            var (owner, slot) = faces.Owner(face);
            foreach (var other in faces.Users[face]
                .Where(other => other != owner && places.ContainsKey(other) && places.ContainsKey(owner)))
            {
                var (i, j, axis) = (places[owner], places[other], slot / 2);
                var (area, distance) =
                    (mesh.CellVolume(other) / boxes[j][axis].Length, Math.Abs(boxes[i].Centre[axis] - boxes[j].Centre[axis]));
                links.Add((i, j, Math.Sqrt(weights[i] * weights[j]) * Math.Pow(lengths[axis] / length, 2) * area / distance, distance));
            }
        }
    }

    /// <param name="offset">The model less the reference.</param>
    /// <param name="round">Of the reweighting; null before it begins.</param>
    public FactoredCovariance Factorise(double[] offset, int? round)
    {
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
            masses.Length, built.ColumnPointers, built.RowIndices,
                (double[])[.. boxes.SelectMany(box => new[] { box.Centre.X, box.Centre.Y, box.Centre.Z })]);
        return new(built, analysis);
    }

    private static (double Length, double Width) Scales(SeparableCovariance separable) =>
        (separable.Length, separable.DepthOffset > 0 ? separable.DepthOffset / 2 : 1);

    private (double Length, double Width) OctreeScales()
    {
        var median = boxes.Select(box => box.X.Length).Order().ElementAt(boxes.Length / 2);
        var core = Box.Around(boxes.Where(box => box.X.Length <= median).Select(box => box.Centre)).Widened(median).Diagonal;
        return (Math.Max(core.X, Math.Max(core.Y, core.Z)) / 4, median);
    }
}
