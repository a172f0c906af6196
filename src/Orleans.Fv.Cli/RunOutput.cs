using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;

namespace Orleans.Fv.Cli;

/// <summary>What the user sees and gets of a run. Making one checks that the results can go in the folder.</summary>
internal sealed class RunOutput(JobFile file, string folder)
{
    private readonly ResultFolder results = folder.Length > 0
        ? new(file, folder)
        : throw new InputException("--output is empty. Name a folder; '.' is the current one.");

    public IEnumerable<string> Names => results.Names;

    /// <summary>Shows a run's progress. If it breaks off once it has a model, says how to get that.</summary>
    /// <param name="run">The run.</param>
    /// <param name="resultsArguments">What finds it for 'fv results'.</param>
    public static async Task<JobResult> ShowAsync(Func<IProgress<JobProgress>, Task<JobResult>> run, string resultsArguments)
    {
        ModelWatch? watch = null;
        Task<JobResult> RunWatchedAsync(IProgress<JobProgress> shown) => run(watch = new(shown));
        try
        {
            return await FrontEnd.Current.ShowAsync(RunWatchedAsync);
        }
        catch (Exception error) when (error is OperationCanceledException or ComputationException && watch is { HasModel: true })
        {
            Console.Error.WriteLine(LatestModelAdvice(resultsArguments));
            throw;
        }
    }

    public static string LatestModelAdvice(string resultsArguments) =>
        $"'fv results {resultsArguments}' writes the newest model, with its data and report.";

    /// <inheritdoc cref="ResultFolder.Prepare"/>
    public void Prepare() => results.Prepare();

    public void Write(JobResult result)
    {
        results.Write(result);
        Warnings.Print(ErrorSpread.Warnings(file, result));
        Console.WriteLine(file.Kind switch
        {
            JobKind.Design => Outcome(result.Design!, result.Seconds),
            JobKind.Study => BestOfEachCase(result),
            _ => Outcome(file, result),
        });
        if (ErrorSpread.Of(file, result) is { } spread)
        {
            Console.WriteLine(spread.Sentences);
        }

        Console.WriteLine($"Wrote {string.Join(", ", results.Names)} in {folder}");
        FrontEnd.Current.Conclude(() => new() { ["folder"] = Path.GetFullPath(folder) });
    }

    private static string Outcome(DesignResult design, double seconds) =>
        $"Chose {design.Rows.Length:N0} of {design.Candidates:N0} candidates in {seconds:0.0} s.\n\n" + TextTable.Format(
            ["Survey", "Data", "Cost", "Gain (bits)"],
            design.Curves.Select(curve => new[] { curve.Name, $"{curve.Gains.Length:N0}", $"{curve.Costs.LastOrDefault():G6}",
                $"{curve.Gains.LastOrDefault():0.0}" })) + "\n";

    private static string Outcome(JobFile file, JobResult result)
    {
        var job = file.Job;
        if (result.Inversion is not { } inversion)
        {
            return $"Predicted {job.Simulation.Surveys.Sum(survey => survey.RowCount):N0} data " +
                $"on up to {result.LargestMesh.Cells:N0} cells in {result.Seconds:0.0} s." +
                (MisfitTable.OfForwardRun(file, result) is { } rms ? $" Their RMS against the measured values is {rms:0.00}." : "");
        }

        var target = ((InversionJob)job).Settings.Target;
        var ending = inversion.Stop switch
        {
            StopReason.TargetReached => $"The target of {target} is reached.",
            StopReason.IterationLimit => $"It stopped short of the target of {target}: inversion.iterations allows no more.",
            StopReason.Unfinished => "The inversion is unfinished.",
            _ => $"It stopped short of the target of {target}: no step lowers the misfit further.",
        };
        var start = inversion.StartResistivity is { } found
            ? $"It started from the uniform ground that fits best, {Numbers.Format(found, 4)} Ωm.\n"
            : "";
        var kind = ModelKind.Sentences(inversion) is [_, ..] sentences ? $"{sentences.TrimEnd()}\n" : "";
        static string Fall(InversionStage stage) => $"RMS {stage.First.Rms:0.00} to {stage.Last.Rms:0.00} by iteration {stage.Last.Number}";
        var misfit = InversionStage.Of(inversion) switch
        {
            [{ Last.IsOfPolarisation: false } only] => Fall(only),
            [var only] => $"{only.Title}: {Fall(only)}",
            var stages => string.Concat(stages.Select(stage => $"{stage.Title}: {Fall(stage)}.\n")) + $"All data: RMS {inversion.Rms:0.00}",
        };
        return $"{kind}{start}{misfit}, in {result.Seconds:0.0} s. {ending}";
    }

    private string BestOfEachCase(JobResult result)
    {
        const int MostListed = 24;
        var best =
            StudyTable.Anomalies(file, result).GroupBy(anomaly => anomaly.Case, (_, rows) => rows.MaxBy(anomaly => anomaly.Detectability));
        return $"Solved {file.Study!.Values.Length:N0} cases in {result.Seconds:0.0} s. Where the target shows most:\n\n" +
            TextTable.Format(
            ["Case", "Detectability", "Frequency or time", "Offset (m)", "Component"],
            from anomaly in best.Take(MostListed)
            let facts = anomaly.Background.Survey.Describe(anomaly.Row)
            select new[] { ((StudyJob)file.Job).Cases[anomaly.Case].Name, $"{anomaly.Detectability:0.0}", $"{facts.Channel:G4}",
                $"{facts.Offset:G5}", facts.Component is "" ? StudyTable.MethodOf(anomaly.Background.Survey) : facts.Component }) + "\n";
    }

    private sealed class ModelWatch(IProgress<JobProgress> shown) : IProgress<JobProgress>
    {
        public bool HasModel { get; private set; }

        public void Report(JobProgress value)
        {
            HasModel |= !value.Iterations.IsEmpty;
            shown.Report(value);
        }
    }
}
