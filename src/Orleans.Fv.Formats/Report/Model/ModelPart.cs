using System.Text.Json;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Puts a model into the page, where explorer.js cuts it. model.d.ts describes what is written.</summary>
internal static class ModelPart
{
    // With the lines, the sensors and the surfaces, and twice encoded, this keeps the part under 3.5 MB.
    private const int BytesOfCells = 1_900_000, MostSensors = 5000;

    public static void Write(HtmlPage page, JobFile file, Scene scene)
    {
        var arrays = scene.Inversion is { } found ? ShownArrays.Of(found) : ShownArrays.Of(scene.Earth);
        var cover = CoverOf(scene);
        var room = new Room(Surroundings(scene), BytesOfCells / (cover?.Grid is null ? 1 : 2), sizeof(ushort) * arrays.Length);
        ModelPiece[] pieces = scene.Inversion is { Mesh: var mesh }
            ? [CellPieces.Of(mesh, room), .. cover is null ? [] : EarthPieces.Of(cover, room)]
            : [.. EarthPieces.Of(scene.Earth, room)];
        var slots = new Slots(scene, pieces);
        string[] remarks = [.. pieces.Select(piece => piece.Remark).OfType<string>().Distinct()];
        page.Paragraph(string.Join(' ', [Introduction(scene), .. remarks]));
        page.Part("model", json =>
        {
            json.WriteStartObject();
            json.WriteList("pieces", pieces, piece => piece.Write(json));
            json.WriteList("arrays", arrays, array => array.Write(json, slots));
            json.WriteBytes("isWater", slots.AreWater());
            json.WriteList("lines", SectionPaths.Of(file, scene), path => path.Write(json));
            WriteScene(json, scene, Array.Exists(pieces, piece => piece.IsCropped) ? room.Crop : Box.All);
            json.WriteEndObject();
        });
    }

    private static void WriteScene(Utf8JsonWriter json, Scene scene, Box kept)
    {
        var bounds = scene.Inversion?.Mesh is { } mesh and not ColumnMesh ? mesh.Bounds : Box.All;
        var sensors = Plots.Thinned(scene.Sensors.Distinct(), MostSensors);
        json.WriteBoxes("limits", bounds, kept);
        json.WriteBoxes("window", scene.Window);
        json.WriteBytes("focus", [scene.Focus.X, scene.Focus.Y, scene.Focus.Z]);
        json.WriteNumber("depth", Math.Max(scene.Ground - scene.Window.Z.Min, scene.Window.Z.Length / 4));
        json.WritePoints("sensors", sensors);
        json.WriteFlag("isAirborne", scene.IsAirborne);
        json.WriteFlag("isInverted", scene.Inversion is not null);
    }

    /// <summary>What is kept of a model that is too large to keep whole.</summary>
    private static Box Surroundings(Scene scene)
    {
        var window = scene.Window;
        var margin = Math.Max(window.X.Length, window.Y.Length) / 5;
        var bottom = scene.Inversion is null ? window.Z.Min - (2 * window.Z.Length) : double.NegativeInfinity;
        return new(window.X.Widened(margin), window.Y.Widened(margin), new(bottom, double.PositiveInfinity));
    }

    /// <summary>The job's model, if a sea or a fixed layer of it lies above the columns that were found.</summary>
    private static EarthModel? CoverOf(Scene scene)
    {
        const int MostTried = 50;
        if (scene.Inversion?.Mesh is not ColumnMesh columns)
        {
            return null;
        }

        var ground = new FreeGround(scene.Earth);
        var tops = Plots.Thinned(Enumerable.Range(0, columns.ColumnCount), MostTried).Select(columns.TopOf);
        return tops.Any(top => ground.At(top.X, top.Y).IsCovered) ? scene.Earth : null;
    }

    private static string Introduction(Scene scene)
    {
        if (scene.Inversion is not { } inversion)
        {
            return $"The horizontal resistivity{(scene.Earth.IsChargeable() ? " and the chargeability" : "")} of the job's model. " +
                "Air is white, and the marks are sources and receivers.";
        }

        var polarisation = !inversion.Phase.IsEmpty ? "phase" : !inversion.Chargeability.IsEmpty ? "chargeability" : null;
        var subject = "The horizontal resistivity" + (polarisation is null ? "" : $" and the {polarisation}");
        var found = polarisation is null ? $"{subject} that was found. It"
            : inversion.Iterations[0].IsOfPolarisation ? $"{subject}. The first is the job's, and the second was found. It"
            : $"{subject} that were found. The model";
        var appraisal = inversion.DoiIndex.IsEmpty
            ? "was not appraised, so nothing is faded."
            : "is pale where the data say little, and in fixed cells. The dark line is the depth of investigation.";
        var change = inversion.Epochs is [var first, ..]
            ? $" A ratio is the resistivity of an epoch over that of {Spelling.Quoted(first.Name)}: blue ground has come to conduct better."
            : "";
        return $"{found} {appraisal} The marks are sensors.{change}";
    }
}
