namespace Orleans.Fv.Formats.Tests;

public sealed class ResInvTests
{
    private const string Remote = "poles\n2\n2\nRemote electrodes included\nC2 remote electrode X, Y and Z location\n-8,0,0\n" +
        "P2 remote electrode X, Y and Z location\n12,0,0\nExact Geometric factor used\n1\n0\n0\n0 2 50\n0\n0\n";

    private const string Grid = "grid\n4\n2\n2\n2\n11\n0\nType of measurement\n0\n1\nIP present\nChargeability\nmsec\n0,1\n" +
        "4 0,2 6,2 2,2 4,2 100 7\n0\n0\n";

    [Fact]
    public void Remote_electrodes_have_their_places_and_count_in_an_exact_factor()
    {
        Assert.Equal("0 0 0, -8 0 0, 2 0 0, 12 0 0", new DcJob(Remote).Poles());
        Assert.Equal([Math.Round(25 / Math.PI * (0.5 - (1 / 12.0) - 0.1 + 0.05), 6)], new DcJob(Remote).Values);
        Assert.Equal([Math.Round(12.5 / Math.PI, 6)], new DcJob(Remote.Replace("Exact", "Approximate")).Values);
    }

    [Theory]
    [InlineData("0\n1\n40\n-50\n50\n-0.5\n1\n", "from 14 on were not read, and line 15 has '1'. They seem to describe water of 40 Ωm")]
    [InlineData("1\nR\n0,1\n2,3\n10\n2\n", "the lines from 14 on were not read, and line 14 has '1'. They may hold fixed regions")]
    public void Blocks_after_the_topography_are_named(string rest, string expected)
    {
        var warnings = new DcJob($"bed\n1\n1\n2\n0\n0\n0 1 9\n1 1 9\n2\n2\n0 -3\n5 -3\n1\n{rest}").Warnings;

        Assert.Contains(expected, warnings);
        Assert.Equal(!expected.Contains("water of"), warnings.Contains("topography: electrodes"));
    }

    [Theory, InlineData(0, 3), InlineData(1, 5)]
    public void The_kind_of_geometric_factor_chooses_the_distance(int kind, double distance) => Assert.Equal(
        [Math.Round(10 / (2 * Math.PI * distance), 6)],
        new DcJob($"slope\n1\n11\n0\nType of measurement\n0\nType of geometric factor\n{kind}\n1\n1\n0\n2 0 0 3 -4 10\n0\n").Values);

    [Fact]
    public void IP_values_keep_their_unit_and_their_errors()
    {
        var row = new DcJob("ip\n1\n1\n1\n0\n1\nPhase\nmrad\n0,1\nError estimate\nType of error\n0\n0 1 9 -4 1 0.5\n").Table.Rows[0];

        Assert.Equal(("-4", "mrad", "0.5"), (row["ip"], row["ip_unit"], row["ip_std"]));
    }

    [Fact]
    public void A_block_that_is_not_read_is_refused_by_name() =>
        Assert.Contains("line 7: found 'Time sequence data'", new DcJob("a\n1\n1\n1\n0\n0\nTime sequence data\n2\n0 1 9 9\n").Error);

    [Theory]
    [InlineData(Grid, "0 2 0, 6 2 0, 2 2 0, 4 2 0")]
    [InlineData("grid\n3\n11\n2\n2\n2\n2\n2 0 2 2 100\n0 0 0 2 100\n0\n", "2 0 0, , 2 2 0, ")]
    [InlineData("grid\n2\n3\nNonuniform grid\nx-location\n0 2\ny-location\n0 2\n5\n2\n1\n2 0 2 2 100\n0\n", "2 0 0, , 2 2 0, ")]
    public void A_grid_of_Res3DInv_is_read(string text, string poles) =>
        Assert.Equal((poles, 7.957747), (new DcJob(text).Poles(), new DcJob(text).Values[0]));

    [Theory, Slow, InlineData(Remote), InlineData(Grid)]
    public void A_damaged_file_is_read_or_refused(string text) => new DcJob(text).CheckMutations();
}
