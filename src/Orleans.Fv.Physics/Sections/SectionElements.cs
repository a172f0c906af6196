using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A cell of a <see cref="SectionGrid"/>, with the shapes that it uses and the unknown of each.</summary>
internal sealed record SectionElement(int Column, int Row, Quadrilateral Cell, int[] Shapes, int[] Unknowns)
{
    public ElementTerms[] Integrals { get; } = Cell.Integrate(Shapes);

    /// <summary>The model's cell that it lies in; −1 in the cover and the air.</summary>
    public int ModelCell { get; init; }

    /// <summary>The materials of its slices, if it lies in the cover.</summary>
    public Material[] Cover { get; init; } = [];

    /// <summary>The conductivity that those give it at rest; zero in the air.</summary>
    public (double Horizontal, double Vertical) Fixed =>
        FixedAt(frequency: null) is var (along, across) ? (along.Real, across.Real) : default;

    /// <summary>The same at any frequency.</summary>
    public (Complex Horizontal, Complex Vertical) FixedAt(double? frequency)
    {
        var (along, resistance) = (Complex.Zero, Complex.Zero);
        foreach (var slice in Cover)
        {
            var factor = frequency is { } hertz ? slice.ColeCole.Factor(hertz) : 1;
            (along, resistance) = (along + (factor * slice.Conductivity.Horizontal), resistance + (1 / (factor * slice.Conductivity.Zz)));
        }

        return Cover.Length == 0 ? default : (along / Cover.Length, Cover.Length / resistance);
    }
}

/// <summary>A point of an element, which has a share in a reading.</summary>
internal readonly record struct ElementPoint(int Index, SectionElement Element, double Xi, double Eta, double Share)
{
    public IEnumerable<Term> Value => Terms((shape, at) => Quadrilateral.Value(shape, at.Xi, at.Eta));

    public IEnumerable<Term> SlopeAlong => Terms((shape, at) => at.Element.Cell.Gradient(shape, at.Xi, at.Eta).Along);

    public IEnumerable<Term> SlopeUp => Terms((shape, at) => at.Element.Cell.Gradient(shape, at.Xi, at.Eta).Up);

    private IEnumerable<Term> Terms(Func<int, ElementPoint, double> weight)
    {
        var at = this;
        return Element.Unknowns.Zip(Element.Shapes, (unknown, shape) => new Term(unknown, at.Share * weight(shape, at)));
    }
}

/// <summary>
/// The finite elements of a grid. They are quadratic along each edge that is long for its distance from the sensors, and linear along
/// the others, such as the narrow cells deep under a line.
/// </summary>
internal sealed class SectionElements
{
    private const double Rounding = 1e-6;

    private readonly SectionGrid grid;
    private readonly int[,] indexOfCell, corners;
    private readonly Dictionary<long, int> edges = [];
    private readonly List<double> places = [];
    private readonly double longEdge;
    private readonly int rows;
    private readonly bool isForWaves;

    /// <param name="grid">The cells.</param>
    /// <param name="rows">How many of its rows are used.</param>
    /// <param name="longEdge">The part of its distance from which an edge is quadratic.</param>
    /// <param name="isForWaves">Whether upright edges go by their depth alone, so that layers answer a plane wave alike everywhere.</param>
    public SectionElements(SectionGrid grid, int rows, double longEdge, bool isForWaves)
    {
        (this.grid, this.rows, this.longEdge, this.isForWaves) = (grid, rows, longEdge, isForWaves);
        (indexOfCell, corners) = (new int[grid.Along.Count, rows], new int[grid.Along.Count + 1, rows + 1]);
        for (var side = 0; side <= grid.Along.Count; side++)
        {
            for (var level = 0; level <= rows; level++)
            {
                var coincides = level > 0 && grid.HeightOf(side, level) == grid.HeightOf(side, level - 1);
                corners[side, level] = coincides ? corners[side, level - 1] : AddUnknown(side, level);
            }
        }

        CornerCount = Count;
        var all = new List<SectionElement>();
        for (var column = 0; column < grid.Along.Count; column++)
        {
            for (var row = 0; row < rows; row++)
            {
                var element = Create(column, row);
                indexOfCell[column, row] = element is null ? -1 : all.Count;
                if (element is not null)
                {
                    all.Add(element);
                }
            }
        }

        All = [.. all];
    }

    public SectionElement[] All { get; }

    /// <summary>The number of unknowns.</summary>
    public int Count => places.Count / 3;

    /// <summary>The first so many unknowns are values at corners. A uniform field is zero in the others.</summary>
    public int CornerCount { get; }

    /// <summary>Three coordinates of each unknown in the grid's own numbering, by which a solver can dissect it.</summary>
    public double[] Places => [.. places];

    public SectionSystem System => field ??= new(this);

    /// <summary>The unknowns on the top, each with the integral of its shape along the line. Some come more than once.</summary>
    public IEnumerable<Term> Top =>
        from column in Enumerable.Range(0, grid.Along.Count)
        let element = All[Enumerable.Range(1, rows).Select(below => indexOfCell[column, rows - below]).First(index => index >= 0)]
        from shape in element.Shapes.Zip(element.Unknowns)
        where shape.First / 3 == 1
        select new Term(shape.Second, element.Cell.Width * (shape.First % 3 == Quadrilateral.Bubble ? 2.0 / 3 : 0.5));

    /// <summary>The element under a point, or both if it is on a side, where slopes differ between them.</summary>
    public ElementPoint[] Locate(SectionPoint at)
    {
        var margin = Rounding * grid.Along.Widths[grid.Along.CellAt(at.Along)];
        int[] columns = [.. new[] { at.Along - margin, at.Along + margin }.Select(grid.Along.CellAt).Distinct()];
        return Array.ConvertAll(columns, column =>
        {
            var xi = Math.Clamp((at.Along - grid.Along.Nodes[column]) / grid.Along.Widths[column], 0, 1);
            double Height(int level) => double.Lerp(grid.HeightOf(column, level), grid.HeightOf(column + 1, level), xi);
            int[] open = [.. Enumerable.Range(0, rows).Where(row => Height(row + 1) - Height(row) > Rounding * margin)];
            var row = open.FirstOrDefault(row => at.Height <= Height(row + 1) + (Rounding * (Height(row + 1) - Height(row))), open[^1]);
            var eta = Math.Clamp((at.Height - Height(row)) / (Height(row + 1) - Height(row)), 0, 1);
            return new ElementPoint(indexOfCell[column, row], All[indexOfCell[column, row]], xi, eta, 1.0 / columns.Length);
        });
    }

    /// <summary>The horizontal and the vertical conductivity of each element.</summary>
    public (double Horizontal, double Vertical)[] Conductivities(ModelSpace space, double[] model) => Array.ConvertAll(All, element =>
        element.ModelCell is >= 0 and var cell
            ? (space.ConductivityOf(model, cell, 0), space.ConductivityOf(model, cell, 1))
            : element.Fixed);

    /// <summary>The same at a frequency.</summary>
    public (Complex Horizontal, Complex Vertical)[] Conductivities(ModelSpace space, double[] model, double frequency) =>
        Array.ConvertAll(All, element =>
            element.ModelCell is >= 0 and var cell && space.DispersionOf(model, cell).Factor(frequency) is var factor
                ? (factor * space.ConductivityOf(model, cell, 0), factor * space.ConductivityOf(model, cell, 1))
                : element.FixedAt(frequency));

    private SectionElement? Create(int column, int row)
    {
        var (left, right) = (grid.HeightOf(column, row), grid.HeightOf(column + 1, row));
        var cell = new Quadrilateral(
            grid.Along.Widths[column],
            grid.HeightOf(column, row + 1) - left,
            grid.HeightOf(column + 1, row + 1) - right,
            grid.Tops[column + 1] - grid.Tops[column] + right - left);
        if (cell.Left + cell.Right == 0)
        {
            return null;
        }

        int[] unknowns =
        [
            corners[column, row], corners[column + 1, row], Edge(column, row, column + 1, row),
            corners[column, row + 1], corners[column + 1, row + 1], Edge(column, row + 1, column + 1, row + 1),
            Edge(column, row, column, row + 1), Edge(column + 1, row, column + 1, row + 1), -1,
        ];
        unknowns[8] = Math.Max(unknowns[2], unknowns[5]) >= 0 && Math.Max(unknowns[6], unknowns[7]) >= 0 ? AddUnknown(column, row) : -1;
        int[] shapes = [.. Enumerable.Range(0, Quadrilateral.ShapeCount).Where(shape => unknowns[shape] >= 0)];
        return new(column, row, cell, shapes, Array.ConvertAll(shapes, shape => unknowns[shape]))
        {
            ModelCell = row < grid.GroundRows ? grid.ModelCellOf(column, row) : -1,
            Cover = row >= grid.GroundRows && row < grid.RowsBelowAir ? grid.CoverSlices(column, row) : [],
        };
    }

    /// <summary>The unknown of the bubble on the edge between two nodes, or −1.</summary>
    private int Edge(int side, int level, int otherSide, int otherLevel)
    {
        var key = ((long)corners[side, level] * CornerCount) + corners[otherSide, otherLevel];
        if (!edges.TryGetValue(key, out var unknown))
        {
            var (from, to) = (grid.Along.Nodes[side], grid.Along.Nodes[otherSide]);
            var (low, high) = (grid.HeightOf(side, level), grid.HeightOf(otherSide, otherLevel));
            var length = double.Hypot(to - from, grid.Tops[otherSide] - grid.Tops[side] + high - low);
            var isLong = HasSensorWithin(length / longEdge, new((from + to) / 2, (low + high) / 2), isForWaves && side == otherSide);
            edges[key] = unknown = isLong ? AddUnknown(side, level) : -1;
        }

        return unknown;
    }

    private bool HasSensorWithin(double distance, SectionPoint of, bool inDepthAlone)
    {
        foreach (var (along, height) in grid.Sensors)
        {
            var (aside, above) = (inDepthAlone ? 0 : along - of.Along, height - of.Height);
            if ((aside * aside) + (above * above) < distance * distance)
            {
                return true;
            }
        }

        return false;
    }

    private int AddUnknown(int side, int level)
    {
        places.AddRange(side, level, 0);
        return Count - 1;
    }
}
