using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>
/// One V-cycle over the grids of an octree. Each grid covers only its own part of the mesh, so a cycle's work goes with the cells,
/// however many sizes they have. The cycle is symmetric.
/// </summary>
internal sealed class TreeCycle : IPreconditioner
{
    // With the shared grids. The cycle for steady currents has no values on the edges.
    private const int NodeBytesPerSite = 150, EdgeBytesPerSite = 170;

    // A grid's rim adds to its sites, most of all in a small mesh.
    private const double SitesPerCell = 1.6;

    private const int Chunk = 1 << 14;

    private readonly TreeGrids grids;
    private readonly TreeLevel[] levels;
    private readonly (int Node, Phasor Gain)[] shielded;

    /// <param name="mesh">The mesh.</param>
    /// <param name="admittivity">The factor on the field in a cell's currents, along an axis.</param>
    /// <param name="reluctivity">ν of a cell along an axis; null for steady currents.</param>
    /// <param name="leak">The conductance from an outer face of a cell to infinity; null if the surface is grounded.</param>
    public TreeCycle(TreeMesh mesh, Func<int, int, Phasor> admittivity, Func<int, int, double>? reluctivity, Func<int, int, double>? leak)
    {
        grids = TreeGrids.Of(mesh);
        TreeNetwork[] networks = [.. grids.Grids.Select(grid => TreeNetwork.On(grid, reluctivity is not null))];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var network = networks[grids.LevelOf(cell)];
            AddCell(cell, TreeGrids.WidthsOf(mesh, cell), admittivity, reluctivity, network);
            for (var face = 0; face < 6 && leak is not null; face++)
            {
                if (mesh.IsOuter(cell, face))
                {
                    AddLeak(cell, face, leak(cell, face), network);
                }
            }
        }

        foreach (var (level, transfer) in grids.Transfers.Index())
        {
            transfer.Coarsen(networks[level], networks[level + 1]);
        }

        levels = [.. grids.Grids.Zip(networks, (grid, network) => new TreeLevel(grid, network))];
        var isGrounded = leak is null ? mesh.OnSurface(Location.Nodes) : null;
        shielded = ShieldedNodes.Find(mesh, admittivity, node => isGrounded?[node] == true ? default : DiagonalOnGrid(node));
        Bytes = BytesFor(grids.Grids.Sum(grid => (double)grid.Count), reluctivity is not null);
    }

    private delegate void Copy(TreeGrids.Place[] places, double[] vector, Phasor[][] values, int start, int end);

    public long Bytes { get; }

    public static long BytesFor(TreeMesh mesh, bool hasEdges) => BytesFor(SitesPerCell * mesh.CellCount, hasEdges);

    /// <summary>The offer for steady currents, which only preconditions.</summary>
    public static SolverOffer Offer(TreeMesh mesh, TensorValues conductivity, Func<int, int, double> leak)
    {
        const double SetupSecondsPerCell = 3e-6, IterationSecondsPerCell = 1.2e-7, Iterations = 8;
        var bytes = BytesFor(mesh, hasEdges: false) + ConjugateGradients.WorkBytes(mesh.NodeCount);
        var (setup, iteration) = (SetupSecondsPerCell * mesh.CellCount, IterationSecondsPerCell * mesh.CellCount);
        return new(SolverType.Multigrid, setup, iteration, Iterations, bytes, () => throw new NotSupportedException())
        {
            Precondition = () => new TreeCycle(mesh, (cell, axis) => new(conductivity[cell].Diagonal(axis), 0), null, leak),
        };
    }

    /// <summary>For steady currents, whose vectors are real.</summary>
    public void Apply(double[] residual, double[] correction)
    {
        Array.ForEach(levels, level => level.Source.Clear());
        var places = grids.Nodes;
        for (var node = 0; node < places.Length; node++)
        {
            levels[places[node].Level].Source.Nodes[places[node].Entry] = new(residual[node], 0);
        }

        Run();
        for (var node = 0; node < places.Length; node++)
        {
            correction[node] = levels[places[node].Level].Field.Nodes[places[node].Entry].Real;
        }

        foreach (var (node, gain) in shielded)
        {
            correction[node] += gain.Real * residual[node];
        }
    }

    public void Apply(SplitField residual, SplitField correction)
    {
        Workers.For(levels.Length, level => levels[level].Source.Clear());
        Exchange(grids.Nodes, residual.Nodes, level => level.Source.Nodes, Load);
        Exchange(grids.Edges, residual.Edges, level => level.Source.Edges!, Load);
        Run();
        Exchange(grids.Nodes, correction.Nodes, level => level.Field.Nodes, Store);
        Exchange(grids.Edges, correction.Edges, level => level.Field.Edges!, Store);
        foreach (var (node, gain) in shielded)
        {
            (gain * Phasor.At(residual.Nodes, node)).AddTo(correction.Nodes, node);
        }
    }

    public void Dispose()
    {
    }

    private static long BytesFor(double sites, bool hasEdges) => (long)(sites * (NodeBytesPerSite + (hasEdges ? EdgeBytesPerSite : 0)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Load(TreeGrids.Place[] places, double[] vector, Phasor[][] values, int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            values[places[i].Level][places[i].Entry] = places[i].Scale * Phasor.At(vector, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(TreeGrids.Place[] places, double[] vector, Phasor[][] values, int start, int end)
    {
        for (var i = start; i < end; i++)
        {
            var value = places[i].Scale * values[places[i].Level][places[i].Entry];
            (vector[i], vector[places.Length + i]) = (value.Real, value.Imaginary);
        }
    }

    private void Exchange(TreeGrids.Place[] places, double[] vector, Func<TreeLevel, Phasor[]> part, Copy copy)
    {
        Phasor[][] values = [.. levels.Select(part)];
        Workers.ForChunks(places.Length, Chunk, (start, count) => copy(places, vector, values, start, start + count));
    }

    private Phasor DiagonalOnGrid(int node)
    {
        var (level, site, _) = grids.Nodes[node];
        while (!levels[level].HasNode(site) && level + 1 < levels.Length)
        {
            (level, site) = (level + 1, grids.Transfers[level].ParentOf(site));
        }

        return levels[level].NodeDiagonal(site);
    }

    private void Run()
    {
        Workers.For(levels.Length, level => levels[level].Field.Clear());
        for (var level = 0; level < levels.Length; level++)
        {
            levels[level].Relax(isReversed: false);
            if (level + 1 < levels.Length)
            {
                levels[level].Restrict(grids.Transfers[level], levels[level + 1]);
            }
        }

        for (var level = levels.Length - 1; level >= 0; level--)
        {
            if (level + 1 < levels.Length)
            {
                levels[level].Correct(grids.Transfers[level], levels[level + 1]);
            }

            levels[level].Relax(isReversed: true);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCell(int cell, Vector3D widths, Func<int, int, Phasor> admittivity, Func<int, int, double>? reluctivity, TreeNetwork to)
    {
        var (grid, lowest) = (grids.Grids[grids.LevelOf(cell)], grids.LowestSite(cell));
        for (var axis = 0; axis < 3; axis++)
        {
            var (bit, along) = (1 << axis, grids.MeshAxis(axis));
            var admittance = TreeNetwork.OfEdge(widths, along) * admittivity(cell, along);
            for (var corner = 0; corner < 8; corner++)
            {
                if ((corner & bit) == 0)
                {
                    to.Admittances[(3 * grid.Corner(lowest, corner)) + axis] += admittance;
                }
            }

            if (reluctivity is not null)
            {
                var reluctance = TreeNetwork.OfFace(widths, along) * reluctivity(cell, along);
                to.Reluctances![(3 * lowest) + axis] += reluctance;
                to.Reluctances[(3 * grid.Corner(lowest, bit)) + axis] += reluctance;
            }
        }
    }

    private void AddLeak(int cell, int face, double conductance, TreeNetwork to)
    {
        foreach (var corner in Enumerable.Range(0, 8).Where(corner => ((corner >> (face / 2)) & 1) == face % 2))
        {
            to.Leaks[grids.SiteOf(cell, corner)] += new Phasor(conductance / 4, 0);
        }
    }
}
