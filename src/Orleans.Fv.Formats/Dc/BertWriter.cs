using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Writes the format of <see cref="BertData"/>.</summary>
internal static class BertWriter
{
    /// <summary>Starts a last line that has the unit of the IP values, since pyGIMLi knows no name of a column that says it.</summary>
    public const string UnitRemark = "# unit of ip: ";

    /// <returns>The table's columns that it has written.</returns>
    public static string[] Write(TextWriter writer, Table table)
    {
        var (data, numbers) = (table.Rows.ConvertAll(DcRows.Datum), new OrderedDictionary<Vector3D, int>());
        foreach (var pole in data.SelectMany(DcRows.Poles).OfType<Vector3D>())
        {
            numbers.TryAdd(pole, numbers.Count + 1);
        }

        static bool IsFree(string name) => name.Length > 0 && !name.Any(letter => char.IsWhiteSpace(letter) || letter is '#' or '!') &&
            (name.Equals(SurveyFormat.StdColumn, StringComparison.OrdinalIgnoreCase) || !BertBlock.IsReserved(name));
        var columns = table.Columns.Except(DcRows.KeyColumns, StringComparer.OrdinalIgnoreCase).Where(IsFree)
            .Select(name => (Name: name, Values: table.Whole(name))).Where(column => column.Values is not null).ToArray();

        // Errors are relative by custom, which a value of zero rules out.
        var values = table.Whole("value") is { } all && !all.Contains(0) ? all : null;
        string Spelled(string name) => name.ToLowerInvariant() switch
        {
            "value" => "r",
            "std" => values is null ? "err/ohm" : "err",
            DcRows.IpStd => "iperr",
            var other => other,
        };
        writer.WriteLine($"{numbers.Count}\n# x y z");
        Array.ForEach([.. numbers.Keys], at => writer.WriteNumbers(at.X, at.Y, at.Z));
        writer.WriteLine($"{data.Count}\n# {string.Join(' ', ["a b m n", .. columns.Select(column => Spelled(column.Name))])}");
        foreach (var (row, datum) in data.Index())
        {
            writer.WriteNumbers(
            [
                .. datum.Poles().Select(pole => pole is { } at ? numbers[at] : 0.0),
                .. columns.Select(column => column.Values![row] / (Spelled(column.Name) == "err" ? Math.Abs(values![row]) : 1)),
            ]);
        }

        writer.WriteLine("0");
        string[] written = [.. DcRows.KeyColumns, .. columns.Select(column => column.Name)];
        if (!written.Contains(DcRows.Ip) || table.Rows.Select(row => row[DcRows.IpUnit]).Distinct().ToArray() is not [[_, ..] unit])
        {
            return written;
        }

        writer.WriteLine(UnitRemark + unit);
        return [.. written, DcRows.IpUnit];
    }
}
