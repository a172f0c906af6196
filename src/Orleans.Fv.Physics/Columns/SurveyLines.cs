using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Which rows belong to which line.</summary>
internal static class SurveyLines
{
    /// <summary>The lines of all surveys together: those that the rows name, or else those that their places show.</summary>
    public static (string Name, Trace Trace)[] Of(IReadOnlyList<Survey> surveys)
    {
        var named = from survey in surveys.Where(survey => !survey.LineNames.IsEmpty)
                    from row in new RowPlaces(survey).Marks.Zip(survey.LineNames)
                    from mark in row.First
                    group mark by row.Second into line
                    select (line.Key, new Trace(line));
        return surveys.All(survey => !survey.LineNames.IsEmpty)
            ? [.. named]
            : [.. LineFinder.Find(Whole(surveys)).Select((line, index) => ($"{index + 1}", line))];
    }

    public static Trace Whole(IEnumerable<Survey> surveys) =>
        new(surveys.SelectMany(survey => new RowPlaces(survey).Marks).SelectMany(marks => marks));

    /// <summary>The rows of each section that has some. A row goes to the line that it names, or else to the one that it lies on.</summary>
    public static (int Line, int[] Rows)[] RowsOf(Survey survey, SectionColumns sections)
    {
        var (lines, marks) = (sections.Lines, new RowPlaces(survey).Marks);
        var byName = lines.Index().ToDictionary(line => line.Item.Name, line => line.Index);

        // Of two lines in a row, the one that has narrow columns there is the one that was measured there.
        static double Misfit(SectionLine line, Vector3D at) => Math.Abs(line.DistanceAcross(at)) +
            line.Along.Extent.DistanceTo(line.DistanceAlong(at)) + (line.Along.Widths[line.Along.CellAt(line.DistanceAlong(at))] / 100);
        int LineOf(int row) => !survey.LineNames.IsEmpty && byName.TryGetValue(survey.LineNames[row], out var named)
            ? named
            : Enumerable.Range(0, lines.Length).MinBy(line => marks[row].Max(at => Misfit(lines[line], at)));
        return [.. Enumerable.Range(0, survey.RowCount).GroupBy(LineOf).OrderBy(rows => rows.Key)
            .Select(rows => (rows.Key, rows.ToArray()))];
    }
}
