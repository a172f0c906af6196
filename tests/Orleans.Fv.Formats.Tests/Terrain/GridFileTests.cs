using System.Text;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats.Tests;

public class GridFileTests
{
    /// <summary>The plane z = x + 2 y, at the centres of cells of 20 m.</summary>
    private const string Ascii = """
        ncols 3
        nrows 3
        xllcorner -10
        yllcorner -5.0
        cellsize 20
        NODATA_value -1
        90 110 130
        50 70 90
        10 30 50
        """;

    private const string Degrees = "ncols 2\nnrows 2\nxllcenter 12.9\nyllcenter 50.9\ncellsize 0.2\n600 700\n200 300\n";

    private const string EsriUtm = """
        PROJCS["ETRS_1989_UTM_Zone_32N",GEOGCS["GCS_ETRS_1989",DATUM["D_ETRS_1989",SPHEROID["GRS_1980",6378137.0,298.257222101]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],
        PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],
        PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]
        """;

    /// <summary>The plane z = x + 2 y - 60, where a pixel is an area.</summary>
    private static readonly TiffSample Plane = new(20, 30, (column, row) => (2 * column) + 1 + (2 * (59 - (2 * row))) - 60);

    [Theory]
    [InlineData("", "")]
    [InlineData("xllcorner -10", "XLLCENTER 0")]
    [InlineData("cellsize 20", "dx 20\ndy 20")]
    [InlineData("-5.0", "-5,0")]
    [InlineData("130\n50", "130 50\n\n")]
    public void An_ascii_grid_has_its_heights_at_the_centres_of_its_cells(string old, string replacement)
    {
        var job = new TerrainJob(old.Length > 0 ? Ascii.Replace(old, replacement) : Ascii);
        Assert.Equal([50, 70], job.GroundAtSensors());
        Assert.Empty(job.Warnings);
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("nan")]
    [InlineData("-9999")]
    public void A_gap_is_filled_with_a_warning(string dummy)
    {
        var job = new TerrainJob(Ascii.Replace("70", dummy));
        Assert.Equal([50, 70], job.GroundAtSensors());
        Assert.Contains("cells without a height at or near the survey, such as at x = 20, y = 25", job.Warnings);
    }

    [Theory]
    [InlineData("10 30 50", "10 30", "it has 8 heights, but ncols and nrows call for 9")]
    [InlineData("cellsize 20", "cellsize 0", "line 5: cellsize is 0")]
    [InlineData("cellsize 20", "cellsize 20\nzscale 0.1", "line 6: found 'zscale 0.1' in the header")]
    [InlineData("3\nnrows 3", "900000\nnrows 900000", "the limit is 500000000")]
    [InlineData("70", "7e12", "which no ground on Earth has")]
    [InlineData("-10", "512000", "No sensor lies on it")]
    public void A_wrong_grid_is_refused(string old, string replacement, string message) =>
        Assert.Contains(message, new TerrainJob(Ascii.Replace(old, replacement)).Error);

    [Theory]
    [InlineData("", "dem.dat")]
    [InlineData("25833", "dem.dat")]
    [InlineData("32632", "{file: dem.dat, crs: EPSG:4326}")]
    public void A_grid_in_degrees_is_projected(string crs, string topography) => Assert.Equal(
        [350, 550],
        new TerrainJob(Degrees, topography) { Survey = TerrainJob.Stations, Crs = crs }.GroundAtSensors(),
        (a, b) => Math.Abs(a - b) < 0.01);

    [Fact]
    public void The_prj_beside_a_grid_gives_its_system()
    {
        // The height is a hundredth of the northing in zone 32, above 5,600 km.
        var job = new TerrainJob("ncols 2\nnrows 2\nxllcenter 765000\nyllcenter 5640000\ncellsize 30000\n700 700\n400 400\n")
        {
            Survey = TerrainJob.Stations,
            Crs = "32633",
            Beside = [("dem.prj", EsriUtm)],
        };
        Assert.Equal(518.8592, job.GroundAtSensors()[0], 0.001);
        Assert.Contains(
            "'ETRS_1989_UTM_Zone_32N', which is in feet", (job with { Beside = [("dem.prj", EsriUtm.Replace("Meter", "Foot_US"))] }).Error);
        Assert.Contains(
            "not known. Reproject it", (job with { Beside = [("dem.prj", EsriUtm.Replace("D_ETRS_1989", "D_Potsdam"))] }).Error);
    }

    [Fact]
    public void A_large_grid_keeps_its_cells_at_the_survey_and_its_extent()
    {
        static double Rough(int column, int row) => ((column * 7L) + (row * 13L)) % 10;
        var grid = new HeightGrid(100_000, 80_000, new(-40_000, -30_000, 0), new(1, 0, 0), new(0, 1, 0), Rough);
        var (survey, warnings) = (new TerrainJob("", "0").Load().Inputs.Footprint, new List<string>());
        var points = new GridSampler(grid, MapTransform.None, survey, new("dem.tif", [], warnings)).Sample();
        Assert.InRange(points.Length, 10_000, GridSampler.MostPoints);
        Assert.Equal(grid.Bounds with { Z = new(0, 9) }, Box.Around(points));
        Assert.Subset(points.ToHashSet(), Enumerable.Range(10, 21).Select(x => new Vector3D(x, 20, Rough(x + 40_000, 30_020))).ToHashSet());
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(true, false, false)]
    [InlineData(true, true, true)]
    [InlineData(false, false, true)]
    [InlineData(false, true, false)]
    public void A_GeoTIFF_is_read_in_strips_or_tiles_of_any_type(bool isFloat, bool isTiled, bool isPacked)
    {
        var job = new TerrainJob((Plane with { IsFloat = isFloat, IsTiled = isTiled, IsPacked = isPacked }).Bytes());
        Assert.Equal(600, job.Surface.Points.Length);
        Assert.All(job.Surface.Points, at => Assert.Equal(at.X + (2 * at.Y) - 60, at.Z));
        Assert.Empty(job.Warnings);
    }

    [Fact]
    public void The_tags_of_a_GeoTIFF_move_and_scale_its_heights()
    {
        static double Ground(TiffSample sample) => new TerrainJob(sample.Bytes()).Surface.ElevationAt(10, 20);
        Assert.Equal(-10, Ground(Plane));
        Assert.Equal(-11, Ground(Plane with { Keys = [1025, 2] }));
        Assert.Equal(-3.048, Ground(Plane with { Keys = [4099, 9002] }), 1e-4);
        Assert.Equal(10, Ground(Plane with { Keys = [4096, 5715] }));
        var scaled = TiffSample.Ascii("""<Item name="SCALE" sample="0" role="scale">0.5</Item><Item role="offset">100</Item>""");
        Assert.Equal(95, Ground(Plane with { Tags = new() { [42112] = scaled } }));
        var holed = Plane with { Height = (column, row) => (column, row) == (5, 20) ? -3.4e38 : Plane.Height(column, row) };
        Assert.Equal(-10, Ground(holed with { Tags = new() { [42113] = TiffSample.Ascii("-3.4e+38") } }), 1e-4);

        // Columns run south and rows east.
        double[] matrix = [0, 2, 0, 0, -2, 0, 0, 40, 0, 0, 0, 0, 0, 0, 0, 1];
        Assert.Equal(60, Ground(Plane with { Tags = new() { [33550] = Array.Empty<double>(), [34264] = matrix } }), 1e-3);
    }

    [Fact]
    public void A_GeoTIFF_is_reprojected_or_refused_by_its_own_system()
    {
        var tile = new TiffSample(4, 4, (_, row) => 1000 - (100 * row)) { Corner = (12.8, 51.2, 0.1), Keys = [1024, 2, 2048, 4326] };
        TerrainJob Job(TiffSample sample) => new(sample.Bytes()) { Survey = TerrainJob.Stations, Crs = "32633" };
        Assert.Equal([800, 900], Job(tile).GroundAtSensors(), (a, b) => Math.Abs(a - b) < 0.01);
        Assert.Contains("EPSG:4230, which is ED50", Job(tile with { Keys = [1024, 2, 2048, 4230] }).Error);
        Assert.Contains("EPSG:3035, which is not known. Reproject it", Job(tile with { Keys = [1024, 1, 3072, 3035] }).Error);
        Assert.Contains("the foot", new TerrainJob((Plane with { Keys = [1024, 1, 3072, 2227, 3076, 9003] }).Bytes()).Error);
    }

    [Theory]
    [InlineData(277, 3, "it has 3 bands")]
    [InlineData(259, 50000, "its compression is ZSTD")]
    [InlineData(258, 24, "with 24 bits")]
    public void A_TIFF_that_is_not_read_says_why(ushort tag, int value, string message) =>
        Assert.Contains(message, new TerrainJob((Plane with { Tags = new() { [tag] = TiffSample.Shorts(value) } }).Bytes()).Error);

    [Fact]
    public void The_limit_holds_for_what_a_TIFF_unpacks_to()
    {
        int[] side = [40_000], strip = [10_000];
        var small = Plane with { Rows = 28, IsPacked = true, Tags = new() { [256] = side, [257] = side, [278] = strip } };
        Assert.Contains("unpack to 6400 MB, and the limit is 2000 MB", new TerrainJob(small.Bytes()).Error);
    }

    [Fact, Slow]
    public void Damage_gives_a_surface_or_an_input_error()
    {
        Mutations.Check(Encoding.UTF8.GetBytes(Ascii), bytes => new TerrainJob(bytes).Load());
        var small = new TiffSample(3, 9, (column, row) => column + row)
        { Corner = (0, 60, 15), IsPacked = true, Keys = [1024, 1, 3072, 32633] };
        Mutations.Check(small.Bytes(), bytes => new TerrainJob(bytes).Load());
    }
}
