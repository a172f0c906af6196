using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Makes a unit of each line and frequency of a magnetotelluric survey. A line's frequencies share one grid.</summary>
internal sealed class MtSectionPlanner(MtSurvey survey, PlanningContext context) : ISurveyPlanner
{
    private readonly MtRow[] rows = MtStations.Place(survey, context);

    public bool IsOfSoundings => true;

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        foreach (var (line, numbers) in SurveyLines.RowsOf(survey, (SectionColumns)space!.Mesh))
        {
            var (ground, own) = (new SectionGround(context.Earth, space, line), Array.ConvertAll(numbers, row => rows[row]));
            if (survey.Observed is { } observed && !context.IsCheck && !survey.Data.Any(datum => datum.IsAuxiliary))
            {
                StrikeFit.Warn(own, observed, ground.Line, context);
            }

            var section = new MtSection(own, ground, context.Earth, space, SectionGrade.Of(context.Simulation));
            foreach (var same in own.GroupBy(row => row.Datum.Frequency))
            {
                yield return new MtSectionUnit(
                    Invariant($"{same.Key:G6} Hz, line {ground.Line.Name}"),
                    section,
                    [.. same],
                    [.. same.SelectMany(row => Enumerable.Range(firstValue + (2 * row.Row), 2))]);
            }
        }
    }
}
