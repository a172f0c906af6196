using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>A system on the edges of a tensor mesh, whose field vanishes in the mesh's surface.</summary>
internal interface ITensorEdgeSystem
{
    TensorMesh Mesh { get; }

    /// <summary>Whether all the edges of a cell are coupled, and not only those of each face.</summary>
    bool CouplesWholeCells { get; }
}

/// <summary>
/// Where the matrix of a system on the inner edges of a tensor mesh has entries, and how it is eliminated. That depends on the counts
/// of cells alone, so the many meshes of an airborne survey share a few patterns.
/// </summary>
internal sealed class EdgePattern
{
    // Two edges of one colour are so far apart that no edge is coupled to both: 2 cells along their axis, or 3 across it.
    private const int ColoursOfAnAxis = 2 * 3 * 3;

    // The patterns that are remembered take some 200 MB at most.
    private const long MostKnownEntries = 15_000_000;

    private static readonly ConcurrentDictionary<(GridShape, bool), Lazy<EdgePattern>> Known = [];

    private readonly int[] starts;
    private readonly int[] rows;
    private readonly int[][] unknownsOfColour;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private EdgePattern(GridShape cells, bool couplesWholeCells)
    {
        // Positions count half cells, so an edge has an odd one along its axis and even ones across it.
        var halves = new GridShape((2 * cells.X) + 1, (2 * cells.Y) + 1, (2 * cells.Z) + 1);
        var (edges, places, unknownAt) = (new List<int>(), new List<(int Axis, int Place)>(), new int[halves.Count]);
        List<int>[] colours = [.. Enumerable.Range(0, 3 * ColoursOfAnAxis).Select(_ => new List<int>())];
        Array.Fill(unknownAt, -1);
        for (int axis = 0, edge = 0; axis < 3; axis++)
        {
            var (shape, period) = (cells.Grown((axis + 1) % 3, 1).Grown((axis + 2) % 3, 1), new GridShape(3, 3, 3).Grown(axis, -1));
            for (var index = 0; index < shape.Count; index++, edge++)
            {
                var (i, j, k) = shape.Position(index);
                if ((axis == 0 || i % cells.X != 0) && (axis == 1 || j % cells.Y != 0) && (axis == 2 || k % cells.Z != 0))
                {
                    places.Add((axis, halves.Index(2 * i, 2 * j, 2 * k) + halves.Stride(axis)));
                    colours[(axis * ColoursOfAnAxis) + period.Index(i % period.X, j % period.Y, k % period.Z)].Add(edges.Count);
                    unknownAt[places[^1].Place] = edges.Count;
                    edges.Add(edge);
                }
            }
        }

        int[][] steps = [.. Enumerable.Range(0, 3).Select(axis => StepsToNeighbours(halves, axis, couplesWholeCells))];
        var (found, coordinates) = (new List<int>(steps[0].Length * edges.Count), new double[3 * edges.Count]);
        starts = new int[edges.Count + 1];
        for (var column = 0; column < edges.Count; column++)
        {
            var (axis, place) = places[column];
            foreach (var step in steps[axis])
            {
                if (unknownAt[place + step] is >= 0 and var row)
                {
                    found.Add(row);
                }
            }

            System.Runtime.InteropServices.CollectionsMarshal.AsSpan(found)[starts[column]..].Sort();
            starts[column + 1] = found.Count;
            (coordinates[3 * column], coordinates[(3 * column) + 1], coordinates[(3 * column) + 2]) = halves.Position(place);
        }

        (Edges, rows, unknownsOfColour) = ([.. edges], [.. found], Array.ConvertAll(colours, colour => colour.ToArray()));
        Analysis = SymbolicAnalysis.Create(Edges.Length, starts, rows, coordinates);
    }

    /// <summary>The edge of each unknown.</summary>
    public int[] Edges { get; }

    public SymbolicAnalysis Analysis { get; }

    public static EdgePattern Of(ITensorEdgeSystem system)
    {
        var key = (system.Mesh.Cells, system.CouplesWholeCells);
        if (!Known.ContainsKey(key) && Known.Values.Sum(one => one.IsValueCreated ? one.Value.rows.LongLength : 0) > MostKnownEntries)
        {
            Known.Clear();
        }

        return Known.GetOrAdd(key, _ => new(() => new(key.Cells, key.CouplesWholeCells))).Value;
    }

    /// <summary>The entries of the sum of a system's real and imaginary parts, from one product for each colour.</summary>
    /// <param name="system">The system.</param>
    /// <param name="leastRatio">On the diagonal, the imaginary part is raised to so much of the real one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] SumOfParts(LinearSystem system, double leastRatio)
    {
        var (values, probe, product, half) =
            (new double[rows.Length], new double[system.Length], new double[system.Length], system.Length / 2);
        foreach (var columns in unknownsOfColour)
        {
            Array.ForEach(columns, column => probe[Edges[column]] = 1);
            system.Apply(probe, product);
            foreach (var column in columns)
            {
                probe[Edges[column]] = 0;
                for (var at = starts[column]; at < starts[column + 1]; at++)
                {
                    var (real, imaginary) = (product[Edges[rows[at]]], product[half + Edges[rows[at]]]);
                    values[at] = real + (rows[at] == column ? Math.Max(imaginary, leastRatio * real) : imaginary);
                }
            }
        }

        return values;
    }

    /// <summary>From an edge to those of the four cells around it, or of the four faces.</summary>
    private static int[] StepsToNeighbours(GridShape halves, int axis, bool couplesWholeCells) =>
    [
        .. from along in Enumerable.Range(-1, 3)
           from one in Enumerable.Range(-2, 5)
           from other in Enumerable.Range(-2, 5)
           where Math.Abs(one % 2) + Math.Abs(other % 2) == Math.Abs(along) && (couplesWholeCells || one * other == 0)
           select (along * halves.Stride(axis)) + (one * halves.Stride((axis + 1) % 3)) + (other * halves.Stride((axis + 2) % 3)),
    ];
}
