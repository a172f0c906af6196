using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Where the rows of a survey were measured, as the survey gives it.</summary>
internal sealed class RowPlaces
{
    // Sensors that are nearer than this part of the survey's size move together, as those of an aircraft do.
    private const double Together = 0.05;

    // An electrode stands for a remote one if it serves this part of the rows, from this part of the others' spread away.
    private const double RowsOfARemote = 0.2, DistanceOfARemote = 0.25;

    public RowPlaces(Survey survey)
    {
        if (survey is DcSurvey dc)
        {
            Remotes = RemotesOf(dc);
            Ends = [.. dc.Data.Select(row => new[] { row.A, row.B, row.M, row.N }.OfType<Vector3D>().Except(Remotes).ToArray())];
        }
        else
        {
            Ends = [.. Enumerable.Range(0, survey.RowCount).Select(survey.Describe).Select(row => new[] { row.From, row.At })];
        }

        Middles = Array.ConvertAll(Ends, ends => Box.Around(ends).Centre);
        var size = survey is DcSurvey ? 0 : Box.Around(Middles).Diagonal.Length();
        Marks = [.. Ends.Zip(Middles, (ends, middle) => Box.Around(ends).Diagonal.Length() < Together * size ? [middle] : ends)];
    }

    /// <summary>For each row, its electrodes but for the remote ones; or the middle of its source and that of its receiver.</summary>
    public Vector3D[][] Ends { get; }

    /// <summary>For each row, the place that it is a sounding of.</summary>
    public Vector3D[] Middles { get; }

    /// <summary>For each row, the points by which it traces its line.</summary>
    public Vector3D[][] Marks { get; }

    /// <summary>Whether the sources and the receivers move together, so that each row is a sounding of one place.</summary>
    public bool AreSoundings => Array.TrueForAll(Marks, marks => marks.Length == 1);

    /// <summary>The electrodes that have places, but lie far from all others.</summary>
    public Vector3D[] Remotes { get; } = [];

    private static Vector3D[] RemotesOf(DcSurvey survey)
    {
        Vector3D[] near = [.. survey.Data.SelectMany(row => new[] { row.A, row.M }).Distinct()];
        var least = DistanceOfARemote * Box.Around(near).Diagonal.Length();
        return
        [
            .. survey.Data.SelectMany(row => new[] { row.B, row.N }).OfType<Vector3D>().CountBy(at => at)
                .Where(one => one.Value > Math.Max(RowsOfARemote * survey.RowCount, 2) && near.All(at => (at - one.Key).Length() > least))
                .Select(one => one.Key),
        ];
    }
}
