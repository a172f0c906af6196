using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// The unified data format of BERT and pyGIMLi: a count of electrodes and their positions, then a count of data and their rows.
/// A comment after each count names the columns. Electrodes count from 1, and 0 is remote.
/// </summary>
internal static class BertData
{
    private const double Disagreement = 0.01;

    public static bool Recognises(TextFile file)
    {
        if (UbcText.Lines(file).Take(2).ToArray() is not [{ Words.Length: 1, NumberCount: 1 } count, { NumberCount: > 0 } first])
        {
            return false;
        }

        var data = int.TryParse(count.Words[0], out var electrodes) && electrodes is > 0 and < Limits.TableLines
            ? UbcText.Lines(file).Skip(electrodes + 1).Take(2).ToArray()
            : [];
        return file.Lines().Skip(count.Place.Line).Any(line => line.Text.TrimStart() is ['#', ..] && BertBlock.NamesData(line.Text)) ||
            (first.Words.Length is 2 or 3 && data is [{ Words.Length: 1 }, { NumberCount: >= 4 }]);
    }

    public static Table Read(DataInput input)
    {
        var file = input.File;
        UbcLine[] lines = [.. UbcText.Lines(file)];
        var electrodes = Electrodes(BertBlock.OfElectrodes(file, lines), input);
        var data = BertBlock.OfData(file, lines, electrodes.Length + 1);
        CheckRest(lines.AsSpan(electrodes.Length + data.Rows.Length + 2), data.Rows.Length, file);

        BertColumn?[] numbers = [.. DcRows.NumberColumns.Select(data.Take)];
        var (resistance, resistivity) = (data.Take("r", DcUnits.Resistance), data.Take("rhoa", DcUnits.Resistivity));
        var (voltage, current, factor) = (data.Take("u", DcUnits.Voltage), data.Take("i", DcUnits.Current), data.Take("k", DcUnits.Length));
        var isErrorAbsolute = data.Unit("err") == "ohm";
        var error = data.Take("err", isErrorAbsolute ? DcUnits.Resistance : DcUnits.Fraction);
        var (ipUnit, valid) = (IpUnitOf(data, file), data.Find("valid"));
        var (ip, ipError) = (data.Take("ip", DcUnits.Ip), data.Take("iperr", DcUnits.Ip));
        var hasValues = (resistance ?? resistivity) is not null || (voltage is not null && current is not null);
        WarnOfColumns(data, hasValues, isErrorAbsolute ? null : error, file);

        var (isRenumbered, others) = (input.Survey["electrodes"] is not null, data.Others);
        string[] Present(object? column, params string[] fields) => column is null ? [] : fields;
        var table = new Table(
            data.Rows[0].Place,
            [
                .. DcRows.Columns, .. isRenumbered ? DcRows.NumberColumns : [], .. Present(ip, DcRows.Ip),
                .. others.Select(other => other.Name), .. Present(ip, DcRows.IpUnit), .. Present(ipError, DcRows.IpStd),
            ]);
        var (ground, atOdds) = (new Lazy<HalfSpace>(() => new(electrodes, areOnSurface: false, input)), new List<int>());
        foreach (var row in data.Rows)
        {
            if (valid?.In(row) < 1)
            {
                table.Drop(row.Place, "the file marks the reading as not valid");
                continue;
            }

            int[] own = [.. numbers.Select((column, pole) =>
                column is null ? 0 : row.Count(column.Position, $"electrode {DcRows.NumberColumns[pole]}", 0, electrodes.Length))];
            var poles = Array.ConvertAll(own, number => number > 0 ? electrodes[number - 1] : (Vector3D?)null);

            // pyGIMLi writes a zero for what it does not know.
            double? Known(BertColumn? column) => column?.In(row) is { } known and not 0 ? known : null;
            var value = Known(resistance) ?? (Known(voltage) / Known(current)) ??
                (Known(resistivity) is { } apparent ? apparent * ((1 / Known(factor)) ?? ground.Value.Resistance(poles)) : null);
            if (hasValues && value is null && !(isErrorAbsolute && Known(error) is not null))
            {
                table.Drop(row.Place, "the reading is zero");
                continue;
            }

            if (Math.Abs((Known(resistivity) / Known(factor) / value ?? 1) - 1) > Disagreement)
            {
                atOdds.Add(row.Place.Line);
            }

            value ??= hasValues ? 0 : null;
            table.Add(row.Place, poles, value, Known(error) * (isErrorAbsolute ? 1 : value),
            [
                .. isRenumbered ? DcRows.Paired(own.Select(number => $"{number}"), poles) : [],
                .. Present(ip, Numbers.Format(ip?.In(row) ?? 0)), .. others.Select(other => row.Words[other.Position]),
                .. Present(ip, ipUnit), .. Present(ipError, Numbers.Format(ipError?.In(row) ?? 0)),
            ]);
        }

        if (atOdds.Count > 0)
        {
            file.Warn($"in {atOdds.Count} rows, first in line {atOdds[0]}, rhoa is not k times the resistance. The resistances were used.");
        }

        return table.WithSomeRow();
    }

    /// <summary>From the column's name, in which degrees become mrad, or else from the comment that our writer leaves.</summary>
    private static string IpUnitOf(BertBlock data, TextFile file) => data.Unit("ip") switch
    {
        "°" or "deg" => IpUnits.Milliradians,
        "" => file.Lines().Select(line => line.Text.Split(BertWriter.UnitRemark)).LastOrDefault(parts => parts.Length == 2) is [_, var unit]
            ? IpUnits.Of(unit)
            : "",
        var named => IpUnits.Of(named),
    };

    private static Vector3D[] Electrodes(BertBlock block, DataInput input)
    {
        var (x, y, z) = (block.Take("x", DcUnits.Length), block.Take("y", DcUnits.Length), block.Take("z", DcUnits.Length));
        if (block.Others is [_, ..] unused)
        {
            input.File.Warn($"the electrodes' column '{string.Join("', '", unused.Select(column => column.Name))}' is not used.");
        }

        var places = Array.ConvertAll(block.Rows, row => new Vector3D(x?.Finite(row) ?? 0, y?.Finite(row) ?? 0, z?.Finite(row) ?? 0));
        if (z is null && (input.Survey[DcCompletion.UpKey] ?? input.Survey["electrodes"]) is null && IsSection(places))
        {
            input.File.Warn(
                "its electrodes differ in y and have no z, so they were read as a plan on level ground. pyGIMLi keeps a line's " +
                "elevations in y: if this is one, give the survey 'up: y'. If it is a plan, 'up: z' ends this warning.");
        }

        return places;
    }

    /// <summary>Whether places in x and y could be a line over hills, or boreholes below zero, rather than a grid or an outline.</summary>
    private static bool IsSection(Vector3D[] places)
    {
        double[] steps = [.. places.Zip(places.Skip(1), (one, next) => next.X - one.X)];
        return places.Any(at => at.Y != places[0].Y) &&
            (steps.All(step => step > 0) || steps.All(step => step < 0) || places.All(at => at.Y <= 0));
    }

    private static void WarnOfColumns(BertBlock data, bool hasValues, BertColumn? relativeError, TextFile file)
    {
        if (!hasValues && (data.Find("r") ?? data.Find("rhoa") ?? data.Find("u")) is not null)
        {
            file.Warn("it has no resistance, apparent resistivity, or voltage with current other than zero, and was read without values.");
        }

        if (data.Find("r")?.Name == "rho")
        {
            file.Warn("its column 'rho' was read as resistances, as pyGIMLi does. If it has apparent resistivities, name it 'rhoa'.");
        }

        if (relativeError is not null && data.Rows.Count(row => relativeError.In(row) >= 1) > data.Rows.Length / 2)
        {
            file.Warn($"most of its column '{relativeError.Name}' is 100 % or more. If it has percent, name it 'err/%'.");
        }
    }

    private static void CheckRest(ReadOnlySpan<UbcLine> rest, int count, TextFile file)
    {
        if (rest is [{ Words.Length: > 1 } row, ..])
        {
            throw row.Place.Error($"more rows follow than the {count} that the count announces. Correct the count.");
        }

        if (rest is [var first, ..] and not [{ Words: ["0"] }])
        {
            file.Warn(first.Words is ["0"]
                ? $"the lines from {rest[1].Place.Line} on were not read."
                : $"the topography from line {first.Place.Line} on is not used. Give it as model.topography.");
        }
    }
}
