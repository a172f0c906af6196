namespace Orleans.Fv.Formats;

/// <summary>The keys by which a survey says how to read a table that does not have our header.</summary>
internal static class TableMapping
{
    /// <summary>With one of these, the file is a plain table whatever else would recognise it.</summary>
    private static readonly string[] MeaningKeys = ["columns", "system"];

    private static readonly string[] RowKeys = ["dummy", "skip-lines", "lines", "every"];

    public static string[] Keys { get; } = [.. MeaningKeys, .. RowKeys, "sheet"];

    public static bool GivesMeaning(JobNode survey) => MeaningKeys.Any(key => survey[key] is not null);

    /// <summary>Null if the survey has no mapping.</summary>
    public static Table? Read(DataInput input, string method)
    {
        var survey = input.Survey;
        if (MeaningKeys.Concat(RowKeys).Select(key => survey[key]).FirstOrDefault(key => key is not null) is not { } asked)
        {
            return null;
        }

        if (input.Files.Count > 1)
        {
            throw asked.Error($"applies to one table, but the data are {input.Files.Count} files. Remove it.");
        }

        TableReader.CheckLength(input.File);
        if (!GivesMeaning(survey) && DataFormats.Of(input.File) is { } known && known != GeosoftXyz.Format)
        {
            throw asked.Error($"applies to tables, but the format of {input.File.Name} is {known.Title}. Remove it.");
        }

        var system = survey["system"] is { } described ? SurveySystem.Read(described, survey, method) : null;
        var targets = system is null ? MappingTargets.Of(method) : MappingTargets.Of(method).OfSoundings();
        var rules = ReadRules(survey["columns"], targets, system is null ? $"{method} data" : "a survey with a 'system'");
        var file = ReadFile(input.File, survey, rules, targets);
        var plan = new ColumnPlan(file, rules, targets, survey["columns"] ?? survey);
        return new MappedTable(input, method, file, plan, system).Build(targets);
    }

    private static ColumnRule[] ReadRules(JobNode? columns, MappingTargets targets, string owner)
    {
        string[] given = [.. columns?.WithKeys(MappingTargets.OfAnyMethod).Keys.Select(key => key.ToLowerInvariant()) ?? []];
        if (given.FirstOrDefault(word => !targets.All.Contains(targets.Meant(word))) is { } stray)
        {
            throw columns![stray]!.Error($"is no column of {owner}. {Spelling.Suggest(stray, targets.All)}");
        }

        // Two ways to say one thing could disagree.
        string[][] errors = [.. MappingTargets.Errors.Select(error => new[] { error })];
        foreach (var ways in targets.Needed.Append(targets.Measured).Append(errors))
        {
            string[] used = [.. given.Where(target => ways.Any(way => way.Contains(target)))];
            if (!ways.Any(way => used.All(way.Contains)))
            {
                var choices = string.Join("; ", ways.Select(way => string.Join(" and ", way)));
                throw columns!.Error($"has {string.Join(" and ", used)}. Keep one of these: {choices}.");
            }
        }

        return given.GroupBy(targets.Meant).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw columns!.Error($"has {string.Join(" and ", twice)}. Keep one.")
            : [.. given.SelectMany(word => ColumnRule.Read(targets.Meant(word), columns![word]!))];
    }

    private static ForeignTable ReadFile(TextFile text, JobNode survey, ColumnRule[] rules, MappingTargets targets)
    {
        int[] Numeric(string[] header) =>
        [
            .. rules.Where(rule => !MappingTargets.Text.Contains(rule.Target)).SelectMany(rule => rule.Positions(header))
                .Union(targets.All.Where(ColumnUnits.HasUnit).SelectMany(target => ForeignTable.Matches(header, target)))
                .Where(position => header.Length == 0 || position < header.Length),
        ];
        var wanted = new WantedColumns([.. rules.SelectMany(rule => rule.Names)], Numeric, targets.All);
        var skipped = survey["skip-lines"]?.Count(0, Limits.TableLines);
        return skipped is null && GeosoftXyz.Fits(text)
            ? GeosoftXyz.Read(text, wanted)
            : ForeignTableReader.Read(text, wanted, skipped ?? 0);
    }
}
