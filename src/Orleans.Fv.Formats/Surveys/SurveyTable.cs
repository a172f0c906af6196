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
    public int? NoiseSeed { get; private init; }

    public static SurveyTable Read(JobNode node, InputFiles files)
    {
        string[] KeysOf(IEnumerable<SurveyFormat> formats) =>
            ["method", "data", "errors", "noise", .. SurveyFormat.TableKeys, .. formats.SelectMany(format => format.Keys.Concat(format.LayoutKeys))];
        var method = node["method"] ?? node.WithKeys(KeysOf(SurveyFormat.ByMethod.Values)).Required("method", "fdem");
        var format = method.Choice(SurveyFormat.ByMethod);
        var (key, data) = node.WithKeys(KeysOf([format])).Either("data", format.LayoutKeys[0]);
        if (key == "data" && format.LayoutKeys.Select(layout => node[layout]).FirstOrDefault(layout => layout is not null) is { } stray)
        {
            throw stray.Error("describes a survey without a table, but this one has 'data'. Remove one of the two.");
        }

        var errors = node["errors"] is { } given ? ReadErrors(given) : null;
        var rows = key == "data" ? format.ReadData(node, data, files) : null;
        if (rows is not null)
        {
            DroppedRows.Tell(rows, files.Warnings);
        }

        var (survey, table) = format.Read(rows is { ImpliedKeys: [_, ..] } ? WithImpliedKeys(node, rows) : node, rows, files);

        // The job file's own path depends on the working folder, and the job must not.
        var origin =
            new RowOrigin(key == "data" ? table.Header.File : Path.GetFileName(table.Header.File), [.. table.Rows.Select(row => row.Line)]);
        var read = new SurveyTable(format, survey with { Origin = origin }, table, errors)
        {
            NoiseSeed = node["noise"]?.WithKeys("seed").Required("seed", "1").Count(0, int.MaxValue),
        };
        return read.NoiseSeed is null || read.HasErrors
            ? read
            : throw node["noise"]!.Error("needs the size of the noise. Add 'errors: {relative: 0.05, floor: 1e-12}' to the survey.");
    }

    /// <summary>The survey with its measured values and their standard deviations.</summary>
    public Survey Observed()
    {
        var columns = Format.ValueColumns;
        if (!columns.All(Holds))
        {
            throw Table.Header.Error(
                $"the survey has no measured values, which an inversion needs. Give it a table with {string.Join(" and ", columns)}, " +
                "such as the data.csv of 'fv forward'.");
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
        foreach (var row in Table.Rows)
        {
            var datum = Array.ConvertAll(columns, row.Number);
            var deviation = Errors?.Of(datum) ?? row.Positive(SurveyFormat.StdColumn);
            values.AddRange(datum);
            deviations.AddRange(deviation > 0
                ? Enumerable.Repeat(deviation, datum.Length)
                : throw row.Place.Error("the value is 0, and so is its relative error. Add a floor to the survey's errors."));
        }

        return Survey with { Observed = new(values.ToImmutable(), deviations.ToImmutable()) };
    }

    public string[] KeyFields(int row) => Array.ConvertAll(KeyColumns, column => Format.Spelled(Table.Rows[row], column));

    public bool Holds(string column) => Table.Has(column) && Table.Rows.Any(row => row[column].Length > 0);

    private static JobNode WithImpliedKeys(JobNode survey, Table table)
    {
        var implied = YamlTree.Read(new(table.Header.File, Encoding.UTF8.GetBytes(string.Join('\n', table.ImpliedKeys)), []));
        return survey with { Value = new(survey.Place, Entries: [.. survey.Value.Entries!, .. implied.Entries!]) };
    }

    private static NoiseModel ReadErrors(JobNode node)
    {
        node.WithKeys("relative", "floor");
        var errors = new NoiseModel(node["relative"]?.NotNegative() ?? 0, node["floor"]?.NotNegative() ?? 0);
        return errors.Relative >= 1 ? throw node["relative"]!.Error($"is {node["relative"]!.Text}. Give a fraction below 1: 0.05 is 5 %.")
            : errors.Relative + errors.Floor > 0 ? errors
            : throw node.Error("gives no error. Set 'relative' or 'floor' above zero.");
    }
}
