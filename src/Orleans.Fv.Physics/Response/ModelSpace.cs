using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The parameters of an inversion: the natural logarithm of the conductivity in each free cell of the model's mesh.
/// A parameter scales the whole tensor of its cell. With two components, all the horizontal ones come first, then the vertical.
/// Each epoch has such a block. If the chargeability is free, a block of it for each epoch follows. The nuisances come last.
/// </summary>
internal sealed record ModelSpace
{
    // A cell that starts without chargeability never has any. Its parameter only takes part in the smoothing.
    private const double NominalStrength = 0.01;

    // The horizontal conductivity of every cell, and the vertical one.
    private readonly double[][] startConductivity;

    // The ColeCole.Strength of every cell, if that is free.
    private readonly double[]? startStrength;
    private readonly Dictionary<Nuisance, int> placeOfNuisance;

    private ModelSpace(
        Mesh mesh, double[][] conductivity, double[]? strength, int[] freeCells, int components, string[] epochs, Nuisance[] nuisances)
    {
        (startConductivity, startStrength, Mesh, FreeCells, Components) = (conductivity, strength, mesh, freeCells, components);
        (Epochs, Nuisances, placeOfNuisance) = (epochs, nuisances, nuisances.Index().ToDictionary(one => one.Item, one => one.Index));
        Start = Parameters(startConductivity, startStrength);
        PlaceOfCell = [.. Enumerable.Repeat(-1, mesh.CellCount)];
        for (var place = 0; place < freeCells.Length; place++)
        {
            PlaceOfCell[freeCells[place]] = place;
        }

        FreeSpans = mesh is TensorMesh { Cells: var cells } ? SpansOf(freeCells, cells) : [];
    }

    public Mesh Mesh { get; }

    /// <summary>The cells that may change, in ascending order.</summary>
    public int[] FreeCells { get; }

    /// <summary>For each cell its place among the free ones, or −1.</summary>
    public int[] PlaceOfCell { get; }

    /// <summary>On a tensor mesh, the lowest and the highest index of a free cell along each axis.</summary>
    public (int Least, int Most)[] FreeSpans { get; }

    /// <summary>The parameters of a cell: 1 or 2.</summary>
    public int Components { get; }

    /// <summary>The names of the times that have a model each. Without time-lapse there is one, which is empty.</summary>
    public string[] Epochs { get; }

    public Nuisance[] Nuisances { get; }

    /// <summary>Whether each free cell also has the logarithm of its <see cref="ColeCole.Strength"/> as a parameter.</summary>
    public bool FindsChargeability => startStrength is not null;

    /// <summary>Where those parameters of the epoch begin. A step of one is that of <see cref="ColeCole.Stepped"/>.</summary>
    public int FirstOfChargeability => ((Epochs.Length * Components) + Epoch) * FreeCells.Length;

    /// <summary>The epoch whose cells a unit sees through this space.</summary>
    public int Epoch { get; init; }

    /// <summary>The one of several sections that a unit sees, continued along its strike.</summary>
    public int Line { get; init; }

    /// <summary>What the columns hang from, if the mesh is of columns.</summary>
    public FreeGround? Ground { get; private init; }

    /// <summary>Whether the regulariser counts cells and not metres, as suits soundings, whose cells are far wider than high.</summary>
    public bool SmoothsByCell { get; private init; }

    /// <summary>The starting model.</summary>
    public double[] Start { get; }

    public int Count => Start.Length;

    /// <summary>Whether the optimiser takes one Jᵀ·w at each model and no other product. Planning decides it.</summary>
    public bool NeedsGradientsOnly { get => Needs.GradientsOnly; set => Needs.GradientsOnly = value; }

    /// <summary>Whether each row of the Jacobian is asked for once, and no other product.</summary>
    public bool NeedsEachRow { get => Needs.EachRow; set => Needs.EachRow = value; }

    /// <summary>The part of each free cell that is ground; null if all are whole.</summary>
    public double[]? FreeGroundShares => GroundShare is { } shares ? Array.ConvertAll(FreeCells, cell => shares[cell]) : null;

    private double[]? GroundShare { get; init; }

    /// <summary>That of every cell of columns at the start; null if the model is not chargeable.</summary>
    private ColeCole[]? StartDispersion { get; init; }

    /// <summary>They are set once the units are planned, so the spaces of all epochs and lines share them.</summary>
    private OptimiserNeeds Needs { get; } = new();

    /// <exception cref="InputException">The region has no ground.</exception>
    public static ModelSpace Create(
        EarthModel earth, Mesh mesh, FreeRegion region, bool smoothsByCell, string[]? epochs = null, Nuisance[]? nuisances = null)
    {
        var (conductivity, groundShare) = Paint(earth, mesh);
        var hasFixedParts = earth.Materials().Any(material => material.IsFixed);
        var ground = mesh is ColumnMesh ? new FreeGround(earth) : null;
        bool MayChange(int cell) => region.Box.Contains(mesh.CellCentre(cell)) &&
            !(hasFixedParts && earth.MaterialAt(ground?.CentreOf((ColumnMesh)mesh, cell) ?? mesh.CellCentre(cell)).IsFixed);
        int[] free = [.. Enumerable.Range(0, mesh.CellCount).Where(cell =>
            !Material.IsAirLike(conductivity[0][cell]) && (region.Mask.IsEmpty || region.Mask[cell]) && MayChange(cell))];
        var components = region.Parameters == CellParameters.Scalar ? 1 : 2;
        var strength = region.FindsChargeability ? Strengths(earth, mesh) : null;
        return free.Length > 0
            ? new(mesh, conductivity, strength, free, components, epochs ?? [""], nuisances ?? [])
            {
                SmoothsByCell = smoothsByCell,
                GroundShare = groundShare,
                Ground = ground,
                StartDispersion = ground is null || !earth.IsChargeable() ? null : [.. Enumerable.Range(0, mesh.CellCount)
                    .Select(cell => earth.MaterialAt(ground.CentreOf((ColumnMesh)mesh, cell)).ColeCole)],
            }
            : throw new InputException(
                $"No cell is free to change: the region ({region.Box}) and the mask leave only air or nothing of the mesh " +
                $"({mesh.Bounds}). Widen inversion.region; z is elevation, so depths are negative.");
    }

    /// <summary>The space as a survey's units see it.</summary>
    public ModelSpace SeenBy(Survey survey) =>
        Array.IndexOf(Epochs, survey.Epoch) is > 0 and var epoch ? this with { Epoch = epoch } : this;

    /// <summary>Where the horizontal (0) or the vertical (1) parameters of the epoch begin.</summary>
    public int FirstOf(int component) => ((Epoch * Components) + Math.Min(component, Components - 1)) * FreeCells.Length;

    /// <summary>The parameter that scales a cell's horizontal (0) or vertical (1) conductivity, or −1 if the cell is fixed.</summary>
    public int ParameterOf(int cell, int component) => PlaceOfCell[cell] is >= 0 and var place ? FirstOf(component) + place : -1;

    public int ParameterOf(Nuisance nuisance) => Count - Nuisances.Length + placeOfNuisance[nuisance];

    /// <summary>The horizontal (0) or vertical (1) conductivity of one cell.</summary>
    public double ConductivityOf(ReadOnlySpan<double> model, int cell, int component) => startConductivity[component][cell] *
        (ParameterOf(cell, component) is >= 0 and var parameter ? Math.Exp(model[parameter] - Start[parameter]) : 1);

    /// <summary>The dispersion of one cell of columns.</summary>
    public ColeCole DispersionOf(ReadOnlySpan<double> model, int cell) => StartDispersion is null ? default
        : FindsChargeability && PlaceOfCell[cell] is >= 0 and var place
            ? StartDispersion[cell].Stepped(model[FirstOfChargeability + place] - Start[FirstOfChargeability + place])
        : StartDispersion[cell];

    /// <summary>The free cell that holds a point, or null. A bent one is given by its extent along each axis through the point.</summary>
    public Box? FreeCellAt(Vector3D at)
    {
        if (Mesh is ColumnMesh || !Mesh.Bounds.Contains(at))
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
            conductivity[cell] = Math.Exp(model[FirstOf(component) + place]);
        }

        for (var cell = 0; GroundShare is not null && cell < conductivity.Length; cell++)
        {
            conductivity[cell] /= IsAir(cell) ? 1 : GroundShare[cell];
        }

        return conductivity;
    }

    /// <summary>The chargeability of every cell, if it is free.</summary>
    public double[] Chargeability(ReadOnlySpan<double> model)
    {
        var strength = (double[])startStrength!.Clone();
        foreach (var (place, cell) in FreeCells.Index())
        {
            strength[cell] *= Math.Exp(model[FirstOfChargeability + place] - Start[FirstOfChargeability + place]);
        }

        return Array.ConvertAll(strength, ColeCole.ChargeabilityOf);
    }

    /// <summary>For every cell, the logarithm of the factor by which its conductivity exceeds that of another earth.</summary>
    public static double[] LogRatios(EarthModel earth, EarthModel other, Mesh mesh) =>
        [.. Paint(earth, mesh).Conductivity[0].Zip(Paint(other, mesh).Conductivity[0], (own, others) => Math.Log(own / others))];

    /// <summary>The parameters that stand for another earth.</summary>
    /// <exception cref="InputException">It has air in a free cell.</exception>
    public double[] ParametersOf(EarthModel earth)
    {
        SimulationChecks.CheckEarth(earth);
        var conductivity = Paint(earth, Mesh).Conductivity;
        foreach (var cell in FreeCells.Where(cell => conductivity.Take(Components).Any(values => Material.IsAirLike(values[cell]))))
        {
            throw new InputException(
                $"inversion.reference has air at {Mesh.CellCentre(cell)}, where the model has ground. Give both the same surface.");
        }

        return Parameters(conductivity, FindsChargeability && earth.IsChargeable() ? Strengths(earth, Mesh) : startStrength);
    }

    private static (int Least, int Most)[] SpansOf(int[] cells, GridShape shape) => [.. Enumerable.Range(0, 3).Select(axis =>
    {
        var (stride, count, least, most) = (shape.Stride(axis), shape[axis], int.MaxValue, 0);
        foreach (var cell in cells)
        {
            (least, most) = (Math.Min(least, cell / stride % count), Math.Max(most, cell / stride % count));
        }

        return (least, most);
    })];

    private static double[] Strengths(EarthModel earth, Mesh mesh) =>
        LogRatios(earth.Frozen(dispersion => Math.Exp(dispersion.Strength)), earth, mesh);

    private static (double[][] Conductivity, double[]? GroundShare) Paint(EarthModel earth, Mesh mesh)
    {
        if (mesh is ColumnMesh columns)
        {
            var ground = new FreeGround(earth);
            SymmetricTensor[] cells =
                [.. Enumerable.Range(0, mesh.CellCount).Select(cell => earth.MaterialAt(ground.CentreOf(columns, cell)).Conductivity)];
            return ([Array.ConvertAll(cells, cell => cell.Horizontal), Array.ConvertAll(cells, cell => cell.Zz)], null);
        }

        var materials = CellProperties.AlongAxes(earth, mesh);
        return ([materials.HorizontalConductivity(), materials.Conductivity.Diagonal.Z], materials.GroundShare);
    }

    private double[] Parameters(double[][] conductivity, double[]? strength) =>
    [
        .. Epochs.SelectMany(_ => conductivity.Take(Components)).SelectMany(values => FreeCells.Select(cell => Math.Log(values[cell]))),
        .. Epochs.SelectMany(_ => strength is null ? [] : FreeCells)
            .Select(cell => Math.Log(strength![cell] > 0 ? strength[cell] : NominalStrength)),
        .. new double[Nuisances.Length],
    ];

    private sealed class OptimiserNeeds
    {
        public bool GradientsOnly { get; set; }

        public bool EachRow { get; set; }
    }
}
