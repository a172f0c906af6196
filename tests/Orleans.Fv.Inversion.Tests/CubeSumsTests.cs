using Orleans.Fv.Meshes;

namespace Orleans.Fv.Inversion.Tests;

public class CubeSumsTests
{
    private static readonly TensorMesh Level = new(
        Axis.Uniform(-400, 400, 20), Axis.Uniform(-300, 300, 15), Axis.FromWidths(-1500, [600, 400, 200, .. Enumerable.Repeat(30.0, 10)]));

    private static readonly Dictionary<string, Func<Vector3D, Vector3D>> Bends = new()
    {
        ["a hill over flat levels"] = at => at with { Z = at.Z + (Math.Max(0, 1 + (at.Z / 300)) * Hill(at)) },
        ["a hill in every level"] = at => at with { Z = at.Z + Hill(at) },
        ["turned in plan"] = at => new((0.8 * at.X) - (0.6 * at.Y), (0.6 * at.X) + (0.8 * at.Y), at.Z + (0.1 * at.X)),
    };

    public static TheoryData<string> BendNames => [.. Bends.Keys];

    [Theory]
    [MemberData(nameof(BendNames))]
    public void A_cube_inside_a_bent_mesh_holds_its_own_volume_and_nothing_from_afar(string bend)
    {
        const double Reach = 55;
        var mesh = CurvilinearMesh.FromTensor(Level, Bends[bend]);
        int[] cells = [.. Enumerable.Range(0, mesh.CellCount)];
        var cubes = new CubeSums(CellCubes.Around(mesh, cells, Array.ConvertAll(cells, _ => Inversion.Reach.OfCube(2 * Reach))));

        var volumes = cubes.Sum(Array.ConvertAll(cells, mesh.CellVolume));
        var ofTopLevel = cubes.Sum(Array.ConvertAll(cells, cell => Level.CellCentre(cell).Z > -30 ? 1.0 : 0));

        var inner = cells.Where(cell => Level.Bounds.Widened(-Reach).Contains(Level.CellCentre(cell)));
        Assert.All(inner, cell => Assert.InRange(volumes[cell] / Math.Pow(2 * Reach, 3), 0.9, 1.1));
        Assert.All(cells.Where(cell => Level.CellCentre(cell).Z < -120), cell => Assert.Equal(0, ofTopLevel[cell], 1e-9));
    }

    private static double Hill(Vector3D at) => 60 * Math.Exp(-(Math.Pow(at.X - 37, 2) + Math.Pow(at.Y + 11, 2)) / 9e4);
}
