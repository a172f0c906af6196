using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>MARE2DEM's data as the table of an fdem or an mt survey.</summary>
internal sealed class Mare2DemData
{
    private readonly TextFile text;
    private readonly Mare2DemFile file;
    private readonly Mare2DemFrame frame = Mare2DemFrame.Line;
    private readonly Mare2DemFrame? map;
    private readonly Mare2DemSensor[] receivers;
    private readonly List<DroppedData> dropped = [];
    private readonly List<Mare2DemDatum> data;

    private Mare2DemData(DataInput input, bool isMt)
    {
        (text, file) = (input.File, new(input.File));
        receivers = Mare2DemSensor.ReadReceivers(file, isMt);
        data = Mare2DemDatum.ReadAll(text, file, isMt, dropped);
        if (file.HasResponses)
        {
            text.Warn("its measured data are read, and MARE2DEM's responses are not.");
        }

        if (Mare2DemFrame.OnMap(file) is not var (placed, zone))
        {
            return;
        }

        if (input.Inputs.Projection is { Epsg: { } code, Longitude: var meridian })
        {
            frame = zone == 0 || meridian == (6 * zone) - 183 ? placed.OnGrid(input.Inputs.Rotation) : throw text.Error(
                $"its origin is in UTM zone {zone}, but the job's crs is EPSG:{code}. Name that zone, or remove 'crs'.");
            return;
        }

        map = placed;
        text.Warn(
            $"x runs along its line and y along its strike of {Numbers.Format(placed.Strike)}°, from its origin at " +
            $"{Numbers.Format(placed.Origin.X)} E, {Numbers.Format(placed.Origin.Y)} N. To work on that map, give the job its 'crs'.");
    }

    private Place Header => new(text.Name, 1);

    private string[] MapColumns => map is null ? [] : ["map_east", "map_north"];

    public static Table Read(DataInput input)
    {
        var isMt = input.Survey["method"]?.Text.Equals("mt", StringComparison.OrdinalIgnoreCase)
            ?? !Mare2DemFile.HasTransmitters(input.File);
        var reader = new Mare2DemData(input, isMt);
        var table = isMt ? reader.MtTable() : reader.CsemTable();
        table.Dropped.AddRange(reader.dropped);
        return table.Rows.Count > 0 ? table
            : table.Dropped is [var first, ..]
            ? throw first.Place.Error(
                $"no datum can be used; the first is left out because {first.Reason}. Export both parts of each value.")
            : throw input.File.Error($"it holds no {(isMt ? "MT" : "CSEM")} data. Check the survey's method.");
    }

    private static string[] Fields(Complex value, double std) =>
        [DescribedSurvey.Text(value.Real), DescribedSurvey.Text(value.Imaginary), std > 0 ? DescribedSurvey.Text(std) : ""];

    /// <summary>The axis along which a direction lies, one way or the other; or -1.</summary>
    private static int AxisOf(Vector3D direction) => Enumerable.Range(0, 3).FirstOrDefault(axis => Math.Abs(direction[axis]) == 1, -1);

    private Table MtTable()
    {
        var table = new Table(
            Header, ["station", "east", "north", "elevation", "frequency", "component", "real", "imag", "std", "azimuth", .. MapColumns]);
        WarnOf(receivers, receiver => receiver.Alpha != 0 || receiver.Beta != 0, "are tilted by Alpha or Beta, but are modelled as level");
        WarnOf(receivers, receiver => receiver.Length > 0, "have a Length, but are modelled as points");
        WarnOf(receivers, receiver => receiver.AsksCorrection, "have SolveStatic set, but no static shift is solved for");
        foreach (var datum in data)
        {
            var station = receivers[datum.Receiver - 1];
            if (datum.Transmitter != 0)
            {
                dropped.Add(new(datum.Place, "its magnetic field is that of another receiver", station.Name));
                continue;
            }

            // Whatever the phase convention of its CSEM data, MARE2DEM has Zxy at +45° over a half-space, as we do.
            table.Add(datum.Place.Line,
            [
                station.Name, .. DescribedSurvey.Fields(frame.Place(station.At)), Numbers.Format(datum.Frequency), Spelling.Of(datum.Field),
                .. Fields(datum.Value, datum.Std), DescribedSurvey.Text(frame.Strike + station.Theta), .. OnMap(station),
            ]);
        }

        return table;
    }

    private Table CsemTable()
    {
        var transmitters = Mare2DemSensor.ReadTransmitters(file);
        WarnOf([.. transmitters, .. receivers], sensor => sensor.AsksCorrection, "have SolveCorr set, but no correction is solved for");
        WarnOf(transmitters, sensor => sensor.IsMagnetic && sensor.Length > 0, "are magnetic with a Length, but are modelled as points");
        var (lags, isReciprocal) = (Choice(Mare2DemFile.Phase, "lag", "lead"), !Choice(Mare2DemFile.Reciprocity, "no", "yes"));
        var channels = data.Select(datum => (datum.Receiver, datum.Field)).Distinct()
            .ToDictionary(key => key, key => ChannelOf(key.Receiver, key.Field));
        string[] columns =
        [
            "source", "frequency", .. ReceiverColumns.PointColumns, ReceiverColumns.WireColumn, "component",
            .. ReceiverColumns.DirectionColumns,
            "real", "imag", "std", "station", .. MapColumns,
        ];
        bool IsUsed(string column) => column switch
        {
            ReceiverColumns.WireColumn => channels.Values.Any(channel => channel.Wire.Length > 0),
            ReceiverColumns.AzimuthColumn or ReceiverColumns.DipColumn => channels.Values.Any(channel => channel.Angles[0].Length > 0),
            _ => true,
        };
        var used = Array.ConvertAll(columns, IsUsed);
        var table = new Table(Header, [.. columns.Where(IsUsed)])
        {
            Sources = SourceTable(data.Select(datum => datum.Transmitter).Distinct().Order().Select(number => transmitters[number - 1])),
            ImpliedKeys = DescribedSurvey.Wires(channels.Where(channel => channel.Value.Wire.Length > 0).Select(channel =>
                (channel.Value.Wire, receivers[channel.Key.Receiver - 1].Ends((int)channel.Key.Field, frame), 1))),
        };
        foreach (var datum in data)
        {
            var (source, receiver) = (transmitters[datum.Transmitter - 1], receivers[datum.Receiver - 1]);
            var channel = channels[(datum.Receiver, datum.Field)];
            var factor = channel.Factor * (isReciprocal ? Unswapped(datum, source) : 1);
            string[] fields =
            [
                source.Name, Numbers.Format(datum.Frequency), .. DescribedSurvey.Fields(frame.Place(receiver.At)), channel.Wire,
                channel.Component, .. channel.Angles,
                .. Fields(factor * (lags ? Complex.Conjugate(datum.Value) : datum.Value), factor.Magnitude * datum.Std), receiver.Name,
                .. OnMap(receiver),
            ];
            table.Add(datum.Place.Line, [.. fields.Where((_, column) => used[column])]);
        }

        if (isReciprocal && data.Exists(datum => Unswapped(datum, transmitters[datum.Transmitter - 1]) != Complex.One))
        {
            text.Warn("with 'Reciprocity Used: yes', values between an electric and a magnetic dipole are taken as measured before " +
                "the two were swapped, and are scaled by -iω to the swapped pair.");
        }

        return table;
    }

    /// <summary>By reciprocity, E of a magnetic dipole is -iω times B of the electric dipole that takes the receiver's place.</summary>
    private static Complex Unswapped(Mare2DemDatum datum, Mare2DemSensor source)
    {
        var induction = new Complex(0, -2 * Math.PI * datum.Frequency);
        return source.IsMagnetic == datum.Field >= Mare2DemField.Bx ? 1 : source.IsMagnetic ? induction : 1 / induction;
    }

    /// <summary>MARE2DEM's fields are for a unit moment, so a wire carries the inverse of its length.</summary>
    private Table SourceTable(IEnumerable<Mare2DemSensor> transmitters)
    {
        var sources = DescribedSurvey.Sources(Header);
        foreach (var one in transmitters)
        {
            if (one.Length > 0 && !one.IsMagnetic)
            {
                sources.AddWire(one.Place.Line, one.Name, one.Ends(0, frame), 1 / one.Length);
            }
            else
            {
                sources.AddDipole(one.Place.Line, one.Name, one.IsMagnetic, frame.Place(one.At), frame.Direction(one.Axis(0)));
            }
        }

        return sources;
    }

    private Channel ChannelOf(int number, Mare2DemField field)
    {
        var (receiver, letter) = (receivers[number - 1], field < Mare2DemField.Bx ? "e" : "b");
        var direction = frame.Direction(receiver.Axis((int)field % 3));
        var azimuth = double.RadiansToDegrees(Math.Atan2(direction.X, direction.Y));
        var dip = double.RadiansToDegrees(Math.Atan2(-direction.Z, double.Hypot(direction.X, direction.Y)));
        return letter == "e" && receiver.Length > 0 ? new("voltage", $"rx{number}-{Spelling.Of(field)}", ["", ""], receiver.Length)
            : AxisOf(direction) is >= 0 and var axis ? new(letter + "xyz"[axis], "", ["", ""], direction[axis])
            : new(letter, "", [DescribedSurvey.Text(azimuth), DescribedSurvey.Text(dip)], 1);
    }

    /// <summary>Whether a key has its usual value, which it has if it is left out.</summary>
    private bool Choice(string key, string usual, string other) =>
        file.Value(key) is not var (place, given) || given.Equals(usual, StringComparison.OrdinalIgnoreCase) ||
        (given.Equals(other, StringComparison.OrdinalIgnoreCase)
            ? false
            : throw place.Error($"the {key} is {Spelling.Quoted(given)}. Give {usual} or {other}."));

    private string[] OnMap(Mare2DemSensor receiver) => map is null ? [] : DescribedSurvey.Fields(map.Place(receiver.At))[..2];

    private void WarnOf(Mare2DemSensor[] sensors, Predicate<Mare2DemSensor> applies, string what)
    {
        if (Array.FindAll(sensors, applies) is [var first, ..] all)
        {
            text.Warn($"{all.Length} of its sensors, the first on line {first.Place.Line}, {what}.");
        }
    }

    /// <summary>One component of a receiver as our table spells it, with the factor on the file's values.</summary>
    private sealed record Channel(string Component, string Wire, string[] Angles, double Factor);
}
