using System.Text;

namespace Orleans.Fv.Formats.Tests;

public sealed class DcTableTests
{
    private const string Keys = "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz", Wenner = "0,0,0,6,0,0,2,0,0,4,0,0";
    private const string Numbered = "a,b,m,n,value\n1,4,2,3,0.5\n", Slope = "x,y,z\n0,0,-1\n2,0,-2\n4,0,-3\n6,0,-4\n";

    [Theory]
    [InlineData(Slope)]
    [InlineData("X (m);Elevation (m)\n0,0;-1\n2,0;-2\n4,0;-3\n6,0;-4\n")]
    [InlineData("electrode,x,y,z,buried\n4,6,0,-4,1\n1,0,0,-1,1\n3,4,0,-3,1\n2,2,0,-2,1\n")]
    [InlineData("0,-1\n2,-2\n4,-3\n6,-4\n")]
    [InlineData("4\n0 0 -1\n2 0 -2\n4 0 -3\n6 0 -4\n")]
    [InlineData("2\t2,0\t0\t-2\n1\t0\t0\t-1\n3\t4\t0\t-3\n4\t6\t0\t-4\n")]
    public void Numbers_are_joined_to_a_table_of_places(string electrodes) =>
        Assert.Equal("0 0 -1, 6 0 -4, 2 0 -2, 4 0 -3", new DcJob(Numbered, electrodes).Poles());

    [Fact]
    public void Electrodes_may_stand_in_the_job_or_be_remote_and_a_file_of_them_lays_out_an_array()
    {
        var line = new DcJob("a b m n\n1 0 2 3\n") { Keys = ", electrodes: {line: {from: [0, 1, 0], to: [4, 1, 0], count: 3}}" };
        Assert.Equal("0 1 0, , 2 1 0, 4 1 0", line.Poles());

        var remote = new DcJob(Numbered, "x\n99999\n2\n4\n6\n");
        Assert.Equal(("6 0 0, , 2 0 0, 4 0 0", -0.5, true), (remote.Poles(), remote.Values[0], remote.Survey.IsRelativeToGround));
        Assert.Equal(("4", ""), (remote.Table.Rows[0]["a"], remote.Table.Rows[0]["b"]));

        using var folder = new JobFolder();
        folder.With("e.csv", Slope).With("job.yaml", $"model: {{{DcJob.Level}}}\nsurvey: {{method: dc, electrodes: e.csv, array: wenner}}");
        Assert.Equal(-4, Assert.Single(folder.Load(JobKind.Forward).Tables[0].Table.Rows).Number("bz"));
    }

    [Theory]
    [InlineData("apparent_resistivity", "100", 7.957747)]
    [InlineData("apparent_resistivity,k", "100,8", 12.5)]
    [InlineData("voltage,current,apparent_resistivity", "-0.3,0.2,100", -1.5)]
    [InlineData("value,apparent_resistivity,voltage,current", "3,100,1,1", 3)]
    public void Other_measurements_stand_in_for_the_value(string columns, string fields, double value) =>
        Assert.Equal([value], new DcJob($"{Keys},{columns}\n{Wenner},{fields}\n").Values);

    [Fact]
    public void The_model_tells_buried_electrodes_from_low_ground()
    {
        var job = new DcJob("a,b,m,n,apparent_resistivity,std\n1,,2,,100,10\n", "x,z\n0,-2\n3,-2\n");
        double Rounded(double factor) => Math.Round(factor / (4 * Math.PI), 6);

        Assert.Equal([Rounded(100 * ((1 / 3.0) + (1 / 5.0)))], job.Values);
        Assert.Equal([Rounded(10 * ((1 / 3.0) + (1 / 5.0)))], job.Column("std"));
        Assert.Equal([Rounded(200 / 3.0)], (job with { Model = DcJob.Draped }).Values);
        Assert.Equal([Rounded(200 / 3.0)], (job with { Model = "layers: [{top: -2, resistivity: 9}]" }).Values);
    }

    [Fact]
    public void Surveyed_places_replace_nominal_ones_and_keep_the_resistance()
    {
        var job = new DcJob($"{Keys},apparent_resistivity\n0,0,0,8,0,0,2,0,0,6,0,0,100\n", Slope + "8,0,-5\n");

        Assert.Equal("0 0 -1, 8 0 -5, 2 0 -2, 6 0 -4", job.Poles());
        Assert.Equal([Math.Round(100 / (2 * Math.PI) * 2 / 3, 6)], job.Values);
        Assert.Contains("use 4 electrode positions, but e has 6", (job with { Electrodes = job.Electrodes + "9,0,-5\n" }).Error);
    }

    [Fact]
    public void Places_that_are_the_surveyed_ones_already_stay() => Assert.Equal(
        "6 9 0, 0 3 0, 4 7 0, 2 5 0", new DcJob($"{Keys}\n6,9,0,0,3,0,4,7,0,2,5,0\n", "x,y\n6,9\n4,7\n2,5\n0,3\n").Poles());

    [Fact]
    public void A_reading_without_current_costs_only_itself()
    {
        var table = new DcJob("a,b,m,n,voltage,current\n1,4,2,3,1,0\n1,2,3,4,-1,2\n1,1,3,4,1,1\n", Slope).Table;

        Assert.Equal("-0.5", Assert.Single(table.Rows)["value"]);
        Assert.Equal([2, 4], table.Dropped.Select(dropped => dropped.Place.Line));
    }

    [Fact]
    public void A_column_that_looks_like_data_is_named() =>
        Assert.Contains("the column 'R (Ohm)' was not read as data", new DcJob("a,b,m,n,R (Ohm)\n1,4,2,3,7\n", Slope).Warnings);

    [Theory]
    [InlineData(Numbered, null, "add 'electrodes: electrodes.csv'")]
    [InlineData("a,b,m,n,value\n0,3,1,2,1\n", Slope, "d line 2: electrode a is '0', but e has the 4 electrodes from '1' to '4'")]
    [InlineData(Numbered, "1 0 9\n2 2 8\n3 4 7\n4 6 6\n", "e line 1: nothing says what the columns")]
    [InlineData(Numbered, "label,x\n1,0\n1,2\n", "e line 3: electrode '1' is there twice")]
    [InlineData(Numbered, "x (ft),z (ft)\n1,0\n", "Put a header on top")]
    public void A_mistake_is_named(string data, string? electrodes, string expected) =>
        Assert.Contains(expected, new DcJob(data, electrodes).Error);

    [Theory, Slow, InlineData("label,x,y,z,remote\n1,0,0,0,0\n2,2,0,0,0\n3,4,0,0,0\n4,6,0,0,1\n"), InlineData("0 0\n2 0\n4 -1\n6 0\n")]
    public void Damaged_electrodes_are_read_or_refused(string electrodes) =>
        Mutations.Check(Encoding.UTF8.GetBytes(electrodes), bytes => new DcJob(Numbered, "").Load(electrodes: bytes));
}
