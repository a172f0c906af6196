using System.Text.Json.Nodes;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A line has the same number among the sections as among the data, whatever its place on the map.</summary>
public sealed class LineNumberTests : IDisposable
{
    private static readonly int[] Northings = [7_000_060, 7_000_000, 7_000_120];

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Lines_of_electrodes_are_numbered_in_the_order_of_the_table()
    {
        var rows = Northings.SelectMany((north, line) => Enumerable.Range(0, 12 + (3 * line)).Select(first =>
            string.Join(',', Enumerable.Range(first, 4).Select(pole => $"{500_000 + (10 * pole)},{north},0"))));
        var report = Report("method: dc", ["ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz", .. rows]);

        Assert.Equal(Northings, NorthingsOfSections(report));
        Assert.All(Northings.Index(), line => Assert.Contains($"Line {line.Index + 1}, through 500000 {line.Item} 0", report.Text));
    }

    [Fact]
    public void Flight_lines_are_numbered_in_the_order_of_the_soundings()
    {
        var places = Northings.SelectMany(_ => Enumerable.Range(0, 20), (north, step) => (East: 500_000 + (70 * step), North: north));
        var sources = places.Select((at, number) => $"s{number},magnetic-dipole,{at.East},{at.North},30,z,1");
        folder.With("sources.csv", string.Join('\n', sources.Prepend("name,type,x,y,z,direction,moment")));
        var rows = places.Select((at, number) => $"s{number},900,{at.East + 8},{at.North},30,hz-ppm");
        var report = Report("method: fdem, sources: sources.csv", ["source,frequency,x,y,z,component", .. rows]);

        Assert.Equal(Northings, NorthingsOfSections(report));
        Assert.All(
            Northings.Index(), line => Assert.Contains($"line {line.Index + 1} (one of 3), from 500004 east, {line.Item} north", report.Text));
    }

    private static IEnumerable<int> NorthingsOfSections(ReportContent report) =>
        report.Parts("model").Single()["lines"]!.AsArray().OfType<JsonNode>().OrderBy(path => $"{path["name"]}")
            .Select(path => (int)BitConverter.ToDouble(Convert.FromBase64String($"{path["points"]}"), sizeof(double)));

    private ReportContent Report(string keys, string[] table)
    {
        folder.With("rows.csv", string.Join('\n', table))
            .With("job.yaml", $"model: {{layers: [{{top: 0, resistivity: 10}}]}}\nsurvey: {{data: rows.csv, {keys}}}")
            .WriteCountedResults();
        return new(folder["out/report.html"]);
    }
}
