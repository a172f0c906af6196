namespace Orleans.Fv.Formats.Tests;

public class FormatListTests
{
    [Fact]
    public void The_manual_lists_every_format_under_its_method_as_read_or_as_named()
    {
        var manual = File.ReadAllLines(Path.GetFullPath("../../../../../docs/formats.md", AppContext.BaseDirectory));
        string[][] rows = [.. manual.Where(line => line.StartsWith("| [`", StringComparison.Ordinal)).Select(line => line.Split(" | "))];

        Assert.All(DataFormats.All, format =>
        {
            var row = Assert.Single(rows, cells => cells[0].Contains($"`{format.Methods[0]}`"));
            Assert.Contains(format.Title, row[format.Read is null ? 2 : 1]);
        });
    }
}
