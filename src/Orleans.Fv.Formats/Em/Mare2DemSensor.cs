using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A transmitter or a receiver in MARE2DEM's own axes.</summary>
/// <param name="Place">Its row.</param>
/// <param name="Name">Unique among its kind.</param>
/// <param name="At">Its middle.</param>
/// <param name="Theta">The turn of its x towards y, in degrees. That is a transmitter's azimuth.</param>
/// <param name="Alpha">The dip of its x.</param>
/// <param name="Beta">The turn of its y downward about its x.</param>
/// <param name="Length">Of an electric dipole; 0 for a point.</param>
internal sealed record Mare2DemSensor(Place Place, string Name, Vector3D At, double Theta, double Alpha, double Beta, double Length)
{
    public bool IsMagnetic { get; private init; }

    /// <summary>Whether MARE2DEM is to solve for a static shift or a correction of its data.</summary>
    public bool AsksCorrection { get; private init; }

    public static Mare2DemSensor[] ReadTransmitters(Mare2DemFile file) => Named(file.Rows(Mare2DemFile.Transmitters).Select((row, index) =>
    {
        var numbers = Leading(row, file, file.Revision switch { 3 => 7, 2 => 6, _ => 5 });
        var (type, rest) = (row.Words.ElementAtOrDefault(numbers.Length) ?? "", row.Words.Skip(numbers.Length + 1));
        return new Mare2DemSensor(
            row.Place, NameOf(rest, $"tx{index + 1}"), new(numbers[0], numbers[1], numbers[2]), numbers[3], numbers[4], 0,
            numbers.ElementAtOrDefault(5))
        {
            AsksCorrection = numbers.ElementAtOrDefault(6) != 0,
            IsMagnetic = type.ToLowerInvariant() switch
            {
                "edipole" => false,
                "bdipole" => true,
                _ => throw row.Place.Error($"the transmitter's type is {Spelling.Quoted(type)}. Give edipole or bdipole."),
            },
        };
    }));

    public static Mare2DemSensor[] ReadReceivers(Mare2DemFile file, bool isMt)
    {
        var (hasLength, hasFlag) = (file.Revision >= 2, file.Revision >= (isMt ? 1 : 3));
        var listed = file.Rows(isMt ? "mt receiver names" : "csem receiver names");
        return Named(file.Rows(isMt ? Mare2DemFile.MtReceivers : Mare2DemFile.CsemReceivers).Select((row, index) =>
        {
            var numbers = Leading(row, file, 6 + (hasLength ? 1 : 0) + (hasFlag ? 1 : 0));
            var name = NameOf(index < listed.Count ? listed[index].Words : row.Words.Skip(numbers.Length), $"rx{index + 1}");
            return new Mare2DemSensor(
                row.Place, name, new(numbers[0], numbers[1], numbers[2]), numbers[3], numbers[4], numbers[5], hasLength ? numbers[6] : 0)
            {
                AsksCorrection = hasFlag && numbers[^1] != 0,
            };
        }));
    }

    /// <summary>The direction of its x, y or z. A transmitter points along its x.</summary>
    public Vector3D Axis(int axis)
    {
        var (theta, alpha, beta) = (double.SinCosPi(Theta / 180), double.SinCosPi(Alpha / 180), double.SinCosPi(Beta / 180));
        var x = new Vector3D(alpha.CosPi * theta.CosPi, alpha.CosPi * theta.SinPi, alpha.SinPi);
        var level = new Vector3D(-theta.SinPi, theta.CosPi, 0);
        var y = (beta.CosPi * level) + (beta.SinPi * x.Cross(level));
        return axis switch { 0 => x, 1 => y, _ => x.Cross(y) };
    }

    /// <summary>The ends of its wire along an axis.</summary>
    public Vector3D[] Ends(int axis, Mare2DemFrame frame) =>
        [frame.Place(At - (Length / 2 * Axis(axis))), frame.Place(At + (Length / 2 * Axis(axis)))];

    private static double[] Leading(UbcLine row, Mare2DemFile file, int count) => row.Words.Length >= count
        ? [.. Enumerable.Range(0, count).Select(index => row.Number(index, $"value {index + 1}"))]
        : throw row.Place.Error($"found {row.Quoted}. In version 2.{file.Revision} this row starts with {count} numbers; check 'Format'.");

    private static string NameOf(IEnumerable<string> words, string otherwise) => string.Join(' ', words) is [_, ..] name ? name : otherwise;

    private static Mare2DemSensor[] Named(IEnumerable<Mare2DemSensor> read)
    {
        Mare2DemSensor[] sensors = [.. read];
        return Array.Find(sensors, sensor => sensor.Length < 0) is { } bad
            ? throw bad.Place.Error($"the length is {Numbers.Format(bad.Length)}. Give metres, or 0 for a point.")
            : [.. sensors.Zip(DescribedSurvey.UniqueNames(sensors.Select(one => one.Name)), (sensor, name) => sensor with { Name = name })];
    }
}
