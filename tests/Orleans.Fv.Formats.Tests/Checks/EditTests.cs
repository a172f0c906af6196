using System.Text;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public class EditTests
{
    private const string Wire = "sources: [{name: t, type: wire, path: [[0, 0, 0], [9, 0, 0]]}]";

    private static readonly SmallSurvey Fields = new($"method: fdem, {Wire}", """
        source,frequency,x,y,z,component,real,imag,std,line
        t,0.1171875,300,40,0,ex,3e-6,-1e-6,3e-8,L10
        t,0.1171875,300,40,0,ey,4e-6,2e-6,4e-8,L10
        t,8,500,40,0,ex,5e-7,-2e-7,2e-7,L20
        t,64,500,40,0,hz,6e-6,-3e-6,1e-7,L20
        """);

    [Theory]
    [InlineData("{frequency: 0.117}", "2 3")]
    [InlineData("{frequency: {from: 8}}", "4 5")]
    [InlineData("{component: [EY, hz]}", "3 5")]
    [InlineData("{line: L20, x: {from: 400, to: 600}, component: ex}", "4")]
    [InlineData("{file-line: [2, {from: 4, to: 4}]}", "2 4")]
    [InlineData("{relative-error: {from: 0.3}}", "4")]
    [InlineData("{phase: {from: 0}}", "3")]
    public void A_selection_takes_the_rows_that_meet_all_its_conditions(string selection, string lines) => Assert.Equal(
        lines, string.Join(' ', Fields.With($"edit: [drop: {selection}]").Load().Tables[0].Table.Dropped.Select(one => one.Place.Line)));

    [Fact]
    public void Steps_follow_one_another_and_errors_scale_with_values()
    {
        var observed = Fields.With("edit: [drop: {line: L10}, conjugate: all, {scale: {component: hz}, by: -0.5}]")
            .Load().Job.Simulation.Surveys[0].Observed!;
        Assert.Equal([5e-7, 2e-7, -3e-6, -1.5e-6], observed.Values);
        Assert.Equal([2e-7, 2e-7, 5e-8, 5e-8], observed.StandardDeviations);
    }

    [Fact]
    public void A_pair_of_fields_is_turned_to_north()
    {
        // The sensor called y pointed east, and the one called x south.
        var observed = Fields.With("edit: [{turn: {line: L10}, by: 90}]").Load().Job.Simulation.Surveys[0].Observed!;
        Assert.Equal([4e-6, 2e-6, -3e-6, 1e-6], observed.Values.Take(4));
        Assert.Equal([4e-8, 4e-8, 3e-8, 3e-8], observed.StandardDeviations.Take(4));
    }

    [Fact]
    public void A_tensor_is_turned_to_north_and_a_part_of_one_keeps_its_frame()
    {
        // zxy = 3 and zyx = -1 without a diagonal, and a tipper of 0.2 to the north, as sensors turned by 45° see them.
        var survey = new SmallSurvey("method: mt, edit: [{turn: all, by: 45}]", """
            station,east,north,elevation,frequency,component,real,imag
            a,0,0,0,1e4,zxx,1,1
            a,0,0,0,1e4,zxy,2,2
            a,0,0,0,1e4,zyx,-2,-2
            a,0,0,0,1e4,zyy,-1,-1
            a,0,0,0,1e4,tzx,0.1414213562,0
            a,0,0,0,1e4,tzy,-0.1414213562,0
            b,9,0,0,1e4,zxy,2,2
            """).With("errors: {floor: 0.01}");
        Assert.Equal([0, 3, -1, 0, 0.2, 0, 2], survey.Values().Chunk(2).Select(value => Math.Round(value[0], 9) + 0));
        Assert.Equal([0, 0, 0, 0, 0, 0, 45], ((MtSurvey)survey.Load().Job.Simulation.Surveys[0]).Data.Select(datum => datum.Azimuth));
    }

    [Fact]
    public void Electrodes_are_selected_by_their_numbers_where_the_table_has_them()
    {
        var table = $"a,b,m,n,{SmallSurvey.DcHeader}\n" +
            $"1,4,2,3,{SmallSurvey.DcRow([0, 3, 1, 2], 8)}\n2,5,3,4,{SmallSurvey.DcRow([1, 4, 2, 3], 9)}";
        Assert.Equal([8], new SmallSurvey("method: dc, edit: [drop: {electrode: [5, 6]}]", table).Values());
        Assert.Contains("'electrode-at: [x, y, z]'", SmallSurvey.Dc().With("edit: [drop: {electrode: 5}]").Error());
    }

    [Theory]
    [InlineData("drop: {frequncy: 8}", "line 2: edit selects by 'frequncy', which these data do not have. Did you mean 'frequency'?")]
    [InlineData("drop: all", "a.csv: no data are left. 4 entries were left out because the job has the edit 'drop: all'.")]
    [InlineData("drop: {}", "has no condition")]
    [InlineData("drop: negative", "'negative' selects only dc data")]
    [InlineData("drop: {x: {from: 9, to: 1}}", "which is no range")]
    [InlineData("{drop: all, flip: all}", "needs one action in each step")]
    [InlineData("{flip: all, by: 2}", "belongs to 'scale' and 'turn'")]
    [InlineData("scale: all", "line 2: survey.edit has no 'by'")]
    [InlineData("{turn: all, by: 10}", "a.csv line 4 (t ex at 8 Hz) is no part of such a pair")]
    public void A_step_that_cannot_be_done_is_refused(string step, string expected) =>
        Assert.Contains(expected, Fields.With($"edit: [{step}]").Error());

    [Fact]
    public void A_step_that_selects_nothing_is_warned_of() =>
        Assert.StartsWith(
            "job.yaml line 2: the edit 'flip: {line: L30}' selects no data.", Fields.With("edit: [flip: {line: L30}]").Warning());

    [Fact, Slow]
    public void Mutated_edits_and_reciprocals_give_a_job_or_an_input_error()
    {
        var job = ReciprocalTests.Job(
            "errors: {reciprocals: true, limit: 0.1}, edit: [drop: {file-line: {from: 2, to: 3}}, flip: negative, " +
            "{scale: {electrode-at: [4, 0, 0]}, by: 2}, drop: {duplicate: true, value: [1, 2]}]");
        var pairs = ReciprocalTests.Pairs(6, 0.002, 0.03);
        static void Load(byte[] job, byte[] pairs) =>
            JobFile.Load(new InputBundle(JobKind.Inversion, [new("job.yaml", job), new("pairs.csv", pairs)]));
        Mutations.Check(Encoding.UTF8.GetBytes(job), changed => Load(changed, Encoding.UTF8.GetBytes(pairs)));
        Mutations.Check(Encoding.UTF8.GetBytes(pairs), changed => Load(Encoding.UTF8.GetBytes(job), changed));
    }

    [Fact]
    public void The_results_list_what_was_dropped_and_only_then()
    {
        using var folder = new JobFolder().With("a.csv", Fields.Table);
        void Run(string keys)
        {
            folder.With("job.yaml", $"model: {{layers: [{{top: 0, resistivity: 9}}]}}\nsurvey: {{data: a.csv, {Fields.Keys}{keys}}}");
            var file = folder.Load(JobKind.Forward);
            file.WriteResults(new([.. new double[file.Job.Simulation.Surveys[0].ValueCount]], new("tensor", 8), [], [], 1), folder["out"]);
        }

        Run(", edit: [drop: {component: hz}]");
        Assert.Equal(
            ["survey,file,line,reason,what", "1,a.csv,5,the job has the edit 'drop: {component: hz}',t hz at 64 Hz"],
            File.ReadAllLines(folder["out/dropped.csv"]));
        Run("");
        Assert.False(File.Exists(folder["out/dropped.csv"]));
    }
}
