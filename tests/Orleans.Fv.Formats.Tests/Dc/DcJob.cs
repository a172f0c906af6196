using System.Text;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A job in memory of one DC survey, whose data are 'd' and whose electrodes, if any, are 'e'.</summary>
internal sealed record DcJob(string Data, string? Electrodes = null)
{
    public const string Level = "layers: [{top: 0, resistivity: 9}]", Draped = "layers: [{resistivity: 9}], topography: electrodes";

    public string Model { get; init; } = Level;

    /// <summary>Further keys of the survey, each after a comma.</summary>
    public string Keys { get; init; } = "";

    public Table Table => Load().Tables[0].Table;

    public DcSurvey Survey => (DcSurvey)Load().Job.Simulation.Surveys[0];

    public double[] Values => Column("value");

    public string Warnings => string.Join('\n', Load().Warnings);

    public string Error => Assert.Throws<InputException>(() => Load()).Message;

    public double[] Column(string name) => [.. Table.Rows.Select(row => Math.Round(row.Number(name), 6))];

    public string Poles(int row = 0) => string.Join(", ", Survey.Data[row].Poles().Select(pole => pole is { } at ? RowFacts.Name(at) : ""));

    public void CheckMutations() => Mutations.Check(Encoding.UTF8.GetBytes(Data), bytes => Load(data: bytes), leastRefused: 0.05);

    public JobFile Load(byte[]? data = null, byte[]? electrodes = null)
    {
        var job = $"model: {{{Model}}}\nsurvey: {{method: dc, data: d{(Electrodes is null ? "" : ", electrodes: e")}{Keys}}}";
        return JobFile.Load(new InputBundle(
            JobKind.Forward,
            [
                new("job.yaml", Encoding.UTF8.GetBytes(job)), new("d", data ?? Encoding.UTF8.GetBytes(Data)),
                new("e", electrodes ?? Encoding.UTF8.GetBytes(Electrodes ?? "")),
            ]));
    }
}
