using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public class CountedWarningTests
{
    [Fact]
    public void Like_warnings_are_counted_once_and_unlike_ones_kept()
    {
        string[] given =
        [
            "edi/north 1.edi: 2 values of zxx, zyy are empty.", "a.csv: the column 'tilt' is ignored.",
            "a.csv: the column 'roll' is ignored.",
            "edi/b.edi: 14 values of tzx are empty.", "a.csv: the column 'yaw' is ignored.", "edi/c.edi: 3 values of zxy are empty.",
            "Station Alpha was lowered by 3 m.", "Station Beta was lowered by 1.5e-2 m.", "Station Gamma was lowered by 3 m.",
        ];
        string[] counted = [.. LikeWarnings.Counted(given)];
        Assert.Equal(
            [
                $"{given[0]} (3 warnings like this one; the others have edi/b.edi, edi/c.edi.)", given[1], given[2], given[4],
                $"{given[6]} (3 warnings like this one; the others have Station Beta, Station Gamma.)",
            ],
            counted);
        Assert.Equal(counted, LikeWarnings.Counted(counted));
    }

    [Fact]
    public void Dropped_rows_are_counted_by_reason_and_a_table_without_others_is_refused()
    {
        var (table, warnings) = (new Table(new("a.dat", 1), ["value"]), new List<string>());
        table.Drop(new("a.dat", 4), "the current is zero", "i = 0");
        table.Drop(new("a.dat", 5), "it is flagged");
        table.Drop(new("a.dat", 9), "the current is zero");
        Assert.StartsWith("a.dat: no data are left. 2 entries", Assert.Throws<InputException>(() => DroppedRows.Tell(table, [])).Message);

        table.Add(2, ["1"]);
        DroppedRows.Tell(table, warnings);
        Assert.Equal(
            [
                "2 entries were left out because the current is zero. The first is a.dat line 4 (i = 0).",
                "1 entry was left out because it is flagged: a.dat line 5.",
            ],
            warnings);
    }
}
