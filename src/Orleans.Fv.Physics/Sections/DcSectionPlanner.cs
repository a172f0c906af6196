using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Makes a unit of each line of a DC survey. Its wavenumbers go to the threads, and on a cluster to pieces.</summary>
internal sealed class DcSectionPlanner(DcSurvey survey, PlanningContext context) : ISurveyPlanner
{
    private readonly DcDatum[] data =
        new DcChecks(survey, context, context.Choose<ConductionDiscretisation>(survey, Drive.Electrodes)).PlaceElectrodes();

    public IEnumerable<WorkUnit> Split(int firstValue, ModelSpace? space)
    {
        Vector3D[] remotes = [.. new RowPlaces(survey).Remotes.Select(at => at with { Z = 0 })];
        return SurveyLines.RowsOf(survey, (SectionColumns)space!.Mesh).Select(own =>
        {
            var ground = new SectionGround(context.Earth, space, own.Line);
            DcDatum[] rows = Array.ConvertAll(own.Rows, row => data[row]);
            var line = new DcLine(ground, rows, remotes, row => survey.Locate(own.Rows[row]), context);
            var section = new DcSection(line, ground, space, SectionGrade.Of(context.Simulation));
            return new DcSectionUnit(
                Invariant($"dc, line {ground.Line.Name}, {line.Electrodes.Length} electrodes"),
                section,
                Array.ConvertAll(own.Rows, row => firstValue + row))
            {
                Terrain = section,
            };
        });
    }
}
