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

    /// <summary>What its apparent resistivities are of, in checks and edits.</summary>
    public JudgingGround Ground { get; init; }

    /// <summary>Where its errors come from, if from reciprocals.</summary>
    public ReciprocalErrors? ErrorFit { get; private init; }

    /// <param name="node">The survey's part of the job file.</param>
    /// <param name="files">Opens its data.</param>
    /// <param name="surface">The elevation of the ground, if that is level.</param>
    public static SurveyTable Read(JobNode node, InputFiles files, double? surface)
    {
        string[] KeysOf(IEnumerable<SurveyFormat> formats) =>
        [
            "method", "data", "edit", "epoch", "errors", "noise", .. SurveyFormat.TableKeys,
            .. formats.SelectMany(format => format.Keys.Concat(format.LayoutKeys)),
        ];
        var method = node["method"] ?? node.WithKeys(KeysOf(SurveyFormat.ByMethod.Values)).Required("method", "fdem");
        var format = method.Choice(SurveyFormat.ByMethod);
        var (key, data) = node.WithKeys(KeysOf([format])).Either("data", format.LayoutKeys[0]);
        if (key == "data" && format.LayoutKeys.Select(layout => node[layout]).FirstOrDefault(layout => layout is not null) is { } stray)
        {
            throw stray.Error("describes a survey without a table, but this one has 'data'. Remove one of the two.");
        }

        var errors = node["errors"] is { } given ? ReadErrors(given) : null;
        var rows = key == "data" ? format.ReadData(node, data, files) : null;
        var ground = new JudgingGround(node["elevation"]?.Text.ToLowerInvariant() switch
        {
            "relative" => 0,
            "seafloor" => null,
            null when rows is { IsOnSurface: true } => 0,
            _ => surface,
        });
        if (node["edit"] is { } steps)
        {
            rows = DataEdits.Apply(
                steps, rows ?? throw steps.Error("changes the rows of 'data', but this survey has none. Remove it."), format, ground,
                files.Warnings);
        }

        rows = rows is null ? null : format.AfterEdits(node, rows);
        ReciprocalErrors? fit = null;
        if (errors is not null && Reciprocals.AreAsked(node["errors"]!))
        {
            (rows, fit) = Reciprocals.Apply(node["errors"]!, errors, rows, format);
            errors = fit.Used;
        }

        if (rows is not null)
        {
            DroppedRows.Tell(rows, files.Warnings);
        }

        var (survey, table) = format.Read(rows is null ? node : WithImpliedKeys(node, rows), rows, files);

        // The job file's own path depends on the working folder, and the job must not.
        var origin =
            new RowOrigin(key == "data" ? table.Header.File : Path.GetFileName(table.Header.File), [.. table.Rows.Select(row => row.Line)]);
        var read = new SurveyTable(format, survey with { Origin = origin, Epoch = node["epoch"]?.Text }, table, errors)
        {
            Ground = ground,
            ErrorFit = fit,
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
        foreach (var (index, row) in Table.Rows.Index())
        {
            var datum = Array.ConvertAll(columns, row.Number);
            var deviation = Errors?.Of(Survey, index, datum) ?? row.Positive(SurveyFormat.StdColumn);
            values.AddRange(datum);
            deviations.AddRange(deviation > 0
                ? Enumerable.Repeat(deviation, datum.Length)
                : throw row.Place.Error("the value is 0, and so is its relative error. Add a floor to the survey's errors."));
        }

        return Survey with { Observed = new(values.ToImmutable(), deviations.ToImmutable()) };
    }

    /// <summary>The name of each row's line, if the table has one for all.</summary>
    public ImmutableArray<string> LineNames =>
        Table.Rows.TrueForAll(row => row["line"].Length > 0) ? [.. Table.Rows.Select(row => row["line"])] : [];

    public string[] KeyFields(int row) => Array.ConvertAll(KeyColumns, column => Format.Spelled(Table.Rows[row], column));

    public bool Holds(string column) => Table.Has(column) && Table.Rows.Any(row => row[column].Length > 0);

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

    private static NoiseModel ReadErrors(JobNode node)
    {
        var areReciprocal = Reciprocals.AreAsked(node);
        if (areReciprocal && !node.IsMap)
        {
            return new(0, 0);
        }

        node.WithKeys("relative", "floor", "reciprocals", "limit", "unpaired");
        if (!areReciprocal && (node["limit"] ?? node["unpaired"]) is { } stray)
        {
            throw stray.Error("applies to reciprocals. Add 'reciprocals: true', or remove it.");
        }

        var errors = new NoiseModel(node["relative"]?.NotNegative() ?? 0, node["floor"]?.NotNegative() ?? 0);
        return errors.Relative >= 1 ? throw node["relative"]!.Error($"is {node["relative"]!.Text}. Give a fraction below 1: 0.05 is 5 %.")
            : errors.Relative + errors.Floor > 0 || areReciprocal ? errors
            : throw node.Error("gives no error. Set 'relative' or 'floor' above zero.");
    }
}
