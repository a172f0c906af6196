using System.Text;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A job in memory with some surveys, whose files are 'd' and 'e'.</summary>
internal sealed record IpJob(string Surveys, string Data, string Other = "")
{
    public JobKind Kind { get; init; } = JobKind.Forward;

    public string Material { get; init; } = "resistivity: 9";

    public string Warnings => string.Join('\n', Load().Warnings);

    public string Error => Assert.Throws<InputException>(Load).Message;

    public DcSurvey[] Simulated => [.. Load().Job.Simulation.Surveys.Cast<DcSurvey>()];

    /// <summary>Of the simulation's last survey.</summary>
    public double[] Column(string name) => [.. Load().Tables[^1].Table.Rows.Select(row => Math.Round(row.Number(name), 6))];

    /// <summary>The data.csv in which the predicted values of all surveys count up from 1.</summary>
    public string Results(bool keepsReleasedColumns = false)
    {
        var (file, text) = (Load(), new StringWriter { NewLine = "\n" });
        var values = Enumerable.Range(1, file.Job.Simulation.Surveys.Sum(survey => survey.ValueCount)).Select(value => (double)value);
        PredictedTable.Write(text, PredictedTable.Of(Prediction.Of(file, [.. values]), keepsReleasedColumns));
        return text.ToString();
    }

    public string[] Results(params string[] columns) =>
        [.. TableReader.Read(new("data.csv", Encoding.UTF8.GetBytes(Results(false)), []), columns, []).Rows
            .Select(row => string.Join(',', columns.Select(column => row[column])))];

    public JobFile Load()
    {
        static InputFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));
        var job = $"model: {{layers: [{{top: 0, {Material}}}]}}\nsurvey: [{Surveys}]";
        return JobFile.Load(new InputBundle(Kind, [File("job.yaml", job), File("d", Data), File("e", Other)]));
    }
}
