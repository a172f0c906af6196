using System.Text;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A job whose topography is one file, read from memory as on a cluster.</summary>
internal sealed record TerrainJob(byte[] File, string Topography = "dem.dat")
{
    /// <summary>Two MT stations 11 km apart, at 50.95° and 51.05° north on the meridian of 13° east.</summary>
    public const string Stations = "{method: mt, data: [south.edi, north.edi], elevation: surface}";

    public TerrainJob(string text, string topography = "dem.dat") : this(Encoding.UTF8.GetBytes(text), topography)
    {
    }

    public string Survey { get; init; } = Line(10, 20, 30, 20);

    public string Crs { get; init; } = "";

    public (string Name, string Text)[] Beside { get; init; } = [];

    public Surface Surface => Load().Job.Simulation.Earth.Topography!;

    public string Warnings => string.Join('\n', Load().Warnings.Where(warning => !warning.Contains(".edi", StringComparison.Ordinal)));

    public string Error => Assert.Throws<InputException>(Load).Message;

    public static string Line(double x, double y, double toX, double toY) => FormattableString.Invariant(
        $"{{method: dc, array: pole-pole, elevation: relative, electrodes: [[{x}, {y}, 0], [{toX}, {toY}, 0]]}}");

    public JobFile Load()
    {
        var job = $"model: {{layers: [{{resistivity: 40}}], topography: {Topography}}}\nsurvey: {Survey}\n" +
            (Crs.Length > 0 ? $"crs: {Crs}" : "");
        (string Name, string Text)[] texts =
            [("job.yaml", job), ("south.edi", Edi("50.95", 310)), ("north.edi", Edi("51.05", 640)), .. Beside];
        return JobFile.Load(new InputBundle(
            JobKind.Forward, [.. texts.Select(file => new InputFile(file.Name, Encoding.UTF8.GetBytes(file.Text))), new("dem.dat", File)]));
    }

    public double[] GroundAtSensors()
    {
        var simulation = Load().Job.Simulation;
        return [.. simulation.Surveys[0].Places.Distinct().OrderBy(at => (at.Y, at.X))
            .Select(at => simulation.Earth.Topography!.ElevationAt(at.X, at.Y))];
    }

    private static string Edi(string latitude, int elevation) => $"""
        >HEAD
        DATAID=s{elevation}
        LAT={latitude}
        LONG=13
        ELEV={elevation}
        >=MTSECT
        >FREQ //1
        2
        >ZXYR //1
        3
        >ZXYI //1
        4
        >END
        """;
}
