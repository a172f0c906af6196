using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Solves the rows of each line in three dimensions, on that line's section continued along its strike.</summary>
internal sealed class ExtendedSectionPlanner(Survey survey, PlanningContext context) : ISurveyPlanner
{
    private readonly ISurveyPlanner whole = survey.CreatePlanner(context);

    public bool IsOfSoundings => whole.IsOfSoundings;

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space) =>
        from line in SurveyLines.RowsOf(survey, (SectionColumns)space!.Mesh)
        let planner = line.Rows.Length == survey.RowCount ? whole : survey.Only(line.Rows).CreatePlanner(context)
        let width = survey.ValuesPerRow
        from unit in planner.Split(0, space with { Line = line.Line }).Cast<SurveyUnit>()
        select unit.Placed(value => firstValue + (width * line.Rows[value / width]) + (value % width));
}
