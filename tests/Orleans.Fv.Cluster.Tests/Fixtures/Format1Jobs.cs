using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>
/// The inversions that Samples/version-1/meshes.txt names. That table was computed from them by release 0.1.0, so they must not change.
/// No length is round, so that no count of cells hangs on a last bit.
/// </summary>
internal static class Format1Jobs
{
    private static readonly Vector3D Up = new(0, 0, 1);

    /// <param name="name">The survey, the kind of mesh, the earth and the accuracy, with spaces between.</param>
    public static InversionJob Named(string name)
    {
        var words = name.Split(' ');
        var simulation = new Simulation(Earth(words[2]), [.. words[0].Split('+').Select(Survey).Select(Observed)])
        {
            MeshKind = Enum.Parse<MeshKind>(words[1], ignoreCase: true),
            Accuracy = Enum.Parse<Accuracy>(words[3], ignoreCase: true),
        };
        var bounded = new FreeRegion { Box = new(new(-187.3, 171.9), new(-121.7, 139.1), new(-143.9, 50.3)) };
        return new(simulation) { Region = words[2] == "bodies" ? bounded : new() };
    }

    /// <summary>A mean over the cells' corners, with uneven weights, which moves when any node does.</summary>
    public static double Signature(Mesh mesh)
    {
        var sum = 0.0;
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var (low, high) = (mesh.Corner(cell, 0), mesh.Corner(cell, 7));
            var place = Math.Asinh(low.X + (0.37 * high.X)) + (1.9 * Math.Asinh(low.Y + (0.61 * high.Y))) +
                (3.1 * Math.Asinh(low.Z + (0.83 * high.Z)));
            sum += (1 + (cell % 17)) * place;
        }

        return sum / mesh.CellCount;
    }

    private static EarthModel Earth(string name)
    {
        var layers = new EarthModel { Layers = [new(0, Material.FromResistivity(83)), new(-61.3, Material.FromResistivity(27))] };
        Body[] bodies =
        [
            new BoxBody(new(new(-47.1, 33.7), new(-29.3, 41.9), new(-52.7, -17.3)), Material.FromResistivity(9.1)),
            new SphereBody(new(81.3, -12.9, -43.1), 21.7, Material.FromResistivity(470)),
        ];
        var hill = from i in Enumerable.Range(-5, 11)
                   from j in Enumerable.Range(-5, 11)
                   let height = 23.3 / (1 + (0.31 * i * i) + (0.17 * j * j))
                   select new Vector3D((61.7 * i) + (1.3 * j * j), (53.9 * j) + (0.7 * i * i), height);
        return name switch
        {
            "layers" => layers,
            "bodies" => layers with { Bodies = [.. bodies] },
            "hill" => layers with { Topography = new([.. hill]), Bodies = [bodies[0]] },
            _ => throw new ArgumentOutOfRangeException(nameof(name)),
        };
    }

    private static Survey Survey(string name) => name switch
    {
        "dc" => DipoleDipole(lines: 2, electrodes: 9, spacing: 23.7),
        "dc-large" => DipoleDipole(lines: 23, electrodes: 81, spacing: 4.3),
        "dc-centred" => new DcSurvey(
            [.. Enumerable.Range(1, 5).Select(i => new DcDatum(default, null, new(17.3 * i, 0, 0), new(17.3 * (i + 1), 0, 0)))]),
        "fdem" => GroundedWire(),
        "fdem-centred" => new FdemSurvey(
            [new MagneticDipole("tx", new(0, 0, 1.1), Up, 30)],
            [.. Enumerable.Range(1, 3).Select(i => new FdemDatum(0, 730 * i, new(41.3 * i, 0, 1.1), FdemComponent.Hz))]),
        "airborne" => Airborne(),
        "tdem" => Loop(),
        "tdem-centred" => new TdemSurvey([new MagneticDipole("tx", new(0, 0, 1.1), Up, 30)], [.. Decay(new(37.9, 0, 1.1))]),
        "mt" => Stations(),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    private static DcSurvey DipoleDipole(int lines, int electrodes, double spacing)
    {
        Vector3D At(int line, int i) => new(spacing * (i - (0.47 * electrodes)), 2.3 * spacing * (line - (0.43 * lines)), 0);
        var data = from line in Enumerable.Range(0, lines)
                   from n in Enumerable.Range(1, 6)
                   from i in Enumerable.Range(0, electrodes - n - 2)
                   select new DcDatum(At(line, i + 1), At(line, i), At(line, i + n + 1), At(line, i + n + 2));
        return new([.. data]) { IsRelativeToGround = true };
    }

    private static FdemSurvey GroundedWire()
    {
        var data = from frequency in new[] { 13.0, 170 }
                   from i in Enumerable.Range(0, 4)
                   select new FdemDatum(0, frequency, new((47.9 * i) - 31.1, (19.3 * i) - 23.9, 0), FdemComponent.Ex);
        return new([new Wire("tx", [new(-251.3, -7.1, 0), new(-173.9, 11.3, 0)], 3)], [.. data]) { IsRelativeToGround = true };
    }

    private static FdemSurvey Airborne()
    {
        Vector3D[] places =
            [.. Enumerable.Range(0, 8).Select(i => new Vector3D((43.7 * (i % 4)) - 71.3, (97.1 * (i / 4)) - 39.7, 31.3 + i))];
        var data = from frequency in new[] { 910.0, 23_300 }
                   from i in Enumerable.Range(0, places.Length)
                   select new FdemDatum(i, frequency, places[i] + new Vector3D(7.9, 0, 0), FdemComponent.HzPpm);
        return new([.. places.Select((at, i) => new MagneticDipole($"s{i}", at, Up, 1))], [.. data]) { IsRelativeToGround = true };
    }

    private static TdemSurvey Loop()
    {
        Vector3D[] corners = [new(-51.7, -43.3, 0), new(47.9, -43.3, 0), new(47.9, 56.1, 0), new(-51.7, 56.1, 0)];
        return new([new Wire("loop", [.. corners, corners[0]], 4)], [.. Decay(new(3.1, 4.7, 0)), .. Decay(new(93.7, 11.3, 0))])
        {
            IsRelativeToGround = true,
        };
    }

    private static IEnumerable<TdemDatum> Decay(Vector3D at) =>
        new[] { 4.3e-5, 1.7e-4, 7.1e-4 }.Select(time => new TdemDatum(0, time, at, TdemComponent.Dbzdt));

    private static MtSurvey Stations()
    {
        var stations =
            Enumerable.Range(0, 6).Select(i => new MtStation($"s{i}", new((93.1 * (i % 3)) - 101.3, (87.7 * (i / 3)) - 37.9, 0)));
        var data = from frequency in new[] { 7.3, 310 }
                   from station in Enumerable.Range(0, 6)
                   from component in new[] { MtComponent.Zxy, MtComponent.Zyx }
                   select new MtDatum(station, frequency, component);
        return new([.. stations], [.. data]) { IsOnSurface = true };
    }

    private static Survey Observed(Survey survey) =>
        survey with { Observed = new([.. Enumerable.Repeat(2.0, survey.ValueCount)], [.. Enumerable.Repeat(0.1, survey.ValueCount)]) };
}
