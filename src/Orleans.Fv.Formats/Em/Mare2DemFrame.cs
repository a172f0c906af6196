using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Where MARE2DEM's axes lie in ours. Its x runs along the strike, its y along the line and its z down.</summary>
/// <param name="Origin">The place of its origin.</param>
/// <param name="Strike">The azimuth of its x, in degrees.</param>
internal sealed record Mare2DemFrame(Vector3D Origin, double Strike)
{
    /// <summary>The frame of any 2D line, which runs along our x at y = 0.</summary>
    public static Mare2DemFrame Line { get; } = new(default, 0);

    /// <summary>The map on which the file places its line, with its UTM zone or 0; or null if it gives none.</summary>
    public static (Mare2DemFrame Frame, int Zone)? OnMap(Mare2DemFile file)
    {
        if (file.Value(Mare2DemFile.Origin) is not var (place, text))
        {
            return null;
        }

        if (Mare2DemFile.Words(text) is not [var zone, .., var north, var east, var strike] words || words.Length > 5)
        {
            throw place.Error($"the origin is {Spelling.Quoted(text)}. Give the zone, N or S, the northing, the easting and the strike.");
        }

        var frame = new Mare2DemFrame(
            new(place.Number(east, "the easting"), place.Number(north, "the northing"), 0), place.Number(strike, "the strike"));
        return frame == Line ? null : (frame, place.Count(string.Concat(zone.TakeWhile(char.IsDigit)), "the UTM zone", 0, 60));
    }

    /// <summary>The same in the frame of a model whose grid is turned by so many degrees.</summary>
    public Mare2DemFrame OnGrid(double rotation) => new(CellModel.Turned(Origin, -rotation), Strike - rotation);

    public Vector3D Place(Vector3D at) => Origin + Direction(at);

    public Vector3D Direction(Vector3D along)
    {
        var (sin, cos) = double.SinCosPi(Strike / 180);
        return new((sin * along.X) + (cos * along.Y), (cos * along.X) - (sin * along.Y), -along.Z);
    }
}
