using System.Text;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class TableTests
{
    private const string Clean = JobFolder.FdemTable;

    private static readonly Dictionary<string, byte[]> Spellings = new()
    {
        ["byte-order mark"] = Utf8("\uFEFF" + Clean),
        ["UTF-16"] = Encoding.Unicode.GetBytes("\uFEFF" + Clean),
        ["big-endian UTF-16 without a mark"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["Windows code page"] = Encoding.Latin1.GetBytes(Clean),
        ["CRLF"] = Utf8(Clean.Replace("\n", "\r\n")),
        ["CR"] = Utf8(Clean.Replace('\n', '\r')),
        ["decimal commas"] = Utf8(Clean.Replace(',', ';').Replace('.', ',')),
        ["tabs"] = Utf8(Clean.Replace(',', '\t')),
        ["aligned"] = Utf8(Clean.Replace(",", "   ").Replace("Süd 1", "\"Süd 1\"")),
        ["quoted"] = Utf8('"' + Clean.Replace(",", "\", \"").Replace("\n", "\"\n\"") + '"'),
        ["letter case"] = Utf8(Clean.Replace("frequency", "Frequency").Replace("hz-ppm", "Hz-PPM")),
        ["title and blank rows"] = Utf8("Survey \"A, 2020\n\n" + Clean.Replace("\n", "\n,,,\n\n# a remark\n")),
        ["header as a comment"] = Utf8("# " + Clean),
        ["trailing separators"] = Utf8(Clean.Replace("\n", ",\n") + ","),
        ["Fortran exponents"] = Utf8(Clean.Replace("e-", "D-")),
        ["columns in another order"] =
            Utf8(string.Join('\n', Clean.Split('\n').Select(line => string.Join(',', line.Split(',').Reverse())))),
    };

    public static TheoryData<string> SpellingNames => [.. Spellings.Keys];

    [Theory]
    [MemberData(nameof(SpellingNames))]
    public void Each_spelling_gives_the_clean_files_values(string spelling)
    {
        using var folder = new JobFolder();
        var file = folder.With("fdem.csv", Spellings[spelling]).Load();
        var survey = (FdemSurvey)file.Job.Simulation.Surveys[0];
        Assert.Equal<FdemDatum>(
            [new(0, 0.25, new(512000.5, -30, -2), FdemComponent.Ex), new(1, 1200, new(7.86, 0, 30), FdemComponent.HzPpm)], survey.Data);
        Assert.Equal<double>([3e-9, -4e-9, 145.5, 0], survey.Observed!.Values);
        Assert.Equal("Süd 1", file.Tables[0].Table.Rows[0]["station"]);
        Assert.Equal(spelling == "Windows code page", file.Inputs.Warnings.Count > 0);
    }

    [Theory]
    [InlineData("fdem.csv", "frequency", "freq", "line 1: the header has no column 'frequency'.")]
    [InlineData("fdem.csv", "station", "X", "line 1: the column 'x' is there twice.")]
    [InlineData("fdem.csv", "7.86", "7,86", "line 3: the row has 11 fields, but the header has 10.")]
    [InlineData("fdem.csv", "7.86", "\"7,86\"", "line 3: '7,86' has another decimal mark than '0.25' on line 2.")]
    [InlineData("fdem.csv", "7.86", "NaN", "line 3: x is 'NaN', which is not a finite number.")]
    [InlineData("fdem.csv", "145.5", "", "line 3: real is empty, which is not a finite number.")]
    [InlineData("fdem.csv", ",1200", ",-5", "line 3: frequency is -5. Give a value above zero, or zero")]
    [InlineData("fdem.csv", ",12,", ",0,", "line 3: std is 0. Give a value above zero.")]
    [InlineData("fdem.csv", "coil", "coils", "line 3: source is 'coils', which is not known. Did you mean 'coil'?")]
    [InlineData("fdem.csv", "Süd", "\"Süd", "line 2: a quote opens here and does not close.")]
    [InlineData("fdem.csv", "std", "note", "line 1: the data have no standard deviations.")]
    [InlineData("fdem.csv", "imag", "note", "line 1: the survey has no measured values")]
    [InlineData("sources.csv", "5,0,,12", "5,0,,13", "line 3: the current of 'tx' changes from 12 to 13.")]
    [InlineData("sources.csv", "coil", "tx", "line 4: the source name 'tx' is already used on line 2.")]
    [InlineData("sources.csv", "60,5", "-40,0", "line 2: the wire 'tx' has no length.")]
    [InlineData("sources.csv", "1 0 -2", "up", "line 4: direction is 'up'.")]
    public void A_mistake_is_named_with_its_line(string name, string old, string replacement, string expected) =>
        Assert.StartsWith($"{name} {expected}", JobFolder.ErrorAfter(name, old, replacement));

    [Theory]
    [InlineData("x;y\n1.200;3", "1.200")]
    [InlineData("x\ty\n1,200\t3", "1,200")]
    public void A_mark_that_may_group_thousands_is_not_guessed(string text, string number)
    {
        var error = Assert.Throws<InputException>(() => TableReader.Read(new("t.csv", Utf8(text), []), ["x", "y"], ["x", "y"]));
        Assert.StartsWith($"t.csv line 2: in '{number}' the '{number[1]}' may mark decimals or thousands.", error.Message);
    }

    [Fact]
    public void A_row_behind_a_hash_is_skipped_with_a_warning()
    {
        using var folder = new JobFolder();
        var file = folder.With("fdem.csv", Clean.Replace("coil", "#coil")).Load();
        Assert.Equal(1, file.Job.Simulation.Surveys[0].RowCount);
        Assert.EndsWith("the first is line 3.", Assert.Single(file.Inputs.Warnings));
    }

    [Fact]
    public void A_workbook_is_refused_as_not_text() =>
        Assert.StartsWith("fdem.csv: this is not a text file.", JobFolder.ErrorAfter("fdem.csv", "source", "PK\u0003\u0004\u0014\0"));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
