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

    private readonly FdemSurvey survey;
    private readonly PlanningContext context;
    private readonly FdemLink[][] frequencies;

    public FdemPlanner(FdemSurvey survey, PlanningContext context)
    {
        (this.survey, this.context) = (survey, context);
        FdemChecks.Check(survey, context);
        frequencies = [.. Enumerable.Range(0, survey.RowCount).GroupBy(row => survey.Data[row].Frequency).Select(rows =>
        {
            var profile = new AttenuationProfile(context.Earth.SlabsAt(survey.Data[rows.First()].At), rows.Key);
            return rows.Select(row => FdemLink.Create(survey, row, context.Earth, profile)).ToArray();
        })];
    }

    private double Coarseness => context.Simulation.Accuracy switch { Accuracy.Coarse => 1.8, Accuracy.Fine => 0.7, _ => 1 };

    public void DesignModelMesh(TensorDesign design) =>
        FdemModelMesh.Design(design, context.Earth, [.. frequencies.SelectMany(links => links)], Math.Sqrt(Coarseness));

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        var coarseness = Coarseness * (space is null ? 1 : AllowedByNoise());
        foreach (var links in frequencies)
        {
            foreach (var batch in Divide(
                new(this, [.. links.GroupBy(link => link.Datum.Source).Select(rows => rows.ToArray())], coarseness, space is not null)))
            {
                yield return new FdemUnit(context.Simulation, MeshFor(batch), batch.Links, firstValue, space);
            }
        }
    }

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
        if (batch.Sources.Length == 1)
        {
            return [batch];
        }

        var spread = Box.Around(batch.Sources.Select(links => links[0].Source.Points()[0])).Diagonal;
        var axis = Enumerable.Range(0, 3).MaxBy(along => spread[along]);
        var sorted = batch.Sources.OrderBy(links => links[0].Source.Points()[0][axis]).ToArray();
        Batch[] halves = [batch.With(sorted[..(sorted.Length / 2)]), batch.With(sorted[(sorted.Length / 2)..])];
        var tooMany = sorted.Length > MostSources && (context.Simulation.Solver != SolverType.Direct || context.GivenMesh is null);
        return tooMany || (context.GivenMesh is null && halves.Sum(half => half.Cost) < 0.8 * batch.Cost)
            ? halves.SelectMany(Divide)
            : [batch];
    }

    private TensorMesh MeshFor(Batch batch)
    {
        if (context.GivenMesh is { } given)
        {
            FdemChecks.WarnOfMesh(given, batch.Links, survey, context);
            return given;
        }

        var (fitting, mostCells) = (batch, MostCells / Math.Pow(Coarseness, 3));
        while (fitting.Cells > mostCells && fitting.Coarseness < 20)
        {
            fitting = new(this, batch.Sources, fitting.Coarseness * 1.03 * Math.Cbrt(fitting.Cells / mostCells), batch.IsInverted);
        }

        if (fitting.Coarseness > 1.3 * batch.Coarseness)
        {
            context.Warn(
                "coarsened meshes",
                $"At {batch.Links[0].Datum.Frequency:G6} Hz the mesh for source {batch.Links[0].Source.Name} would need {batch.Cells / 1e6:F0} million cells, so its cells are {fitting.Coarseness / batch.Coarseness:F1} times as wide as the accuracy asks. Drop the receivers nearest to the source, or give a mesh.");
        }

        return new([.. fitting.Axes]);
    }

    /// <summary>The rows of some sources at one frequency, and the mesh that they would need.</summary>
    private sealed class Batch(FdemPlanner planner, FdemLink[][] sources, double coarseness, bool isInverted)
    {
        public FdemLink[][] Sources => sources;

        public double Coarseness => coarseness;

        public bool IsInverted => isInverted;

        public FdemLink[] Links => field ??= [.. sources.SelectMany(links => links).OrderBy(link => link.Row)];

        public Axis[] Axes => field ??= FdemMeshDesign.Create(planner.context.Earth, Links, coarseness).BuildAxes();

        public double Cells => Axes.Aggregate(1.0, (cells, axis) => cells * axis.Count);

        /// <summary>
        /// A factorisation grows as the square of the cells. An iteration is paid for each source, and each receiver when inverting.
        /// </summary>
        public double Cost => planner.context.Simulation.Solver == SolverType.Direct
            ? Cells * Cells
            : Cells * (sources.Length + (isInverted ? Links.DistinctBy(FdemUnit.ReceiverOf).Count() : 0));

        public Batch With(FdemLink[][] others) => new(planner, others, coarseness, isInverted);
    }
}
