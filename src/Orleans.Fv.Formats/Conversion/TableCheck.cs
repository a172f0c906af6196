namespace Orleans.Fv.Formats;

/// <summary>Checks a table that is in no job as a job would, so that a row of totals is not converted.</summary>
internal static class TableCheck
{
    /// <exception cref="InputException">A row is no datum.</exception>
    public static void Run(Table table, SurveyFormat format, JobNode survey, Conversion job)
    {
        var files = job.Files;
        DroppedRows.Tell(table, files.Warnings);
        if (table.Rows.Count == 0)
        {
            return;
        }

        var described = SurveyTable.WithImpliedKeys(survey, table);
        var whole = described with { Value = new(survey.Place, Entries: [.. described.Value.Entries!, .. StandIns(table, format)]) };
        var read = format.Read(whole, table, files).Survey;
        OfValues(new(format, read, table, null), job.Findings);
    }

    /// <summary>Where no model says otherwise, electrodes below zero are taken to be in boreholes.</summary>
    public static void OfValues(SurveyTable table, ICollection<string> findings) =>
        DataChecks.OfValues(table with { Ground = new(0) }, simulation: null, isFitted: false, findings);

    /// <summary>Sources and receiving wires for the names in the rows, where only a job would have the real ones.</summary>
    private static IEnumerable<YamlEntry> StandIns(Table table, SurveyFormat format)
    {
        if (!format.Keys.Contains("sources"))
        {
            yield break;
        }

        var place = table.Header;
        YamlValue Text(string text) => new(place, text);
        YamlEntry Wires(string key, IEnumerable<string> names, params YamlEntry[] more)
        {
            var path = new YamlValue(
                place, Items: [new(place, Items: [Text("0"), Text("0"), Text("0")]), new(place, Items: [Text("1"), Text("0"), Text("0")])]);
            var wires = names.Where(name => name.Length > 0)
                .Select(name => new YamlValue(place, Entries: [new(place, "name", Text(name)), new(place, "path", path), .. more]));
            return new(place, key, new(place, Items: [.. wires]));
        }

        string[] sources = [.. (table.Sources?.Rows.Select(row => row["name"]) ?? table.Rows.Select(row => row["source"])).Distinct()];
        yield return Wires("wires", table.Rows.Select(row => row[ReceiverColumns.WireColumn]).Except(sources));
        if (table.Sources is null)
        {
            yield return Wires("sources", sources, new YamlEntry(place, "type", Text("wire")));
        }
    }
}
