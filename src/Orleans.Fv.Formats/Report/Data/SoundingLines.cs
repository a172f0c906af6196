using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>A job's rows as soundings along lines: those that the tables name, or else those that the places show.</summary>
internal sealed class SoundingLines
{
    private readonly RowPlaces[] places;
    private readonly SoundingLine[] all;
    private readonly Lazy<List<Vector3D>> soundings;

    // For each survey and row.
    private readonly SoundingLine?[][] linesOfRows;
    private readonly Lazy<int[][]> soundingsOfRows;

    public SoundingLines(JobFile file)
    {
        var simulation = file.Job.Simulation;
        places = [.. simulation.Surveys.Select(survey => new RowPlaces(survey))];
        soundings = new(() => SoundingPlaces.Of(simulation));
        soundingsOfRows = new(FindSoundingsOfRows);
        var middles = places.SelectMany(survey => survey.Middles);
        var names = file.Tables.Select(table => table.LineNames).ToArray();
        if (Array.TrueForAll(names, survey => !survey.IsEmpty))
        {
            all = [.. middles.Zip(names.SelectMany(survey => survey))
                .GroupBy(row => row.Second, row => row.First, (name, points) => new SoundingLine(name, new(points)))];
            var byName = all.ToDictionary(line => line.Name);
            linesOfRows = [.. names.Select(survey => survey.Select(name => byName[name]).ToArray())];
        }
        else
        {
            // The coils of one sounding differ a little in their middles, and would pass for its neighbours.
            var areFlown = simulation.Surveys.All(survey => survey is FdemSurvey or TdemSurvey);
            var traces = (areFlown ? FlownLines.Find(soundings.Value) : null) ?? [.. LineFinder.Find(new(soundings.Value))];
            all = [.. traces.Select((trace, index) => new SoundingLine($"{index + 1}", trace))];
            var byPlace = all.SelectMany(line => line.Trace.Points, (line, at) => (at, line)).ToDictionary();
            var ofSoundings = soundings.Value.ConvertAll(at => byPlace.GetValueOrDefault(at));
            linesOfRows = [.. soundingsOfRows.Value.Select(survey => Array.ConvertAll(survey, sounding => ofSoundings[sounding]))];
        }
    }

    public bool AreOfSoundings(int survey) => places[survey].AreSoundings;

    public SoundingLine? LineOf(int survey, int row) => linesOfRows[survey][row];

    public Vector3D PlaceOf(int survey, int row) => places[survey].Middles[row];

    /// <summary>A number that the rows of one sounding share, though each of its coils may be a source of its own.</summary>
    public int SoundingOf(int survey, int row) => soundingsOfRows.Value[survey][row];

    public string Describe(SoundingLine line) =>
        (!line.Trace.IsOneLine && all.Length == 1 ? "all soundings, seen from one side"
            : all.Length == 1 ? "the line"
            : $"line {line.Name} (one of {all.Length})") +
        $", from {Figure(Math.Round(line.Trace.Points[0].X, 1), 8)} east, {Figure(Math.Round(line.Trace.Points[0].Y, 1), 8)} north, " +
        $"at the azimuth {Figure(Math.Round(line.Trace.Azimuth, 1), 4)}°";

    private int[][] FindSoundingsOfRows()
    {
        var nearest = new NearestPlace(soundings.Value);
        var byPlace = places.SelectMany(survey => survey.Middles).Distinct().ToDictionary(at => at, at => nearest.To(at));
        return [.. places.Select(survey => Array.ConvertAll(survey.Middles, at => byPlace[at]))];
    }
}
