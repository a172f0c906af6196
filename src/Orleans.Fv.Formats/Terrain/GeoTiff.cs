using System.Text;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>What the tags of GeoTIFF, and those that GDAL adds, say of an image's place and heights.</summary>
internal static partial class GeoTiff
{
    private const int PixelScaleTag = 33550, TiePointTag = 33922, MatrixTag = 34264, KeysTag = 34735;
    private const int MetadataTag = 42112, NoDataTag = 42113;

    private const int ModelKey = 1024, RasterKey = 1025, GeographicKey = 2048, AngleUnitKey = 2054;
    private const int ProjectedKey = 3072, ProjectionKey = 3074, LengthUnitKey = 3076, VerticalKey = 4096, HeightUnitKey = 4099;

    private const int Geographic = 2, PixelIsPoint = 2, UserDefined = 32767;
    private const int Metre = 9001, Foot = 9002, SurveyFoot = 9003, Degree = 9102;

    /// <param name="image">It must stay open for as long as the grid is read.</param>
    /// <param name="file">Its file.</param>
    /// <param name="openWorldFile">Opens the .tfw beside it, if there is one.</param>
    public static SurfaceData Read(TiffImage image, TextFile file, Func<TextFile?> openWorldFile)
    {
        var keys = image.Values<ushort>(KeysTag).Chunk(4).Skip(1).Where(key => key is [_, 0, 1, _]).DistinctBy(key => key[0])
            .ToDictionary(key => (int)key[0], key => (int)key[3]);
        var items = Items().Matches(Text(image, MetadataTag)).DistinctBy(item => item.Groups[1].Value)
            .ToDictionary(item => item.Groups[1].Value, item => item.Groups[2].Value);
        double? Item(string role) => items.TryGetValue(role, out var text) ? new Place(file.Name, 0).Number(text, $"its {role}") : null;

        // Beside a vertical system, the third axis of the tie point scales the heights.
        var (scale, offset) = keys.ContainsKey(VerticalKey) && image.Values<double>(PixelScaleTag) is [_, _, not 0 and var rise] &&
            image.Values<double>(TiePointTag) is [_, _, var pixel, _, _, var height] ? (rise, height - (pixel * rise)) : (1, 0);
        (scale, offset) = (Item("scale") ?? scale, Item("offset") ?? offset);
        var missing = !Numbers.TryParse(Text(image, NoDataTag), out var dummy) ? double.NaN
            : (image.Format, image.Bits) is (SampleFormat.IEEEFP, 32) ? (float)dummy
            : dummy;
        WarnOfDoubts(image, file, isScaled: scale != 1);

        var (first, columnStep, rowStep) = Locate(image, keys.GetValueOrDefault(RasterKey) == PixelIsPoint)
            ?? ReadWorldFile(openWorldFile() ?? throw file.Error(
                "this TIFF does not say where its pixels lie, by one tie point with a scale or by a matrix, and no .tfw is beside it. " +
                "Export it as a GeoTIFF, such as with gdalwarp."));
        var (unit, unitName) = UnitOf(keys, items.GetValueOrDefault("unittype", ""));
        return new()
        {
            Grid = new HeightGrid(image.Columns, image.Rows, first, columnStep, rowStep, (column, row) =>
                image.Pixel(column, row) is var value && value != missing ? (value * scale) + offset : double.NaN).Checked(file),
            System = SystemOf(keys),
            Unit = unit,
            UnitName = unitName,
            IsDepth = keys.GetValueOrDefault(VerticalKey) is 5715 or 5831 or 5861 or 5866 or 6357 or 6358 or 8051 or 8053 ? true : null,
        };
    }

    private static string Text(TiffImage image, int tag) => Encoding.Latin1.GetString(image.Values<byte>(tag)).TrimEnd('\0');

    private static void WarnOfDoubts(TiffImage image, TextFile file, bool isScaled)
    {
        if (image.Bits == 8 && !isScaled)
        {
            file.Warn("its pixels have 8 bits, as those of a shaded relief have. They are read as heights; check that they are.");
        }

        if (image.HasMask)
        {
            file.Warn("its mask is not read, so masked pixels count as heights. Give their value as the surface's 'no-data'.");
        }
    }

    /// <summary>The centre of the first pixel, and the steps to the next column and the next row.</summary>
    private static (Vector3D, Vector3D, Vector3D)? Locate(TiffImage image, bool isPoint)
    {
        var centre = isPoint ? 0 : 0.5;
        if (image.Values<double>(PixelScaleTag) is [var width, var height, ..] &&
            image.Values<double>(TiePointTag) is [var column, var row, _, var x, var y, _])
        {
            return (new(x + ((centre - column) * width), y - ((centre - row) * height), 0), new(width, 0, 0), new(0, -height, 0));
        }

        if (image.Values<double>(MatrixTag) is { Length: 16 } matrix)
        {
            Vector3D Column(int index) => new(matrix[index], matrix[4 + index], 0);
            return (Column(3) + (centre * (Column(0) + Column(1))), Column(0), Column(1));
        }

        return null;
    }

    private static (Vector3D, Vector3D, Vector3D) ReadWorldFile(TextFile file) =>
        file.Lines().Where(line => !string.IsNullOrWhiteSpace(line.Text)).Take(7)
            .Select(line => line.Place.Number(line.Text.Replace(',', '.'), "the line")).ToArray() is { Length: 6 } terms
            ? (new(terms[4], terms[5], 0), new(terms[0], terms[1], 0), new(terms[2], terms[3], 0))
            : throw file.Error("a world file has six numbers, each on its own line. Export the image again.");

    private static SourceSystem? SystemOf(Dictionary<int, int> keys)
    {
        var geographic = keys.GetValueOrDefault(GeographicKey, UserDefined);
        var projected = keys.GetValueOrDefault(ProjectedKey, UserDefined);
        if (keys.GetValueOrDefault(ModelKey) == Geographic)
        {
            return geographic == UserDefined || keys.GetValueOrDefault(AngleUnitKey, Degree) is not (Degree or 9122)
                ? new("longitude and latitude of its own definition") { IsInMetres = false }
                : SourceSystem.Of(geographic) with { IsInMetres = false };
        }

        if (keys.GetValueOrDefault(LengthUnitKey, Metre) is not Metre and var unit)
        {
            var name = projected == UserDefined ? "a projection" : $"EPSG:{projected}";
            return new($"{name}, whose unit is {(unit is Foot or SurveyFoot ? "the foot" : "not the metre")}") { IsInMetres = false };
        }

        // The projections 16001 to 16160 are the UTM zones, in the order of the systems 32601 to 32760.
        return projected != UserDefined ? SourceSystem.Of(projected)
            : keys.GetValueOrDefault(ProjectionKey) is > 16000 and <= 16160 and var zone &&
                CoordinateSystems.FindGeographic(geographic) is not null ? SourceSystem.Of(zone + 16600)
            : keys.ContainsKey(ProjectedKey) ? new("a projection without an EPSG code")
            : null;
    }

    private static (double? Unit, string Name) UnitOf(Dictionary<int, int> keys, string named) =>
        (keys.GetValueOrDefault(HeightUnitKey), keys.GetValueOrDefault(VerticalKey)) switch
        {
            (Foot, _) or (0, 8228 or 8050 or 8051) => (HeightUnits.ByName["ft"], ""),
            (SurveyFoot, _) or (0, 5702 or 6358 or 6360 or 8052 or 8053) => (HeightUnits.ByName["us-ft"], ""),
            (0 or Metre, _) => (named.Length > 0 ? HeightUnits.Parse(named) : 1, named),
            (var code, _) => (null, $"EPSG:{code}"),
        };

    [GeneratedRegex("""role="(scale|offset|unittype)"[^<>]*>([^<]*)<""")]
    private static partial Regex Items();
}
