using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion;

/// <summary>
/// The model norm on the columns of a 1D or 2D model. In a section it is ∫ (|∇u|² + u²/L²) dA, which needs no weight for a body twice as
/// large and twice as deep to cost the same. Under soundings distances count in layers.
/// </summary>
internal sealed class ColumnTies(InverseProblem problem, ColumnMesh mesh, bool countsCells)
{
    // L, where distances count in cells.
    private const double CellsOfASection = 6, LayersOfASounding = 12;

    // Between soundings the ground is taken to be so many times smoother than downward, but a neighbour is no nearer than this in layers.
    private const double Flatness = 10, NearestNeighbour = 0.1;

    private bool IsOfSoundings => mesh is SoundingColumns;

    private bool InCells => countsCells || (IsOfSoundings && problem.Settings is { Weighting: not Weighting.None, SmoothingLengths: null });

    public static CellTies Of(InverseProblem problem, ColumnMesh mesh, bool countsCells, double[]? sensitivities) =>
        new ColumnTies(problem, mesh, countsCells).Create(sensitivities);

    private CellTies Create(double[]? sensitivities)
    {
        var (cells, layers) = (problem.FreeCells, mesh.Depths.Count);
        var width = Enumerable.Range(0, mesh.ColumnCount).Select(Width).Order().ElementAt(mesh.ColumnCount / 2);
        var (sideways, downward) =
            problem.Settings.SmoothingLengths is { } given ? (Math.Sqrt(given.X * given.Y), given.Z) : Lengths(width);
        var length = IsOfSoundings ? downward : Math.Sqrt(sideways * downward);
        var weights = sensitivities is not null ? CellTies.WeightsOf(sensitivities) : Array.ConvertAll(cells, cell =>
            problem.Settings.Weighting == Weighting.Depth && !IsOfSoundings
                ? 2 * width / (mesh.Depths.Centres[cell % layers] + (2 * width)) : 1);
        var (places, links) = (cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index), new List<Link>());
        void Tie(int one, int other, double area, double distance, double smoothness)
        {
            if (places.TryGetValue(one, out var i) && places.TryGetValue(other, out var j))
            {
                links.Add(new(i, j, Math.Sqrt(weights[i] * weights[j]) * Math.Pow(smoothness / length, 2) * area / distance, distance));
            }
        }

        foreach (var cell in cells.Where(cell => cell % layers > 0))
        {
            Tie(cell - 1, cell, Width(cell / layers), (Height((cell % layers) - 1) + Height(cell % layers)) / 2, downward);
        }

        foreach (var (one, other) in mesh.Neighbours())
        {
            for (var layer = 0; layer < layers; layer++)
            {
                // A sounding has no width, so the ground that it stands for is taken to be the same for each of its neighbours.
                var distance = Distance(one, other, layer);
                Tie(mesh.Cell(one, layer), mesh.Cell(other, layer), Height(layer) / (IsOfSoundings ? distance : 1), distance, sideways);
            }
        }

        double[] masses = [.. cells.Select((cell, place) => weights[place] * Width(cell / layers) * Height(cell % layers))];

        // With the layers pressed together, a factorisation cuts between columns.
        var centres = Array.ConvertAll(cells, cell => mesh.TopOf(cell / layers) with { Z = -(cell % layers) * 1e-3 * width });
        return new(centres, masses, links, length, width);
    }

    private double Width(int column) => InCells ? 1 : mesh.WidthOf(column);

    private double Height(int layer) => InCells ? 1 : mesh.Depths.Widths[layer];

    private double Distance(int one, int other, int layer)
    {
        var gap = ((mesh.TopOf(one) - mesh.TopOf(other)) with { Z = 0 }).Length();
        return !InCells ? gap : IsOfSoundings ? Math.Max(gap / (Flatness * mesh.Depths.Widths[layer]), NearestNeighbour) : 1;
    }

    private (double Sideways, double Downward) Lengths(double width)
    {
        if (InCells)
        {
            return IsOfSoundings ? (LayersOfASounding, LayersOfASounding) : (CellsOfASection, CellsOfASection);
        }

        // A quarter of the longest core, which is the columns of up to twice the median width.
        var length = mesh is SectionColumns sections
            ? sections.Lines.Max(line => line.Along.Widths.Where(own => own <= 2.001 * width).Sum()) / 4
            : mesh.Depths.Extent.Max / 4;
        return (IsOfSoundings ? Flatness * length : length, length);
    }
}
