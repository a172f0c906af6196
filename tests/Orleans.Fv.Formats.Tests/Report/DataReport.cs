using System.Text.Json.Nodes;

namespace Orleans.Fv.Formats.Tests;

/// <summary>The galleries of one survey's table, with predictions that are made from its observations.</summary>
internal sealed class DataReport : IDisposable
{
    private readonly JobFolder folder = new();

    /// <param name="keys">Those of the survey, but for its data.</param>
    /// <param name="header">That of its table.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="predict">From an observed number and its index. By default the fit is perfect.</param>
    /// <param name="room">In bytes.</param>
    public DataReport(
        string keys, string header, IEnumerable<FormattableString> rows, Func<double, int, double>? predict = null, long room = 1_000_000)
    {
        var file = folder.With("rows.csv", string.Join('\n', rows.Select(FormattableString.Invariant).Prepend(header)))
            .With("job.yaml", $"model: {{layers: [{{top: 0, resistivity: 10}}]}}\nsurvey: {{data: rows.csv, {keys}}}").Load();
        var predicted = file.Job.Simulation.Surveys[0].Observed!.Values.Select(predict ?? ((value, _) => value));
        using var writer = new StreamWriter(Path);
        var page = new HtmlPage(writer);
        page.Begin("Data");
        new DataSections(page, Prediction.Of(file, [.. predicted]), new(() => new(file)), room).Write(0);
        page.End();
    }

    public string Path => folder["page.html"];

    public JsonNode[] Galleries => [.. new ReportContent(Path).Parts("gallery")];

    public static JsonNode[] Choices(JsonNode gallery, string list = "choices") =>
        [.. gallery[list]!.AsArray().OfType<JsonNode>().OrderBy(choice => (int)choice["number"]!)];

    /// <summary>The series of one kind in the first figure whose caption holds some words.</summary>
    public static JsonNode[] SeriesOf(JsonNode choice, string words, string kind) =>
    [
        .. choice["figures"]!.AsArray()
            .First(figure => $"{figure!["caption"]}".Contains(words, StringComparison.Ordinal))!["plot"]!["series"]!
            .AsArray().OfType<JsonNode>().Where(series => $"{series["kind"]}" == kind),
    ];

    public static double[] NumbersOf(JsonNode series, string name) =>
        [.. series[name]!.AsArray().Select(one => (double?)one ?? double.NaN)];

    public void Dispose() => folder.Dispose();
}
