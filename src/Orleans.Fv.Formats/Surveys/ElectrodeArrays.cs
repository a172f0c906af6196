using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The usual arrays, rolled along each line of electrodes.</summary>
internal static class ElectrodeArrays
{
    private const int DefaultLevels = 6;

    /// <summary>
    /// The positions of A, B, M and N at level n, counted in electrodes. All but Wenner's keep the dipoles one spacing long.
    /// </summary>
    private static readonly Dictionary<string, Func<int, (int A, int? B, int M, int? N)>> Patterns = new()
    {
        ["dipole-dipole"] = n => (1, 0, n + 1, n + 2),
        ["pole-dipole"] = n => (0, null, n, n + 1),
        ["pole-pole"] = n => (0, null, n, null),
        ["wenner"] = n => (0, 3 * n, n, 2 * n),
        ["schlumberger"] = n => (0, (2 * n) + 1, n, n + 1),
    };

    /// <summary>Whether a survey stands for all the arrays on its electrodes, as the candidates of a design.</summary>
    public static bool AreAll(JobNode survey) => "all".Equals(survey["array"]?.Value.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>The data, each with the job file's line that gave its electrode A.</summary>
    public static List<(int Line, DcDatum Datum)> LayOut(JobNode survey, InputFiles files)
    {
        var electrodes = survey.Required("electrodes", "{line: {from: [0, 0, 0], to: [100, 0, 0], count: 11}}");
        var array = survey.Required("array", "dipole-dipole");
        var lines = electrodes.IsList || electrodes.IsMap
            ? Layout.Lines(electrodes)
            : [[.. ElectrodeList.Read(electrodes, files).Places.Select(at => new Station(electrodes.Place.Line, at))]];
        if (array.Choice([.. Patterns.Keys, "all"]) == "all")
        {
            // A chain of pole-pole data names the electrodes in their order.
            Station[] poles = [.. lines.SelectMany(line => line).DistinctBy(pole => pole.At)];
            return poles.Length < 4
                ? throw electrodes.Error($"has {poles.Length} places, so there is no candidate array. Give at least four.")
                : [.. poles.Zip(poles.Skip(1), (one, next) => (one.Line, new DcDatum(one.At, null, next.At, null)))];
        }

        var pattern = array.Choice(Patterns);
        var levels = survey["levels"]?.Count(1, Limits.GeneratedRows) ?? DefaultLevels;
        var data = new List<(int, DcDatum)>();
        foreach (var line in lines)
        {
            Layout.CheckSize(electrodes, data.Count + ((double)line.Length * Math.Min(levels, line.Length)));
            for (var first = 0; first < line.Length; first++)
            {
                Vector3D? At(int? offset) => offset is null ? null : line[first + offset.Value].At;
                foreach (var (a, b, m, n) in Enumerable.Range(1, levels).Select(pattern)
                    .TakeWhile(p => first + Math.Max(p.B ?? 0, p.N ?? p.M) < line.Length))
                {
                    data.Add((line[first + a].Line, new(line[first + a].At, At(b), line[first + m].At, At(n))));
                }
            }
        }

        return data.Count > 0 ? data : throw electrodes.Error($"has no line long enough for a {array.Text} array. Add electrodes.");
    }
}
