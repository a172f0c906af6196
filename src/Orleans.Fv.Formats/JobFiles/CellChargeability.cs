using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The Cole-Cole values of a model file's cells. Each is one number, an array of that file, or a UBC model of its own.</summary>
/// <param name="model">The job's model.</param>
/// <param name="grid">What its file has given.</param>
/// <param name="files">The job's files.</param>
internal sealed class CellChargeability(JobNode model, ConductivityGrid grid, InputFiles files)
{
    // Averaging leaves a chargeability of this size, and of either sign, in cells that only touch a chargeable body.
    private const double Rounding = 1e-11;

    public static readonly string[] Keys = ["chargeability", "time-constant", "exponent"];

    /// <summary>Those of the model's file, if it is of a format that has several.</summary>
    public OrderedDictionary<string, double[]> Arrays { get; init; } = [];

    /// <summary>The array that gave the conductivity.</summary>
    public string MainArray { get; init; } = CellModel.Resistivity;

    private JobNode FileNode => model["file"]!;

    public ConductivityGrid AddToGrid()
    {
        if (ReadChargeability() is not { } chargeability || Array.TrueForAll(chargeability, value => value == 0))
        {
            return grid;
        }

        // A cell that is not chargeable needs no value, but a grid holds one that is valid.
        ImmutableArray<double> Read(string key, string array, Func<double, string?> fault) => Find(key, array, fault) is { } source
            ? [.. source.Values.Select((value, cell) => fault(value) is not { } problem ? value
                : chargeability[cell] == 0 ? 1
                : throw new InputException(Describe(source, key, cell, double.IsNaN(value) ? "is missing. Give one." : problem)))]
            : [];
        return grid with
        {
            Chargeability = [.. chargeability],
            TimeConstant = Read("time-constant", CellModel.TimeConstant, value =>
                value is > 0 and < double.PositiveInfinity ? null : $"is {Numbers.Format(value)}. Give seconds above zero, such as 0.01."),
            Exponent = Read("exponent", CellModel.Exponent, value =>
                value is > 0 and <= 1 ? null : $"is {Numbers.Format(value)}. Give one above 0 and up to 1, such as 0.5."),
        };
    }

    /// <summary>Air, and a cell without a value, have none.</summary>
    private double[]? ReadChargeability()
    {
        var usualArray = CellModel.ChargeabilityBeside(MainArray, Arrays);
        if (Find("chargeability", usualArray, ChargeabilityChecks.Fault) is not { } source)
        {
            WarnOfWhatIsLeft();
            return null;
        }

        double[] values = [.. source.Values.Select((value, cell) => Math.Abs(value) > Rounding && !grid.IsAir(cell) ? value : 0)];
        var cell = Array.FindIndex(values, value => ChargeabilityChecks.Fault(value) is not null);
        if (cell < 0)
        {
            return values;
        }

        // The largest tells best what unit they are in.
        cell = values[cell] < 0 ? cell : Array.IndexOf(values, values.Max());
        var problem = Describe(source, "chargeability", cell, ChargeabilityChecks.Fault(values[cell])!);
        if (model["chargeability"] is not null || !HasOnlyDcSurveys())
        {
            throw new InputException($"{problem} 'chargeability: 0' in model leaves it out.");
        }

        files.Warnings.Add($"{problem} The model is taken without it.");
        return null;
    }

    /// <summary>Their data do not depend on the chargeability. They are not read yet, so their keys must tell.</summary>
    private bool HasOnlyDcSurveys() => Array.TrueForAll(model.Job["survey"]?.Items() ?? [], survey =>
        "dc".Equals(survey["method"]?.Text, StringComparison.OrdinalIgnoreCase) && (survey["frequency"] ?? survey["complex"]) is null);

    private void WarnOfWhatIsLeft()
    {
        if (Arrays.ContainsKey(CellModel.Beside(MainArray, CellModel.Phase)))
        {
            files.Warnings.Add($"{FileNode.Text}: its phase holds at one frequency and gives no chargeability, so the model has none.");
        }
        else if (!HasOnlyDcSurveys() && files.OpenBeside(FileNode, UbcModel.ChargeabilityExtension) is { } beside)
        {
            beside.Warn($"it is not read. Add 'chargeability: {beside.Name}' to the model if it belongs to {FileNode.Text}.");
        }
        else if ((model["time-constant"] ?? model["exponent"]) is { } idle)
        {
            files.Warnings.Add($"{idle.Path} has no effect, since {FileNode.Text} gives no chargeability. Add 'chargeability' beside it.");
        }
    }

    /// <summary>What a key names, or else the array of the usual name; null without either.</summary>
    private Source? Find(string key, string usualArray, Func<double, string?> fault)
    {
        var node = model[key];
        if (node is not null && (Numbers.TryParse(node.Text, out _) || node.Text.StartsWith('$')))
        {
            return fault(node.Number()) is { } problem
                ? throw node.Error(problem)
                : new(node.Path, [.. Enumerable.Repeat(node.Number(), grid.Mesh.CellCount)]);
        }

        var own = ArrayOf(Arrays, node?.Text ?? usualArray, FileNode.Text);
        if (node is null || own is not null)
        {
            return own;
        }

        if (Arrays.Count > 0 && !Path.HasExtension(node.Text))
        {
            throw node.Error(
                $"is {Spelling.Quoted(node.Text)}, which is no array of {FileNode.Text}. {Spelling.Suggest(node.Text, Arrays.Keys)}");
        }

        var file = files.Open(node);
        return ModelFiles.ReadBinary(file) is not { } other ? new(file.Name, UbcModel.ReadWithGaps(file, grid.Mesh))
            : !HasSameCells(other) ? throw file.Error($"its cells are not those of {FileNode.Text}. Give two files on one mesh.")
            : ArrayOf(other.Arrays, usualArray, file.Name) ?? throw file.Error($"it has no array '{usualArray}'. Export one of that name.");
    }

    private bool HasSameCells(CellModel other) => other.Mesh.CellCount == grid.Mesh.CellCount && Enumerable.Range(0, grid.Mesh.CellCount)
        .All(cell => (other.Mesh.CellCentre(cell) - grid.Mesh.CellCentre(cell)).Length() < 0.01 * Math.Cbrt(grid.Mesh.CellVolume(cell)));

    private string Describe(Source source, string key, int cell, string problem) =>
        $"{source.Name}: the {key} at {grid.Mesh.CellCentre(cell)} {problem}";

    private static Source? ArrayOf(OrderedDictionary<string, double[]> arrays, string name, string file) =>
        arrays.Where(array => array.Key.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(array => new Source($"{file}, array {Spelling.Quoted(array.Key)}", array.Value)).FirstOrDefault();

    private sealed record Source(string Name, double[] Values);
}
