using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using static Orleans.Fv.Formats.Tests.MappedJob;

namespace Orleans.Fv.Formats.Tests;

public sealed class WorkbookTests
{
    private const string Keys = $"method: tdem, {OneSource}";
    private const string Schemas = "http://schemas.openxmlformats.org";

    private static readonly string Own =
        Sheet("Site 4", "", "source|time|x|y|z|component|value|note", "|ms|m|m|m||nT/s", "tx|0.5|10|0|0|dbzdt|-3|a, \"b\"");
    private static readonly string Other = Sheet("Dist|t|V", "20|0.001|7", "30|0.002|none");

    [Fact]
    public void A_workbook_with_our_header_needs_no_mapping_and_names_the_sheets_left_unread()
    {
        var job = Load(Keys, Book(Own, Other));
        Assert.Equal(["0.0005,10,-3e-09,a, \"b\""], job.Rows("time,x,value,note"));
        Assert.Equal(5, job.Tables[0].Table.Rows[0].Line);
        Assert.Contains(job.Warnings, warning => warning.Contains("the sheet 'Day 1' was read, and not 'Day 2'"));
    }

    [Theory]
    [InlineData("day 2")]
    [InlineData("2")]
    public void A_sheet_is_chosen_by_name_or_number(string sheet) => Assert.Equal(
        ["0.001,20,7"],
        Load($"{Keys}, sheet: {sheet}, columns: {{source: tx, component: hz, x: Dist, y: 0, z: 0, time: t, value: V}}", Book(Own, Other))
            .Rows("time,x,value"));

    [Fact]
    public void A_sheet_that_is_not_there_is_refused() => Assert.Contains(
        "survey.sheet is 'Day 22', which the workbook does not have. Did you mean 'Day 2'?",
        Assert.Throws<InputException>(() => Load($"{Keys}, sheet: Day 22", Book(Own, Other))).Message);

    [Fact]
    public void The_limits_hold_for_what_a_workbook_unpacks_to()
    {
        const int UnpackedSizeInDirectory = 24;
        var book = Book(Own);
        BinaryPrimitives.WriteUInt32LittleEndian(
            book.AsSpan(book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + UnpackedSizeInDirectory), 3_000_000_000);
        Assert.Contains("it unpacks to 3000 MB", Assert.Throws<InputException>(() => Load(Keys, book)).Message);
        var tall = Book(Own.Replace("<row r=\"5\"", "<row r=\"30000000\""));
        Assert.Contains("the sheet has 30000000 rows", Assert.Throws<InputException>(() => Load(Keys, tall)).Message);
    }

    [Fact, Slow]
    public void A_damaged_workbook_is_read_or_refused()
    {
        Mutations.Check(Book(Own), bytes => Load(Keys, bytes));
        Mutations.Check(Encoding.UTF8.GetBytes(Own), bytes => Load(Keys, Book(Encoding.UTF8.GetString(bytes))));
    }

    private static string Sheet(params string[] rows) => string.Concat(rows.Select((row, index) =>
        $"<row r=\"{index + 1}\">" + string.Concat(row.Split('|').Select(cell => cell.Length == 0 ? "<c/>"
            : Numbers.TryParse(cell, out _) ? $"<c><v>{cell}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{cell}</t></is></c>")) + "</row>\n"));

    private static byte[] Book(params string[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string text)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var part = entry.Open();
                part.Write(Encoding.UTF8.GetBytes(text));
            }

            string Each(Func<int, string> text) => string.Concat(Enumerable.Range(1, sheets.Length).Select(text));
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Schemas}/spreadsheetml/2006/main\" xmlns:r=\"{Schemas}/officeDocument/2006/relationships\"><sheets>" +
                $"{Each(n => $"<sheet name=\"Day {n}\" sheetId=\"{n}\" r:id=\"r{n}\"/>")}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns=\"{Schemas}/package/2006/relationships\">" +
                $"{Each(n => $"<Relationship Id=\"r{n}\" Target=\"worksheets/sheet{n}.xml\"/>")}</Relationships>");
            foreach (var (index, rows) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/sheet{index + 1}.xml",
                    $"<worksheet xmlns=\"{Schemas}/spreadsheetml/2006/main\"><sheetData>{rows}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }
}
