namespace Orleans.Fv.Formats.Tests;

public sealed class ObservedColumnTests : IDisposable
{
    private const string Electrodes = "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz", Array = "0,0,0,,,,5,0,0,,,";
    private const string Source = "sources: [{name: t, type: magnetic-dipole, at: [0, 0, 1], direction: z}]";

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("dc", $"{Electrodes},value,std\n{Array},8,1", "value_observed", "8")]
    [InlineData("ip", $"{Electrodes},value,std\n{Array},8,1", "value_observed", "8")]
    [InlineData(
        "dc, complex: true", $"{Electrodes},frequency,value,std,phase,phase_std\n{Array},2,8,1,12,1",
        "value_observed,phase_observed", "8,12")]
    [InlineData($"tdem, {Source}", "source,time,x,y,z,component,value,std\nt,1e-3,9,0,1,hz,8,1", "value_observed", "8")]
    [InlineData(
        $"fdem, {Source}", "source,frequency,x,y,z,component,real,imag,std\nt,9,9,0,1,hz,8,12,1", "real_observed,imag_observed", "8,12")]
    [InlineData(
        "mt", "station,east,north,elevation,frequency,component,real,imag,std\na,0,0,0,9,zxy,8,12,1",
        "real_observed,imag_observed", "8,12")]
    public void They_end_the_table_of_an_inversion_and_are_never_passed_on(string method, string table, string names, string values)
    {
        folder.With("job.yaml", $"model: {{layers: [{{top: 0, resistivity: 10}}]}}\nsurvey: {{data: rows.csv, method: {method}}}");

        var first = Results(table, JobKind.Inversion, predicted: 3);
        Assert.EndsWith($",{names}", first[0]);
        Assert.EndsWith($",{values}", first[1]);

        var second = Results(string.Join('\n', first), JobKind.Inversion, predicted: 4);
        var third = Results(string.Join('\n', second), JobKind.Inversion, predicted: 5);
        Assert.Equal([first[0], first[0]], [second[0], third[0]]);
        Assert.EndsWith($",{values.Replace("8", "4").Replace("12", "4")}", third[1]);
        Assert.DoesNotContain("_observed", Results(string.Join('\n', third), JobKind.Forward, predicted: 6)[0]);
    }

    private string[] Results(string table, JobKind kind, double predicted)
    {
        var file = folder.With("rows.csv", table).Load(kind);
        var count = file.Job.Simulation.Surveys.Sum(survey => survey.ValueCount);
        using var text = new StringWriter { NewLine = "\n" };
        PredictedTable.Write(text, PredictedTable.Of(Prediction.Of(file, [.. Enumerable.Repeat(predicted, count)]), false));
        return text.ToString().TrimEnd().Split('\n');
    }
}
