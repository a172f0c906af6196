using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A job in memory with one table, over 100 Ωm.</summary>
internal sealed partial record SmallSurvey(string Keys, string Table)
{
    public const string DcHeader = "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz,value";

    public string Model { get; init; } = "{layers: [{top: 0, resistivity: 100}]}";

    /// <summary>Dipole-dipole on 14 electrodes 2 m apart, in the order A B M N, which makes 38 negative resistances.</summary>
    /// <param name="change">Of a resistance, given the electrodes' numbers and its own.</param>
    /// <param name="z">Of every electrode.</param>
    public static SmallSurvey Dc(Func<int[], double, double>? change = null, double z = 0)
    {
        var rows = from n in Enumerable.Range(1, 4)
                   from a in Enumerable.Range(0, 12 - n)
                   let poles = new[] { a, a + 1, a + 1 + n, a + 2 + n }
                   let value = -100 / (2 * Math.PI * n * (n + 1) * (n + 2))
                   select DcRow(poles, change?.Invoke(poles, value) ?? value, z);
        return new("method: dc", string.Join('\n', rows.Prepend(DcHeader)));
    }

    public static string DcRow(int[] poles, double value, double z = 0) =>
        string.Concat(poles.Select(pole => Invariant($"{2 * pole},0,{z},"))) + Numbers.Format(value);

    /// <summary>Three stations with five frequencies, and zxy and zyx.</summary>
    public static SmallSurvey Mt(Func<string, string, double, Complex, Complex> change)
    {
        var rows = from station in Enumerable.Range(1, 3)
                   from frequency in new[] { 0.01, 0.1, 1, 10, 100 }
                   from component in new[] { "zxy", "zyx" }
                   let z = Complex.Sqrt(new(0, 100 * 2 * Math.PI * frequency * 4e-7 * Math.PI)) * (component == "zxy" ? 1 : -1)
                   let value = change($"s{station}", component, frequency, z)
                   select Invariant($"s{station},{station}00,0,0,{frequency},{component},{value.Real},{value.Imaginary}");
        return new("method: mt", string.Join('\n', rows.Prepend("station,east,north,elevation,frequency,component,real,imag")));
    }

    public SmallSurvey With(string keys) => this with { Keys = $"{Keys}, {keys}" };

    public JobFile Load(JobKind kind = JobKind.Inversion)
    {
        var errors = Keys.Contains("errors") || Table.Contains(",std") ? "" : ", errors: {relative: 0.03, floor: 1e-30}";
        var job = $"model: {Model}\nsurvey: {{data: a.csv, {Keys}{errors}}}";
        const string Plateau = "x,y,z\n-99,-99,250\n99,-99,250\n-99,99,250\n99,99,250";
        static InputFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));
        return JobFile.Load(new InputBundle(kind, [File("job.yaml", job), File("a.csv", Table), File("ground.csv", Plateau)]));
    }

    public double[] Values() => [.. Load().Job.Simulation.Surveys[0].Observed!.Values];

    public string Warning() => Assert.Single(Load().Warnings);

    public string Error() => Assert.Throws<InputException>(() => Load()).Message;

    /// <summary>The job with the edit that its one warning offers first.</summary>
    public SmallSurvey Mended() => With(Remedy().Match(Warning()).Groups[1].Value);

    [GeneratedRegex("'(edit: [^']*)'")]
    private static partial Regex Remedy();
}
