using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;

namespace Orleans.Fv.Formats;

/// <summary>Turns a sheet of an .xlsx workbook into the text of a table, with a line for each row, so that messages name the row.</summary>
internal static class Workbook
{
    private static readonly ConditionalWeakTable<TextFile, TextFile> FirstSheets = [];

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Recognises(TextFile file) =>
        file.Bytes.AsSpan().StartsWith("PK\u0003\u0004"u8) && file.Bytes.AsSpan().IndexOf("xl/workbook.xml"u8) >= 0;

    /// <summary>A sheet of a workbook, by default the first that holds anything; or any other file as it is.</summary>
    public static TextFile Unpacked(TextFile file, JobNode? sheet = null) =>
        !Recognises(file) ? sheet is null ? file : throw sheet.Error($"is given, but {file.Name} is no .xlsx workbook. Remove it.")
        : sheet is null ? FirstSheets.GetValue(file, _ => Read(file, null))
        : Read(file, sheet);

    private static TextFile Read(TextFile file, JobNode? sheet)
    {
        try
        {
            CheckSize(file);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Bytes));
            var sheets = new List<(string Name, bool IsUsed)>();
            do
            {
                sheets.Add((reader.Name ?? "", reader.FieldCount > 0 && reader.VisibleState is null or "visible"));
            }
            while (reader.NextResult());

            var chosen = sheet is null ? FirstUsed(file, sheets) : Named(sheet, sheets.ConvertAll(one => one.Name));
            reader.Reset();
            for (var passed = 0; passed < chosen; passed++)
            {
                reader.NextResult();
            }

            return file.WithContent(Text(file, reader));
        }
        catch (Exception cause) when (cause is not (InputException or OutOfMemoryException))
        {
            // The library reports a damaged workbook by whichever exception its parsing runs into.
            throw file.Error($"the workbook cannot be read: {cause.Message.TrimEnd('.')}. Save it again, or save the sheet as CSV.");
        }
    }

    /// <summary>No part of an archive is unpacked beyond the size that it declares.</summary>
    private static void CheckSize(TextFile file)
    {
        using var archive = new ZipArchive(new MemoryStream(file.Bytes));
        if (archive.Entries.Sum(entry => Math.Abs((double)entry.Length)) is > Limits.FileBytes and var size)
        {
            throw file.Error($"it unpacks to {(long)(size / 1e6)} MB, and the limit is {Limits.FileBytes / 1_000_000} MB. Split it.");
        }
    }

    private static int FirstUsed(TextFile file, List<(string Name, bool IsUsed)> sheets)
    {
        string[] used = [.. sheets.Where(sheet => sheet.IsUsed).Select(sheet => Spelling.Quoted(sheet.Name))];
        if (used.Length > 1)
        {
            file.Warn($"the sheet {used[0]} was read, and not {string.Join(" or ", used.Skip(1))}. A survey's key 'sheet' chooses one.");
        }

        return used.Length > 0
            ? sheets.FindIndex(sheet => sheet.IsUsed)
            : throw file.Error("its sheets are empty. Check that it is complete.");
    }

    private static int Named(JobNode sheet, List<string> names) =>
        names.FindIndex(name => name.Trim().Equals(sheet.Text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index ? index
        : int.TryParse(sheet.Text, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= names.Count ? number - 1
        : throw sheet.Error($"is {Spelling.Quoted(sheet.Text)}, which the workbook does not have. {Spelling.Suggest(sheet.Text, names)}");

    private static byte[] Text(TextFile file, IExcelDataReader reader)
    {
        if (reader.RowCount > Limits.TableLines || reader.FieldCount > Limits.TableColumns)
        {
            throw file.Error(
                $"the sheet has {reader.RowCount} rows and {reader.FieldCount} columns, and a table's limits are {Limits.TableLines} and " +
                $"{Limits.TableColumns}. Split it into several surveys.");
        }

        using var text = new MemoryStream();
        while (reader.Read())
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                // Cells share their text, so a small workbook can stand for a very large table.
                var field = Encoding.UTF8.GetBytes(Cell(reader, column) + (column + 1 < reader.FieldCount ? ',' : '\n'));
                text.Write(text.Length + field.Length <= Limits.FileBytes
                    ? field
                    : throw file.Error($"the sheet holds more than the limit of {Limits.FileBytes / 1_000_000} MB. Split it."));
            }
        }

        return text.ToArray();
    }

    private static string Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        double part when reader.GetNumberFormatString(column) is [.., '0', '%'] => Numbers.Format(100 * part, UnitRow.Digits) + "%",
        double number => Numbers.Format(number),
        DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
        var other => Spelling.Printable(Convert.ToString(other, CultureInfo.InvariantCulture) ?? "") is var text
            && text.AsSpan().ContainsAny(',', '"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text,
    };
}
