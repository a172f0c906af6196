using System.Collections.Immutable;
using Orleans.Fv.Formats;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Surveys with their data, as a table or a file of the field holds them.</summary>
public sealed record SurveyFile
{
    private SurveyFile(ImmutableArray<SurveyTable> tables, IEnumerable<string> warnings)
    {
        List<string> told = [.. warnings];
        Surveys = [.. tables.Select(table => WithObservations(table, told) with { LineNames = table.LineNames })];
        Values =
        [
            .. from table in tables
               from row in table.Table.Rows
               from column in table.Format.ValueColumns
               select DcRows.Measured(row[column]),
        ];
        Warnings = [.. LikeWarnings.Counted(told)];
    }

    /// <summary>
    /// Usually one; complex resistivity gives its amplitudes and then its phases. A survey has <see cref="Survey.Observed"/> if each of
    /// its rows has a value and an error.
    /// </summary>
    public ImmutableArray<Survey> Surveys { get; }

    /// <summary>The real numbers of all surveys, one after another, even if they have no errors. One that is missing is NaN.</summary>
    public ImmutableArray<double> Values { get; }

    /// <summary>What the user should know about the data, and the way they were read.</summary>
    public ImmutableArray<string> Warnings { get; }

    /// <summary>Reads data in any format that a job's <c>data</c> may have.</summary>
    /// <param name="path">
    /// A file, or a folder of stations. A YAML file may be a job or only its <c>survey</c>, which can give what a table lacks: sources, a
    /// waveform, errors or the meaning of columns. NAME.csv is read through NAME-survey.yaml if that lies beside it and names it.
    /// </param>
    /// <param name="method">For a format that holds the data of several methods, such as dc and ip. The default is its usual one.</param>
    /// <exception cref="InputException">A file is missing or wrong.</exception>
    public static SurveyFile Read(string path, string? method = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        var (tables, warnings) = LoneSurveys.Read(path, method);
        return new(tables, warnings);
    }

    /// <summary>
    /// Writes surveys in the format that the extension or <see cref="ConversionOptions.To"/> names. Several get a numbered file each.
    /// What a table's rows cannot hold goes beside it, into NAME-survey.yaml and NAME-sources.csv.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="surveys">The surveys, with any observations.</param>
    /// <param name="values">The real numbers of all surveys, such as predictions, in place of the observed ones.</param>
    /// <param name="options">What the name does not tell.</param>
    /// <exception cref="InputException">A survey is wrong, the format cannot hold it, or a file is in the way.</exception>
    public static WrittenFiles Write(
        string path, IReadOnlyList<Survey> surveys, IReadOnlyList<double>? values = null, ConversionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(surveys);
        var writing = Conversion.Of("The survey", path, options);
        return writing.Outcome(writing.Save(DataConversion.Prepare(writing, SurveySpelling.Tables(surveys, values)), writing.Files));
    }

    private static Survey WithObservations(SurveyTable table, List<string> warnings)
    {
        try
        {
            return table.IsObserved ? table.Observed() : table.Survey;
        }
        catch (InputException gap)
        {
            warnings.Add($"{gap.Message} Until then the survey has no observations.");
            return table.Survey;
        }
    }
}
