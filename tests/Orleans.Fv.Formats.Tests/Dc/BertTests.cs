namespace Orleans.Fv.Formats.Tests;

public sealed class BertTests
{
    private const string Line = "4\n# x z\n0 0\n2 0\n4 0\n6 0\n";

    [Theory]
    [InlineData("err i ip iperr k r rhoa u valid", "0.03 0 0 0 12.5 0 100 0 1", 8)]
    [InlineData("err k r rhoa", "0 0 0 100", 7.957747)]
    [InlineData("U(mV) I(mA)", "30 20", 1.5)]
    [InlineData("v/uV i/A", "3000 2", 0.0015)]
    [InlineData("ra", "100", 7.957747)]
    public void Columns_of_zeros_are_absent_and_other_names_and_units_count(string columns, string fields, double value) =>
        Assert.Equal([value], new DcJob($"{Line}1\n# c1 c2 p1 p2 {columns}\n1 4 2 3 {fields}\n0\n").Values);

    [Fact]
    public void Rows_that_are_not_valid_or_no_readings_are_dropped()
    {
        var table = new DcJob($"{Line}4\n# a b m n r valid\n1 4 2 3 1 0\n1 4 2 3 2 1\n1 4 2 3 nan 1\n1 4 2 3 0 1\n").Table;

        Assert.Equal("2", Assert.Single(table.Rows)["value"]);
        Assert.Equal([9, 11, 12], table.Dropped.Select(dropped => dropped.Place.Line));
    }

    [Fact]
    public void A_buried_array_has_the_factor_of_its_images()
    {
        var job = new DcJob("4\n# x z/cm\n0 -500\n0 -700\n0 -900\n0 -1100\n1\n# a b m n rhoa\n1 4 2 3 50\n");
        double[] expected = [Math.Round(50 / (4 * Math.PI) * (0.5 + (1 / 12.0) - (1 / 14.0) - (1 / 18.0) + (1 / 20.0)), 6)];

        Assert.Equal(expected, job.Values);
        Assert.Equal(expected, (job with { Model = "layers: [{resistivity: 9}]" }).Values);
    }

    [Fact]
    public void Elevations_in_y_are_named_and_a_key_stands_them_up()
    {
        var job = new DcJob("4\n# x y z\n0 50 0\n2 51 0\n4 52 0\n6 51 0\n1\n# a b m n\n1 4 2 3\n") { Model = DcJob.Draped };
        var upright = job with { Keys = ", up: y" };

        Assert.Contains("'up: y'", job.Warnings);
        Assert.Equal(("0 0 50, 6 0 51, 2 0 51, 4 0 52", ""), (upright.Poles(), upright.Warnings));
        Assert.Empty((job with { Data = job.Data.Replace("4 52", "1 52") }).Warnings);
    }

    [Fact]
    public void A_remote_A_changes_the_sign_and_new_places_go_by_number()
    {
        var job = new DcJob($"{Line}1\n# a b m n r ip/° iperr\n0 4 2 3 5 0.18 0.5\n", "x\n30\n20\n10\n0\n");

        Assert.Equal(("0 0 0, , 20 0 0, 10 0 0", -5), (job.Poles(), job.Values[0]));
        Assert.Equal((3.141593, "mrad", 0.5), (job.Column("ip")[0], job.Table.Rows[0]["ip_unit"], job.Column("ip_std")[0]));
    }

    [Theory]
    [InlineData("r k rhoa\n1 4 2 3 1 12.5 100", "rhoa is not k times the resistance")]
    [InlineData("r err\n1 4 2 3 1 3", "name it 'err/%'")]
    [InlineData("rho\n1 4 2 3 1", "'rho' was read as resistances")]
    [InlineData("r rhoa\n1 4 2 3 0 0", "was read without values")]
    [InlineData("r\n1 4 2 3 1\n1\n0 0", "the topography from line 10 on is not used")]
    public void What_is_doubtful_is_named(string rest, string expected) =>
        Assert.Contains(expected, new DcJob($"{Line}1\n# a b m n {rest}\n").Warnings);

    [Fact]
    public void An_unknown_unit_is_refused() =>
        Assert.Contains("'u/kv' has the unit 'kv'", new DcJob($"{Line}1\n# a b m n u/kV i\n1 4 2 3 1 1\n").Error);
}
