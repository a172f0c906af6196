using System.Collections.Immutable;
using Orleans.Fv.Formats;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>A value for each cell of a mesh, in the mesh's order, or NaN where there is none.</summary>
/// <param name="Name">Formats and jobs know resistivity, conductivity, vertical_resistivity and chargeability.</param>
/// <param name="Values">In SI units.</param>
public sealed record ModelArray(string Name, ImmutableArray<double> Values)
{
    /// <inheritdoc cref="CellModel.Categories"/>
    internal bool IsOfCategories { get; init; }
}

/// <summary>A mesh with any number of arrays, as a UBC, ModEM, VTK, OMF or HDF5 file holds them.</summary>
/// <param name="Mesh">The mesh.</param>
/// <param name="Arrays">Empty for a mesh alone.</param>
public sealed record ModelFile(Mesh Mesh, ImmutableArray<ModelArray> Arrays)
{
    private const string Subject = "The model";

    /// <summary>The angle in degrees by which the mesh's north is turned clockwise from true north.</summary>
    public double Rotation { get; init; }

    /// <summary>The EPSG code of the map that its places are on, if that is known.</summary>
    public int? Epsg { get; init; }

    /// <summary>What the user should know about the way it was read.</summary>
    public ImmutableArray<string> Warnings { get; private init; } = [];

    /// <inheritdoc cref="CellModel.Dimensions"/>
    private int? Dimensions { get; init; }

    /// <summary>Reads a mesh or a model.</summary>
    /// <param name="path">The file.</param>
    /// <param name="mesh">The file with the mesh of a UBC model. The default is the .msh beside it.</param>
    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static ModelFile Read(string path, string? mesh = null)
    {
        ArgumentNullException.ThrowIfNull(path);

        // As for a conversion to any format of models, so that a mesh is recognised under any name.
        var reading = new Conversion(path, ".vtu") { Mesh = mesh };
        var file = reading.Files.Open(path);
        var model = ModelConversion.Read(reading, file) ?? throw file.Error("it holds data, and no model. Read it with SurveyFile.Read.");
        ModelArray ArrayOf(string name) => new(name, [.. model.Arrays[name]]) { IsOfCategories = model.Categories.Contains(name) };
        return new(model.Mesh, [.. model.Arrays.Keys.Select(ArrayOf)])
        {
            Rotation = model.Rotation,
            Epsg = model.Epsg,
            Dimensions = model.Dimensions,
            Warnings = [.. LikeWarnings.Counted(reading.Files.Warnings)],
        };
    }

    /// <summary>Writes it in the format that the extension names.</summary>
    /// <exception cref="InputException">An array does not fit the mesh, the format cannot hold it, or a file is in the way.</exception>
    public WrittenFiles Write(string path, ConversionOptions? options = null)
    {
        var writing = Conversion.Of(Subject, path, options);
        return writing.Outcome(writing.Save(ModelConversion.Prepare(writing, Cells()), writing.Files));
    }

    /// <summary>
    /// The ground for an <see cref="EarthModel"/>, as a job takes it from such a file: the resistivity or the conductivity, with any
    /// vertical resistivity and chargeability. A cell without a value is air. Places stay in the mesh's frame, even if that is turned.
    /// </summary>
    /// <exception cref="InputException">No array is a resistivity or a conductivity, or a value is impossible.</exception>
    public ConductivityGrid ToGrid()
    {
        var cells = Cells();
        if (cells.MainArray is not { } name || CellModel.QuantityOf(name) is not { } quantity)
        {
            throw new InputException($"{Subject} has no array named resistivity or conductivity. Add one, or rename it.");
        }

        // Naming the chargeability makes an impossible one an error, where a job of dc surveys would only go without it.
        var model = JobNode.Of(
            new(Subject, 0), ("file", Subject), ("chargeability", Arrays.Any(IsChargeability) ? CellModel.Chargeability : null));
        return ModelSection.GridOf(cells, name, quantity, model, new(""));

        static bool IsChargeability(ModelArray array) => array.Name.Equals(CellModel.Chargeability, StringComparison.OrdinalIgnoreCase);
    }

    private CellModel Cells()
    {
        if (Mesh is not { Dimension: 3 } or ColumnMesh)
        {
            throw new InputException(
                $"{Subject} is not on a mesh with three axes. Give a section one cell across, or write the result of an inversion " +
                "in one or two dimensions with JobFile.WriteResults.");
        }

        var arrays = new OrderedDictionary<string, double[]>();
        foreach (var (name, values) in Arrays)
        {
            SimulationChecks.Require(!string.IsNullOrWhiteSpace(name), $"{Subject} has an array without a name. Give it one.");
            SimulationChecks.Require(
                values.Length == Mesh.CellCount,
                $"{Subject} has {values.Length} values of '{name}', but its mesh has {Mesh.CellCount} cells. Give one for each.");
            SimulationChecks.Require(arrays.TryAdd(name, [.. values]), $"{Subject} has two arrays named '{name}'. Rename or remove one.");
        }

        SimulationChecks.Require(double.IsFinite(Rotation), $"{Subject} has the rotation {Rotation}. Give degrees.");
        return new(Mesh, arrays)
        {
            Rotation = Rotation,
            Epsg = Epsg,
            Dimensions = Dimensions,
            Categories = [.. Arrays.Where(array => array.IsOfCategories).Select(array => array.Name)],
        };
    }
}
