using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public class ConversionCheckTests
{
    [Theory]
    [InlineData($"{SmallSurvey.DcHeader}\n0,0,0,3,0,0,1,0,0,2,0,0,16\n,,,,,,,,,,,,16")]
    [InlineData("source,frequency,x,y,z,component,real,imag\nt,9,8,0,0,hz,1,2\nTotal,,,,,,1,2")]
    [InlineData("source,time,receiver,component,value\nt,1e-3,r,voltage,1\n,,,,1")]
    [InlineData("station,east,north,elevation,frequency,component,real,imag\na,0,0,0,1,zxy,1,1\nSum,0,0,0,1,,1,1")]
    public void A_row_of_totals_is_not_converted(string table)
    {
        using var folder = new JobFolder().With("a.csv", table);
        Assert.Contains("a.csv line 3: ", Assert.Throws<InputException>(new Conversion(folder["a.csv"], folder["b.csv"]).Run).Message);

        folder.With("a.csv", table[..table.LastIndexOf('\n')]);
        Assert.Equal([folder["b.csv"]], new Conversion(folder["a.csv"], folder["b.csv"]).Run());
    }

    [Fact]
    public void What_a_file_says_of_its_sources_and_waveform_is_written_beside_its_table()
    {
        const string Model = "model: {layers: [{top: 0, resistivity: 9}]}\n";
        using var folder = new JobFolder().With("a.usf", SoundingTests.SingleLoop);
        TdemSurvey Read(string survey) =>
            (TdemSurvey)folder.With("job.yaml", Model + survey).Load(JobKind.Forward).Job.Simulation.Surveys[0];
        new Conversion(folder["a.usf"], folder["b.csv"]).Run();
        var (direct, converted) = (Read("survey: {method: tdem, data: a.usf}"), Read(File.ReadAllText(folder["b-survey.yaml"])));

        Assert.NotEmpty(direct.Waveform);
        Assert.Equal<WaveformPoint>(direct.Waveform, converted.Waveform);
        Assert.Equal<TdemDatum>(direct.Data, converted.Data);
        Assert.Equal(direct.Sources[0].Points(), converted.Sources[0].Points());
        Assert.Equal(direct.IsRelativeToGround, converted.IsRelativeToGround);
    }

    [Fact]
    public void A_job_gives_its_data_as_edited_with_their_errors()
    {
        using var folder = new JobFolder().With("pairs.csv", SmallSurvey.Dc((_, value) => -value).Table)
            .With("job.yaml", ReciprocalTests.Job("errors: {relative: 0.1}, edit: [flip: all, drop: {file-line: 2}]"));
        Assert.Equal([folder["b.csv"], folder["b-dropped.csv"]], new Conversion(folder["job.yaml"], folder["b.csv"]).Run());
        var observed = new SmallSurvey("method: dc", File.ReadAllText(folder["b.csv"])).Load().Job.Simulation.Surveys[0].Observed!;
        Assert.Equal(SmallSurvey.Dc().Values().Skip(1), observed.Values);
        Assert.Equal(observed.Values.Select(value => -0.1 * value), observed.StandardDeviations);

        var overwriting = new Conversion(folder["job.yaml"], folder["pairs.csv"]) { Overwrites = true };
        Assert.Contains("is an input", Assert.Throws<InputException>(overwriting.Run).Message);
    }
}
