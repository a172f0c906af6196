using System.Text;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Surfaces in a job file: one elevation, the name of a file, or that name with keys that say how to read it.</summary>
internal static class SurfaceFile
{
    public static Surface Read(JobNode node, InputFiles files) => Read(node, files, isTerrain: false);

    /// <summary>
    /// The word 'stations' stands for the sensors of all surveys, and 'electrodes' for those of the DC surveys; of several in one
    /// borehole, the highest.
    /// </summary>
    public static Surface ReadTopography(JobNode node, InputFiles files) => (node.IsMap ? "" : node.Text.ToLowerInvariant()) switch
    {
        "electrodes" => Through(node, Highest(files.Footprint.Surveys.OfType<DcSurvey>().SelectMany(survey => survey.Places))),
        "stations" => Through(node, Highest(Stations(node, files))),
        _ => Read(node, files, isTerrain: true),
    };

    private static Surface Read(JobNode node, InputFiles files, bool isTerrain)
    {
        if (!node.IsMap && Numbers.TryParse(node.Text, out var level))
        {
            return new([new(0, 0, level)]);
        }

        var keys = node.IsMap ? node.WithKeys("file", "crs", "unit", "z", "no-data", "line") : null;
        var name = keys?.Required("file", "dem.tif") ?? node;
        var file = files.Open(name);
        using var image = TiffImage.Recognises(file) ? new TiffImage(file) : null;
        var data = image is not null ? GeoTiff.Read(image, file, () => files.OpenBeside(name, ".tfw")) : ReadText(file, files);
        if (data.System is null && data.Grid is not null && keys?["crs"] is null && files.OpenBeside(name, ".prj") is { } prj)
        {
            var text = string.Join(' ', prj.Lines().Select(line => line.Text));
            data = data with { System = SourceSystem.OfWkt(text), Unit = SourceSystem.HeightUnitOfWkt(text) ?? data.Unit };
        }

        var surface = Through(name, new SurfacePlacement(file, keys, files) { IsTerrain = isTerrain }.Place(data));
        if (keys?["z"] is not null || data.IsDepth == true || !SurfaceChecks.IsUpsideDown(surface, files.Footprint))
        {
            return surface;
        }

        const string Mirrored = "the sensors follow its mirror image in sea level";
        if (data.IsDepth is not null)
        {
            file.Warn($"{Mirrored}. If its heights are depths, give the surface 'z: depth'.");
            return surface;
        }

        file.Warn($"{Mirrored}, so its heights are read as depths. Give the surface 'z: depth' or 'z: elevation' to settle that.");
        return Through(name, surface.Points.Select(at => at with { Z = -at.Z }));
    }

    private static SurfaceData ReadText(TextFile file, InputFiles files)
    {
        const string Translate = "Convert it with 'gdal_translate in out.tif'.";
        var other = (Encoding.Latin1.GetString(file.Bytes.AsSpan(0, Math.Min(4, file.Bytes.Length))), file.Extension) switch
        {
            ("DSAA" or "DSBB" or "DSRB", _) => $"a Surfer grid. {Translate}",
            ("CDF\u0001" or "CDF\u0002" or "\u0089HDF", _) => $"a netCDF or HDF5 file. {Translate}",
            (_, ".hgt" or ".bil" or ".flt" or ".ers" or ".img" or ".adf" or ".dt1" or ".dt2" or ".gxf") when file.Bytes.Contains((byte)0) =>
                $"a binary grid. {Translate}",
            ("LASF", _) => "a LAS point cloud. Export its ground points as x y z, or grid them into a GeoTIFF.",
            _ => null,
        };
        return other is not null ? throw file.Error($"this is not read as a surface: it is {other}")
            : AsciiGrid.Recognises(file) ? new() { Grid = AsciiGrid.Read(file) }
            : PointFile.Read(file, files.Warnings);
    }

    private static Vector3D[] Stations(JobNode node, InputFiles files)
    {
        var levelled = files.Footprint.Surveys.Where(survey => !survey.IsRelative).ToArray();
        if (levelled.Any(survey =>
            survey is MtSurvey { BaseStation: not null } || survey.Transmitters.Any(one => one.Source is MagneticDipole)))
        {
            files.Warnings.Add(
                $"{node.Path} is 'stations', so the ground passes through the coils too. If they were above it, give a terrain model.");
        }

        return levelled.Length > 0 ? files.Footprint.Levelled : throw node.Error(
            "is 'stations', but their z counts from the ground, so they have no elevations. Give them some, or name a terrain model.");
    }

    private static IEnumerable<Vector3D> Highest(IEnumerable<Vector3D> places) =>
        places.GroupBy(at => (at.X, at.Y), (_, column) => column.MaxBy(at => at.Z));

    private static Surface Through(JobNode node, IEnumerable<Vector3D> points)
    {
        Vector3D[] read = [.. points];
        try
        {
            return new([.. read]);
        }
        catch (InputException error)
        {
            throw node.Error($"names '{node.Text}'. {error.Message}");
        }
    }
}
