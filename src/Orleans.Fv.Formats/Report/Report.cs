using Orleans.Fv.Inversion;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Writes report.html.</summary>
internal sealed class Report(JobFile file)
{
    // The model of a forward run is the job's own, so its pictures need not wait for the result.
    private readonly Lazy<string>? givenModel = file.Kind == JobKind.Forward ? new(() => DrawGivenModel(file)) : null;

    /// <summary>Draws what needs no result.</summary>
    public void Prepare() => _ = givenModel?.Value;

    public void Write(TextWriter writer, JobResult result)
    {
        var page = new HtmlPage(writer);
        var methods = string.Join(" and ", file.Tables.Select(table => table.Survey.Method).Distinct());
        page.Begin(file.Kind switch
        {
            JobKind.Forward => $"Predicted {methods} data",
            JobKind.Inversion when result.Inversion?.Stop == StopReason.Unfinished => $"Unfinished inversion of {methods} data",
            JobKind.Inversion => $"Inversion of {methods} data",
            JobKind.Design => $"Survey design for {methods}",
            _ => $"Study of {methods} data",
        });
        page.Paragraph($"{file.Inputs.Read.FirstOrDefault()?.Name ?? "The job"} {Outcome(file, result)}");
        Array.ForEach([.. file.Warnings.Union(ErrorSpread.Warnings(file, result))], page.Warning);

        void Section(string heading, Action write)
        {
            page.Heading(heading);
            try
            {
                write();
            }
            catch (Exception error)
                when (error is ArgumentException or InvalidOperationException or ArithmeticException or IndexOutOfRangeException)
            {
                // A figure must not cost a finished job its summary.
                page.Warning($"This part could not be drawn: {error.Message}");
            }
        }

        var scene = new Scene(file.Job, result);
        var predictions = file.Kind is JobKind.Forward or JobKind.Inversion ? Prediction.Compared(file, result) : [];
        if (result.Design is { } design)
        {
            Section("Design", () => DesignPlots.Write(page, design));
        }

        if (file.Kind == JobKind.Study)
        {
            Section("Detectability", () => DesignPlots.WriteStudy(page, file, result));
        }

        var lines = new Lazy<SoundingLines>(() => new(file));
        Section("Model", givenModel is null ? () => ModelPart.Write(page, file, scene) : () => writer.Write(givenModel.Value));
        if (DistortionPlots.AreIn(result))
        {
            Section("Distortion", () => DistortionPlots.Write(page, result.Inversion!));
        }

        var data = new DataSections(page, predictions, lines);
        foreach (var survey in Enumerable.Range(0, predictions.Length))
        {
            Section(data.Heading(survey), () => data.Write(survey));
        }

        foreach (var fit in file.Tables.Select(table => table.ErrorFit).OfType<ReciprocalErrors>())
        {
            Section("Errors from reciprocals", () => ErrorPlots.Write(page, fit));
        }

        if (file.Measured is not null)
        {
            Section("Misfit", () =>
            {
                if (result.Inversion is { } inversion)
                {
                    MisfitPlots.WriteHistory(page, inversion, ((InversionJob)file.Job).Settings.Target);
                }

                MisfitPlots.Write(page, predictions);
            });
        }

        if (ErrorSpread.Of(file, result) is { } spread)
        {
            Section("Modelling error", () => ErrorPlots.Write(page, spread, predictions));
        }

        Section("Survey and mesh", () => MeshPlots.Write(page, scene, result.SolvedMesh));
        Section("Solvers and time", () => WriteSolves(page, result));
        Section("Conventions", () =>
            page.Table(["Of", "Convention"], Summary.Conventions(file).Select(one => new[] { one.Name, one.Text })));
        page.End();
    }

    private static string DrawGivenModel(JobFile file)
    {
        using var text = new StringWriter { NewLine = "\n" };
        ModelPart.Write(new(text), file, new(file.Job, result: null));
        return text.ToString();
    }

    private static string Outcome(JobFile file, JobResult result) => $"ran for {Figure(result.Seconds)} s. " + result switch
    {
        { Inversion: { } inversion } =>
            Fit(inversion, file.Tables.Sum(table => table.Survey.RowCount)) + $", with {inversion.FreeCells.Length} free cells. " +
            ModelKind.Sentences(inversion) +
            (inversion.StartResistivity is { } start ? $"It started from the uniform ground that fits best, {Figure(start)} Ωm. " : "") +
            inversion.Stop switch
            {
                StopReason.TargetReached => "The target was reached.",
                StopReason.Unfinished => "It has not finished.",
                _ => "It stopped short of its target.",
            },
        { Design: { } design } =>
            $"It chose {design.Rows.Length} of {design.Candidates} candidates, for a gain of {Figure(design.Curves[0].Gains[^1])} bits.",
        _ => $"It predicted {file.Tables.Sum(table => table.Survey.RowCount)} data" +
            $"{(file.Study is { } study ? $" in {study.Values.Length} cases" : "")}." +
            (MisfitTable.OfForwardRun(file, result) is { } rms ? $" Their RMS against the measured values is {Figure(rms)}." : ""),
    };

    private static string Fit(InversionResult inversion, int data)
    {
        static string Fall(InversionStage stage) =>
            $"went from {Figure(stage.First.Rms)} to {Figure(stage.Last.Rms)} by iteration {stage.Last.Number}";
        var stages = InversionStage.Of(inversion);
        return stages is [var first, var second]
            ? $"The {first.Name} was found first, and its RMS {Fall(first)}. That of the {second.Name} {Fall(second)}. " +
                $"The RMS of all {data} data is {Figure(inversion.Rms)}"
            : $"The RMS of {data} data {Fall(stages[0])}";
    }

    private static void WriteSolves(HtmlPage page, JobResult result)
    {
        var solvers = result.Solves.Index().GroupBy(solve => Spelling.Of(solve.Item.Solver)).ToArray();
        page.Table(
            ["Solver", "Right-hand sides", "Most iterations", "Worst residual", "Seconds, over all threads"],
            solvers.Select(same => new[]
            {
                same.Key, $"{same.Sum(solve => (long)solve.Item.RightHandSides)}", $"{same.Max(solve => solve.Item.Iterations)}",
                Figure(same.Max(solve => solve.Item.Residual), 2), Figure(same.Sum(solve => solve.Item.Seconds)),
            }));
        page.Paragraph($"The largest mesh is {result.LargestMesh.Type}, with {result.LargestMesh.Cells} cells.");
        var number = new Scale("Solve") { IsWhole = true };
        Plot iterations = new(number, "Iterations"), seconds = new(number, Scale.Log("Seconds for each right-hand side"));
        foreach (var (index, same) in solvers.Index())
        {
            iterations.Dots(same.Select(solve => (solve.Index + 1.0, (double)solve.Item.Iterations)), Colour(index), same.Key);
            seconds.Dots(
                same.Select(solve => (solve.Index + 1.0, solve.Item.Seconds / solve.Item.RightHandSides)), Colour(index), same.Key);
        }

        if (result.Solves.Length > 2)
        {
            page.Figure("The iterations of each listed solve.", iterations, height: 260);
            page.Figure("The time of each.", seconds, height: 260);
        }
    }
}
