using System.Collections.Immutable;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'survey': the surveys as the user has them, and the parts into which the physics needs them.</summary>
internal static class SurveyList
{
    /// <param name="nodes">One for each survey.</param>
    /// <param name="files">Opens their data.</param>
    /// <param name="surface">The elevation of the ground, if that is level.</param>
    public static ImmutableArray<SurveyTable> Read(JobNode[] nodes, InputFiles files, double? surface)
    {
        // An ip survey may need the voltages of a dc survey that is listed after it.
        var tables = new SurveyTable[nodes.Length];
        foreach (var (index, node) in nodes.Index().OrderBy(one => Has(one.Item, "ip")))
        {
            var before = Array.FindLastIndex(nodes[..index], earlier => Has(earlier, "dc"));
            var shared = SharesReadings(node) && before >= 0 ? tables[before] : null;
            tables[index] = SurveyReader.Read(shared is null ? node : Inheriting(node, nodes[before]), files, surface, shared)
                with
            { Number = index + 1 };
            files.DcSurveys.AddRange(Has(node, "dc") ? [tables[index]] : []);
        }

        return [.. tables];
    }

    /// <summary>Whether it is an ip survey without data of its own, which takes the readings of the dc survey before it.</summary>
    public static bool SharesReadings(JobNode survey) => Has(survey, "ip") && (survey["data"] ?? survey["array"]) is null;

    public static bool Has(JobNode survey, string method) =>
        survey.IsMap && method.Equals(survey["method"]?.Value.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>Each survey, followed by its phases if it has any.</summary>
    public static ImmutableArray<SurveyTable> WithPhases(IEnumerable<SurveyTable> surveys) =>
        [.. surveys.SelectMany(one => one.Phases is { } phases ? [one, phases with { Number = one.Number }] : new[] { one })];

    /// <summary>
    /// An inversion finds a model for one frequency. Where an epoch has several, each becomes an epoch of its own. Direct current is
    /// then 0 Hz, and other methods go with the lowest frequency.
    /// </summary>
    public static ImmutableArray<SurveyTable> ByFrequency(ImmutableArray<SurveyTable> tables)
    {
        static IEnumerable<double> FrequenciesOf(SurveyTable table) =>
            table.Survey is DcSurvey dc ? dc.Frequencies.DefaultIfEmpty(0).Distinct().Order() : [];
        var ofEpoch = tables.SelectMany(table => FrequenciesOf(table).Select(frequency => (table.Survey.Epoch, frequency))).Distinct()
            .ToLookup(one => one.Epoch, one => one.frequency);
        if (ofEpoch.All(frequencies => frequencies.Count() == 1))
        {
            return tables;
        }

        return
        [
            .. from table in tables
               let epoch = table.Survey.Epoch
               from frequency in FrequenciesOf(table).DefaultIfEmpty(ofEpoch[epoch].DefaultIfEmpty(0).Min()).Index()
               let name = $"{epoch}{(epoch is null ? "" : "-")}{Numbers.Format(frequency.Item)}Hz"
               let part = At(table, frequency.Item)
               select part with { Survey = part.Survey with { Epoch = name }, ErrorFit = frequency.Index == 0 ? part.ErrorFit : null },
        ];
    }

    private static SurveyTable At(SurveyTable whole, double frequency)
    {
        if (whole.Survey is not DcSurvey { Frequencies.IsEmpty: false } survey)
        {
            return whole;
        }

        int[] rows = [.. Enumerable.Range(0, survey.RowCount).Where(row => survey.Frequencies[row] == frequency)];
        var table = whole.Table.Emptied(whole.Table.Columns);
        Array.ForEach(rows, row => table.Add(whole.Table.Rows[row].Line, whole.Table.Rows[row].Fields));
        return whole with { Survey = survey.Only(rows), Table = table, RowsInSurvey = rows };
    }

    private static JobNode Inheriting(JobNode survey, JobNode from)
    {
        var inherited = from.Value.Entries!
            .Where(entry => entry.Key.ToLowerInvariant() is "elevation" or "epoch" && survey[entry.Key] is null);
        return survey with { Value = new(survey.Place, Entries: [.. survey.Value.Entries!, .. inherited]) };
    }
}
