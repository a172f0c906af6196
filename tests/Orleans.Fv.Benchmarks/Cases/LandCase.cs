using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Benchmarks;

/// <summary>Grounded wires around a grid of receivers, on a given mesh of 64 × 64 × 48 cells or a finer one.</summary>
/// <param name="Sources">The wires.</param>
/// <param name="Frequencies">As a job spells them.</param>
internal sealed record LandCase(int Sources, string Frequencies)
{
    private const string TwoBodies = """
        model:
          layers: [{top: 0, resistivity: 30}, {top: -50, resistivity: 200}]
          bodies:
            - {box: {x: [-450, 50], y: [-150, 400], z: [-325, -100]}, resistivity: 2}
            - {box: {x: [200, 550], y: [-600, -200], z: [-200, -50]}, resistivity: 2000}
        """;

    /// <summary>Whether the ground has five decades of random resistivity under a hill, in place of two bodies.</summary>
    public bool IsRough { get; init; }

    /// <summary>A factor on the number of cells.</summary>
    public double Cells { get; init; } = 1;

    public void Write(DirectoryInfo folder)
    {
        int Count(int cells) => (int)Math.Round(cells * Math.Cbrt(Cells));
        var across = PaddedMesh.Along(new(-1000, 1000), Count(40), (Count(12), 10_000), (Count(12), 10_000));
        var mesh = new TensorMesh(across, across, PaddedMesh.Along(new(-500, 100), Count(24), (Count(12), 13_000), (Count(12), 13_000)));
        File.WriteAllLines(Path.Combine(folder.FullName, "mesh.msh"), PaddedMesh.Lines(mesh));
        if (IsRough)
        {
            File.WriteAllLines(Path.Combine(folder.FullName, "model.res"), PaddedMesh.Model(mesh, RoughGround()));
        }

        // On finer meshes the surface lies between nodes, so the sensors of a level model are a little below it too.
        var depth = IsRough || Cells != 1 ? -25 : 0;
        OwnCases.WriteJob(folder, "forward", Invariant($$$"""
            mesh: {file: mesh.msh}
            {{{(IsRough ? "model: {file: model.res, values: resistivity}" : TwoBodies)}}}
            survey:
              method: fdem
              sources: [{{{string.Join(", ", Enumerable.Range(0, Sources).Select(source => Wire(source, depth)))}}}]
              frequencies: {{{Frequencies}}}
              receivers: [grid: {from: [-575, -575, {{{depth}}}], to: [625, 625, {{{depth}}}], count: [5, 5]}]
              components: [ex, ey]
            """));
    }

    /// <summary>Waves of 150 to 900 m, which are the same on any mesh.</summary>
    private static Func<Vector3D, double> RoughGround()
    {
        const int Waves = 60;
        var random = new Random(7);
        double Signed() => (2 * random.NextDouble()) - 1;
        var waves = Enumerable.Range(0, Waves).Select(_ => (
            Vector: 2 * Math.PI / (150 + (750 * random.NextDouble())) * new Vector3D(Signed(), Signed(), 2 * Signed()).Normalised(),
            Phase: Math.PI * Signed())).ToArray();
        double Decades(Vector3D at) => waves.Sum(wave => Math.Cos(wave.Vector.Dot(at) + wave.Phase)) / Math.Sqrt(Waves / 2.0);
        double Hill(Vector3D at) => 100 * Math.Exp(-((at.X * at.X) + (at.Y * at.Y)) / (500 * 500));
        return at => at.Z > Hill(at) ? 1e8 : Math.Pow(10, 2 + Math.Clamp(Decades(at), -2.5, 2.5));
    }

    /// <summary>The wires lie along the sides of a square, and begin and end on nodes of the usual mesh.</summary>
    private string Wire(int source, double depth)
    {
        var (turn, side) = Math.DivRem(source, 4);
        var along = (100 * turn) - (100 * ((Sources - 1) / 8));
        string End(double offset) => side switch
        {
            0 => Invariant($"[-900, {along + offset}, {depth}]"),
            1 => Invariant($"[{along + offset}, 900, {depth}]"),
            2 => Invariant($"[900, {along + offset}, {depth}]"),
            _ => Invariant($"[{along + offset}, -900, {depth}]"),
        };
        return Invariant($"{{name: tx{source + 1}, type: wire, path: [{End(-100)}, {End(100)}], current: 5}}");
    }
}
