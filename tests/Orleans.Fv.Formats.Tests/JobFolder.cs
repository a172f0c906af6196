using System.Text;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

/// <summary>A temporary folder that starts with a valid job of two surveys, and a file of every kind that a job can name.</summary>
internal sealed class JobFolder : IDisposable
{
    public const string Job = """
        mesh: {file: mesh.msh}
        model:
          file: model.res
          bodies:
            - {box: {x: [-5, 5], z: [-9, -2]}, conductivity: [0.5, 0.25, 4], permeability: 3}
        survey:
          - method: fdem
            sources: sources.csv
            data: fdem.csv
          - {method: dc, data: dc.dat}
        solver: {type: direct}
        inversion: {target: 1.5, iterations: 7, region: {z: [-30, -1]}, mask: active.txt}
        """;

    public const string FdemTable = """
        source,frequency,x,y,z,component,real,imag,std,station
        tx,0.25,512000.5,-30,-2,ex,3e-9,-4e-9,1.5e-10,Süd 1
        coil,1200,7.86,0,30,hz-ppm,145.5,0,12,B
        """;

    public static readonly Dictionary<string, string> Files = new()
    {
        ["job.yaml"] = Job,
        ["mesh.msh"] = "2 3 2 ! cells\n-10 100 5\n10 20\n2*5 7.5\n5 30\n",
        ["model.res"] = string.Join('\n', Enumerable.Range(2, 12)),
        ["active.txt"] = "0\n1\n1\n-1\n1\n1\n1\n1\n1\n1\n1\n1\n",
        ["fdem.csv"] = FdemTable,
        ["sources.csv"] = """
            name,type,x,y,z,direction,moment
            tx,wire,-40,0,0,,12
            tx,wire,60,5,0,,12
            coil,magnetic-dipole,0,0,30,1 0 -2,350
            """,
        ["dc.dat"] = """
            a title
              2 99999.00 3

            0 0 0  10 0 0  2
            20 0 0  30 0 0  -0.846D-02  0.4E-03
            30 0 0  30 0 0  0.5  0.025 ! a pole
            5 6 -7  5 6 -7  1
            40 0 0  50 0 0  0.25  0.0125
            """,
    };

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("fv-");

    public JobFolder()
    {
        foreach (var (name, text) in Files)
        {
            With(name, text);
        }
    }

    public string this[string name] => Path.Combine(folder.FullName, name);

    /// <summary>The error of the job after one change to one file.</summary>
    public static string ErrorAfter(string name, string old, string replacement)
    {
        Assert.Contains(old, Files[name]);
        using var job = new JobFolder();
        return job.With(name, Files[name].Replace(old, replacement)).Error();
    }

    /// <summary>The simulation of a job that names no file.</summary>
    public static Simulation Read(string yaml)
    {
        using var job = new JobFolder();
        return job.With("job.yaml", yaml).Load(JobKind.Forward).Job.Simulation;
    }

    public JobFolder With(string name, string text) => With(name, Encoding.UTF8.GetBytes(text));

    public JobFolder With(string name, byte[] bytes)
    {
        File.WriteAllBytes(this[name], bytes);
        return this;
    }

    public JobFile Load(JobKind? kind = JobKind.Inversion) => JobFile.Load(this["job.yaml"], kind);

    public string Error() => Assert.Throws<InputException>(() => Load()).Message.Replace(folder.FullName + Path.DirectorySeparatorChar, "");

    public void Dispose() => folder.Delete(recursive: true);
}
