using System.Collections.Immutable;
using Orleans.Fv.Formats;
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

    /// <summary>Choose a survey from the candidates.</summary>
    Design = 2,

    /// <summary>Sweep the model's parameters.</summary>
    Study = 3,
}

/// <summary>A job as read from its YAML file and the files that this names. It also writes the job's results.</summary>
public sealed class JobFile
{
    private JobFile(InputFiles inputs, JobKind? kind, WordListener? listener = null)
    {
        Inputs = inputs;
        var root = new JobNode(YamlTree.Read(Inputs.OpenJob()), "") { Listener = listener }
            .WithKeys("mesh", "model", "survey", "solver", "inversion", "design", "study", "output", "crs");
        Inputs.Projection = root["crs"] is { } crs ? CoordinateSystems.Read(crs) : null;
        var (mesh, kindOfMesh, accuracy) = MeshSection.Read(root["mesh"], Inputs);
        var auto = AutoModel.Read(root);
        var model = auto.Node;
        Study = (kind ?? JobKind.Study) == JobKind.Study && root["study"] is not null ? new(root["study"]!) : null;
        model = Study?.First(model) ?? model;

        // A ModEM model turns the surveys, and their electrodes may give the topography.
        var ground = ModelSection.ReadGround(model, mesh, Inputs);
        var surveys = root.Required("survey", "{method: dc, data: survey.csv}").SomeItems();
        var level = model["topography"] is null ? ground.LevelSurface() : null;
        Surveys = SurveyList.Read(surveys, Inputs, level);
        Tables = SurveyList.WithPhases(Surveys);
        Inputs.Footprint = new([.. Tables.Select(table => table.Survey)]);
        var earth = ModelSection.Complete(ground, model, Inputs);
        EarthModel ReadEarth(JobNode node) => ModelSection.Complete(ModelSection.ReadGround(node, mesh, Inputs), node, Inputs);

        Kind = kind ?? (Study is not null ? JobKind.Study
            : Tables.All(table => table.IsObserved) ? JobKind.Inversion
            : root["design"] is null ? JobKind.Forward : JobKind.Design);
        if (Kind != JobKind.Inversion && auto.First is { } unknown)
        {
            throw unknown.Error("is auto, which only an inversion of measured data can find. Give the model a resistivity.");
        }

        Tables = Kind == JobKind.Inversion ? SurveyList.ByFrequency(Tables) : Tables;
        var solver = root["solver"]?.WithKeys("type", "scheme", "preconditioner");
        Scheme = solver?["scheme"]?.Choice(Tables.SelectMany(table => table.Format.Schemes)) ?? Tables[0].Format.Schemes[0];

        var hasSections = root["inversion"]?["dimensions"]?.Count(1, 3) == 2;
        Survey Observed(SurveyTable table) => table.Observed() with { LineNames = hasSections ? table.LineNames : [] };
        var simulation =
            new Simulation(earth, [.. Tables.Select(table => Kind == JobKind.Inversion ? Observed(table) : table.Survey)])
            {
                Mesh = mesh,
                DesignsMeshes = MeshSection.Designs(root, Inputs.HasContinuedModel),
                MeshKind = kindOfMesh,
                KeepsTensorMesh = root["mesh"]?["type"]?.Choice<MeshKind>() == MeshKind.Tensor,
                MeshSurface = root["mesh"]?["surface"] is { } followed ? SurfaceFile.Read(followed, Inputs) : null,
                IsClosed = root["mesh"]?["boundary"]?.Choice("open", "closed") == "closed",
                DcScheme = Spelling.Members<DcScheme>().GetValueOrDefault(Scheme),
                Preconditioner = solver?["preconditioner"]?.Choice<Preconditioner>() ?? Preconditioner.Multigrid,
                EdgeScheme = Spelling.Members<EdgeScheme>().GetValueOrDefault(Scheme),
                Accuracy = accuracy,
                Tolerance = root["mesh"]?["tolerance"]?.Positive(),
                ChecksMeshes = root["mesh"]?["check"]?.Flag(),
                Solver = solver?["type"]?.Choice(
                    Spelling.Members<SolverType>().Where(type => type.Value is not (SolverType.Lanczos or SolverType.Reduced))
                        .ToDictionary())
                ?? SolverType.Auto,
            };

        // Read for a forward run too, so that a mistake there shows at once.
        Inversion = InversionSection.Read(root["inversion"], simulation, Inputs, ReadEarth, auto.Layers);
        if (Kind != JobKind.Design && Array.Find(surveys, ElectrodeArrays.AreAll) is { } permuted)
        {
            throw permuted["array"]!.Error("is 'all', which gives the candidates of 'fv design'. Run that, or name one array.");
        }

        Extras = [.. root["output"]?.Items().Select(item => item.Choice<Extra>()) ?? []];
        Job = Kind switch
        {
            JobKind.Forward => new ForwardJob(simulation) { KeepsFields = Extras.Contains(Extra.Fields) },
            JobKind.Inversion => Inversion,
            JobKind.Design => DesignSection.Read(root, simulation, Tables[0], ReadEarth),
            _ => (Study ?? new(root.Required("study", "{parameters: {depth: [-500, -900]}}"))).Read(root, simulation, Tables, ReadEarth),
        };
        if (root["crs"] is not null && Crs is null)
        {
            Inputs.Warnings.Add("The model's grid is turned against the map of 'crs', so the results do not carry that system.");
        }

        Measured = Kind switch { JobKind.Inversion => [.. simulation.Surveys], JobKind.Forward => MeasuredIfAny(), _ => null };
        Warnings = [.. LikeWarnings.Counted([.. Inputs.Warnings, .. DataChecks.Of(SurveyList.WithPhases(Surveys), simulation, Kind)])];
    }

    /// <summary>The job, which no longer refers to any file.</summary>
    public Job Job { get; }

    /// <summary>What the user should know about the way the files were read.</summary>
    public ImmutableArray<string> Warnings { get; }

    internal JobKind Kind { get; }

    /// <summary>The job as an inversion, whatever its kind. Only that kind has observations.</summary>
    internal InversionJob Inversion { get; }

    internal Extra[] Extras { get; }

    internal StudySection? Study { get; }

    internal InputFiles Inputs { get; }

    /// <summary>As the job file lists them.</summary>
    internal ImmutableArray<SurveyTable> Surveys { get; }

    /// <summary>One for each survey of the simulation, to which complex resistivity is several.</summary>
    internal ImmutableArray<SurveyTable> Tables { get; }

    internal string Scheme { get; }

    /// <summary>The surveys with their measured values, if the job has such to compare its data with.</summary>
    internal Survey[]? Measured { get; }

    /// <summary>The named coordinate system that the results are in. A model file that is turned takes them off that map.</summary>
    internal Projection? Crs => Inputs is { Projection.Epsg: not null, Rotation: 0 } ? Inputs.Projection : null;

    /// <summary>Reads a job file.</summary>
    /// <param name="path">The YAML file.</param>
    /// <param name="kind">Without one, the job is a study if it has that section, or else an inversion if every survey has values and
    /// errors, or else a design if it has that section.</param>
    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static JobFile Load(string path, JobKind? kind = null) => new(new(path), kind);

    /// <summary>Writes the tables, the model, the report and the summary into a folder. Each file appears whole or not at all.</summary>
    /// <remarks>
    /// The table of electrodes as given on level layers has exactly the columns of release 0.1.0, on which programs rely. Its errors are
    /// in <see cref="JobResult.ModellingErrors"/>.
    /// </remarks>
    /// <exception cref="InputException">A result would take the place of one of the job's own files.</exception>
    public void WriteResults(JobResult result, string folder) =>
        new ResultFolder(this, folder) { KeepsReleasedColumns = true }.Write(result);

    internal static JobFile Load(InputBundle bundle, WordListener? listener = null) =>
        new(new(bundle.Files[0].Name, bundle), bundle.Kind, listener);

    internal static JobFile Load(string path, JobKind? kind, InputFile[] given) => new(new(path) { Given = given }, kind);

    internal InputBundle Bundle() => new(Kind, [.. Inputs.Read.DistinctBy(file => file.Name)]);

    private Survey[]? MeasuredIfAny()
    {
        try
        {
            return Tables.All(table => table is { IsObserved: true, NoiseSeed: null })
                ? [.. Tables.Select(table => table.Observed())]
                : null;
        }
        catch (InputException)
        {
            // A forward run needs no values, so gaps in them are no mistake.
            return null;
        }
    }
}
