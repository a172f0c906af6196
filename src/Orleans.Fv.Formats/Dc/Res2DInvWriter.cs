using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Writes a general array of resistances for Res2DInv.</summary>
internal static class Res2DInvWriter
{
    /// <returns>The table's columns that it has written.</returns>
    public static string[] Write(TextWriter writer, Table table)
    {
        var (data, deviations) = (table.Rows.ConvertAll(DcRows.Datum), table.Whole(SurveyFormat.StdColumn));
        var values = table.Whole("value") ?? throw table.Header.Error("Res2DInv needs a value in every row. Choose another format.");
        Vector3D[] poles = [.. data.SelectMany(DcRows.Poles).OfType<Vector3D>().Distinct().OrderBy(at => at.X)];
        if (poles.Any(at => at.Y != poles[0].Y))
        {
            throw table.Header.Error("Res2DInv holds one line along x, but these electrodes differ in y. Choose ubc or bert.");
        }

        var spacing = poles.Zip(poles.Skip(1), (one, other) => (other - one).Length()).DefaultIfEmpty(1).Min();
        writer.WriteLine($"Written by Orleans.Fv\n{Numbers.Format(spacing, 6)}\n{ResInvText.General}\n0");
        writer.WriteLine($"Type of measurement (0=app. resistivity,1=resistance)\n1\n{data.Count}\n1\n0");
        writer.Write(deviations is null ? "" : "Error estimate for data present\nType of error estimate (0=same unit as data)\n0\n");
        foreach (var (row, datum) in data.Index())
        {
            // It has no dipole-pole, whose reciprocal has the same value.
            Vector3D[] own = [.. (datum is { B: not null, N: null } ? [datum.M, datum.A, datum.B] : datum.Poles()).OfType<Vector3D>()];
            writer.WriteNumbers(
                [own.Length, .. own.SelectMany(at => new[] { at.X, at.Z }), values[row], .. deviations?[row..(row + 1)] ?? []]);
        }

        writer.WriteLine("0\n0\n0\n0");
        return [.. DcRows.Columns.Where(column =>
            (deviations is not null || column != SurveyFormat.StdColumn) && (poles[0].Y == 0 || column[1] != 'y'))];
    }
}
