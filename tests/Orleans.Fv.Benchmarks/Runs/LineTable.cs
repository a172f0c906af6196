namespace Orleans.Fv.Benchmarks;

/// <summary>Times the 2D inversion of a DC line of 64 electrodes and 1,225 noisy data, which a 3D forward run makes.</summary>
internal sealed class LineTable : IDisposable
{
    private const string Truth = """
        model:
          layers: [{top: 0, resistivity: 60}, {top: -20, resistivity: 200}]
          bodies:
            - {box: {x: [60, 100], z: [-20, -5]}, resistivity: 10}
            - {box: {x: [190, 230], z: [-15, -5]}, resistivity: 600}
        survey:
          method: dc
          electrodes: [line: {from: [0, 0, 0], to: [315, 0, 0], count: 64}]
          array: dipole-dipole
          levels: 25
          errors: {relative: 0.02}
          noise: {seed: 1}
        mesh: {check: false}
        """;

    private const string Inversion = """
        model: {layers: [{top: 0, resistivity: 100}]}
        survey: {method: dc, data: truth/data.csv}
        inversion: {dimensions: 2}
        """;

    private const int Repeats = 5;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fv-benchmark-");

    public void Print()
    {
        Measurement.OfJob(folder, "forward", "truth", Truth);
        var median = Enumerable.Range(0, Repeats).Select(_ => Measurement.OfJob(folder, "invert", "found", Inversion))
            .OrderBy(run => run.Seconds).ElementAt(Repeats / 2);
        Console.WriteLine($"{median}, {median.ProcessorSeconds:G3} s of processor time\n{median.Output}");
    }

    public void Dispose() => folder.Delete(recursive: true);
}
