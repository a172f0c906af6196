using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

public class LineFinderTests
{
    private static readonly Dictionary<string, Vector3D[][]> Layouts = new()
    {
        ["one line"] = [Line(0, 0, 2, 0, 24)],
        ["a line with a gap"] = [[.. Line(0, 0, 2, 0, 10), .. Line(60, 0, 2, 0, 10)]],
        ["uneven stations"] = [[new(0, 0, 0), new(900, 120, 0), new(1200, 40, 0), new(1500, -60, 0), new(2600, 90, 0), new(5000, 0, 0)]],
        ["parallel lines"] = [Line(0, 0, 2, 0, 24), Line(1, 20, 2, 0, 20), Line(0, 40, 2, 0, 16)],
        ["lines two spacings apart"] = [Line(0, 0, 2, 0, 24), Line(0, 4, 2, 0, 23)],
        ["a cross"] = [Line(-23, 0, 2, 0, 24), Line(0, -19, 0, 2, 20)],
        ["flight lines that wander"] =
            [.. Enumerable.Range(0, 3).Select(i => Line(0, 100 * i, 20, 0, 200 - i)
                .Select(at => at with { Y = at.Y + (15 * Math.Sin(at.X / 300 + i)) }).ToArray())],
    };

    public static TheoryData<string, double> Turned =>
        [.. from name in Layouts.Keys from turn in new[] { 0, 37, 90.0 } select (name, turn)];

    [Theory, MemberData(nameof(Turned))]
    public void The_lines_are_told_apart_at_any_azimuth_in_map_coordinates(string layout, double turn)
    {
        var (sin, cos) = double.SinCosPi(turn / 180);
        Vector3D OnMap(Vector3D at) => new(463_000 + (cos * at.X) - (sin * at.Y), 6_194_000 + (sin * at.X) + (cos * at.Y), 0);
        Vector3D[][] lines = [.. Layouts[layout].Select(line => Array.ConvertAll(line, OnMap))];

        var found = LineFinder.Find(new(lines.SelectMany(line => line))).OrderByDescending(line => line.Points.Length);

        Assert.Equal(lines.Select(line => line.ToHashSet()), found.Select(line => line.Points.ToHashSet()));
    }

    [Fact]
    public void Stations_all_over_an_area_are_one_crooked_line()
    {
        var random = new Random(3);
        Trace all = new(Enumerable.Range(0, 12).Select(_ => new Vector3D(random.NextDouble(), random.NextDouble(), 0)));

        Assert.Same(all, Assert.Single(LineFinder.Find(all)));
    }

    private static Vector3D[] Line(double x, double y, double stepX, double stepY, int count) =>
        [.. Enumerable.Range(0, count).Select(i => new Vector3D(x + (i * stepX), y + (i * stepY), 0))];
}
