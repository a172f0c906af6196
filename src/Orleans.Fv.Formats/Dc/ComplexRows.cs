using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Tells whether a dc survey is of complex resistivity, and gives its rows their frequencies and their phases in mrad.</summary>
internal static class ComplexRows
{
    public const string Frequency = "frequency", Key = "complex", Amplitude = "amplitude";

    private const string Phase = PhaseFormat.Phase;

    public static readonly string[] Keys = [Key, Frequency, PhaseFormat.ErrorsKey, IpUnits.Key];

    /// <summary>Whether the survey's own keys say so.</summary>
    public static bool AreAsked(JobNode survey) =>
        survey[Key]?.Flag() ?? (survey[Frequency] ?? survey[PhaseFormat.ErrorsKey] ?? survey["columns"]?[Phase]) is not null;

    /// <summary>
    /// Columns of frequencies and phases alone are carried like any other. They are modelled if the job asks for that or has a
    /// dispersive model, or if the table states the unit of its phases, as results do.
    /// </summary>
    public static bool AreIn(Table? table, JobNode survey) => AreAsked(survey) ||
        (survey[Key] is null && table is not null && table.Holds(Frequency) &&
            (table.Has(PhaseFormat.UnitColumn) || HasKey(survey.Job["model"]?.Value, "time-constant")));

    /// <summary>Tells of what a survey of direct current leaves unused.</summary>
    public static void ReviewDirectCurrent(Table? table, JobNode survey, ICollection<string> warnings)
    {
        if ((survey[Frequency] ?? survey[PhaseFormat.ErrorsKey] ?? survey[IpUnits.Key]) is { } idle)
        {
            throw idle.Error(survey[Key] is null
                ? "applies to phases, but the survey has no 'frequency'. Add that, or move it to a survey with 'method: ip'."
                : "applies to complex resistivity, but the survey has 'complex: false'. Remove one of the two.");
        }

        if (survey[Key] is null && table is not null && table.Holds(Frequency) && table.Holds(Phase))
        {
            warnings.Add(
                $"{table.Header.File}: its frequencies and phases are carried as they are, and not modelled. " +
                "Give the survey 'complex: true' to model them, or 'complex: false' to end this warning.");
        }
    }

    /// <param name="table">A complete DC table, which is used up.</param>
    /// <param name="survey">The survey's part of the job file.</param>
    /// <param name="warnings">Hears how the phases were converted.</param>
    public static Table Complete(Table table, JobNode survey, ICollection<string> warnings)
    {
        table = WithPhases(table, survey, warnings);
        if (survey[Frequency] is not { } given)
        {
            return table.Holds(Frequency) ? table : throw (table.Header with { Line = 0 }).Error(
                "complex resistivity needs the frequency, which the data do not have. Give it in Hz, such as 'frequency: 1'.");
        }

        var frequencies = Layout.Logarithmic(given);
        if (table.Holds(Frequency) || (frequencies.Length > 1 && (table.Holds("value") || table.Holds(Phase))))
        {
            throw given.Error(table.Holds(Frequency)
                ? $"is given, but {table.Header.File} has a column of that name. Remove one of the two."
                : $"has {frequencies.Length} values, but each row of {table.Header.File} is one measurement. Give its one frequency.");
        }

        Layout.CheckSize(given, (double)frequencies.Length * table.Rows.Count);
        table = table.With(Frequency);
        var all = table.Emptied(table.Columns);
        foreach (var (frequency, row) in frequencies.SelectMany(frequency => table.Rows.Select(row => (frequency, row))))
        {
            all.Add(row.Line, [.. row.Fields]);
            all.Rows[^1].Set(Frequency, frequency);
        }

        return all;
    }

    public static DcSurvey WithFrequencies(Survey survey, Table table) =>
        (DcSurvey)survey with { Frequencies = [.. table.Rows.Select(row => row.Positive(Frequency))] };

    /// <summary>The table as other programs' formats take it, with its phases as the IP values.</summary>
    public static Table AsDcTable(Table table) =>
        table.Renamed((Phase, DcRows.Ip), (PhaseFormat.Std, DcRows.IpStd), (PhaseFormat.UnitColumn, DcRows.IpUnit));

    private static bool HasKey(YamlValue? value, string key) =>
        value?.Items?.Any(item => HasKey(item, key)) ??
        value?.Entries?.Any(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase) || HasKey(entry.Value, key)) ?? false;

    private static Table WithPhases(Table table, JobNode survey, ICollection<string> warnings)
    {
        var isOfIp = !table.Holds(Phase) && table.Holds(DcRows.Ip);
        table = !isOfIp ? table : table.Without(PhaseFormat.ResultColumns)
            .Renamed((DcRows.Ip, Phase), (DcRows.IpStd, PhaseFormat.Std), (DcRows.IpUnit, PhaseFormat.UnitColumn));
        table = table.With(PhaseFormat.UnitColumn);
        DecimalMarks.Normalise(table, [Frequency, Phase, PhaseFormat.Std], likelyMark: '.');
        foreach (var rows in IpUnits.RowsByUnit(table, Phase, survey, warnings))
        {
            var factor = rows.Key.Length == 0 ? 1 : IpUnits.MilliradiansIn(rows.Key) ?? throw rows.First().Place.Error(
                $"the IP value is in {rows.Key}, but a survey with a frequency needs phases. Read it in a survey with 'method: ip'.");
            if (factor != 1 || (rows.Key.Length == 0 && (isOfIp || TableMapping.GivesMeaning(survey))))
            {
                warnings.Add($"{table.Header.File}: " + (factor != 1
                    ? $"its phases are in {rows.Key}, and were multiplied by {Numbers.Format(factor, 6)} to give mrad."
                    : $"it does not give the unit of its phases, which were taken as mrad. Add '{IpUnits.Key}: mrad', or deg or rad."));
            }

            foreach (var row in rows)
            {
                row.Scale(Phase, factor);
                row.Scale(PhaseFormat.Std, factor);
            }
        }

        table.Rows.ForEach(row => row.Fields[table.Position(PhaseFormat.UnitColumn)] = IpUnits.Milliradians);
        if (table.Holds(Phase) && table.Holds("value"))
        {
            var bare = table.Rows.FindAll(row => row[Phase].Length == 0);
            table.Remove(bare, "the reading has no phase", row => row.Describe(ComplexFormat.Instance));
        }

        return table;
    }
}
