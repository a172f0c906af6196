using System.Text.Json;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>A job's model as pieces. Bodies keep their shapes, so that a thin one is not lost between samples.</summary>
internal static class EarthPieces
{
    // Of all sloping surfaces together.
    private const int MostSamples = 36_000;

    public static IEnumerable<ModelPiece> Of(EarthModel earth, Room room)
    {
        var ends = earth.Horizons().Prepend(earth.Topography).Count(surface => surface is { Range.Length: > 0 });
        var samples = MostSamples / Math.Max(1, ends);
        ModelPiece Between(Surface? top, Surface? bottom, Material material)
        {
            var slopes = top is { Range.Length: > 0 } || bottom is { Range.Length: > 0 };
            return new("bed", json =>
            {
                WriteSurface(json, "top", top, double.PositiveInfinity, room.Crop, samples);
                WriteSurface(json, "bottom", bottom, double.NegativeInfinity, room.Crop, samples);
            })
            {
                Material = material,
                IsCropped = slopes,
                Remark = slopes ? "Sloping surfaces are drawn from a grid of samples around the survey." : null,
            };
        }

        if (earth.Topography is { } ground)
        {
            yield return Between(null, ground, Material.Air);
        }

        foreach (var body in earth.Bodies.Reverse())
        {
            yield return body is LayerBody bed ? Between(bed.Top, bed.Bottom, bed.Material) : Solid(body);
        }

        // Under a topography the first layer, or the grid's ground, reaches up to it.
        if (earth.GroundGrid() is { } grid)
        {
            var cells = CellPieces.Of(grid.Mesh, room);
            yield return cells with
            {
                Grid = grid,
                WriteShape = cells.WriteShape + (json => json.WriteFlag("reachesUp", earth.Topography is not null)),
            };
        }

        for (var index = 0; index < earth.Layers.Length; index++)
        {
            var top = index == 0 && earth.Topography is not null ? double.PositiveInfinity : earth.Layers[index].Top;
            var bottom = index + 1 < earth.Layers.Length ? earth.Layers[index + 1].Top : double.NegativeInfinity;
            yield return Solid(new BoxBody(Box.All with { Z = new(bottom, top) }, earth.Layers[index].Material));
        }
    }

    private static ModelPiece Solid(Body body)
    {
        var kind = body switch { SphereBody => "sphere", CylinderBody => "cylinder", SlabBody => "slab", _ => "box" };
        return new(kind, json =>
        {
            json.WriteBoxes("bounds", body.Bounds);
            if (body is SlabBody slab && Frame.Dipping(slab.Dip, slab.Azimuth) is var axes)
            {
                json.WritePoints("frame", [slab.Size, axes.X, axes.Y, axes.Z]);
            }
        })
        {
            Material = body.Material,
        };
    }

    private static void WriteSurface(Utf8JsonWriter json, string name, Surface? surface, double without, Box area, int samples)
    {
        json.WriteStartObject(name);
        json.WriteBytes("level", [surface?.Range.Min ?? without]);
        if (surface is { Range.Length: > 0 })
        {
            var columns = Math.Clamp((int)Math.Sqrt(samples * area.X.Length / area.Y.Length), 2, Math.Max(2, samples / 2));
            var rows = Math.Max(2, samples / columns);
            var heights = new float[columns * rows];
            for (var i = 0; i < heights.Length; i++)
            {
                var x = double.Lerp(area.X.Min, area.X.Max, i % columns / (columns - 1.0));
                var y = double.Lerp(area.Y.Min, area.Y.Max, i / columns / (rows - 1.0));
                heights[i] = (float)(surface.ElevationAt(x, y) - surface.Range.Min);
            }

            json.WriteBoxes("area", area);
            json.WriteNumber("columns", columns);
            json.WriteBytes("heights", heights);
        }

        json.WriteEndObject();
    }
}
