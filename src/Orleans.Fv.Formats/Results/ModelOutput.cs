using System.Text.RegularExpressions;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The files of an inversion's model.</summary>
/// <param name="file">The job.</param>
/// <param name="result">Its result; null while there is none, and only the files' names are asked for.</param>
internal sealed partial class ModelOutput(JobFile file, InversionResult? result)
{
    private readonly InversionJob job = (InversionJob)file.Job;

    private bool IsOfColumns => job.Region.Dimensions < 3;

    /// <summary>On the inversion's own cells.</summary>
    private CellModel Own => field ??= new(result!.Mesh, new(CellModel.Of(result).Arrays.Concat(GivenDispersion.Arrays(job, result.Mesh))))
    {
        Rotation = file.Inputs.Rotation,
        Epsg = file.Crs?.Epsg,
    };

    private CellModel Solid => field ??= IsOfColumns ? new ContinuedModel(Own, job.Simulation).Draped() : Own;

    private CellModel OnTensorMesh => field ??= Solid.Mesh is TensorMesh ? Solid : new ContinuedModel(Own, job.Simulation).Stepped();

    /// <summary>The kinds of mesh that the files may have. For columns that is known only once they are designed.</summary>
    private MeshKind[] Kinds => !IsOfColumns ? [job.Simulation.Kind]
        : result is null ? [MeshKind.Tensor, MeshKind.Curvilinear]
        : [job.Simulation.KindOf(Solid.Mesh)];

    /// <exception cref="InputException">The job asks for a file that cannot hold its model.</exception>
    public IEnumerable<ResultFile> Files() =>
    [
        ResultFile.Text("model.csv", writer => CellTable.Write(
            writer, Own with { Arrays = new(Own.Arrays.Where(array => array.Key != CellModel.Free)) }, result!.FreeCells)),
        .. Kinds.Select(
            kind => new ResultFile(kind == MeshKind.Tensor ? "model.vtr" : "model.vtu", stream => VtkGrid.Write(stream, Solid))),
        .. Kinds is [MeshKind.Cylindrical] ? [] : UbcFiles(),
        .. file.Extras.Union(job.Simulation.Surveys.OfType<MtSurvey>().Select(_ => Extra.Modem)).Select(OnRequest),
        .. (result?.Nuisances ?? []).GroupBy(found => found.Nuisance.Kind)
            .Select(same => ResultFile.Text($"{same.Key}.csv", writer => NuisanceTable.Write(writer, same))),
    ];

    /// <summary>A name that any file system takes, and that no other result has.</summary>
    [GeneratedRegex(@"^(?!.*vertical)[A-Za-z0-9._-]{1,60}\z", RegexOptions.IgnoreCase)]
    private static partial Regex PlainName();

    private IEnumerable<ResultFile> UbcFiles()
    {
        foreach (var kind in Kinds)
        {
            yield return ResultFile.Text(
                kind == MeshKind.Curvilinear ? "model-nodes.csv" : "model.msh", writer => UbcModel.WriteMesh(writer, Solid.Mesh));
        }

        string[] epochs =
            job.Simulation.Surveys.Select(survey => survey.Epoch ?? "").Distinct().ToArray() is [_, _, ..] several ? several : [];
        var arePlain = epochs.All(PlainName().IsMatch) && epochs.Distinct(StringComparer.OrdinalIgnoreCase).Count() == epochs.Length;
        (string Stem, string Array)[] models =
        [
            ("model", CellModel.Resistivity),
            .. epochs.Select((epoch, i) => ($"model-{(arePlain ? epoch : i + 1)}", CellModel.OfEpoch(CellModel.Resistivity, epoch))),
        ];
        ResultFile Values(string name, string array) =>
            ResultFile.Text(name, writer => UbcModel.Write(writer, Solid.Mesh, cell => Solid.Arrays[array][cell]));
        foreach (var (stem, array) in models)
        {
            yield return Values($"{stem}.res", array);
            if (job.Region.Parameters == CellParameters.HorizontalVertical)
            {
                yield return Values($"{stem}-vertical.res", CellModel.VerticalOf(array));
            }

            if (MayHold(CellModel.Chargeability))
            {
                yield return Values(
                    stem + UbcModel.ChargeabilityExtension, CellModel.ChargeabilityBeside(array, result is null ? [] : Own.Arrays));
            }

            if (MayHold(CellModel.Phase))
            {
                yield return Values($"{stem}-phase.mod", CellModel.Beside(array, CellModel.Phase));
            }
        }

        if (MayHold(CellModel.TimeConstant))
        {
            yield return Values("model-time-constant.mod", CellModel.TimeConstant);
            yield return Values("model-exponent.mod", CellModel.Exponent);
        }
    }

    /// <summary>Whether the model has an array of induced polarisation; or without a result, whether it will.</summary>
    private bool MayHold(string array) => result is not null ? Own.Arrays.ContainsKey(array)
        : GivenDispersion.Names(job).Contains(array) || (job.Region.FindsChargeability && array == CellModel.Chargeability) ||
            job.Simulation.Surveys.OfType<DcSurvey>()
                .Any(survey => survey.IsPolarised && array == (survey.Frequencies.IsEmpty ? CellModel.Chargeability : CellModel.Phase));

    private ResultFile OnRequest(Extra extra) => extra switch
    {
        Extra.Hdf5 => new("model.h5", stream => Hdf5File.Write(stream, Solid)),
        Extra.Fields => throw new InputException(
            "output: an inversion gives no fields. Remove 'fields', and run fv forward on its model for them."),
        _ when !IsOfColumns && job.Simulation.Kind is not MeshKind.Tensor and var kind => throw new InputException(
            $"output: {Spelling.Of(extra)} holds only tensor meshes, but this one is {Spelling.Of(kind)}. Remove it."),
        Extra.Omf => new("model.omf", stream => OmfVolume.Write(stream, OnTensorMesh)),
        _ => ResultFile.Text("model.ws", writer => ModemModel.Write(
            writer,
            (TensorMesh)OnTensorMesh.Mesh,
            IsOfColumns ? [.. OnTensorMesh.Arrays[CellModel.Resistivity].Select(value => 1 / value)] : result!.Conductivity,
            file.Inputs.Rotation)),
    };
}
