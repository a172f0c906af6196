namespace Orleans.Fv.Formats;

/// <summary>Reads one survey of the job file: its data, their edits and their errors.</summary>
internal static class SurveyReader
{
    // Like seeds would give the voltages and the polarisation of the same rows the same noise.
    private const int SeedOfPolarisation = 0x2545F491;

    /// <param name="node">The survey's part of the job file.</param>
    /// <param name="files">Opens its data.</param>
    /// <param name="surface">The elevation of the ground, if that is level.</param>
    /// <param name="shared">The dc survey whose readings it takes, if it has none of its own.</param>
    public static SurveyTable Read(JobNode node, InputFiles files, double? surface, SurveyTable? shared)
    {
        var format = FormatOf(node);
        var errors = node["errors"] is { } given ? ReadErrors(given) : null;
        var phaseErrors = node[PhaseFormat.ErrorsKey] is { } ofPhases ? ReadErrors(ofPhases) : null;
        var rows = shared is null ? ReadRows(node, format, files) : SharedRows(node, shared, files);
        if (format.Method == "dc" && ComplexRows.AreIn(rows, node))
        {
            (format, rows) = (ComplexFormat.Instance, rows is null ? null : ComplexRows.Complete(rows, node, files.Warnings));
        }
        else if (format.Method == "dc")
        {
            ComplexRows.ReviewDirectCurrent(rows, node, files.Warnings);
        }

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

        var readings = rows = rows is null ? null : format.AfterEdits(node, rows);
        ReciprocalErrors? fit = null, phaseFit = null;
        if (errors is not null && Reciprocals.AreAsked(node["errors"]!))
        {
            (rows, fit, var phasePairs) = Reciprocals.Apply(node["errors"]!, errors, rows, format);
            phaseFit = phaseErrors is not null && Reciprocals.AreAsked(node[PhaseFormat.ErrorsKey]!)
                ? Reciprocals.Fit(node[PhaseFormat.ErrorsKey]!, phasePairs, phaseErrors, rows, PhaseFormat.Instance)
                : null;
        }
        else if (node[PhaseFormat.ErrorsKey] is { } lone && Reciprocals.AreAsked(lone))
        {
            throw lone.Error("asks for reciprocals, which the amplitudes then need too. Add 'reciprocals: true' to 'errors'.");
        }

        if (rows is not null)
        {
            DroppedRows.Tell(rows, files.Warnings);
        }

        SurveyTable Finished(SurveyFormat own, Table? data, NoiseModel? noise, ReciprocalErrors? fitted)
        {
            var (survey, table) = own.Read(data is null ? node : SurveyTable.WithImpliedKeys(node, data), data, files);

            // The job file's own path depends on the working folder, and the job must not.
            var file = shared?.Survey.Origin?.File ?? (rows is null ? Path.GetFileName(table.Header.File) : table.Header.File);
            survey = survey with { Origin = new(file, [.. table.Rows.Select(row => row.Line)]), Epoch = node["epoch"]?.Text };
            return WithNoise(new(own, survey, table, fitted?.Used ?? noise) { Ground = ground, ErrorFit = fitted }, node["noise"]);
        }

        var read = Finished(format, rows, errors, fit);
        return read with
        {
            Readings = readings ?? read.Table,
            Phases = format is ComplexFormat
                ? Finished(PhaseFormat.Instance, PhaseFormat.TableOf(read.Table), phaseErrors, phaseFit)
                : null,
        };
    }

    private static SurveyFormat FormatOf(JobNode node)
    {
        static string[] KeysOf(IEnumerable<SurveyFormat> formats) =>
        [
            "method", "data", "edit", "epoch", "errors", "noise", .. SurveyFormat.TableKeys,
            .. formats.SelectMany(format => format.Keys.Concat(format.LayoutKeys)),
        ];
        var method = node["method"] ?? node.WithKeys(KeysOf(SurveyFormat.ByMethod.Values)).Required("method", "fdem");
        var format = method.Choice(SurveyFormat.ByMethod);
        node.WithKeys(KeysOf([format]));
        return format;
    }

    private static JobNode? FirstOf(JobNode node, IEnumerable<string> keys) =>
        keys.Select(key => node[key]).FirstOrDefault(one => one is not null);

    /// <summary>Null where the layout keys describe the survey.</summary>
    private static Table? ReadRows(JobNode node, SurveyFormat format, InputFiles files)
    {
        var (key, data) = node.Either("data", format.LayoutKeys[0]);
        return key != "data" ? null
            : FirstOf(node, format.LayoutKeys) is { } stray
                ? throw stray.Error("describes a survey without a table, but this one has 'data'. Remove one of the two.")
            : format.ReadData(node, data, files);
    }

    /// <summary>The IP values of the readings that a dc survey has kept, before it averaged any reciprocals.</summary>
    private static Table SharedRows(JobNode node, SurveyTable dc, InputFiles files)
    {
        if (FirstOf(node, [.. SurveyFormat.TableKeys, "electrodes", "levels", DcCompletion.UpKey]) is { } stray)
        {
            throw stray.Error("needs 'data' or 'array'. Without those an ip survey takes the readings of the dc survey before it.");
        }

        if (dc.Phases is not null)
        {
            throw node.Error("has no 'data', and the dc survey before it has a frequency, so its phases are modelled already. Remove one.");
        }

        var table = new IpValues(node, files).Of(dc.Readings!);
        var rejected = dc.Table.Dropped.Skip(dc.Readings!.Dropped.Count).Select(one => one.Place.Line).ToHashSet();
        table.Rows.RemoveAll(row => rejected.Contains(row.Line));
        table.Dropped.RemoveRange(0, dc.Readings.Dropped.Count);
        return table;
    }

    private static SurveyTable WithNoise(SurveyTable read, JobNode? noise) => noise is null ? read
        : noise.WithKeys("seed").Required("seed", "1").Count(0, int.MaxValue) is var seed && read.HasErrors
            ? read with { NoiseSeed = read.Format is IpFormat ? seed ^ SeedOfPolarisation : seed }
        : throw noise.Error("needs the size of the noise. Add " + read.Format switch
        {
            PhaseFormat => $"'{PhaseFormat.ErrorsKey}: {{relative: 0.05, floor: 1}}'",
            IpFormat => "'errors: {relative: 0.05, floor: 1}'",
            _ => "'errors: {relative: 0.05, floor: 1e-12}'",
        } + " to the survey.");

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
