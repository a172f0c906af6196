using System.Text.Encodings.Web;
using System.Text.Json;
using Orleans.Fv.Inversion;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>Writes summary.json.</summary>
internal static class Summary
{
    private const int FormatVersion = 1;

    public static void Write(Stream stream, JobFile file, JobResult result, IEnumerable<string> resultFiles)
    {
        using var json =
            new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteNumber("format", FormatVersion);
        json.WriteString("version", typeof(Summary).Assembly.GetName().Version!.ToString(3));
        json.WriteString("command", file.Kind == JobKind.Inversion ? "invert" : Spelling.Of(file.Kind));
        json.WriteStartObject("mesh");
        json.WriteString("type", result.LargestMesh.Type);
        json.WriteNumber("cells", result.LargestMesh.Cells);
        json.WriteEndObject();
        json.WriteString("scheme", file.Scheme);
        json.WriteNumber("seconds", Math.Round(result.Seconds, 3));
        json.WriteList("warnings", file.Warnings.Union(ErrorSpread.Warnings(file, result)), json.WriteStringValue);
        json.WriteList("files", resultFiles, json.WriteStringValue);
        json.WriteConventions(file);
        if (file.Crs is { } crs)
        {
            json.WriteStartObject("crs");
            json.WriteNumber("epsg", crs.Epsg!.Value);
            json.WriteString("name", crs.Name);
            json.WriteString("wkt", crs.Wkt);
            json.WriteEndObject();
        }

        if (result.Inversion is { } inversion)
        {
            json.WriteFinite("rms", inversion.Rms);
            json.WriteNumber("target", ((InversionJob)file.Job).Settings.Target);
            json.WriteString("stop", Spelling.Of(inversion.Stop));
            if (inversion.StartResistivity is { } start)
            {
                json.WriteNumber("start_resistivity", start);
            }

            json.WriteNumber("dimensions", ModelKind.DimensionsOf(inversion.Mesh));
            if (!inversion.Epochs.IsEmpty)
            {
                json.WriteList("epochs", inversion.Epochs.Select(epoch => epoch.Name), json.WriteStringValue);
            }

            json.WriteNumber("free_cells", inversion.FreeCells.Length);
            json.WriteIterations(inversion);
        }

        if (MisfitTable.OfForwardRun(file, result) is { } rms)
        {
            json.WriteFinite("rms", rms);
        }

        if (ErrorSpread.Of(file, result) is { } spread)
        {
            json.WriteErrors(spread);
        }

        if (result.Design is { } design)
        {
            json.WriteNumber("candidates", design.Candidates);
            json.WriteList("surveys", design.Curves, json.WriteCurve);
        }

        json.WriteList("solves", result.Solves, json.WriteSolve);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    public static IEnumerable<(string Name, string Text)> Conventions(JobFile file) =>
    [
        ("axes", "x east, y north, z up, in metres"),
        ("time", "exp(+i omega t)"),
        ("resistivity", "ohm m, horizontal; air is 1e8"),
        ("rms", "the root of the mean of (residual / std)^2 over all real numbers" +
            (file.Job is InversionJob { Settings.Misfit: MisfitKind.Robust } ? ", with outliers weighted down" : "")),
        .. file.Job.Simulation.Earth.IsChargeable() ||
            file.Tables.Any(table => table.Survey is DcSurvey { IsPolarised: true, Frequencies.IsEmpty: true })
            ? [("chargeability", "of the ground, from 0 to 1, in Pelton's Cole-Cole model with the resistivity at rest; mV/V in pictures")]
            : Array.Empty<(string, string)>(),
        .. file.Tables.DistinctBy(table => table.Format).Select(table => (table.Format.Quantity, table.Format.Convention)),
        .. file.Tables.Select(table => table.Table.Projection).Append(file.Inputs.Projection).OfType<Projection>().Take(1)
        .Select(projection => ("projection", projection.ToString())),
    ];

    private static void WriteConventions(this Utf8JsonWriter json, JobFile file)
    {
        json.WriteStartObject("conventions");
        foreach (var (name, text) in Conventions(file))
        {
            json.WriteString(name, text);
        }

        json.WriteEndObject();
    }

    private static void WriteErrors(this Utf8JsonWriter json, ErrorSpread spread)
    {
        void Write(string name, Quantiles? quantiles)
        {
            if (quantiles is not null)
            {
                json.WriteStartObject(name);
                json.WriteFinite("median", quantiles.Median);
                json.WriteFinite("p95", quantiles.Percentile95);
                json.WriteFinite("largest", quantiles.Largest);
                json.WriteEndObject();
            }
        }

        json.WriteStartObject("modelling_error");
        Write("of_data", spread.OfData);
        Write("of_std", spread.OfDeviations);
        if (spread.Refinement is { } refinement)
        {
            json.WriteNumber("tolerance", refinement.Tolerance);
            json.WriteNumber("refined_units", refinement.Units);
            json.WriteNumber("rows_above_tolerance", spread.RowsAboveTolerance);
            json.WriteString(
                "stop", spread.RowsAboveTolerance == 0 ? "tolerance-met" : refinement.RanOutOfMemory ? "memory-spent" : "stalled");
        }

        json.WriteEndObject();
    }

    private static void WriteCurve(this Utf8JsonWriter json, GainCurve curve)
    {
        json.WriteStartObject();
        json.WriteString("name", curve.Name);
        json.WriteNumber("data", curve.Gains.Length);
        json.WriteFinite("cost", curve.Costs.LastOrDefault());
        json.WriteFinite("gain", curve.Gains.LastOrDefault());
        json.WriteEndObject();
    }

    /// <summary>Stages are named only if ip surveys have had theirs.</summary>
    private static void WriteIterations(this Utf8JsonWriter json, InversionResult inversion)
    {
        var stages = InversionStage.Of(inversion);
        var areNamed = stages.Any(stage => stage.Last.IsOfPolarisation);
        if (areNamed)
        {
            json.WriteList("stages", stages, json.WriteStage);
        }

        json.WriteList(
            "iterations", stages.SelectMany(stage => stage.Iterations, (stage, iteration) => (stage.Name, Iteration: iteration)),
            one => json.WriteIteration(one.Iteration, areNamed ? one.Name : null));
    }

    private static void WriteStage(this Utf8JsonWriter json, InversionStage stage)
    {
        json.WriteStartObject();
        json.WriteString("name", stage.Name);
        json.WriteNumber("iterations", stage.Last.Number);
        json.WriteFinite("start_rms", stage.First.Rms);
        json.WriteFinite("rms", stage.Last.Rms);
        json.WriteEndObject();
    }

    private static void WriteIteration(this Utf8JsonWriter json, IterationRecord iteration, string? stage)
    {
        json.WriteStartObject();
        json.WriteNumber("number", iteration.Number);
        json.WriteFinite("rms", iteration.Rms);
        json.WriteFinite("trade_off", iteration.TradeOff);
        json.WriteFinite("model_norm", iteration.ModelNorm);
        json.WriteFinite("step_length", iteration.StepLength);
        json.WriteNumber("inner_iterations", iteration.InnerIterations);
        if (stage is not null)
        {
            json.WriteString("stage", stage);
        }

        json.WriteEndObject();
    }

    private static void WriteSolve(this Utf8JsonWriter json, SolveRecord solve)
    {
        json.WriteStartObject();
        json.WriteString("label", solve.Label);
        json.WriteString("solver", Spelling.Of(solve.Solver));
        json.WriteNumber("right_hand_sides", solve.RightHandSides);
        json.WriteNumber("iterations", solve.Iterations);
        json.WriteFinite("residual", solve.Residual);
        json.WriteNumber("seconds", Math.Round(solve.Seconds, 3));
        json.WriteEndObject();
    }

    /// <summary>JSON has no infinity, and one odd figure must not cost a finished job its results.</summary>
    private static void WriteFinite(this Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
