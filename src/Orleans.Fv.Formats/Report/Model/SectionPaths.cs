using System.Text.Json;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A line of the survey, which a section can follow.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Points">Places in plan, with the distance along the line in place of z.</param>
internal sealed record SectionPath(string Name, Vector3D[] Points)
{
    /// <summary>The title of the distances, if they are a coordinate of the map.</summary>
    public string? Along { get; init; }

    /// <summary>The line of a model in two dimensions that it is.</summary>
    public int? Section { get; init; }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteText("name", Name);
        json.WriteText("along", Along);
        json.WritePoints("points", Points);
        if (Section is { } section)
        {
            json.WriteNumber("section", section);
        }

        json.WriteEndObject();
    }
}

/// <summary>Finds the lines of a survey: those that its tables name, or else those that its places show.</summary>
internal static class SectionPaths
{
    // Of all lines together.
    private const int MostPoints = 8000, MostLines = 2000;

    // Lines are not sought among more places in a job that is no inversion, since that could take longer than the job.
    private const int MostSearched = 600;

    // As parts of a line's length: how far its places may stray from a straight one, and how long a walk through them may be.
    private const double Straight = 0.004, MostWinding = 2.5;

    public static SectionPath[] Of(JobFile file, Scene scene)
    {
        var paths = scene.Inversion?.Mesh is SectionColumns sections ? Of(sections, scene) : Found(file, scene);
        var kept = Plots.Thinned(paths, MostLines);
        var share = Math.Min(1, (double)MostPoints / Math.Max(1, kept.Sum(path => path.Points.Length)));
        return Array.ConvertAll(
            kept, path => path with { Points = Plots.Thinned(path.Points, Math.Max(2, (int)(share * path.Points.Length))) });
    }

    private static IEnumerable<SectionPath> Of(SectionColumns sections, Scene scene)
    {
        var marks = scene.Surveys.SelectMany(survey =>
        {
            var ends = new RowPlaces(survey).Ends;
            return SurveyLines.RowsOf(survey, sections)
                .SelectMany(line => line.Rows.SelectMany(row => ends[row]), (line, at) => (line.Line, At: at));
        }).ToLookup(mark => mark.Line, mark => mark.At);
        return sections.Lines.Select((line, index) =>
        {
            double[] distances = [.. marks[index].Select(line.DistanceAlong)];
            var extent = distances.Distinct().Count() > 1 ? new(distances.Min(), distances.Max()) : line.Along.Extent;
            Vector3D At(double distance) => line.TopAt(distance) with { Z = distance };
            return new SectionPath(line.Name, [At(extent.Min), At(extent.Max)]) { Section = index };
        });
    }

    private static IEnumerable<SectionPath> Found(JobFile file, Scene scene)
    {
        // A line of soundings passes through the very places of their columns.
        var soundings = scene.Inversion?.Mesh as SoundingColumns;
        Vector3D[][] MarksOf(Survey survey) => soundings is null
            ? new RowPlaces(survey).Marks
            : Array.ConvertAll(new RowPlaces(survey).Middles, at => new[] { soundings.TopOf(soundings.ColumnAt(at.X, at.Y)) });
        var names = file.Kind == JobKind.Design ? [] : file.Tables.Select(table => table.LineNames).ToArray();
        if (names.Length == scene.Surveys.Length && Array.TrueForAll(names, ofRows => !ofRows.IsEmpty))
        {
            return scene.Surveys.SelectMany(MarksOf).Zip(names.SelectMany(ofRows => ofRows))
                .GroupBy(row => row.Second, row => row.First, (name, rows) => Through(name, new(rows.SelectMany(marks => marks))))
                .OfType<SectionPath>();
        }

        Trace[] Searched()
        {
            var all = new Trace(soundings?.Tops ?? Merged(scene.Surveys.SelectMany(MarksOf).SelectMany(marks => marks)));
            Trace[] found = scene.Inversion is null && all.Points.Length > MostSearched ? [all] : [.. LineFinder.Find(all)];
            return found is [{ IsOneLine: false }] && RowsOf(all) is [_, _, ..] grid ? grid : found;
        }

        var traces = (file.Kind == JobKind.Design ? null : OfData(file.Job.Simulation, soundings)) ?? Searched();
        return traces.Select((trace, index) => Through($"{index + 1}", trace)).OfType<SectionPath>();

        SectionPath? Through(string name, Trace trace) => PathOf(name, trace, isOfSoundings: soundings is not null);
    }

    /// <summary>The rows from west to east of a grid, however small or large; none if the places are no such grid.</summary>
    private static Trace[] RowsOf(Trace places)
    {
        const int Fewest = 3;
        var rows = places.Points.GroupBy(at => at.Y).Where(row => row.Count() >= Fewest).OrderBy(row => row.Key).ToArray();
        return rows.Sum(row => row.Count()) >= 0.8 * places.Points.Length ? Array.ConvertAll(rows, row => new Trace(row)) : [];
    }

    /// <summary>The lines that the pictures of the data have, so that a number means the same in both; null if they have none.</summary>
    private static Trace[]? OfData(Simulation simulation, SoundingColumns? soundings)
    {
        if (simulation.Surveys.All(survey => survey is DcSurvey) && soundings is null)
        {
            var survey = Pseudosections.WithoutRemotes((DcSurvey)simulation.Surveys[0]);
            Trace[] lines = [.. Pseudosections.StraightLines(survey)
                .Select(line => new Trace(line.Rows.SelectMany(row => survey.Data[row].Poles().OfType<Vector3D>())))];
            return lines.Length > 1 && !new Trace(survey.Places).IsOneLine ? lines : null;
        }

        return simulation.Surveys.All(survey => survey is FdemSurvey or TdemSurvey && new RowPlaces(survey).AreSoundings)
            ? FlownLines.Find(soundings is null ? SoundingPlaces.Of(simulation) : [.. soundings.Tops.Select(at => at with { Z = 0 })])
            : null;
    }

    /// <summary>The coils of one sounding differ a little in their middles, and would pass for its neighbours.</summary>
    private static IEnumerable<Vector3D> Merged(IEnumerable<Vector3D> marks)
    {
        const double Together = 2e-4;
        Vector3D[] places = [.. marks.Select(at => at with { Z = 0 }).Distinct()];
        var reach = Together * Box.Around(places).Diagonal.Length();
        var (nearest, dropped) = (new NearestPlace(places), new bool[places.Length]);
        for (var place = 0; place < places.Length; place++)
        {
            dropped[place] = nearest.To(places[place], except: place) is >= 0 and var other && !dropped[other] &&
                (places[other] - places[place]).Length() < reach;
        }

        return places.Where((_, place) => !dropped[place]);
    }

    /// <summary>Null for places that are scattered over an area, unless they are soundings, which have nothing between them.</summary>
    private static SectionPath? PathOf(string name, Trace trace, bool isOfSoundings)
    {
        var (points, start) = (trace.Points, trace.Along(trace.Points[0]));
        if (trace.Length == 0)
        {
            return null;
        }

        if (!isOfSoundings && trace.Crookedness <= Straight * trace.Length)
        {
            var (first, last) = (trace.At(start), trace.At(start + trace.Length));
            return trace.Azimuth switch
            {
                90 => new(name, [first with { Z = first.X }, last with { Z = last.X }]) { Along = "East (m)" },
                0 => new(name, [first with { Z = first.Y }, last with { Z = last.Y }]) { Along = "North (m)" },
                _ => new(name, [first with { Z = 0 }, last with { Z = trace.Length }]),
            };
        }

        // As in the profiles of the data, distances count along the straight line wherever there is one.
        if (trace.IsOneLine)
        {
            return new(name, Array.ConvertAll(points, at => at with { Z = trace.Along(at) - start }));
        }

        var walked = 0.0;
        Vector3D[] path = [.. points.Select((at, i) => at with { Z = walked += (at - points[Math.Max(0, i - 1)]).Length() })];
        return isOfSoundings || walked <= MostWinding * trace.Length ? new(name, path) : null;
    }
}
