namespace Orleans.Fv.Formats.Tests;

public class CoordinateSystemTests
{
    /// <summary>The expected values are those of PROJ 9.1's 'proj -V'.</summary>
    [Theory]
    [InlineData(32633, 52.5, 13.4, 391390.731, 5817855.241, -1.26948854)]
    [InlineData(32756, -33.9, 151.2, 333568.941, 6247473.337, 1.00417196)]
    [InlineData(25832, 50, 11.9, 707819.175, 5542661.167, 2.22231936)]
    [InlineData(26910, 49.2, -123.1, 492715.079, 5449694.032, -0.07569954)]
    [InlineData(28354, -30.2, 139.5, 355611.239, 6658101.823, 0.75466066)]
    [InlineData(7850, -31.9, 115.9, 395983.668, 6470120.787, 0.58133440)]
    [InlineData(2193, -41.3, 174.8, 1750697.521, 5426376.623, -1.18822614)]
    [InlineData(2157, 53.3, -6.2, 719980.464, 729256.529, 1.44336696)]
    public void Places_and_grid_north_agree_with_an_independent_program(
        int code, double latitude, double longitude, double east, double north, double convergence)
    {
        var map = CoordinateSystems.Find(code)!;
        Assert.Equal(east, map.Project(latitude, longitude).East, 0.002);
        Assert.Equal(north, map.Project(latitude, longitude).North, 0.002);
        Assert.Equal(latitude, map.Unproject(east, north).Latitude, 2e-8);
        Assert.Equal(longitude, map.Unproject(east, north).Longitude, 2e-8);
        Assert.Equal(convergence, map.Convergence(latitude, longitude), 1e-6);
    }

    [Fact]
    public void A_local_map_has_true_north() => Assert.Equal(0, new Projection(50, 10).Convergence(51, 12));

    [Theory]
    [InlineData("32633")]
    [InlineData("EPSG:32633")]
    [InlineData("epsg 25833")]
    public void Stations_are_projected_into_the_system_of_the_job(string crs)
    {
        var job = new TerrainJob("", "0") { Survey = TerrainJob.Stations, Crs = crs };
        var south = job.Load().Job.Simulation.Surveys[0].Places.MinBy(at => at.Y);
        Assert.Equal(359515.881, south.X, 0.002);
        Assert.Equal(5646169.217, south.Y, 0.002);
        Assert.DoesNotContain("crs is", job.Warnings);
    }

    [Theory]
    [InlineData("4326", "line 3: crs is EPSG:4326, which is WGS 84 in degrees. Name a map in metres")]
    [InlineData("2227", "EPSG:2227, which is a State Plane zone, in feet")]
    [InlineData("3857", "Web Mercator")]
    [InlineData("12345", "EPSG:12345, which is not known")]
    [InlineData("utm33", "crs is 'utm33'. Give an EPSG code")]
    [InlineData("32610", "136° from its central meridian. Check the code")]
    public void A_system_that_cannot_serve_is_refused_by_name(string crs, string message) =>
        Assert.Contains(message, new TerrainJob("", "0") { Survey = TerrainJob.Stations, Crs = crs }.Error);

    [Theory]
    [InlineData("32631", "10° from its central meridian, where the map stretches distances by 0.56 %")]
    [InlineData("32733", "in the other hemisphere")]
    public void Places_outside_the_zone_are_told_their_own(string crs, string message)
    {
        var warnings = new TerrainJob("", "0") { Survey = TerrainJob.Stations, Crs = crs }.Warnings;
        Assert.Contains(message, warnings);
        Assert.Contains("UTM zone is EPSG:32633", warnings);
    }

    [Fact]
    public void The_text_of_every_system_reads_back_as_the_same_map() => Assert.All(CoordinateSystems.All, map =>
        Assert.Equal(map.Project(10, map.Longitude + 1), SourceSystem.OfWkt(map.Wkt).Projection!.Project(10, map.Longitude + 1)));
}
