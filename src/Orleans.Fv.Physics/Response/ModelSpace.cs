using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The parameters of an inversion: the natural logarithm of the conductivity in each free cell of the model's mesh.
/// A parameter scales the whole tensor of its cell. With two components, all the horizontal ones come first, then the vertical.
/// </summary>
internal sealed class ModelSpace
{
    private readonly double[][] startConductivity;

    private ModelSpace(Mesh mesh, double[][] startConductivity, int[] freeCells)
    {
        (this.startConductivity, Mesh, FreeCells) = (startConductivity, mesh, freeCells);
        Start = [.. startConductivity.SelectMany(values => freeCells.Select(cell => Math.Log(values[cell])))];
        PlaceOfCell = [.. Enumerable.Repeat(-1, mesh.CellCount)];
        for (var place = 0; place < freeCells.Length; place++)
        {
            PlaceOfCell[freeCells[place]] = place;
        }
    }

    public Mesh Mesh { get; }

    /// <summary>The cells that may change, in ascending order.</summary>
    public int[] FreeCells { get; }

    /// <summary>For each cell its place among the free ones, or −1.</summary>
    public int[] PlaceOfCell { get; }

    /// <summary>The parameters of a cell: 1 or 2.</summary>
    public int Components => startConductivity.Length;

    /// <summary>Whether the regulariser counts cells and not metres, as suits soundings, whose cells are far wider than high.</summary>
    public bool SmoothsByCell { get; private init; }

    /// <summary>The starting model.</summary>
    public double[] Start { get; }

    public int Count => Start.Length;

    /// <summary>Whether the optimiser takes one Jᵀ·w at each model and no other product. Planning decides it.</summary>
    public bool NeedsGradientsOnly { get; set; }

    /// <summary>Whether each row of the Jacobian is asked for once, and no other product.</summary>
    public bool NeedsEachRow { get; set; }

    /// <summary>The part of each free cell that is ground; null if all are whole.</summary>
    public double[]? FreeGroundShares => GroundShare is { } shares ? Array.ConvertAll(FreeCells, cell => shares[cell]) : null;

    private double[]? GroundShare { get; init; }

    /// <exception cref="InputException">The region has no ground.</exception>
    public static ModelSpace Create(EarthModel earth, Mesh mesh, FreeRegion region, bool smoothsByCell)
    {
        var materials = CellProperties.AlongAxes(earth, mesh);
        var conductivity = materials.HorizontalConductivity();
        int[] free = [.. Enumerable.Range(0, mesh.CellCount).Where(cell =>
            !Material.IsAirLike(conductivity[cell]) &&
                (region.Mask.IsEmpty || region.Mask[cell]) && region.Box.Contains(mesh.CellCentre(cell)))];
        var isScalar = region.Parameters == CellParameters.Scalar;
        return free.Length > 0
            ? new(mesh, isScalar ? [conductivity] : [conductivity, materials.Conductivity.Diagonal.Z], free)
            {
                SmoothsByCell = smoothsByCell,
                GroundShare = materials.GroundShare,
            }
            : throw new InputException(
                $"No cell is free to change: the region ({region.Box}) and the mask leave only air or nothing of the mesh " +
                $"({mesh.Bounds}). Widen inversion.region; z is elevation, so depths are negative.");
    }

    /// <summary>The free cell that holds a point, or null. A bent one is given by its extent along each axis through the point.</summary>
    public Box? FreeCellAt(Vector3D at)
    {
        if (!Mesh.Bounds.Contains(at))
        {
            return null;
        }

        if (Mesh is not TensorMesh { Axes: var axes } tensor)
        {
            var holder = Mesh.Locate(at);
            var shape = Mesh.Shape(holder);
            var local = shape.Local(at);
            double Side(int axis, double side) => shape.At(local + ((side - local[axis]) * Vector3D.Unit(axis)))[axis];
            Interval Extent(int axis) => new(Math.Min(Side(axis, 0), Side(axis, 1)), Math.Max(Side(axis, 0), Side(axis, 1)));
            return PlaceOfCell[holder] >= 0 ? new Box(Extent(0), Extent(1), Extent(2)) : null;
        }

        int[] cell = [.. axes.Select((axis, along) => axis.CellAt(axis.Snapped(at[along])))];
        int Index() => tensor.Cells.Index(cell[0], cell[1], cell[2]);

        // A slope may leave so little ground in a cell that it counts as air.
        cell[2] -= GroundShare is not null && cell[2] > 0 && IsAir(Index()) ? 1 : 0;
        return PlaceOfCell[Index()] >= 0 ? new Box(axes[0].Cell(cell[0]), axes[1].Cell(cell[1]), axes[2].Cell(cell[2])) : null;
    }

    public bool IsAir(int cell) => Material.IsAirLike(startConductivity[0][cell]);

    /// <summary>
    /// The horizontal (0) or vertical (1) conductivity of every cell. A cell that is partly air gives that of its ground.
    /// </summary>
    public double[] Conductivity(ReadOnlySpan<double> model, int component = 0)
    {
        var conductivity = (double[])startConductivity[component].Clone();
        foreach (var (place, cell) in FreeCells.Index())
        {
            conductivity[cell] = Math.Exp(model[(component * FreeCells.Length) + place]);
        }

        for (var cell = 0; GroundShare is not null && cell < conductivity.Length; cell++)
        {
            conductivity[cell] /= IsAir(cell) ? 1 : GroundShare[cell];
        }

        return conductivity;
    }

    /// <summary>The parameters that stand for another earth.</summary>
    /// <exception cref="InputException">It has air in a free cell.</exception>
    public double[] ParametersOf(EarthModel earth)
    {
        SimulationChecks.CheckEarth(earth);
        var materials = CellProperties.AlongAxes(earth, Mesh);
        double[][] components = [materials.HorizontalConductivity(), materials.Conductivity.Diagonal.Z];
        return [.. components.Take(Components).SelectMany(values => FreeCells.Select(cell => !Material.IsAirLike(values[cell])
            ? Math.Log(values[cell])
            : throw new InputException(
            $"inversion.reference has air at {Mesh.CellCentre(cell)}, where the model has ground. Give both the same surface.")))];
    }
}
