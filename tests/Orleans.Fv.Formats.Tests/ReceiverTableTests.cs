using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Tests.ReceiverJob;

namespace Orleans.Fv.Formats.Tests;

/// <summary>Tables whose receivers are turned, or are wires.</summary>
public sealed class ReceiverTableTests : IDisposable
{
    private const string Voltages = "source,frequency,receiver,component\nloop,2,r1,voltage";

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_table_mixes_directions_axes_and_wires()
    {
        var file = folder.WithRows(Mixed).Load(JobKind.Forward);
        var survey = file.Only<FdemSurvey>();

        Assert.Equal<FdemDatum>(
            [
                new(0, 2, new(90, -40, -3), FdemComponent.E) { Azimuth = 37.5, Dip = -4 },
                new(0, 2, new(90, -40, -3), FdemComponent.Bz),
                new(1, 2, default, FdemComponent.Voltage) { Wire = 1 },
                new(1, 2, default, FdemComponent.Voltage) { Wire = 2 },
                new(0, 8, default, FdemComponent.Voltage) { Wire = 2 },
            ],
            survey.Data);
        Assert.Equal([("r1", 1), ("r2", 25), ("loop", 4)], survey.Wires.Select(wire => (wire.Name, wire.Turns)));
        Assert.Equal<Meshes.Vector3D>(((Wire)survey.Sources[0]).Path, survey.Wires[2].Path);
        Assert.Equal(4, ((Wire)survey.Sources[0]).Turns);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_transient_has_the_same_receivers_with_gates()
    {
        const string Rows = "source;time;time_end;x;y;z;component;Azimuth;Dip;receiver\n" +
            "loop;-0,5;-0,25;1;2;3;DBDT;212,5;90;\nloop;0;;;;;voltage;;;r2";

        Assert.Equal<TdemDatum>(
            [
                new(0, -0.5, new(1, 2, 3), TdemComponent.Dbdt, 0.25) { Azimuth = 212.5, Dip = 90 },
                new(0, 0, default, TdemComponent.Voltage) { Wire = 1 },
            ],
            folder.WithRows(Rows, Text.Replace("fdem", "tdem")).Load(JobKind.Forward).Only<TdemSurvey>().Data);
    }

    [Theory]
    [InlineData(",dip,", ",tilt,", "line 2: e needs a direction, but the table has no column 'dip'. Give azimuth in degrees clockwise")]
    [InlineData("37.5", "", "line 2: e needs a direction, but the column 'azimuth' is empty.")]
    [InlineData("37.5", "NE", "line 2: azimuth is 'NE', which is not a finite number.")]
    [InlineData("-4,", "-91,", "line 2: dip is -91. Give degrees below the horizontal, from -90 (up) to 90 (down).")]
    [InlineData(",z,", ",depth,", "line 2: e is measured at a point, but the table has no column 'z'. Give x, y and z.")]
    [InlineData("receiver", "rx", "line 4: voltage is measured along a wire, but the table has no column 'receiver'. Name one of")]
    [InlineData("r2", "", "line 4: voltage is measured along a wire, but the column 'receiver' is empty.")]
    [InlineData("r2", "R-2", "line 4: receiver is 'R-2', which is not known. Did you mean 'r2'? Known: r1, r2, loop.")]
    [InlineData("r2", "coil", "line 4: receiver is 'coil', a dipole, which has no path for a voltage. Name one of survey.wires")]
    [InlineData("bz", "dbdt", "line 3: component is 'dbdt', which is not known.")]
    public void A_mistake_in_a_row_is_named_with_its_line(string old, string replacement, string expected) =>
        Assert.StartsWith($"rows.csv {expected}", folder.WithRows(Mixed.Replace(old, replacement)).ForwardError());

    [Theory]
    [InlineData("name: r2", "name: r1", "line 9: the wire name 'r1' is already used on line 8.")]
    [InlineData("name: r2", "name: coil", "line 9: the wire 'coil' has the name of a source. Give it its own")]
    [InlineData("[400, 10, 0]", "[200, 0, 0]", "line 8: the wire 'r1' has no length.")]
    [InlineData("turns: 25", "turns: 2.5", "line 9: survey.wires.turns is '2.5'. Give a whole number from 1")]
    [InlineData("turns: 4", "turns: 0", "line 5: survey.sources.turns is '0'. Give a whole number from 1")]
    [InlineData("direction: z", "direction: z, turns: 2", "line 6: unknown key 'turns'")]
    public void So_is_one_in_a_wire(string old, string replacement, string expected) =>
        Assert.StartsWith($"job.yaml {expected}", folder.WithRows(Mixed, Text.Replace(old, replacement)).ForwardError());

    [Fact]
    public void A_header_with_neither_a_point_nor_a_wire_is_told_of_both() => Assert.Contains(
        "no column 'x', 'y', 'z'. It needs source,frequency,x,y,z,component, in any order. " +
        "A voltage has the column 'receiver' in place of x,y,z.",
        folder.WithRows(Voltages.Replace("receiver", "wire")).ForwardError());

    [Fact]
    public void A_direction_beside_an_axis_is_a_remark_with_one_warning()
    {
        const string Rows = """
            source;frequency;x;y;z;component;receiver;azimuth;dip
            loop;2.5;9;8;-7;hz;A;;
            loop;2.5;9;8;-7;ex;A;090;level
            loop;2.5;9;8;-7;ey;A;37,5;
            """;
        var file = folder.WithRows(Rows).WriteCountedResults();

        Assert.Equal(
            "rows.csv line 3: azimuth and dip do not turn ex. They are ignored in 2 rows, of which this is the first. " +
            "Write the component as 'e' to measure along them, or rename the columns if they are remarks.",
            Assert.Single(file.Warnings));
        Assert.Contains(file.Warnings[0], File.ReadAllText(folder["out/summary.json"]));
        Assert.All(file.Only<FdemSurvey>().Data, datum => Assert.Equal((0, 0), (datum.Azimuth, datum.Dip)));
        var lines = File.ReadAllLines(folder["out/data.csv"]);
        Assert.Equal(
            "source,frequency,x,y,z,component,real,imag,receiver,azimuth,dip,amplitude,phase,elevation_used,source_elevation_used",
            lines[0]);
        Assert.StartsWith("loop,2.5,9,8,-7,ex,3,4,A,090,level,5,", lines[2]);
        Assert.StartsWith("loop,2.5,9,8,-7,ey,5,6,A,\"37,5\",,", lines[3]);
    }

    [Fact]
    public void So_is_one_beside_a_voltage_in_a_table_of_turned_receivers()
    {
        var file = folder.WithRows(Mixed.Replace(",,,voltage,,,r2", "mid,,,voltage,n/a,,r2")).WriteCountedResults();

        Assert.StartsWith(
            "rows.csv line 4: azimuth and dip do not turn voltage. They are ignored in 1 row. Leave", Assert.Single(file.Warnings));
        Assert.StartsWith("coil,2,mid,,,r2,voltage,n/a,,5,6,", File.ReadAllLines(folder["out/data.csv"])[3]);
    }

    [Theory]
    [InlineData(Mixed, "source,frequency,x,y,z,receiver,component,azimuth,dip", "loop,2,90,-40,-3,node 7,e,37.5,-4")]
    [InlineData(Voltages, "source,frequency,receiver,component", "loop,2,r1,voltage")]
    public void A_prediction_has_the_keys_that_its_rows_need_and_can_be_inverted(string rows, string keys, string first)
    {
        var forward = folder.WithRows(rows, Text + "\n  errors: {floor: 0.5}").WriteCountedResults().Only<FdemSurvey>();
        var lines = File.ReadAllLines(folder["out/data.csv"]);
        var again = folder.With("job.yaml", Text.Replace("rows.csv", "out/data.csv")).Load(JobKind.Inversion);

        Assert.Equal($"{keys},real,imag,std,amplitude,phase,elevation_used,source_elevation_used", lines[0]);
        Assert.StartsWith($"{first},1,2,0.5,", lines[1]);
        Assert.Equal<FdemDatum>(forward.Data, again.Only<FdemSurvey>().Data);
        Assert.Empty(again.Inputs.Warnings);
    }

    [Fact]
    public void A_design_and_a_study_keep_directions_and_wires()
    {
        const string Errors = "\n  errors: {floor: 0.5}\n", Keys = "source,frequency,x,y,z,receiver,component,azimuth,dip";
        var file = folder.WithRows(Mixed, Text + Errors + "design: {budget: 2, region: {z: [-9, 0]}}").Load(JobKind.Design);
        var survey = file.Only<FdemSurvey>();
        var design = new DesignResult(survey with { Data = [survey.Data[2], survey.Data[0]] }, [2, 0], 5, [new("design", [1, 2], [3, 4])]);
        file.WriteResults(new([], new("tensor", 8), [], [], 1) { Design = design }, folder["out"]);
        var study = Text.Replace("40}]}", "40}], bodies: [{box: {z: [-9, -5]}, resistivity: $rho}]}") + Errors;
        folder.With("job.yaml", study + "study: {parameters: {rho: [7]}}").WriteCountedResults(JobKind.Study);

        Assert.Equal([Keys, "coil,2,,,,r2,voltage,,", "loop,2,90,-40,-3,node 7,e,37.5,-4"], File.ReadAllLines(folder["out/survey.csv"]));
        var lines = File.ReadAllLines(folder["out/detectability.csv"]);
        Assert.StartsWith($"rho,{Keys},offset", lines[0]);
        Assert.StartsWith("7,loop,2,90,-40,-3,node 7,e,37.5,-4,", lines[1]);
        Assert.StartsWith("7,coil,2,,,,r2,voltage,,,", lines[3]);
    }

    [Theory]
    [InlineData("Component;Receiver;time;source\nVOLTAGE;007;-0,50;a", "source,time,receiver,component\na,-0.5,007,voltage\n")]
    [InlineData(
        "dip;azimuth;source;frequency;x;y;z;component\n4,50;037;a;1;2;3;4;H-ppm\nlevel;;a;1;2;3;4;hz",
        "source,frequency,x,y,z,component,azimuth,dip\na,1,2,3,4,h-ppm,37,4.5\na,1,2,3,4,hz,,level\n")]
    public void Converting_tidies_such_a_table(string given, string expected)
    {
        new Conversion(folder.With("in.txt", given)["in.txt"], folder["tidy.csv"]).Run();

        Assert.Equal(expected, File.ReadAllText(folder["tidy.csv"]));
    }

    [Fact]
    public void A_table_of_sources_may_give_turns_on_any_row_of_a_wire()
    {
        const string Sources = """
            name,type,x,y,z,direction,moment,turns
            tx,wire,-40,0,0,,12,
            tx,wire,60,5,0,,12,6
            tx,wire,-40,0,0,,12,6
            coil,magnetic-dipole,0,0,30,z,350,8
            """;
        var file = folder.With("sources.csv", Sources).Load();

        Assert.Equal(6, ((Wire)((FdemSurvey)file.Job.Simulation.Surveys[0]).Sources[0]).Turns);
        Assert.StartsWith("sources.csv: line 5 gives turns to a dipole, where they are ignored.", Assert.Single(file.Inputs.Warnings));
        Assert.StartsWith(
            "sources.csv line 3: the turns of 'tx' change from 5 to 6.",
            folder.With("sources.csv", Sources.Replace("12,\n", "12,5\n")).Error());
    }
}
