using System.Text;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats.Tests;

public class PointFileTests
{
    /// <summary>The plane z = 7.5 + 0.1 x + 0.05 y.</summary>
    private const string Bare = "0 0 7.5\n40 0 11.5\n0 60 10.5\n40 60 14.5\n";

    private const string Ramp = "0 100\n50 110\n100 130\n";

    public static TheoryData<string> Planes =>
    [
        Bare,
        "4\n" + Bare,
        "! ground\n4 ! points\n\n" + Bare.Replace("7.5", "0.75D1 ! a corner"),
        Bare.Replace(' ', ','),
        Bare.Replace(" ", ", "),
        Bare.Replace(' ', ';').Replace('.', ','),
        Bare.Replace(' ', '\t').Replace('.', ','),
        "Easting Northing Elevation\n" + Bare,
        "/ Y X Z\n0 0 7.5\n0 40 11.5\n60 0 10.5\n60 40 14.5\n",
        "# x y z of the ground\n" + Bare,
        "! x y z\n4\n" + Bare,
        "north,east,height (ft)\n0,0,24.60630\n0,40,37.72966\n60,0,34.44882\n60,40,47.57218\n",
        "x y depth\n0 0 -7.5\n40 0 -11.5\n0 60 -10.5\n40 60 -14.5\n",
    ];

    [Theory]
    [MemberData(nameof(Planes))]
    public void Points_are_read_however_they_are_laid_out(string text)
    {
        Assert.Equal([9.5, 11.5], new TerrainJob(text).GroundAtSensors(), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Empty(new TerrainJob(text).Warnings);
    }

    [Theory]
    [InlineData("5\n" + Bare, "dem.dat line 1: 5 points are announced, but 4 follow")]
    [InlineData(Bare + "1 2\n", "dem.dat line 5: found '1 2', but line 1 has 3 numbers")]
    [InlineData("n/a 0 7\n" + Bare, "dem.dat line 1: found 'n/a 0 7', but line 2 has 3 numbers")]
    [InlineData("1 0 0 7\n2 40 0 9\n", "line 1: there are 4 columns of numbers and no header")]
    [InlineData("x hochwert z\n" + Bare, "the header has no column 'y'")]
    [InlineData("x y z[fathom]\n" + Bare, "its heights are in 'fathom'")]
    [InlineData("lon lat z\n" + Bare, "the survey is in metres on a map that the job does not name")]
    [InlineData("DSAA\n2 2\n0 40\n0 60\n", "a Surfer grid. Convert it")]
    public void What_is_unclear_is_refused(string text, string message) => Assert.Contains(message, new TerrainJob(text).Error);

    [Theory]
    [InlineData("-9999", "dem.dat", "its heights of -9999 are read as no data")]
    [InlineData("NaN", "dem.dat", "1 of its 5 points have no height")]
    [InlineData("0", "{file: dem.dat, no-data: 0}", "")]
    public void A_point_without_a_height_is_left_out(string dummy, string topography, string warning)
    {
        var job = new TerrainJob($"{Bare}10 20 {dummy}\n", topography);
        Assert.Equal(9.5, job.Surface.ElevationAt(10, 20), 1e-9);
        Assert.Contains(warning, job.Warnings);
    }

    [Theory]
    [InlineData(25, 7, 75, 7, 105, 120, "")]
    [InlineData(-3, 75, -3, 25, 105, 120, "")]
    [InlineData(0, 0, 60, 45, 100, 120, "from the survey's end at x = 0, y = 0, towards 53.1°")]
    [InlineData(500075, 6e6, 500000, 6e6, 120, 100, "from the survey's end at x = 500075, y = 6000000, towards 270°")]
    public void A_profile_lies_along_the_survey(double x, double y, double toX, double toY, double first, double second, string warning)
    {
        var job = new TerrainJob(Ramp) { Survey = TerrainJob.Line(x, y, toX, toY) };
        Assert.Equal([first, second], job.GroundAtSensors(), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(warning.Length == 0, job.Warnings.Length == 0);
        Assert.Contains(warning, job.Warnings);
    }

    [Fact]
    public void The_job_may_give_a_profile_its_line_its_unit_and_its_sign()
    {
        var job = new TerrainJob(Ramp, "{file: dem.dat, line: {from: [60, 20], to: [0, 20]}, unit: ft, z: depth}");
        Assert.Equal([-110 * 0.3048, -106 * 0.3048], job.GroundAtSensors(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Empty(job.Warnings);
    }

    [Fact]
    public void The_first_line_of_a_profile_from_UBC_is_no_point() =>
        Assert.Equal([102, 106], new TerrainJob("3 500\n" + Ramp).GroundAtSensors());

    [Fact]
    public void Depths_are_told_by_sensors_that_follow_them()
    {
        var job =
            new TerrainJob(Ramp) { Survey = "{method: dc, array: pole-pole, electrodes: [[0, 0, -99], [50, 0, -109], [100, 0, -129]]}" };
        Assert.Equal([-100, -110, -130], job.GroundAtSensors());
        Assert.Contains("read as depths", job.Warnings);
        Assert.Equal([100, 110, 130], (job with { Topography = "{file: dem.dat, z: elevation}" }).GroundAtSensors());

        // Electrodes in boreholes may lie as far below zero as the ground is above it.
        var buried = job with { Survey = "{method: dc, array: pole-pole, electrodes: [[0, 0, -120], [50, 0, -110], [100, 0, -100]]}" };
        Assert.Equal([100, 110, 130], buried.GroundAtSensors());
    }

    [Theory]
    [InlineData("x,y,z", "", "read as longitude and latitude")]
    [InlineData("x,y,z", "32633", "read as longitude and latitude")]
    [InlineData("longitude,latitude,elevation", "", "")]
    public void A_surface_in_degrees_is_projected_with_the_stations(string header, string crs, string warning)
    {
        var job = new TerrainJob($"{header}\n12.8,50.9,200\n13.2,50.9,200\n12.8,51.1,600\n13.2,51.1,600\n")
        {
            Survey = TerrainJob.Stations,
            Crs = crs,
        };
        Assert.Equal([300, 500], job.GroundAtSensors(), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Contains(warning, job.Warnings);
    }

    [Theory]
    [InlineData(30, 70, "1 of the survey's 2 places lie beyond it")]
    [InlineData(500030, 500070, "it has x from 0 to 40 and y from 0 to 60, and the survey has x from 500030 to 500070")]
    public void Terrain_that_misses_sensors_is_warned_of(double x, double toX, string warning) =>
        Assert.Contains(warning, new TerrainJob(Bare) { Survey = TerrainJob.Line(x, 20, toX, 20) }.Warnings);

    [Fact]
    public void Terrain_higher_than_any_mountain_is_warned_of() =>
        Assert.Contains("an elevation of 14500 m at x = 40, y = 60", new TerrainJob(Bare.Replace("14.5", "14500")).Warnings);

    [Fact]
    public void Of_very_many_points_those_at_the_survey_are_kept()
    {
        var (job, random) = (new TerrainJob("", "0").Load().Inputs, new Random(1));
        Vector3D[] far = [.. Enumerable.Range(0, 50_000).Select(_ => new Vector3D(5000 + random.Next(900), random.Next(900), 3))];
        Vector3D[] near = [new(10, 20, 1), new(10.5, 20, 2), new(30, 20, 4)];
        var kept = PointThinning.Thin([.. far, .. near], job.Footprint, new("dem.xyz", [], job.Warnings));
        Assert.InRange(kept.Length, 10, 100);
        Assert.Equal(near, kept[^3..]);
        Assert.Contains($"of its 50003 points {kept.Length} are kept", Assert.Single(job.Warnings));
    }

    [Fact]
    public void The_stations_of_any_method_give_the_ground()
    {
        Assert.Equal([310, 640], new TerrainJob("", "stations") { Survey = TerrainJob.Stations }.GroundAtSensors());
        var wire = new TerrainJob("", "stations")
        {
            Survey = "{method: fdem, frequencies: 1, components: ex, receivers: [90, 0, 31], " +
                "sources: [{name: a, type: wire, path: [[0, 0, 12], [30, 0, 16]]}]}",
        };
        Assert.Equal(23.5, wire.Surface.ElevationAt(60, 500), 1e-9);
        Assert.Contains("their z counts from the ground", new TerrainJob("", "stations").Error);
    }

    [Theory, Slow]
    [InlineData("4\n" + Bare)]
    [InlineData("distance elevation[m]\n" + Ramp)]
    [InlineData(Ramp)]
    public void Damage_gives_a_surface_or_an_input_error(string text) =>
        Mutations.Check(Encoding.UTF8.GetBytes(text), bytes => new TerrainJob(bytes).Load());
}
