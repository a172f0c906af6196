using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Splits a frequency-domain survey into units: one frequency, with the sources that are best solved on one mesh.</summary>
internal sealed class FdemPlanner : ISurveyPlanner
{
    // More sources than this make a unit of their own, unless they share a factorisation by request.
    private const int MostSources = 32;

    // A designed mesh is coarsened to this, at normal accuracy, when sensors are very close together for the survey's size.
    private const double MostCells = 8e6;

    // The matrices of the other meshes take far more memory for each cell, but their blended integrals allow wider cells.
    private const double MostAssembledCells = 6e5;
    private const double MostFactoredCells = 1.5e5;

    // Beyond this many units for one frequency they are gathered into tiles, of at most so many parts.
    private const int MostUnits = 16;
    private const int MostInATile = 256;

    private readonly FdemSurvey survey;
    private readonly PlanningContext context;
    private readonly FdemLink[][] frequencies;
    private readonly Dictionary<Source, Source> outlined = [];
    private readonly double? sheetLevel;
    private readonly TransientBand? band;

    public FdemPlanner(FdemSurvey given, PlanningContext context, TransientBand? band = null)
    {
        (this.context, this.band) = (context, band);
        survey = given with
        {
            Sources = [.. given.Sources.Select(source => source.Moved(point => context.Absolute(given, point)))],
            Data = [.. given.Data.Select(datum => datum with { At = context.Absolute(given, datum.At) })],
        };
        FdemChecks.Check(survey, context);
        FdemChecks.WarnOfWaves(survey.Data.Max(datum => datum.Frequency), context);
        frequencies = [.. Enumerable.Range(0, survey.RowCount).GroupBy(row => survey.Data[row].Frequency).Select(rows =>
        {
            var frequency = rows.Key > 0 ? rows.Key : StaticLimit.DesignFrequency(Outline, survey);
            var profile = new AttenuationProfile(Outline.SlabsAt(survey.Data[rows.First()].At), frequency);
            return rows.Select(row => FdemLink.Create(survey, row, context.Earth, profile).AtFrequency(frequency))
                .Select(link => band?.Adapt(link, profile) ?? link).ToArray();
        })];

        sheetLevel = band is null && context.GivenMesh is null && !frequencies.Any(IsStatic) &&
            !IsAssembled ? SoundingMesh.SheetLevel(context.Earth, [.. frequencies.SelectMany(links => links)]) : null;
    }

    public bool IsOfSoundings => sheetLevel is not null;

    private EarthModel Outline => context.Meshes.Outline;

    private bool IsAssembled =>
        context.Meshes.Kind != MeshKind.Tensor || context.Earth.IsTilted() || context.Simulation.EdgeScheme != EdgeScheme.Yee;

    private double Coarseness => context.Simulation.Accuracy switch { Accuracy.Coarse => 1.8, Accuracy.Fine => 0.7, _ => 1 };

    private bool IsFactored =>
        context.Simulation.Solver == SolverType.Direct || context.Meshes.Kind is MeshKind.Octree or MeshKind.Cylindrical;

    public void DesignModelMesh(TensorDesign design) =>
        FdemModelMesh.Design(design, Outline, InOutline(frequencies.SelectMany(Spread).SelectMany(links => links)), Math.Sqrt(Coarseness));

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        var coarseness = Coarseness * (space is null ? 1 : band is null ? AllowedByNoise() : TransientBand.InversionCoarseness);
        coarseness = ForScheme(coarseness) * (frequencies.Any(IsStatic) ? StaticLimit.Coarseness : 1);
        foreach (var links in frequencies)
        {
            FdemLink[][] sources = [.. links.GroupBy(link => link.Datum.Source).Select(rows => rows.ToArray())];
            FdemUnit Sounding(FdemLink[] rows) => new(
                context.Simulation,
                context.Meshes.Build(SoundingMesh.Design(Outline, rows, sheetLevel!.Value, coarseness)),
                [.. rows.Select(link => link with { IsSecondary = true })],
                firstValue,
                space)
            { SheetLevel = sheetLevel };
            FdemUnit Unit(Batch batch) => new(context.Simulation, MeshFor(batch), batch.Links, firstValue, space);

            FdemUnit[] units =
                [.. IsOfSoundings ? sources.Select(Sounding) : Divide(new(this, sources, coarseness, space is not null)).Select(Unit)];
            var isTiled = band is null && !IsStatic(links) && units.Length > MostUnits && context.GivenMesh is null &&
                units.All(unit => unit.SourceCount <= 2);
            foreach (var tile in units.Chunk(isTiled ? Math.Min(MostInATile, (units.Length + 3) / 4) : 1))
            {
                yield return tile is not [var only] ? new UnitGroup(tile) : IsStatic(links) ? StaticLimit.Of(only) : only;
            }
        }
    }

    /// <summary>Rings cost little. Blended integrals, and the mean of Lebedev's four grids, are as accurate on wider cells.</summary>
    private double ForScheme(double coarseness) =>
        context.Meshes.Kind == MeshKind.Cylindrical ? coarseness / 2
        : context.Simulation.EdgeScheme == EdgeScheme.Lebedev ? 3 * Math.Sqrt(coarseness)
        : context.Simulation.EdgeScheme == EdgeScheme.Potentials ? 1.25 * coarseness
        : IsAssembled ? 1.45 * Math.Pow(coarseness, 0.7)
        : coarseness;

    private bool IsStatic(FdemLink[] links) => survey.Data[links[0].Row].Frequency == 0;

    private FdemLink[][] Spread(FdemLink[] links) => band?.Spread(links) ?? [links];

    private FdemLink[] InOutline(IEnumerable<FdemLink> links) => [.. links.Select(link => context.Meshes.Kind switch
    {
        MeshKind.Cylindrical => link.Moved(link.Source, context.Meshes.InOutline(link.At)),
        MeshKind.Curvilinear => link.Moved(
            outlined.GetValueOrDefault(link.Source)
                ?? (outlined[link.Source] = link.Source.Moved(context.Meshes.InOutline)), context.Meshes.InOutline(link.At)),
        _ => link,
    })];

    /// <summary>An inversion needs its modelling error well below the data's errors, and no smaller.</summary>
    private double AllowedByNoise()
    {
        if (survey.Observed is not { } observed)
        {
            return 1;
        }

        var relative = Enumerable.Range(0, survey.RowCount)
            .Select(row => observed.StandardDeviations[2 * row] / double.Hypot(observed.Values[2 * row], observed.Values[(2 * row) + 1]))
            .Order().ElementAt(survey.RowCount / 4);
        return relative > 0 ? Math.Clamp(Math.Sqrt(relative / 0.006), 1, 2.8) : 1;
    }

    /// <summary>Halves a batch across its longest side for as long as two meshes are clearly cheaper than one.</summary>
    private IEnumerable<Batch> Divide(Batch batch)
    {
        if (batch.Sources.Length == 1 || context.Meshes.Kind == MeshKind.Cylindrical)
        {
            return [batch];
        }

        var spread = Box.Around(batch.Sources.Select(links => links[0].Source.Points()[0])).Diagonal;
        var axis = Enumerable.Range(0, 3).MaxBy(along => spread[along]);
        var sorted = batch.Sources.OrderBy(links => links[0].Source.Points()[0][axis]).ToArray();
        Batch[] halves = [batch.With(sorted[..(sorted.Length / 2)]), batch.With(sorted[(sorted.Length / 2)..])];
        var tooMany = sorted.Length > MostSources && (!IsFactored || context.GivenMesh is null);
        return tooMany || (context.GivenMesh is null && halves.Sum(half => half.Cost) < 0.8 * batch.Cost)
            ? halves.SelectMany(Divide)
            : [batch];
    }

    private Mesh MeshFor(Batch batch)
    {
        if (context.GivenMesh is { } given)
        {
            if (given is TensorMesh tensor)
            {
                FdemChecks.WarnOfMesh(tensor, batch.Links, survey, context);
            }

            return given;
        }

        var most = context.Meshes.Kind == MeshKind.Octree ? MostFactoredCells : IsAssembled ? MostAssembledCells : MostCells;
        var (fitting, mostCells) = (batch, most / Math.Pow(Coarseness, 3));
        while (fitting.Cells > mostCells && fitting.Coarseness < 20)
        {
            fitting = new(this, batch.Sources, fitting.Coarseness * 1.03 * Math.Cbrt(fitting.Cells / mostCells), batch.IsInverted);
        }

        if (fitting.Coarseness > 1.3 * batch.Coarseness)
        {
            context.Warn(
                "coarsened meshes",
                $"At {batch.Links[0].Datum.Frequency:G6} Hz the mesh for source {batch.Links[0].Source.Name} would need {batch.Cells / 1e6:G2} million cells, so its cells are {fitting.Coarseness / batch.Coarseness:F1} times as wide as the accuracy asks. Drop the receivers nearest to the source, or give a mesh.");
        }

        return fitting.Mesh;
    }

    /// <summary>The rows of some sources at one frequency, and the mesh that they would need.</summary>
    private sealed class Batch(FdemPlanner planner, FdemLink[][] sources, double coarseness, bool isInverted)
    {
        public FdemLink[][] Sources => sources;

        public double Coarseness => coarseness;

        public bool IsInverted => isInverted;

        public FdemLink[] Links => field ??= [.. sources.SelectMany(links => links).OrderBy(link => link.Row)];

        public Mesh Mesh =>
            field ??= planner.context.Meshes.Kind == MeshKind.Tensor ? new TensorMesh([.. Axes]) : planner.context.Meshes.Build(Design);

        public double Cells => planner.context.Meshes.Kind is MeshKind.Tensor or MeshKind.Curvilinear
            ? Axes.Aggregate(1.0, (cells, axis) => cells * axis.Count)
            : Mesh.CellCount;

        /// <summary>
        /// A factorisation grows as the square of the cells. An iteration is paid for each source, and each receiver when inverting.
        /// </summary>
        public double Cost => planner.IsFactored
            ? Cells * Cells
            : Cells * (sources.Length + (isInverted ? Links.DistinctBy(FdemUnit.ReceiverOf).Count() : 0));

        private TensorDesign Design => field ??= planner.context.Meshes.Completed(planner.Spread(planner.InOutline(Links)).Aggregate(
            new TensorDesign(), (design, links) => FdemMeshDesign.AddTo(design, planner.Outline, links, coarseness)));

        private Axis[] Axes => field ??= Design.BuildAxes();

        public Batch With(FdemLink[][] others) => new(planner, others, coarseness, isInverted);
    }
}
