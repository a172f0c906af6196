using Orleans.Fv.Solvers;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

public class CapabilityTests
{
    private static readonly Surface Slope = new([new(-90, 0, -9), new(90, 40, 9), new(0, 99, 3)]);

    private static readonly Simulation Coil =
        new(HalfSpace(30), [Survey(new MagneticDipole("m", new(0, 0, 30), new(0, 0, 1), 5), 900, [new(8, 0, 30)], FdemComponent.Hz)]);

    private static readonly Simulation Poles = new(HalfSpace(30), [new DcSurvey([new(new(0, 0, -20), null, new(9, 0, -20), null)])]);

    private static readonly Dictionary<string, Simulation> Refused = new()
    {
        ["solver.type: fdem cannot use the layered solver with octree meshes. " +
            "Set solver.type to auto, or set mesh.type to tensor or curvilinear."] =
            Coil with { MeshKind = MeshKind.Octree, Solver = SolverType.Layered },
        ["solver.type: fdem cannot use the direct solver with the lebedev scheme. Set solver.type to auto, or set solver.scheme to yee."] =
            Coil with { EdgeScheme = EdgeScheme.Lebedev, Solver = SolverType.Direct },
        ["solver.scheme: fdem cannot use the potentials scheme with tilted tensors. " +
            "Set solver.scheme to yee or lebedev, or do without tilted tensors."] =
            Coil with { EdgeScheme = EdgeScheme.Potentials, Earth = new() { Layers = [new(0, SmallMeshes.Tilted)] } },
        ["solver.type: dc cannot use the layered solver with the cell-centred scheme. " +
            "Set solver.type to auto, or set solver.scheme to nodal."] =
            Poles with { Solver = SolverType.Layered, DcScheme = DcScheme.CellCentred },
        ["solver.type: dc cannot use the bicgstab solver. Set solver.type to auto."] = Poles with { Solver = SolverType.Bicgstab },
        ["mesh.type: mt cannot use octree meshes. Set mesh.type to tensor or curvilinear."] =
            new(HalfSpace(30), [new MtSurvey([new("s", default)], [new(0, 1, MtComponent.Zxy)])]) { MeshKind = MeshKind.Octree },
        ["mesh.surface: only a curvilinear mesh can follow a surface. Set mesh.type to curvilinear, or leave the surface out."] =
            Poles with { MeshSurface = Slope },
    };

    public static TheoryData<string> Messages => [.. Refused.Keys];

    [Theory, MemberData(nameof(Messages))]
    public void A_refusal_names_the_key_at_fault_and_what_would_work(string message) =>
        Assert.Equal(message, Assert.Throws<InputException>(() => SimulationPlan.Create(Refused[message], null)).Message);
}
