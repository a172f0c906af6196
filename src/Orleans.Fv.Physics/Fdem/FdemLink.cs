using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A row of a survey, with what the planner has found out about it.</summary>
/// <param name="Row">Its index in the survey.</param>
/// <param name="Datum">The row.</param>
/// <param name="Source">Its source.</param>
/// <param name="IsSecondary">
/// Whether the source's field in free space is solved on the same mesh, subtracted, and replaced by its closed form. The mesh
/// then has to resolve only the earth's answer, which may be a millionth of the whole.
/// </param>
/// <param name="Scale">The distance over which the part of the field that the mesh must resolve changes through geometry alone.</param>
internal sealed record FdemLink(int Row, FdemDatum Datum, Source Source, bool IsSecondary, double Scale)
{
    public Vector3D At => Datum.At;

    /// <summary>The point of the source that is nearest to the receiver.</summary>
    public Vector3D From { get; } = Source.NearestPoint(Datum.At);

    public Ray Ray => new(From.Z, At.Z, double.Hypot(At.X - From.X, At.Y - From.Y));

    public static FdemLink Create(FdemSurvey survey, int row, EarthModel earth, AttenuationProfile profile)
    {
        var datum = survey.Data[row];
        var source = survey.Sources[datum.Source];
        var from = source.NearestPoint(datum.At);
        var (distance, lowest) = ((datum.At - from).Length(), Math.Min(from.Z, datum.At.Z));
        bool IsFreeOfMagnetism(Vector3D at) => earth.MaterialAt(at).Permeability == Material.Air.Permeability;

        // Farther away the earth has cancelled most of the primary field, and its discretisation error with it.
        var isSecondary = !datum.Component.IsElectric() && source.Electrodes().Count == 0 &&
            IsFreeOfMagnetism(from) && IsFreeOfMagnetism(datum.At) &&
            (datum.Component.IsPpm() || distance < 2 * (lowest - profile.Below(lowest, 1)));

        // Above the ground, the secondary field comes from currents no nearer than the sensors' height.
        var height = (Height(earth, from) + Height(earth, datum.At)) / 2;
        return new(row, datum, source, isSecondary, isSecondary ? double.Hypot(distance, height) : distance);
    }

    /// <summary>The same row with its source and receiver moved.</summary>
    public FdemLink Moved(Source source, Vector3D at) => new(Row, Datum with { At = at }, source, IsSecondary, Scale);

    public FdemLink AtFrequency(double frequency) => this with { Datum = Datum with { Frequency = frequency } };

    /// <summary>The receivers, and points along the sources.</summary>
    public static IEnumerable<Vector3D> Places(IEnumerable<FdemLink> links) => links.Select(link => link.Source).Distinct()
        .SelectMany(source => source.Points().Zip(source.Points().Skip(1).Append(source.Points()[^1])))
        .SelectMany(piece => Enumerable.Range(0, 8).Select(i => piece.First + (i / 8.0 * (piece.Second - piece.First))))
        .Concat(links.SelectMany(link => new[] { link.From, link.At }));

    public static Box Bounds(IEnumerable<FdemLink> links) => Box.Around(
        links.Select(link => link.Source).Distinct().SelectMany(source => source.Points()).Concat(links.Select(link => link.At)));

    private static double Height(EarthModel earth, Vector3D at) =>
        earth.GroundAt(at.X, at.Y) is var ground && double.IsFinite(ground) ? Math.Max(0, at.Z - ground) : 0;
}
