using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A mesh with named values in its cells: what every format of models is read into and written from.</summary>
/// <param name="Mesh">The mesh.</param>
/// <param name="Arrays">A value for each cell, or NaN where there is none.</param>
internal sealed partial record CellModel(Mesh Mesh, OrderedDictionary<string, double[]> Arrays)
{
    public const string Resistivity = "resistivity";
    public const string Vertical = "vertical_resistivity";
    public const string Free = "free";
    public const string Sensitivity = "sensitivity";
    public const string DoiIndex = "doi_index";
    public const string Ratio = "ratio";
    public const string Chargeability = "chargeability";
    public const string TimeConstant = "time_constant";
    public const string Exponent = "exponent";
    public const string Phase = "phase";
    public const string IpSensitivity = "ip_sensitivity";
    public const string IpDoiIndex = "ip_doi_index";

    /// <summary>The angle in degrees by which the mesh's north is turned clockwise from true north.</summary>
    public double Rotation { get; init; }

    /// <summary>The EPSG code of the map that its places are on, if that is known.</summary>
    public int? Epsg { get; init; }

    /// <summary>Those of the result that it continues into three, if it is such a model.</summary>
    public int? Dimensions { get; init; }

    /// <summary>The arrays whose numbers only name categories, such as kinds of rock.</summary>
    public HashSet<string> Categories { get; init; } = [];

    /// <summary>The name of the only array, or of the resistivity or the conductivity among several; or null.</summary>
    public string? MainArray => Arrays.Count == 1
        ? Arrays.GetAt(0).Key
        : Arrays.Keys.FirstOrDefault(name => QuantityOf(name) is not null);

    public static Quantity? QuantityOf(string name) => Spelling.Members<Quantity>().TryGetValue(name, out var quantity) ? quantity : null;

    /// <summary>The name of an array for one epoch of several.</summary>
    public static string OfEpoch(string array, string epoch) => $"{array}_{epoch}";

    public static string VerticalOf(string resistivity) => $"vertical_{resistivity}";

    /// <summary>The name of an array that goes with a resistivity, which may be that of one epoch.</summary>
    public static string Beside(string resistivity, string array) =>
        IsResistivity(resistivity) ? array + resistivity[Resistivity.Length..] : array;

    /// <summary>An epoch has a chargeability of its own only if that was inverted for.</summary>
    public static string ChargeabilityBeside(string resistivity, OrderedDictionary<string, double[]> arrays) =>
        Beside(resistivity, Chargeability) is var own && arrays.ContainsKey(own) ? own : Chargeability;

    /// <summary>Whether an array of a result is a horizontal resistivity, perhaps of one epoch.</summary>
    public static bool IsResistivity(string array) => array.Split('_')[0] == Resistivity;

    /// <summary>What an array of a result holds in a cell that is no part of the inversion.</summary>
    public static double OfFixedCell(string array, Material material) => (array, array.Split('_')[0]) switch
    {
        (Free, _) or (_, Phase) => 0,
        (Sensitivity or DoiIndex or IpSensitivity or IpDoiIndex, _) => double.NaN,
        (TimeConstant, _) => material.ColeCole.TimeConstant,
        (Exponent, _) => material.ColeCole.Exponent,
        (_, Chargeability) => material.Chargeability,
        (_, Ratio) => 1,
        (_, Resistivity) => 1 / material.Conductivity.Horizontal,
        _ => 1 / material.Conductivity.Zz,
    };

    /// <summary>The true east and north of a place on a grid that is turned by so many degrees.</summary>
    public static Vector3D Turned(Vector3D at, double rotation)
    {
        var (sin, cos) = double.SinCosPi(rotation / 180);
        return new((cos * at.X) + (sin * at.Y), (cos * at.Y) - (sin * at.X), at.Z);
    }

    /// <exception cref="InputException">The name is taken.</exception>
    public static void AddArray(OrderedDictionary<string, double[]> arrays, string name, double[] values)
    {
        if (!arrays.TryAdd(name, values))
        {
            throw new InputException($"It has two arrays named {Spelling.Quoted(name)}. Rename or remove one.");
        }
    }

    /// <summary>An array as conductivities. A cell without a value is air.</summary>
    public double[] Conductivity(string name, Quantity quantity, string file, double? air = null)
    {
        if (Categories.Contains(name) || Logarithm().IsMatch(name))
        {
            var content = Categories.Contains(name) ? "the indices of categories" : "logarithms, by its name";
            throw new InputException(
                $"{file}: {Spelling.Quoted(name)} holds {content}. Export the {Spelling.Of(quantity)} itself, in an array of that name.");
        }

        return [.. Arrays[name].Select((value, cell) =>
            double.IsNaN(value) || value == air ? Material.AirConductivity
            : value > 0 && double.IsFinite(value) ? Math.Max(Material.AirConductivity, quantity == Quantity.Resistivity ? 1 / value : value)
            : throw new InputException(
                $"{file}: {Spelling.Quoted(name)} is {Numbers.Format(value)} at {Mesh.CellCentre(cell)}, which is no " +
                $"{Spelling.Of(quantity)}. Choose another array, or name that value as model.air."))];
    }

    /// <summary>A cell without a value is air, which is seldom meant where ground lies above it.</summary>
    public CellModel WarnedOfHoles(TextFile file)
    {
        if (MainArray is { } name && Mesh.Straightened()?.Cells is { } cells)
        {
            var (values, holes) = (Arrays[name], 0);
            for (var column = 0; column < cells.X * cells.Y; column++)
            {
                holes += Enumerable.Range(0, cells.Z).Reverse().Select(k => values[cells.Index(column % cells.X, column / cells.X, k)])
                    .SkipWhile(double.IsNaN).Count(double.IsNaN);
            }

            if (holes > 0)
            {
                file.Warn($"{Spelling.Quoted(name)} has no value in {holes} cells below cells that have one. As a model, they are air.");
            }
        }

        return this;
    }

    /// <exception cref="InputException">An array does not fit the mesh.</exception>
    public CellModel Checked(TextFile file) =>
        Arrays.FirstOrDefault(array => array.Value.Length != Mesh.CellCount) is { Key: { } name, Value: var values }
        ? throw file.Error(
        $"the array {Spelling.Quoted(name)} has {values.Length} values, but the mesh has {Mesh.CellCount} cells. Is the file damaged?")
        : double.IsFinite(Rotation) ? this
        : throw file.Error("its rotation is not a finite number. Give degrees.");

    public static CellModel Of(InversionResult result)
    {
        double[] OnAllCells(IEnumerable<double> ofFreeCells, double elsewhere)
        {
            double[] values = [.. Enumerable.Repeat(elsewhere, result.Mesh.CellCount)];
            foreach (var (cell, value) in result.FreeCells.Zip(ofFreeCells))
            {
                values[cell] = value;
            }

            return values;
        }

        (string Name, double[] Values)[] arrays =
        [
            (Resistivity, [.. result.Conductivity.Select(value => 1 / value)]),
            (Free, OnAllCells(result.FreeCells.Select(_ => 1.0), 0)),
            (Vertical, [.. result.VerticalConductivity.Select(value => 1 / value)]),
            (Sensitivity, result.Sensitivity.IsEmpty ? [] : OnAllCells(result.Sensitivity, double.NaN)),
            (DoiIndex, result.DoiIndex.IsEmpty ? [] : OnAllCells(result.DoiIndex, double.NaN)),
            (Chargeability, [.. result.Chargeability]),
            (Phase, [.. result.Phase]),
            (IpSensitivity, result.IpSensitivity.IsEmpty ? [] : OnAllCells(result.IpSensitivity, double.NaN)),
            (IpDoiIndex, result.IpDoiIndex.IsEmpty ? [] : OnAllCells(result.IpDoiIndex, double.NaN)),
            .. result.Epochs.SelectMany((epoch, index) => new (string, double[])[]
            {
                (OfEpoch(Resistivity, epoch.Name), [.. epoch.Conductivity.Select(value => 1 / value)]),
                (OfEpoch(Vertical, epoch.Name), [.. epoch.VerticalConductivity.Select(value => 1 / value)]),
                (OfEpoch(Ratio, epoch.Name), index == 0
                    ? []
                    : [.. result.Conductivity.Zip(epoch.Conductivity, (first, own) => first / own)]),
                (OfEpoch(Chargeability, epoch.Name), [.. epoch.Chargeability]),
                (OfEpoch(Phase, epoch.Name), [.. epoch.Phase]),
            }),
        ];
        return new(result.Mesh,
            new(arrays.Where(array => array.Values.Length > 0).Select(array => KeyValuePair.Create(array.Name, array.Values))));
    }

    [GeneratedRegex("(^|[^a-z])(log|ln)([^a-z]|$|res|rho|con|sig)", RegexOptions.IgnoreCase)]
    private static partial Regex Logarithm();
}
