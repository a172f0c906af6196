using System.Collections.Concurrent;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Some sources of one frequency on one mesh, with a reading for each of their rows.</summary>
/// <param name="Arrangement">The sensors on the mesh.</param>
/// <param name="Rows">A pair for each reading.</param>
/// <param name="Frequency">In Hz; for static rows, one that stands for zero on this mesh.</param>
/// <param name="IsStatic">Whether the rows have the frequency zero.</param>
internal sealed record Batch(Arrangement Arrangement, SensorPair[] Rows, double Frequency, bool IsStatic)
{
    public static Arrangement Arrange(Discretisation discretisation, Domain domain, SensorPair[] rows, ModelSpace? space)
    {
        OrderedDictionary<Source, int> sources = [], receivers = [];
        static int Number(OrderedDictionary<Source, int> known, Source sensor) =>
            known.TryAdd(sensor, known.Count) ? known.Count - 1 : known[sensor];
        var readings = Array.ConvertAll(rows, row => new Reading(
            Number(sources, row.Channel.Source), Number(receivers, row.Channel.Receiver),
            row.IsSecondary ? Calibration.Difference : Calibration.None));
        return new(discretisation, domain with { Sources = [.. sources.Keys] }, [.. receivers.Keys], readings, space);
    }
}

/// <summary>Divides the rows of controlled sources into batches: one frequency, with the sources that best share a mesh.</summary>
internal sealed class BatchPlanner
{
    // More sources than this make a batch of their own, unless they share a factorisation by request.
    private const int MostSources = 32;

    // Two meshes take the place of one if they cost less than this part of it.
    private const double WorthDividing = 0.8;

    // A mesh that is too large is coarsened a little more than the cube root asks, but not without end. A notable widening is told.
    private const double Overshoot = 1.03;
    private const double MostCoarseness = 20;
    private const double NotableWidening = 1.3;

    // The error goes with the square of the widths: about three times as large, and half.
    private static readonly ByAccuracy<double> Widths = new(Coarse: 1.8, Normal: 1, Fine: 0.7);

    private readonly Survey survey;
    private readonly PlanningContext context;
    private readonly MaxwellDiscretisation discretisation;
    private readonly TransientBand? band;
    private readonly (bool IsStatic, SensorPair[] Pairs)[] frequencies;

    /// <param name="survey">The survey.</param>
    /// <param name="rows">The rows to plan, which have been checked.</param>
    /// <param name="context">The job.</param>
    /// <param name="band">For a transient, the lower frequencies that the meshes have to serve too.</param>
    public BatchPlanner(
        Survey survey, IEnumerable<(int Row, Channel Channel, double Frequency)> rows, PlanningContext context, TransientBand? band = null)
    {
        (this.survey, this.context, this.band) = (survey, context, band);
        discretisation = context.Choose<MaxwellDiscretisation>(survey, Drive.Currents);
        Vector3D[] places = [.. survey.Places.Distinct().Select(at => context.Absolute(survey, at))];
        var meshes = context.MeshesFor(discretisation, places);
        frequencies = [.. rows.GroupBy(row => row.Frequency).Select(same =>
        {
            var frequency = same.Key > 0 ? same.Key : StaticLimit.DesignFrequency(meshes.Outline, places);
            var profile = new AttenuationProfile(meshes.Outline.SlabsAt(same.First().Channel.Receiver.Points()[0]), frequency);
            double SkinDepthUnder(SensorPair pair) =>
                Math.Min(meshes.LevelOf(pair.From), meshes.LevelOf(pair.At)) is var lowest ? lowest - profile.Below(lowest, 1) : 0;
            var pairs = same.SelectMany(row => SensorPair.Of(row.Row, row.Channel, frequency, context.Earth, SkinDepthUnder));
            return (same.Key == 0, pairs.Select(pair => band?.Adapt(pair, SkinDepthUnder(pair)) ?? pair).ToArray());
        })];
        SensorPair[] all = [.. frequencies.SelectMany(one => one.Pairs)];
        SkinDepthsAcross = band is null ? 0 : SkinDepthsOfWidest(meshes, all);
        IsOfSoundings = context.GivenMesh is null && !HasStaticRows &&
            (band is null || (band.AllowsSoundings && SoundingMesh.AreMany(all))) &&
            (context.Bends(discretisation)
                ? SoundingMesh.SuitsBentGround(context.Earth, all)
                : discretisation.TakesSheets && SoundingMesh.SuitsLevelGround(context.Earth, all, takesLoops: band is not null));
    }

    public bool IsOfSoundings { get; }

    /// <summary>For a transient, the farthest that a receiver is from its source by way of the ground, in skin depths there.</summary>
    public double SkinDepthsAcross { get; }

    private bool HasStaticRows => frequencies.Any(one => one.IsStatic);

    private bool IsFactored => context.Simulation.Solver == SolverType.Direct || discretisation.Solvers is [SolverType.Direct];

    public void DesignModelMesh(TensorDesign design) => SourceModelMesh.Design(
        design,
        context.Meshes.Outline,
        InOutline(context.Meshes, frequencies.SelectMany(one => Spread(one.Pairs)).SelectMany(pairs => pairs)),
        Math.Sqrt(Widths[context.Simulation]));

    /// <summary>The batches of each frequency.</summary>
    /// <param name="space">The inversion's parameters, or null in a forward run.</param>
    /// <param name="allowance">A further factor on the cells' widths.</param>
    public IEnumerable<Batch[]> Plan(ModelSpace? space, double allowance)
    {
        var coarseness = discretisation.Widening.Of(Widths[context.Simulation] * allowance) * (HasStaticRows ? StaticLimit.Coarseness : 1);
        Box? FreeCellAt(Vector3D at) => context.Simulation.IsChecked ? space?.FreeCellAt(at) : null;

        // A survey design has free cells too, but no data to make them rough.
        if (space is not null && survey.Observed is not null)
        {
            MeshWarnings.OfBlurredModelCells(frequencies.SelectMany(one => one.Pairs), space, discretisation, survey, context);
        }

        foreach (var (isStatic, pairs) in frequencies)
        {
            // The frequency that stands for zero would leave a broad dispersion far from rest.
            var simulation = isStatic ? context.Simulation with { Earth = context.Earth.Frozen(_ => 1) } : context.Simulation;
            Batch On(GradedMesh mesh, IEnumerable<SensorPair> own, double? sheetLevel = null)
            {
                if (simulation.EdgeScheme != EdgeScheme.Yee)
                {
                    MeshWarnings.OfShallowElectrodes(mesh.Mesh, own.Select(pair => pair.Source).Distinct(), discretisation.Scheme, context);
                }

                SensorPair[] rows = [.. own.DistinctBy(pair => pair.Row)];
                var domain = new Domain(simulation, mesh, [])
                {
                    SheetLevel = sheetLevel,
                    SheetsKeepMoments = band is not null,
                    FreeCellAt = FreeCellAt,
                };
                var arrangement = Batch.Arrange(discretisation, domain, rows, space);
                return new(arrangement, rows, isStatic ? StaticLimit.Frequency(context.Earth, mesh.Mesh) : rows[0].Frequency, isStatic);
            }

            Batch Sounding(SensorPair[] own)
            {
                var (meshes, design) = (MeshesFor(own), new TensorDesign());
                Array.ForEach(
                    Spread(InOutline(meshes, own)), same => SoundingMesh.AddTo(design, meshes, same, coarseness, band is not null));
                var secondary = own.Select(pair => pair with { IsSecondary = band?.SeesSources ?? true });
                return On(new MeshDraft(meshes, design).Graded, secondary, meshes.Outline.HighestGround());
            }

            SensorPair[][] sources = [.. pairs.GroupBy(pair => pair.Channel.SourceIndex).Select(own => own.ToArray())];
            yield return IsOfSoundings
                ? Array.ConvertAll(sources, Sounding)
                : [.. Divide(new(this, sources, coarseness, space is null ? null : FreeCellAt))
                    .Select(group => On(MeshFor(group), group.Pairs))];
        }
    }

    private double SkinDepthsOfWidest(MeshFactory meshes, SensorPair[] pairs)
    {
        double Span(SensorPair pair) =>
            pair.Source.Points().Max(point => (point - pair.At).Length()) + (2 * SensorPair.Height(context.Earth, pair.At));
        var widest = pairs.MaxBy(Span)!;
        var ground = meshes.LevelOf(widest.At) - SensorPair.Height(context.Earth, widest.At);
        return Span(widest) / (ground - new AttenuationProfile(meshes.Outline.SlabsAt(widest.At), widest.Frequency).Below(ground, 1));
    }

    private SensorPair[][] Spread(SensorPair[] pairs) => band?.Spread(pairs) ?? [pairs];

    private static SensorPair[] InOutline(MeshFactory meshes, IEnumerable<SensorPair> pairs)
    {
        var (sources, places) = (new ConcurrentDictionary<Source, Source>(), new ConcurrentDictionary<Vector3D, Vector3D>());
        SensorPair Moved(SensorPair pair) =>
            pair.Moved(sources.GetOrAdd(pair.Source, meshes.InOutline), places.GetOrAdd(pair.At, meshes.InOutline));
        return [.. meshes.MovesSensors ? pairs.Select(Moved) : pairs];
    }

    private MeshFactory MeshesFor(SensorPair[] pairs, Turning turning = Turning.WithSensors) =>
        context.MeshesFor(discretisation, SensorPair.Places(pairs), turning);

    /// <summary>Halves a group across its longest side for as long as two meshes are clearly cheaper than one.</summary>
    private Group[] Divide(Group group)
    {
        if (group.Sources.Length == 1 || group.Meshes.IsAroundAnAxis)
        {
            return [group];
        }

        var spread = Box.Around(group.Sources.Select(pairs => pairs[0].Source.Points()[0])).Diagonal;
        var axis = Enumerable.Range(0, 3).MaxBy(along => spread[along]);
        var sorted = group.Sources.OrderBy(pairs => pairs[0].Source.Points()[0][axis]).ToArray();
        Group[] halves = [group.With(sorted[..(sorted.Length / 2)]), group.With(sorted[(sorted.Length / 2)..])];
        var tooMany = sorted.Length > MostSources && (!IsFactored || context.GivenMesh is null);
        if (!tooMany && !(context.GivenMesh is null && halves.Sum(half => half.Cost) < WorthDividing * group.Cost))
        {
            return [group];
        }

        var divided = new Group[halves.Length][];
        Workers.For(halves.Length, half => divided[half] = Divide(halves[half]));
        return [.. divided[0], .. divided[1]];
    }

    private GradedMesh MeshFor(Group group)
    {
        if (context.GivenMesh is { } given)
        {
            MeshWarnings.OfGivenMesh(given, group.Pairs, survey, context);
            return GradedMesh.Fixed(given);
        }

        var limit = discretisation.MostCellsFor(context.Simulation.Solver);
        var (fitting, mostCells) = (group, limit / Math.Pow(Widths[context.Simulation], 3));
        while (fitting.Draft.Cells > mostCells && fitting.Coarseness < MostCoarseness)
        {
            fitting = fitting.Widened(Overshoot * Math.Cbrt(fitting.Draft.Cells / mostCells));
        }

        if (fitting.Coarseness > NotableWidening * group.Coarseness)
        {
            var remedy = discretisation.MostCellsFor(SolverType.Auto) > limit ? "Set solver.type to auto, drop" : "Drop";
            context.Warn(
                "coarsened meshes",
                $"At {group.Pairs[0].Frequency:G6} Hz the mesh for source {group.Pairs[0].Source.Name} would need {group.Draft.Cells / 1e6:G2} million cells, so its cells are {fitting.Coarseness / group.Coarseness:F1} times as wide as the accuracy asks. {remedy} the receivers nearest to the source, or give a mesh.");
        }

        return fitting.Draft.Graded;
    }

    /// <summary>The rows of some sources at one frequency, and the mesh that they would need. Only an inversion has free cells.</summary>
    private sealed class Group(BatchPlanner planner, SensorPair[][] sources, double coarseness, Func<Vector3D, Box?>? freeCellAt)
    {
        public SensorPair[][] Sources => sources;

        public double Coarseness => coarseness;

        public SensorPair[] Pairs => field ??= [.. sources.SelectMany(pairs => pairs).OrderBy(pair => pair.Row)];

        public MeshFactory Meshes => field ??= planner.MeshesFor(Pairs, ReadsInFreeCells ? Turning.WithModel : Turning.WithSensors);

        public MeshDraft Draft => field ??= new(Meshes, Design());

        /// <summary>A factorisation grows as the square of the cells. An iteration is paid for each source and adjoint field.</summary>
        public double Cost => Draft.Cells * (planner.IsFactored
            ? Draft.Cells
            : sources.Length + (freeCellAt is not null ? Pairs.DistinctBy(pair => pair.Channel.Receiver).Count() : 0));

        private double Easing { get; init; } = 1;

        private bool ReadsInFreeCells => freeCellAt is not null && ModelCellDesign.InFreeCells(Pairs, freeCellAt).Any();

        public Group With(SensorPair[][] others) => new(planner, others, coarseness, freeCellAt);

        public Group Widened(double factor) => new(planner, sources, factor * coarseness, freeCellAt) { Easing = factor * Easing };

        private TensorDesign Design()
        {
            var design = new TensorDesign { Coarseness = coarseness / planner.discretisation.Widening.Factor };
            Array.ForEach(
                planner.Spread(InOutline(Meshes, Pairs)), pairs => BatchMeshDesign.AddTo(design, Meshes.Outline, pairs, coarseness));
            if (freeCellAt is not null && Meshes.Kind is MeshKind.Tensor or MeshKind.Curvilinear &&
                planner.context is { Simulation.IsChecked: true, Region: { } region })
            {
                ModelCellDesign.AddTo(design, Meshes, Pairs, region.Box, freeCellAt, Easing);
            }

            return design;
        }
    }
}
