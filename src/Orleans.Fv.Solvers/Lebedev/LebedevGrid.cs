using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// Lebedev's grid on the nodes and centres of a tensor mesh. All three components of E lie on the points whose indices add up to an
/// odd number, and those of H on the others; both are zero on the surface. Every count is odd, so a point's number has the parity of
/// that sum, and half of it is its place among its kind. A real vector has the three components of each place in turn.
/// </summary>
internal sealed class LebedevGrid
{
    private static readonly ConditionalWeakTable<TensorMesh, LebedevGrid> Known = [];

    // The distance between a point's two neighbours along each axis.
    private readonly double[][] widths;

    private LebedevGrid(TensorMesh mesh)
    {
        (Mesh, Points) = (mesh, new((2 * mesh.Cells.X) + 1, (2 * mesh.Cells.Y) + 1, (2 * mesh.Cells.Z) + 1));
        widths = [.. mesh.Axes.Select(axis =>
            Enumerable.Range(0, (2 * axis.Count) + 1).Select(i => i % 2 == 1 ? axis.Widths[i / 2] : axis.DualWidths[i / 2]).ToArray())];
        Clusters = [.. Enumerable.Range(0, 8).Where(shifts => int.PopCount(shifts) % 2 == 0).Select(shifts => new Cluster(this, shifts))];
    }

    public TensorMesh Mesh { get; }

    public GridShape Points { get; }

    public int Places => (Points.Count + 1) / 2;

    /// <summary>The four Yee grids that it consists of. Only off-diagonal components couple them.</summary>
    public Cluster[] Clusters { get; }

    public static LebedevGrid Of(TensorMesh mesh) => Known.GetValue(mesh, _ => new(mesh));

    /// <summary>The mesh with its nodes moved to the cell centres along the axes whose bits are set. Its ends stay.</summary>
    public TensorMesh Shifted(int shifts) =>
        new([.. Mesh.Axes.Select((axis, a) => ((shifts >> a) & 1) == 0 ? axis : new([axis.Nodes[0], .. axis.Centres, axis.Nodes[^1]]))]);

    /// <summary>The volume around a point; zero on the surface.</summary>
    public double Volume(int point) => point < Points.Count && Points.Position(point) is var (i, j, k) &&
        i % (Points.X - 1) != 0 && j % (Points.Y - 1) != 0 && k % (Points.Z - 1) != 0
        ? widths[0][i] * widths[1][j] * widths[2][k]
        : 0;

    /// <summary>Sets product to volume × curl ν curl x, for real vectors that start at an offset. Scratch is zero on the surface.</summary>
    public void CurlCurl(SymmetricTensor[]? reluctivity, double[] x, double[] product, int offset, double[] scratch)
    {
        Workers.For(Points.Z - 2, k => Curl(x.AsSpan(offset), scratch, k + 1, 0, reluctivity));
        Workers.For(Points.Z - 2, k => Curl(scratch, product.AsSpan(offset), k + 1, 1, null));
    }

    /// <summary>Functions of M⁻¹K, where M holds the conductivity for diffusion, or the permittivity for waves.</summary>
    public SpectralLanczos Recursion(SymmetricTensor[]? reluctivity, SymmetricTensor[] mass, SparseVector[] probes)
    {
        var scratch = new double[3 * Places];
        SymmetricTensor[] inverses =
            [.. mass.Select((tensor, place) =>
                Volume((2 * place) + 1) is > 0 and var volume ? tensor.Inverse().Times(1 / volume) : default)];
        void Divide(double[] currents, double[] field) => Workers.ForChunks(Places, 1 << 14, (first, count) =>
        {
            for (var place = first; place < first + count; place++)
            {
                (field[3 * place], field[(3 * place) + 1], field[(3 * place) + 2]) =
                    inverses[place].Times(Vectors.Triple(currents, 3 * place));
            }
        });
        return new((x, product) => CurlCurl(reluctivity, x, product, 0, scratch), Divide, probes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Curl(ReadOnlySpan<double> from, Span<double> to, int k, int parity, SymmetricTensor[]? factors)
    {
        var (row, plane, alongX, height) = (Points.X, Points.X * Points.Y, widths[0], widths[2][k]);
        for (var j = 1; j < Points.Y - 1; j++)
        {
            var (first, depth) = (Points.Index(0, j, k), widths[1][j]);
            var (overY, overZ) = (1 / depth, 1 / height);
            for (var i = 2 - ((first + parity) % 2); i < row - 1; i += 2)
            {
                var point = first + i;
                int west = 3 * ((point - 1) >> 1), south = 3 * ((point - row) >> 1), below = 3 * ((point - plane) >> 1);
                int east = west + 3, north = south + (3 * row), above = below + (3 * plane);
                var overX = 1 / alongX[i];
                var curl = new Vector3D(
                    ((from[north + 2] - from[south + 2]) * overY) - ((from[above + 1] - from[below + 1]) * overZ),
                    ((from[above] - from[below]) * overZ) - ((from[east + 2] - from[west + 2]) * overX),
                    ((from[east + 1] - from[west + 1]) * overX) - ((from[north] - from[south]) * overY));
                curl = parity == 1 ? alongX[i] * depth * height * curl : factors is null ? curl : factors[point >> 1].Times(curl);
                (to[3 * (point >> 1)], to[(3 * (point >> 1)) + 1], to[(3 * (point >> 1)) + 2]) = curl;
            }
        }
    }

    /// <summary>One Yee grid: the edges of a mesh that is shifted along none or two of the axes.</summary>
    internal sealed class Cluster
    {
        public Cluster(LebedevGrid grid, int shifts)
        {
            Mesh = grid.Shifted(shifts);
            Unknowns = [.. Enumerable.Range(0, 3).SelectMany(axis => Enumerable.Range(0, Mesh.Edges(axis).Count).Select(edge =>
            {
                int Index(int along, int at) =>
                    Math.Clamp((2 * at) + (along == axis ? 1 : 0) - ((shifts >> along) & 1), 0, grid.Points[along] - 1);
                var (i, j, k) = Mesh.Edges(axis).Position(edge);
                var point = grid.Points.Index(Index(0, i), Index(1, j), Index(2, k));
                return grid.Volume(point) > 0 ? (3 * (point / 2)) + axis : -1;
            }))];
        }

        public TensorMesh Mesh { get; }

        /// <summary>For each edge its place in a vector of the grid, or −1 on the surface.</summary>
        public int[] Unknowns { get; }

        /// <summary>For each cell and axis, the least value on its edges. An edge in the air then stays one.</summary>
        public AxisValues OnCells(Func<int, SymmetricTensor> atPlace) => new(OnCells(atPlace, 0), OnCells(atPlace, 1), OnCells(atPlace, 2));

        private double[] OnCells(Func<int, SymmetricTensor> atPlace, int axis)
        {
            var (edges, first, values) = (Mesh.Edges(axis), Mesh.FirstEdge(axis), new double[Mesh.CellCount]);
            int[] around = [0, edges.Stride((axis + 1) % 3), edges.Stride((axis + 2) % 3),
                edges.Stride((axis + 1) % 3) + edges.Stride((axis + 2) % 3)];
            for (var cell = 0; cell < values.Length; cell++)
            {
                // The outermost cells borrow from their neighbours, since their own edges may all be on the surface.
                var (i, j, k) = Mesh.Cells.Position(cell);
                int Inner(int along, int at) =>
                    along == axis ? Math.Max(Math.Min(at, Mesh.Cells[along] - 2), Math.Min(1, Mesh.Cells[along] - 2)) : at;
                var (edge, least) = (first + edges.Index(Inner(0, i), Inner(1, j), Inner(2, k)), double.PositiveInfinity);
                foreach (var step in around)
                {
                    least = Unknowns[edge + step] < 0 ? least : Math.Min(least, atPlace(Unknowns[edge + step] / 3).Diagonal(axis));
                }

                values[cell] = least;
            }

            return values;
        }
    }
}
