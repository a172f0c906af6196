using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A source and one point of a receiver at one frequency, which a mesh has to serve. A receiving wire gives several.</summary>
/// <param name="Row">The index of its row in the survey.</param>
/// <param name="Channel">What that row measures.</param>
/// <param name="Frequency">In Hz.</param>
/// <param name="Source">The source, where the mesh's design has it.</param>
/// <param name="At">The point, likewise.</param>
/// <param name="Scale">The distance over which the part of the field that the mesh must resolve changes through geometry alone.</param>
internal sealed record SensorPair(int Row, Channel Channel, double Frequency, Source Source, Vector3D At, double Scale)
{
    // Farther than so many skin depths the earth has cancelled most of the primary field, and its discretisation error with it.
    private const double MostSkinDepthsOfASecondary = 2;

    // A receiving wire is looked at in its corners, and at least in so many places.
    private const int WireSamples = 16;

    // A receiver on its source has no offset. What it sees spreads over this part of a loop's length, or of a skin depth.
    private const double SpreadOnTheSource = 1.0 / 16;

    /// <summary>
    /// Whether the source's field in free space is solved on the same mesh and replaced by its closed form. The mesh then has to
    /// resolve only the earth's answer, which may be a millionth of the whole.
    /// </summary>
    public bool IsSecondary { get; init; }

    /// <summary>The point of the source that is nearest to the receiver.</summary>
    public Vector3D From { get; } = Source.NearestPoint(At);

    public Ray Ray => new(From.Z, At.Z, double.Hypot(At.X - From.X, At.Y - From.Y));

    public static SensorPair[] Of(int row, Channel channel, double frequency, EarthModel earth, Func<SensorPair, double> skinDepthUnder)
    {
        SensorPair[] pairs = [.. Samples(channel.Receiver)
            .Select(at => new SensorPair(row, channel, frequency, channel.Source, at, channel.Source.DistanceTo(at)))];
        var nearest = pairs.MinBy(pair => pair.Scale)!;
        var skinDepth = skinDepthUnder(nearest);
        bool IsFreeOfMagnetism(Vector3D at) => earth.MaterialAt(at).Permeability == Material.Air.Permeability;
        var isSecondary = channel.IsInductive && IsFreeOfMagnetism(nearest.From) && IsFreeOfMagnetism(nearest.At) &&
            (channel.Component.Quantity == Quantity.PartsPerMillion || nearest.Scale < MostSkinDepthsOfASecondary * skinDepth);

        // Where two wires cross, their coupling stays finite and needs no finer cells than along the rest of them.
        var least = !channel.IsOnSource ? pairs.Select(pair => pair.Scale).Order().ElementAt(pairs.Length / 2) / 2
            : SpreadOnTheSource * (((channel.Source as Wire) ?? channel.Receiver as Wire)?.Length() ?? skinDepth);
        return Array.ConvertAll(pairs, pair =>
        {
            // Above the ground, the secondary field comes from currents no nearer than the sensors' height.
            var height = isSecondary ? (Height(earth, pair.From) + Height(earth, pair.At)) / 2 : 0;
            var isElectrode = !channel.IsOnSource && channel.Receiver.Electrodes().Contains(pair.At);
            var distance = isElectrode ? pair.Scale : Math.Max(pair.Scale, least);
            return pair with { IsSecondary = isSecondary, Scale = isSecondary ? double.Hypot(distance, height) : distance };
        });
    }

    /// <summary>The receivers, and points along the sources.</summary>
    public static IEnumerable<Vector3D> Places(IEnumerable<SensorPair> pairs) => pairs.Select(pair => pair.Source).Distinct()
        .SelectMany(source => source.Points().Zip(source.Points().Skip(1).Append(source.Points()[^1])))
        .SelectMany(piece => Along(piece.First, piece.Second, count: 8))
        .Concat(pairs.SelectMany(pair => new[] { pair.From, pair.At }));

    public static Box Bounds(IEnumerable<SensorPair> pairs) => Box.Around(
        pairs.Select(pair => pair.Source).Distinct().SelectMany(source => source.Points()).Concat(pairs.Select(pair => pair.At)));

    /// <summary>The same with its source and its point moved.</summary>
    public SensorPair Moved(Source source, Vector3D at) => new(Row, Channel, Frequency, source, at, Scale) { IsSecondary = IsSecondary };

    private static IEnumerable<Vector3D> Along(Vector3D from, Vector3D to, int count) =>
        Enumerable.Range(0, count).Select(i => from + ((double)i / count * (to - from)));

    private static IEnumerable<Vector3D> Samples(Source receiver) => receiver is not Wire wire ? receiver.Points() : wire.Segments()
        .SelectMany(leg => Along(leg.Start, leg.End, (int)Math.Ceiling(WireSamples * (leg.End - leg.Start).Length() / wire.Length())))
        .Append(wire.Path[^1]);

    /// <summary>How far a point is above the ground.</summary>
    public static double Height(EarthModel earth, Vector3D at) =>
        earth.GroundAt(at.X, at.Y) is var ground && double.IsFinite(ground) ? Math.Max(0, at.Z - ground) : 0;
}
