using System.Collections.Immutable;
using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv;

/// <summary>What is to be done with a job file.</summary>
public enum JobKind
{
    /// <summary>Predict the data.</summary>
    Forward = 0,

    /// <summary>Fit the data.</summary>
    Inversion = 1,
}

/// <summary>A job as read from its YAML file and the files that this names. It also writes the job's results.</summary>
public sealed class JobFile
{
    private JobFile(string path, JobKind? kind, InputBundle? bundle = null)
    {
        Inputs = new(path, bundle);
        var root = new JobNode(YamlTree.Read(Inputs.OpenJob()), "").WithKeys("mesh", "model", "survey", "solver", "inversion");
        var (mesh, kindOfMesh, accuracy) = MeshSection.Read(root["mesh"], Inputs);
        var earth = ModelSection.Read(root.Required("model", "{layers: [{top: 0, resistivity: 100}]}"), mesh, Inputs);
        Tables =
            [.. root.Required("survey", "{method: dc, data: survey.csv}").SomeItems().Select(survey => SurveyTable.Read(survey, Inputs))];

        earth = earth with
        {
            Topography = root["model"]!["topography"] is { } ground
            ? SurfaceFile.ReadTopography(ground, Tables, Inputs)
            : null
        };

        var solver = root["solver"]?.WithKeys("type", "scheme", "preconditioner");
        Scheme = solver?["scheme"]?.Choice(Tables.SelectMany(table => table.Format.Schemes)) ?? Tables[0].Format.Schemes[0];

        var inverts = kind is null ? Tables.All(table => table.IsObserved) : kind == JobKind.Inversion;
        var simulation = new Simulation(earth, [.. Tables.Select(table => inverts ? table.Observed() : table.Survey)])
        {
            Mesh = mesh,
            MeshKind = kindOfMesh,
            MeshSurface = root["mesh"]?["surface"] is { } followed ? SurfaceFile.Read(followed, Inputs) : null,
            IsClosed = root["mesh"]?["boundary"]?.Choice("open", "closed") == "closed",
            DcScheme = Spelling.Members<DcScheme>().GetValueOrDefault(Scheme),
            Preconditioner = solver?["preconditioner"]?.Choice<Preconditioner>() ?? Preconditioner.Multigrid,
            EdgeScheme = Spelling.Members<EdgeScheme>().GetValueOrDefault(Scheme),
            Accuracy = accuracy,
            Solver = solver?["type"]?.Choice(Spelling.Members<SolverType>().Where(type => type.Value != SolverType.Lanczos).ToDictionary()) ?? SolverType.Auto,
        };

        // Read for a forward run too, so that a mistake there shows at once.
        var inversion = ReadInversion(root["inversion"], simulation, mesh);
        Job = inverts ? inversion : new ForwardJob(simulation);
        Warnings = [.. Inputs.Warnings.Distinct()];
    }

    /// <summary>The job, which no longer refers to any file.</summary>
    public Job Job { get; }

    /// <summary>What the user should know about the way the files were read.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal InputFiles Inputs { get; }

    internal ImmutableArray<SurveyTable> Tables { get; }

    internal string Scheme { get; }

    /// <summary>Reads a job file.</summary>
    /// <param name="path">The YAML file.</param>
    /// <param name="kind">Without one, the job is an inversion if every survey has values and errors.</param>
    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static JobFile Load(string path, JobKind? kind = null) => new(path, kind);

    /// <summary>Writes data.csv, summary.json and an inversion's model into a folder. Each file appears whole or not at all.</summary>
    /// <exception cref="InputException">A result would take the place of one of the job's own files.</exception>
    public void WriteResults(JobResult result, string folder) => new ResultFolder(this, folder).Write(result);

    internal static JobFile Load(InputBundle bundle) => new(bundle.Files[0].Name, bundle.Kind, bundle);

    internal InputBundle Bundle() =>
        new(Job is InversionJob ? JobKind.Inversion : JobKind.Forward, [.. Inputs.Read.DistinctBy(file => file.Name)]);

    private InversionJob ReadInversion(JobNode? inversion, Simulation simulation, Mesh? mesh)
    {
        const int MostIterations = 10_000;
        inversion?.WithKeys("target", "iterations", "region", "mask", "optimiser", "parameters");
        var defaults = new InversionSettings();
        return new(simulation)
        {
            Settings = new()
            {
                Target = inversion?["target"]?.Positive() ?? defaults.Target,
                Iterations = inversion?["iterations"]?.Count(0, MostIterations) ?? defaults.Iterations,
                Optimiser = inversion?["optimiser"]?.Choice<Optimiser>() ?? defaults.Optimiser,
            },
            Region = new()
            {
                Parameters = inversion?["parameters"]?.Choice<CellParameters>() ?? CellParameters.Scalar,
                Box = inversion?["region"] is { } region ? ModelSection.ReadBox(region) : Box.All,
                Mask = inversion?["mask"] is { } mask ? ReadMask(mask, mesh ?? simulation.Earth.Grid?.Mesh) : [],
            },
        };
    }

    private ImmutableArray<bool> ReadMask(JobNode mask, Mesh? mesh)
    {
        var file = Inputs.Open(mask);
        return mesh is null ? throw mask.Error("needs its mesh. Add 'mesh: {file: mesh.msh}'.")
            : mesh is TensorMesh tensor &&
            (file.Extension == ".cov" || file.Lines().FirstOrDefault().Text?.StartsWith("+-", StringComparison.Ordinal) == true)
            ? ModemModel.ReadMask(file, tensor)
            : UbcModel.ReadMask(file, mesh);
    }
}
