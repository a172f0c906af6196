using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Writes a general array of resistances for Res2DInv.</summary>
internal static class Res2DInvWriter
{
    /// <returns>The table's columns that it has written.</returns>
    public static string[] Write(TextWriter writer, Table table)
    {
        var data = table.Whole("value") is null
            ? throw table.Header.Error("Res2DInv needs a value in every row. Choose another format.")
            : table.Rows.ConvertAll(DcRows.Datum);
        Vector3D[] poles = [.. data.SelectMany(DcRows.Poles).OfType<Vector3D>().Distinct().OrderBy(at => at.X)];
        if (poles.Any(at => at.Y != poles[0].Y))
        {
            throw table.Header.Error("Res2DInv holds one line along x, but these electrodes differ in y. Choose ubc or bert.");
        }

        var spacing = poles.Zip(poles.Skip(1), (one, other) => (other - one).Length()).DefaultIfEmpty(1).Min();
        writer.WriteLine($"Written by Orleans.Fv\n{Numbers.Format(spacing, 6)}\n{ResInvText.General}\n0");
        writer.WriteLine($"Type of measurement (0=app. resistivity,1=resistance)\n1\n{data.Count}\n1");
        var ipHeader = IpHeader(table);

        // The format has errors for both values or for neither.
        string[] measured = ipHeader is null ? ["value"] : ["value", DcRows.Ip];
        string[] errors = ipHeader is null ? [SurveyFormat.StdColumn] : [SurveyFormat.StdColumn, DcRows.IpStd];
        errors = Array.TrueForAll(errors, column => table.Whole(column) is not null) ? errors : [];
        double[][] columns = [.. measured.Concat(errors).Select(column => table.Whole(column)!)];
        writer.WriteLine(ipHeader ?? "0");
        writer.Write(errors is [] ? "" : "Error estimate for data present\nType of error estimate (0=same unit as data)\n0\n");
        foreach (var (row, datum) in data.Index())
        {
            // It has no dipole-pole, whose reciprocal has the same value.
            Vector3D[] own = [.. (datum is { B: not null, N: null } ? [datum.M, datum.A, datum.B] : datum.Poles()).OfType<Vector3D>()];
            writer.WriteNumbers(
                [own.Length, .. own.SelectMany(at => new[] { at.X, at.Z }), .. columns.Select(column => column[row])]);
        }

        writer.WriteLine("0\n0\n0\n0");
        return
        [
            .. DcRows.KeyColumns.Where(column => poles[0].Y == 0 || column[1] != 'y'), .. measured, .. errors,
            .. ipHeader is null ? [] : new[] { DcRows.IpUnit, IpWindows.Duration },
        ];
    }

    /// <summary>The flag, the quantity, its unit and its times; null unless all rows have IP values in one of its units.</summary>
    private static string? IpHeader(Table table)
    {
        if (table.Whole(DcRows.Ip) is null ||
            table.Rows.Select(row => (row[DcRows.IpUnit], row[IpWindows.Duration])).Distinct().ToArray() is not [var (unit, duration)])
        {
            return null;
        }

        return unit switch
        {
            IpUnits.MillivoltsPerVolt or IpUnits.Milliseconds =>
                $"1\nChargeability\n{(unit == IpUnits.Milliseconds ? "msec" : unit)}\n0,{(duration.Length > 0 ? duration : "0")}",
            IpUnits.Milliradians => "1\nPhase angle\nmrad\n0,0",
            IpUnits.FrequencyEffect => "1\nPercent frequency effect\n%\n0,0",
            _ => null,
        };
    }
}
