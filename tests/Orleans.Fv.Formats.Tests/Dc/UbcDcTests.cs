namespace Orleans.Fv.Formats.Tests;

public sealed class UbcDcTests
{
    [Theory]
    [InlineData("0 0 5\n10 0 6\n20 0 7\n")]
    [InlineData("0.5 0 5.2\n10 0 6.1\n20 0 7.3\n")]
    [InlineData("0 5 -1 20.5\n10 6 -2 30.5\n")]
    [InlineData("c1 c2 p1 p2 rhoa\n0 3 1 2 99.5\n1 4 2 3 98.5\n")]
    [InlineData("0 1 2 3 99.5\n1 2 3 4 98.5\n")]
    [InlineData("0 0 0 5 0 0 0.25\n0 0 0 9 0 0 0.12\n")]
    [InlineData("3\n0 100\n5 101\n9 103\n")]
    [InlineData("5\n3\n2\n7\n1\n")]
    public void Columns_of_numbers_are_of_no_format(string text) =>
        Assert.Null(DataFormats.Of(new("d", System.Text.Encoding.UTF8.GetBytes(text), [])));

    [Fact]
    public void Unmarked_potentials_are_read_with_a_warning()
    {
        var job = new DcJob("0 3 1 2 1.5 0.1\n0 1 2 3 -0.5 0.1\n");

        Assert.Equal([1.5, -0.5], job.Values);
        Assert.Contains("taken as in UBC's simple format", job.Warnings);
    }

    [Theory, InlineData("IPTYPE=1"), InlineData("IP of line 7")]
    public void Chargeabilities_are_not_taken_for_potentials(string title)
    {
        var job = new DcJob(Sounding(title, x => "4.5 0.5"));

        Assert.Equal((4.5, 0.5, false), (job.Column("ip")[0], job.Column("ip_std")[0], job.Table.Has("value")));
    }

    [Fact]
    public void The_trend_of_the_values_tells_what_they_are()
    {
        Assert.Equal(0.2, new DcJob(Sounding("DC and IP", x => $"{Numbers.Format(1.0 / x)} 0.5")).Values[0]);
        Assert.Contains("do not fall with distance", new DcJob(Sounding("line 7", x => "99.5 5")).Warnings);
        Assert.False(new DcJob(Sounding("line 7", x => $"{Numbers.Format(1.0 / x)} 6.283")).Table.Has("std"));
    }

    [Fact]
    public void A_wrong_count_of_sources_is_named() =>
        Assert.Contains("line 2 announces '3', but the file holds 1", new DcJob("COMMON_CURRENT\n3\n0 1 1\n2 3 -.5\n").Warnings);

    private static string Sounding(string title, Func<int, string> values) =>
        $"{title}\n0 0 12\n" + string.Concat(Enumerable.Range(1, 12).Select(n => 5 * n * n).Select(x => $"{x} {x} {values(x)}\n"));
}
