using System.Text.Json;
using System.Text.Json.Nodes;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>The public readers and writers, on surveys and models that are built in code.</summary>
public sealed class LibraryFileTests : IDisposable
{
    private static readonly DcSurvey Line = new(
    [
        new(new(0, 0, 0), new(5, 0, 0), new(10, 0, 0), new(15, 0, 0)),
        new(new(0, 0, 0), new(5, 0, 0), new(15, 0, 0), new(20, 0, 0)),
        new(new(5, 0, 0), new(10, 0, 0), new(15, 0, 0), new(20, 0, 0)),
    ]);

    private static readonly Wire Loop = new("it's, a loop", [new(0, 0, 0), new(40, 0, 0), new(0, 40, 0), new(0, 0, 0)], 2.5) { Turns = 3 };
    private static readonly Source[] Sources = [Loop, new MagneticDipole("coil", new(512000.1, 1 / 3.0, 30), new(0, 0.6, 0.8), 350)];
    private static readonly ReceiverWire[] Wires = [new("r: 1", [new(9, 0, 0), new(19, 2, 0)]), new(Loop.Name, Loop.Path) { Turns = 3 }];
    private static readonly TensorMesh Cells = new(Axis.FromWidths(500, [4, 7]), Axis.Uniform(-9, 9, 3), Axis.FromWidths(-8, [5, 3]));

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("dc")]
    [InlineData("ip")]
    [InlineData("complex")]
    [InlineData("fdem")]
    [InlineData("tdem")]
    [InlineData("mt")]
    public void A_table_gives_back_all_of_a_survey(string kind)
    {
        Survey[] surveys = [.. Named(kind).Select(Measured)];

        SurveyFile.Write(folder["a.csv"], surveys);

        Assert.Equal(surveys.Select(Text), SurveyFile.Read(folder["a.csv"]).Surveys.Select(Text));
    }

    [Theory]
    [InlineData("bert")]
    [InlineData("ubc")]
    [InlineData("res2dinv")]
    public void Predictions_go_to_the_formats_of_electrodes_and_back(string format)
    {
        double[] predicted = [-0.5, -0.125, -0.75];

        SurveyFile.Write(folder["a.dat"], [Line], predicted, new() { To = format });
        var read = SurveyFile.Read(folder["a.dat"]);

        Assert.Equal(Line.Data, ((DcSurvey)read.Surveys.Single()).Data.AsEnumerable());
        Assert.Equal(predicted, read.Values, (one, other) => Math.Abs(one - other) < 1e-7);
        Assert.Null(read.Surveys[0].Observed);
    }

    [Theory]
    [InlineData("a.edi")]
    [InlineData("a.dat")]
    public void Impedances_go_to_the_formats_of_stations_and_back(string name)
    {
        var survey = Measured(new MtSurvey([new("s1", new(0, 0, 0))], [new(0, 8, MtComponent.Zxy), new(0, 8, MtComponent.Zyx)]));

        var read = SurveyFile.Read(SurveyFile.Write(folder[name], [survey]).Paths[0]).Surveys.Single();

        Assert.Equal(((MtSurvey)survey).Data, ((MtSurvey)read).Data.AsEnumerable());
        Assert.Equal(survey.Observed!.Values, read.Observed!.Values, (one, other) => Math.Abs((one / other) - 1) < 1e-5);
    }

    [Fact]
    public void A_job_and_a_lone_survey_section_are_read_as_a_job_reads_them()
    {
        folder.With("lone.yaml", "survey: {method: fdem, sources: sources.csv, data: fdem.csv}");
        var surveys = folder.Load().Job.Simulation.Surveys;

        Assert.Equal(surveys.Select(Text), SurveyFile.Read(folder["job.yaml"]).Surveys.Select(Text));
        Assert.Equal(Text(surveys[0]), Text(SurveyFile.Read(folder["lone.yaml"]).Surveys.Single()));
        Assert.Contains("does not describe its sources", Error(() => SurveyFile.Read(folder["fdem.csv"])));
    }

    [Fact]
    public void What_a_file_cannot_hold_is_told_and_an_old_description_does_not_stay()
    {
        var relative = Measured(Line with { IsRelativeToGround = true });
        Assert.Contains(SurveyFile.Write(folder["a.ohm"], [relative]).Warnings, warning => warning.Contains("the survey's 'elevation'"));

        SurveyFile.Write(folder["a.csv"], [relative]);
        Assert.Contains("already exists", Error(() => SurveyFile.Write(folder["a.csv"], [Line])));
        SurveyFile.Write(folder["a.csv"], [Line], options: new() { Force = true });
        Assert.False(SurveyFile.Read(folder["a.csv"]).Surveys[0].IsRelativeToGround);
    }

    [Fact]
    public void A_survey_that_does_not_hold_together_is_not_written()
    {
        var fields = new FdemSurvey([Loop], [new(0, 1, new(5, 5, 0), FdemComponent.Hz)]);
        string Refusal(Survey survey, double[]? values = null) => Error(() => SurveyFile.Write(folder["a.csv"], [survey], values));

        Assert.Contains("3 real numbers, but 1 values", Refusal(Line, [1]));
        Assert.Contains("row 2: value is infinite", Refusal(Line, [1, double.PositiveInfinity, 1]));
        Assert.Contains("row 1: it names source 0, but there are 0", Refusal(fields with { Sources = [] }));
        Assert.Contains("two sources are named", Refusal(fields with { Sources = [Loop, Loop] }));
        Assert.Contains("different errors", Refusal(fields with { Observed = new([1, 2], [0.1, 0.2]) }));
        Assert.False(File.Exists(folder["a.csv"]));
    }

    [Theory]
    [InlineData("a.vtr")]
    [InlineData("a.omf")]
    [InlineData("a.h5")]
    [InlineData("a.res")]
    public void A_model_comes_back_as_the_ground_of_a_job(string name)
    {
        double[] resistivity = [.. Enumerable.Range(1, Cells.CellCount).Select(cell => 10.0 * cell)];
        ModelArray chargeability = new("chargeability", [.. resistivity.Select(value => value / 1000)]);

        new ModelFile(Cells, [new("resistivity", [.. resistivity]), chargeability]).Write(folder[name]);
        var grid = ModelFile.Read(folder[name]).ToGrid();

        Assert.Equal(Cells.CellCentre(7), grid.Mesh.CellCentre(7));
        Assert.Equal(resistivity, grid.Conductivity, (ohms, siemens) => Math.Abs((ohms * siemens) - 1) < 1e-7);
        Assert.Equal(chargeability.Values, grid.Chargeability, (one, other) => Math.Abs(one - other) < 1e-9);
    }

    [Fact]
    public void A_mesh_goes_alone_and_a_wrong_model_is_refused()
    {
        new ModelFile(Cells, []).Write(folder["cells.msh"]);
        var read = ModelFile.Read(folder["cells.msh"]);

        Assert.Equal(Cells.Bounds, read.Mesh.Bounds);
        Assert.Contains("no array named resistivity", Error(read.ToGrid));
        Assert.Contains("1 values of 'a', but its mesh has 12", Error(() => new ModelFile(Cells, [new("a", [1])]).Write(folder["a.vtr"])));
        Assert.Contains("it holds data", Error(() => ModelFile.Read(folder["fdem.csv"])));
        Assert.Contains("--values is 'ohms'", Error(() => FileConverter.Convert(folder["cells.msh"], "a.vtr", new() { Values = "ohms" })));
    }

    private static Survey[] Named(string kind) => kind switch
    {
        "dc" => [new DcSurvey([.. Line.Data, new(new(0, 0, -1), null, new(7, 3, 0), null)]) { LineNames = ["a", "a", "a", "b"] }],
        "ip" => [Line with { IsPolarised = true, Epoch = "May" }],
        "complex" => [Line with { Frequencies = [1, 1, 8] }, Line with { Frequencies = [1, 1, 8], IsPolarised = true }],
        "fdem" =>
        [
            new FdemSurvey(
                [.. Sources],
                [
                    new(0, 0.25, new(7, 8, -2), FdemComponent.E) { Azimuth = 37, Dip = 4 },
                    new(1, 900, default, FdemComponent.Voltage),
                    new(1, 900, default, FdemComponent.Voltage) { Wire = 1 },
                    new(1, 900, new(512008, 0, 30), FdemComponent.HzPpm),
                ]) { Wires = [.. Wires], IsRelativeToSeafloor = true },
        ],
        "tdem" =>
        [
            new TdemSurvey(
                [.. Sources], [new(0, 0.25, new(7, 8, 0), TdemComponent.Dbzdt, 0.125), new(1, 1e-3, default, TdemComponent.Voltage)])
            {
                Wires = [Wires[0]],
                Waveform = [new(-2e-3, 0), new(-1e-5, 1), new(0, 0)],
                Period = 4,
                IsBipolar = true,
                Filters = [new(3e5, 2)],
                IsRelativeToGround = true,
            },
        ],
        _ =>
        [
            new MtSurvey(
                [new("s1", new(1, 2, 3)), new("s2", new(400, 5, 6))],
                [
                    new(0, 8, MtComponent.Zxy, 30), new(1, 2, MtComponent.Tzx),
                    new(1, 2, MtComponent.Zyx) { Quantity = MtQuantity.PhaseTensor },
                ])
            {
                IsOnSurface = true,
                BaseStation = new(9, 8, 7),
            },
        ],
    };

    private static Survey Measured(Survey survey)
    {
        var places = Enumerable.Range(0, survey.ValueCount).Select(index => Math.DivRem(index, survey.ValuesPerRow));
        return survey with
        {
            Observed = new(
                [.. places.Select(at => at.Remainder < survey.MeasuredValuesOf(at.Quotient) ? (at.Quotient + at.Remainder + 1) / 7.0 : 0)],
                [.. places.Select(at => (at.Quotient + 1) / 90.0)]),
        };
    }

    /// <summary>Every public property but the place that it was read from.</summary>
    private static string Text(Survey survey)
    {
        var all = JsonSerializer.SerializeToNode<object>(survey with { Origin = null })!;
        IEnumerable<object> sources = (survey as FdemSurvey)?.Sources ?? (survey as TdemSurvey)?.Sources ?? [];
        return new JsonArray(all, JsonSerializer.SerializeToNode(sources)).ToJsonString();
    }

    private static string Error(Func<object> act) => Assert.Throws<InputException>(act).Message;
}
