using System.Numerics;

namespace Orleans.Fv.Formats;

/// <summary>Makes our table of a file's rows: a datum for each channel, in our units, with the other columns carried along.</summary>
internal sealed class MappedTable(DataInput input, string method, ForeignTable file, ColumnPlan plan, SurveySystem? system)
{
    private readonly double[] dummies =
        [.. ColumnRule.ReadDummies(input.Survey["dummy"]), .. file.Remarks.GetValueOrDefault("DUMMY") ?? []];
    private ChannelReader[] channels = [];
    private Projection? projection;

    private JobNode Survey => input.Survey;

    private List<string> Warnings => input.Inputs.Warnings;

    private Place Header => file.Table.Header;

    public Table Build(MappingTargets targets)
    {
        var isOnSurface = Prepare(targets);
        var lines = Track.Lines(file.Table.Rows, plan[Track.LineColumn, 0], Survey["lines"]);
        var every = Survey["every"]?.Count(1, Limits.TableLines) ?? 1;

        // Stations of mt are projected when their table is completed, since their data turn with the map.
        projection = plan.Has("longitude") && method != "mt" ? ProjectionOf(lines.SelectMany(line => line)) : null;
        Layout.CheckSize(Survey["data"]!, lines.Sum(line => Math.Ceiling((double)line.Length / every)) * channels.Length);

        var own = OwnColumns();
        int[] carried = [.. Enumerable.Range(0, file.Names.Length).Except(plan.All.Select(one => one.Position ?? -1))];
        var table = new Table(Header, [.. own, .. CarriedNames(carried, own)])
        {
            Projection = projection,
            IsOnSurface = isOnSurface,
            Sources = system is null ? null : new(Header, [.. SourceList.Columns, "turns"]),
            ImpliedKeys = [.. system?.ImpliedKeys ?? [], .. plan.Has("height") ? (string[])[HeightKey()] : []],
        };
        table.Dropped.AddRange(file.Table.Dropped);
        var taken = lines.SelectMany(line => WithHeadings(line, every)).OrderBy(one => one.Row.Line).ToArray();
        var (datum, signs) = (new Dictionary<string, string>(), new int[channels.Length]);
        foreach (var (row, heading) in taken)
        {
            var sources = new HashSet<string>();
            for (var channel = 0; channel < channels.Length; channel++)
            {
                datum.Clear();
                if ((channels[channel].Read(row, datum) ?? Locate(row, channel, datum)) is { } failed)
                {
                    table.Drop(row.Place, ReasonFor(failed), $"{failed.Name} is {Spelling.Quoted(failed.Text(row))}");
                    continue;
                }

                if (system is not null)
                {
                    AddInstrument(new(row.Line, PointOf(datum), (heading ?? 0) + system.Yaw), channel, datum, sources, table.Sources!);
                    signs[channel] += datum.GetValueOrDefault(system.SignedColumn) switch { null or "0" => 0, ['-', ..] => -1, _ => 1 };
                }

                table.Add(
                    row.Line, [.. own.Select(column => datum.GetValueOrDefault(column, "")), .. carried.Select(at => row.Fields[at])]);
            }
        }

        Review(table, taken, signs);
        return table;
    }

    private static string ReasonFor(MappedColumn failed) => failed.Target is SurveyFormat.StdColumn or ColumnUnits.RelativeError
        ? "the error is missing or not above zero, and the survey has no 'errors'"
        : $"there is a dummy or no valid value for '{failed.Target}'";

    private static Meshes.Vector3D PointOf(Dictionary<string, string> datum)
    {
        double Part(string column) => Numbers.TryParse(datum[column], out var value) ? value : double.NaN;
        return new(Part("x"), Part("y"), Part("z"));
    }

    /// <summary>Completes the plan and makes the readers. Tells whether electrodes have no elevations.</summary>
    private bool Prepare(MappingTargets targets)
    {
        var isOnSurface = plan.Essential.Contains("ax") && CompleteElectrodes();
        var areValuesIp = method == "ip" && !plan.Has(DcRows.Ip);
        SupplyIpUnit(areValuesIp ? "value" : DcRows.Ip, areValuesIp ? SurveyFormat.StdColumn : DcRows.IpStd);
        foreach (var (column, values) in system?.Channels ?? [])
        {
            plan.Supply(column, values);
        }

        var needsErrors = (Survey["errors"] ?? Survey["floors"]) is null && targets.Measured.Any(way => way.All(plan.Has));
        var count = plan.CountChannels(targets);
        channels = system is null || system.Receivers.Length == count
            ? [.. Enumerable.Range(0, count)
                .Select(channel =>
                    new ChannelReader(plan, channel, dummies, system) { NeedsErrors = needsErrors, AreValuesIp = areValuesIp })]
            : throw Survey["system"]!.Error($"has one channel, but 'columns' has {count}. Describe each, in the same order.");
        MappedColumn[] numeric =
            [.. plan.All.Where(one => !MappingTargets.Text.Contains(one.Target)).DistinctBy(one => (one.Position, one.Name))];
        DecimalMarks.Normalise(
            file.Table, [.. numeric.Where(one => one.Position is not null).Select(one => one.Name)], file.LikelyDecimalMark);
        Array.ForEach(numeric, column => column.Review(dummies, Warnings));
        return isOnSurface;
    }

    /// <summary>IP values stay in their unit, which goes into a column of its own.</summary>
    private void SupplyIpUnit(string values, string errors)
    {
        string UnitOf(MappedColumn column) => column.Unit is var (name, place) ? IpUnits.Known(name, column.Target, place) : "";
        if (plan[values, 0] is not { } ip)
        {
            return;
        }

        plan.Supply(DcRows.IpUnit, UnitOf(ip));
        if (plan[errors, 0] is { Unit: { } own } std && UnitOf(std) != UnitOf(ip) &&
            (errors, own.Name) is not (SurveyFormat.StdColumn, "%"))
        {
            throw own.Place.Error($"{errors} is in {Spelling.Quoted(own.Name)}, and {values} is not. Give both the same unit.");
        }
    }

    /// <summary>Electrodes with only an x lie along a line, and those without a z on the ground.</summary>
    private bool CompleteElectrodes()
    {
        string[] used = [.. "abmn".Select(letter => $"{letter}")
            .Where(name => plan[name + "x", 0]!.Rule.Constant?.Value.Text != MappedColumn.Remote)];
        var isOnSurface = !used.Any(name => plan.Has(name + "z"));
        foreach (var axis in "yz")
        {
            if (used.Any(name => plan.Has(name + axis)) && Array.Find(used, name => !plan.Has(name + axis)) is { } bare)
            {
                throw (Survey["columns"] ?? Survey).Error(
                    $"has a {axis} for some electrodes, but no '{bare}{axis}'. Give it for all or for none.");
            }

            foreach (var electrode in "abmn")
            {
                plan.Supply($"{electrode}{axis}", "0");
                plan.Essential.Add($"{electrode}{axis}");
            }
        }

        return isOnSurface;
    }

    private string HeightKey() => Survey["elevation"] is { } given && given.Text.Equals("absolute", StringComparison.OrdinalIgnoreCase)
        ? throw given.Error("is absolute, but a 'height' counts from the ground. Remove it, or give 'z' under 'columns'.")
        : "elevation: relative";

    private Projection ProjectionOf(IEnumerable<TableRow> rows)
    {
        (double, double)[] places = [.. rows.Select(row => Degrees(row, 0)).OfType<(double, double)>()];
        var node = plan["longitude", 0]!.Rule.Node;
        return input.Inputs.Rotation != 0
            ? throw node.Error("cannot place data on a model that is turned. Give metres in the model's frame.")
            : places.Length > 0 ? input.Inputs.ProjectionFor(places)
            : throw node.Error($"finds no place in {Header.File}. Check that latitudes are within 90 degrees, and longitudes within 360.");
    }

    private (double Latitude, double Longitude)? Degrees(TableRow row, int channel) =>
        (channels[channel].Number(row, "latitude"), channels[channel].Number(row, "longitude"))
            is ( > -90 and < 90 and var latitude, >= -360 and <= 360 and var longitude)
            ? (latitude, longitude)
            : null;

    /// <summary>East + i north, if the row has a place.</summary>
    private Complex? PlaceOf(TableRow row, int channel)
    {
        (double? East, double? North) place = projection is null ? (channels[channel].Number(row, "x"), channels[channel].Number(row, "y"))
            : Degrees(row, channel) is var (latitude, longitude) ? projection.Project(latitude, longitude)
            : (null, null);
        return place is ({ } east, { } north) && double.IsFinite(east + north) ? new Complex(east, north) : null;
    }

    /// <summary>Gives a datum metres for its degrees, and a z for its height; or tells the column that fails it.</summary>
    private MappedColumn? Locate(TableRow row, int channel, Dictionary<string, string> datum)
    {
        if (datum.TryGetValue("height", out var height))
        {
            datum["z"] = height;
        }

        if (projection is null)
        {
            return plan.Has("latitude") && Degrees(row, channel) is null ? plan["latitude", channel] : null;
        }

        if (PlaceOf(row, channel) is not { } place)
        {
            return plan["latitude", channel];
        }

        (datum["x"], datum["y"]) = (Numbers.Format(Math.Round(place.Real, 3)), Numbers.Format(Math.Round(place.Imaginary, 3)));
        return null;
    }

    /// <summary>The rows that are taken from a line. Their headings come from all its rows.</summary>
    private IEnumerable<(TableRow Row, double? Heading)> WithHeadings(TableRow[] line, int every)
    {
        var taken = line.Where((_, index) => index % every == 0);
        if (system is null)
        {
            return taken.Select(row => (row, default(double?)));
        }

        var placed = line.Select(row => (row.Line, At: PlaceOf(row, 0))).Where(one => one.At is not null).ToArray();
        var indices = placed.Index().ToDictionary(one => one.Item.Line, one => one.Index);
        var headings = Track.Headings(
            [.. placed.Select(one => one.At!.Value)], 2 * system.Receivers.Max(receiver => receiver.Offset.Length()));
        return taken.Select(row =>
            (row, channels[0].Number(row, Track.HeadingColumn) ?? (indices.TryGetValue(row.Line, out var index) ? headings(index) : null)));
    }

    private void AddInstrument(Sounding sounding, int channel, Dictionary<string, string> datum, HashSet<string> added, Table sources)
    {
        system!.Place(sounding, channel, datum);
        if (added.Add(datum["source"]))
        {
            foreach (var fields in system.SourceRows(sounding, channel, channels[channel].Normalisations.FirstOrDefault().Per))
            {
                sources.Add(sounding.Line, fields);
            }
        }
    }

    private string[] OwnColumns()
    {
        string[] If(bool holds, params string[] columns) => holds ? columns : [];
        var hasErrors = plan.Has(SurveyFormat.StdColumn) || plan.Has(ColumnUnits.RelativeError);
        string[] usedUp =
            ["height", "period", ColumnUnits.RelativeError, SurveyFormat.StdColumn, .. If(plan.Has("amplitude"), "amplitude", "phase")];
        string[] columns =
        [
            .. If(system is not null, "source"), .. plan.Targets.Except(usedUp),
            .. If(plan.Has("period"), "frequency"), .. If(projection is not null, "x", "y"), .. If(plan.Has("height"), "z"),
            .. If(plan.Has("amplitude"), "real", "imag"), .. If(hasErrors, plan.StdColumn),
            .. If(system?.Receivers.Any(receiver => receiver.Azimuth is not null) == true, ReceiverColumns.DirectionColumns),
            .. If(system is not null && plan.All.Any(one => one.Rule.Constant?.Value.Text == "voltage"), ReceiverColumns.WireColumn),
        ];
        return [.. columns.Distinct()];
    }

    /// <summary>A column that was not mapped must not pass for one of ours.</summary>
    private IEnumerable<string> CarriedNames(int[] carried, string[] own)
    {
        var taken = new HashSet<string>(
            MappingTargets.Of(method).All.Except(["latitude", "longitude"]).Concat(own), StringComparer.OrdinalIgnoreCase);
        return carried.Select(position => ForeignTable.Unique(file.Table.Columns[position], taken));
    }

    private void Review(Table table, (TableRow Row, double? Heading)[] taken, int[] signs)
    {
        if (table.Rows.Count == 0)
        {
            throw table.Dropped is [var first, ..]
                ? first.Place.Error($"{first.Reason} ({first.What}), and no other row gives a datum either. Check the survey's 'columns'.")
                : Header.Error("no row follows the header. Add at least one.");
        }

        var units = channels.SelectMany(channel => channel.Normalisations).DistinctBy(one => one.Per).ToArray();
        if (system is null)
        {
            Warnings.AddRange(
                units.Where(one => one.Per != Normalisation.None).Select(one => ColumnUnits.PerSourceWarning(Header, one.Unit)));
            return;
        }

        if (units is [var one, var other, ..])
        {
            throw Header.Error($"data in {one.Unit} and in {other.Unit} need sources of different strengths. Make them two surveys.");
        }

        system.Review(file, plan, plan.Has("height") ? taken.Min(sounding => channels[0].Number(sounding.Row, "height")) : null, Warnings);
        var kept = table.Rows.Select(row => row.Line).ToHashSet();
        if (taken.Where(sounding => sounding.Heading is null && kept.Contains(sounding.Row.Line)).ToArray() is [var alone, ..] all
            && system.Receivers.Any(receiver => receiver.Azimuth is not null || receiver.Offset is not { X: 0, Y: 0 }))
        {
            Warnings.Add(
                $"{alone.Row.Place}: this sounding has no neighbour to tell its heading by, and is taken to head north " +
                $"({all.Length} in all). Give a 'heading' under 'columns'.");
        }

        string[] reversed = [.. signs.Index().Where(sum => sum.Item * system.UsualSign(sum.Index) < 0)
            .Select(sum => (plan[system.SignedColumn, sum.Index] ?? plan["phase", sum.Index])!.Name)];
        if (reversed.Length > 0)
        {
            Warnings.Add(
                $"{Header.File}: most values of {string.Join(", ", reversed.Take(8))}{(reversed.Length > 8 ? " and more" : "")} " +
                "are negative, but a 'system' takes those over ordinary ground to be positive. " +
                "If the file has the other sign, give them 'scale: -1'.");
        }
    }
}
