using System.Collections.Immutable;
using System.Text;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A survey of the job file, with the table whose rows and extra columns its results keep.</summary>
internal sealed record SurveyTable(SurveyFormat Format, Survey Survey, Table Table, NoiseModel? Errors)
{
    public string[] KeyColumns { get; } = Format.KeyColumnsOf(Table);

    /// <summary>Whether it offers what an inversion needs.</summary>
    public bool IsObserved => Holds(Format.ValueColumns[0]) && HasErrors;

    public bool HasErrors => Errors is not null || Holds(SurveyFormat.StdColumn);

    /// <summary>The seed of the noise that a forward run adds, if it is to.</summary>
    public int? NoiseSeed { get; init; }

    /// <summary>What its apparent resistivities are of, in checks and edits.</summary>
    public JudgingGround Ground { get; init; }

    /// <summary>Where its errors come from, if from reciprocals.</summary>
    public ReciprocalErrors? ErrorFit { get; init; }

    /// <summary>The place in the job file's list, from 1, of the survey that this is or is a part of.</summary>
    public int Number { get; init; }

    /// <summary>Which of that survey's rows it has; null for all.</summary>
    public int[]? RowsInSurvey { get; init; }

    /// <summary>For complex resistivity, the survey of its phases. Its own values are then the amplitudes.</summary>
    public SurveyTable? Phases { get; init; }

    /// <summary>Its rows after the edits, and before any reciprocals were averaged.</summary>
    public Table? Readings { get; init; }

    /// <summary>The survey with its measured values and their standard deviations.</summary>
    public Survey Observed()
    {
        var columns = Format.ValueColumns;
        if (!columns.All(Holds))
        {
            throw Table.Header.Error(Format.MissingValues);
        }

        if (Errors is null && Table.Rows.Where(row => row[SurveyFormat.StdColumn].Length == 0).Take(1).ToArray() is [var bare] &&
            Format.MissingError(bare) is { } complaint)
        {
            throw bare.Place.Error(complaint);
        }

        if (!IsObserved)
        {
            throw Table.Header.Error(
                "the data have no standard deviations. Add a std column, or 'errors: {relative: 0.05, floor: 1e-12}' to the survey.");
        }

        var (values, deviations) = (ImmutableArray.CreateBuilder<double>(), ImmutableArray.CreateBuilder<double>());
        foreach (var (index, row) in Table.Rows.Index())
        {
            var datum = Array.ConvertAll(columns, row.Number);
            var deviation = Errors?.Of(Survey, index, datum) ?? row.Positive(SurveyFormat.StdColumn);
            values.AddRange(datum);
            deviations.AddRange(deviation > 0
                ? Enumerable.Repeat(deviation, datum.Length)
                : throw row.Place.Error(Format is PhaseFormat
                    ? $"the phase is 0, and so is its relative error. Add a floor to the survey's {PhaseFormat.ErrorsKey}."
                    : "the value is 0, and so is its relative error. Add a floor to the survey's errors."));
        }

        return Survey with { Observed = new(values.ToImmutable(), deviations.ToImmutable()) };
    }

    /// <summary>The name of each row's line, if the table has one for all.</summary>
    public ImmutableArray<string> LineNames =>
        Table.Rows.TrueForAll(row => row["line"].Length > 0) ? [.. Table.Rows.Select(row => row["line"])] : [];

    public string[] KeyFields(int row) => Array.ConvertAll(KeyColumns, column => Format.Spelled(Table.Rows[row], column));

    public bool Holds(string column) => Table.Holds(column);

    /// <summary>The survey with the keys that the file of its data describes.</summary>
    public static JobNode WithImpliedKeys(JobNode survey, Table table)
    {
        if (table.ImpliedKeys.Length == 0)
        {
            return survey;
        }

        var implied = YamlTree.Read(new(table.Header.File, Encoding.UTF8.GetBytes(string.Join('\n', table.ImpliedKeys)), []));
        return survey with { Value = new(survey.Place, Entries: [.. survey.Value.Entries!, .. implied.Entries!]) };
    }
}
