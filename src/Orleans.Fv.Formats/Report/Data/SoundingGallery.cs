using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>A survey whose source and receivers move together: each sounding, with the profiles of its line.</summary>
internal static class SoundingGallery
{
    private const int FewestSources = 5, FewestOfASpread = 3;

    /// <summary>Whether the sources are many, and each has its own few receivers.</summary>
    public static bool Suits(DataRow[] rows, int survey, Lazy<SoundingLines> lines) =>
        rows.DistinctBy(row => row.Facts.Source).Count() is >= FewestSources and var sources &&
        rows.DistinctBy(row => row.Facts.Station).Count() >= FewestOfASpread &&
        (rows.DistinctBy(row => (row.Facts.Source, row.Facts.Station)).Count() < FewestOfASpread * sources ||
            lines.Value.AreOfSoundings(survey)) &&
        Array.Exists(rows, row => lines.Value.LineOf(survey, row.Index)?.Trace.Length > 0);

    public static Gallery Of(DataRow[] rows, int survey, SoundingLines lines, ISourceFigures figures)
    {
        var (picks, receivers) = (new int[rows.Length], ReceiverNames(rows));
        List<Choice> soundings = [], profiles = [];

        // Shorter names come first, which puts numbers in their order.
        var byLine = rows.GroupBy(row => lines.LineOf(survey, row.Index))
            .OrderBy(same => same.Key?.Name.Length ?? int.MaxValue).ThenBy(same => same.Key?.Name, StringComparer.Ordinal);
        foreach (var onLine in byLine)
        {
            var line = onLine.Key;
            double Distance(DataRow row) => line?.DistanceOf(lines.PlaceOf(survey, row.Index)) ?? 0;
            foreach (var same in onLine.GroupBy(row => lines.SoundingOf(survey, row.Index)).OrderBy(same => Distance(same.First())))
            {
                var (first, name) = (same.First(), same.First().Facts.Source!);
                Array.ForEach([.. same], row => picks[row.Index] = soundings.Count);
                IEnumerable<CaptionedPlot> Figures() => same.GroupBy(row => row.Receiver!.Unit)
                    .SelectMany(alike => figures.OfSounding(name, [.. alike], row => row.Title + receivers[row.Index]));
                soundings.Add(new(name, same, Figures)
                {
                    Places = [lines.PlaceOf(survey, first.Index)],
                    Line = line is null ? null : (profiles.Count, Distance(first)),
                });
            }

            if (line is not null)
            {
                var profile = new Curves("Distance (m)", Distance, row => row.ChannelName + receivers[row.Index])
                {
                    JoinsAll = true,
                    PickOf = row => picks[row.Index],
                    Width = FullWidth,
                };
                profiles.Add(new(line.Name, onLine, () => onLine.GroupBy(row => row.Title)
                    .SelectMany(same => figures.OfLine(lines.Describe(line), [.. same.OrderBy(row => row.Channel)], profile))));
            }
        }

        MapMark[] marks = [.. soundings.Select((one, number) => new MapMark(one.Name, one.Places.First(), one.Rms, number))];
        var map = SurveyMap.Of("Click a sounding here or on a profile below. It is named by its source.", figures.MapHeight, marks);
        return new("Sounding", [.. soundings], map) { Lines = [.. profiles] };
    }

    /// <summary>For each row, what tells its receiver from those of its source that measure the same; empty if there are none.</summary>
    private static string[] ReceiverNames(DataRow[] rows)
    {
        var names = new string[rows.Length];
        foreach (var same in rows.GroupBy(row => row.Title))
        {
            var ranks = same.GroupBy(row => (row.Facts.Source, row.Channel))
                .SelectMany(some => some.OrderBy(row => row.Facts.Offset).Index()).ToLookup(one => one.Index, one => one.Item);
            foreach (var alike in ranks)
            {
                var name = ranks.Count > 1 ? $", {Figure(alike.First().Facts.Offset)} m" : "";
                Array.ForEach([.. alike], row => names[row.Index] = name);
            }
        }

        return names;
    }
}
