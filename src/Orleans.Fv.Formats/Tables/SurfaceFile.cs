using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Surfaces in a job file: one elevation, or the name of a table of x, y and z.</summary>
internal static class SurfaceFile
{
    private static readonly string[] Columns = ["x", "y", "z"];

    public static Surface Read(JobNode node, InputFiles files) => Numbers.TryParse(node.Text, out var level)
        ? new([new(0, 0, level)])
        : Through(node, TableReader.Read(files.Open(node), Columns, Columns).Rows.Select(row => row.Point("x", "y", "z")));

    /// <summary>The word 'electrodes' stands for those of the DC surveys; of several in one borehole, the highest.</summary>
    public static Surface ReadTopography(JobNode node, IEnumerable<SurveyTable> tables, InputFiles files) =>
        node.Text.Equals("electrodes", StringComparison.OrdinalIgnoreCase)
            ? Through(node, tables.Select(table => table.Survey).OfType<DcSurvey>().SelectMany(survey => survey.Places)
                .GroupBy(at => (at.X, at.Y), (_, column) => column.MaxBy(at => at.Z)))
            : Read(node, files);

    private static Surface Through(JobNode node, IEnumerable<Vector3D> points)
    {
        Vector3D[] read = [.. points];
        try
        {
            return new([.. read]);
        }
        catch (InputException error)
        {
            throw node.Error($"names '{node.Text}'. {error.Message}");
        }
    }
}
