using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Physics.Tests;

public class StencilPlacementTests
{
    private static readonly TensorMesh Mesh = new(
        [.. new[] { 1, 2, 3 }.Select(seed => Axis.FromWidths(-140, Samples.Random(14, seed, 14, 26)))]);
    private static readonly double Interface = Mesh.Axes[2].Nodes[7];
    private static readonly StencilPlacement Placement = new(Mesh, BlockPainter.Paint(
        new() { Layers = [new(double.PositiveInfinity, Material.FromResistivity(0.3)), new(Interface, Material.FromResistivity(2))] },
        Mesh));

    public static TheoryData<int, int, int> Octants => new MatrixTheoryData<int, int, int>([-1, 1], [-1, 1], [-1, 1]);

    [Theory]
    [MemberData(nameof(Octants))]
    public void A_wire_in_any_octant_has_its_moment_and_leaves_charge_only_at_its_ends(int x, int y, int z)
    {
        var start = new Vector3D(-3, 4, Interface - (9 * z));
        var end = start + new Vector3D(53 * x, 41 * y, 47 * z);
        var current = Dense(Placement.Place(new Wire("w", [start, end], 7)));

        // The wire's work against a gradient field is the difference of the potential between its ends.
        static double Potential(Vector3D at) => (at.X * at.X * at.Y) - (3 * at.Y * at.Z * at.Z) + (900 * at.X) + Math.Pow(at.Z, 3);
        var gradient = new double[Mesh.EdgeCount];
        Mesh.NodalGradient.Multiply(
            Enumerable.Range(0, Mesh.NodeCount).Select(node => Potential(Mesh.NodePosition(node))).ToArray(), gradient);
        Assert.Equal(7 * (Potential(end) - Potential(start)), current.Zip(gradient, (a, b) => a * b).Sum(), 1e-6);
        Assert.InRange(Charges(current).Count(charge => Math.Abs(charge) > 1e-12), 2, 128);
        foreach (var axis in new[] { 0, 1, 2 })
        {
            Assert.Equal(7 * (end - start)[axis], current.Select((weight, edge) => weight * Mesh.EdgeTangent(edge)[axis]).Sum(), 1e-10);
        }

        var reversed = Dense(Placement.Place(new Wire("w", [end, start], 21)));
        Assert.All(Samples.Add(reversed, 3, current), difference => Assert.Equal(0, difference, 1e-10));
    }

    [Fact]
    public void A_loop_through_an_interface_and_a_coil_leave_no_charge()
    {
        Source[] sources =
        [
            new Wire("loop", [new(-40, -30, -35), new(52, -35, 31), new(5, 48, 9), new(-40, -30, -35)], 4),
            new MagneticDipole("coil", new(3, -8, 5), new(1, 2, -3), 40),
        ];
        Assert.All(sources.SelectMany(source => Charges(Dense(Placement.Place(source)))), charge => Assert.Equal(0, charge, 1e-13));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-3)]
    [InlineData(3)]
    public void A_receiver_reads_a_cubic_exactly_from_its_own_side_of_an_interface(double height)
    {
        static double Field(Vector3D at) => (at.Z > Interface ? 1 : 6.5) * (Math.Pow(at.X + at.Z, 3) + (at.Y * at.Y * at.Z) + 4e3);
        var (receiver, values) =
            (new Vector3D(11, -17, Interface + height), Enumerable.Range(0, Mesh.EdgeCount).Select(edge => Field(Mesh.EdgeCentre(edge))));
        Assert.Equal(Field(receiver), Placement.Place(new Electrometer(receiver, new(0, 0, 1))).Dot([.. values]), 1e-7);
    }

    [Fact]
    public void A_coil_reads_the_curl()
    {
        static Vector3D Field(Vector3D at) => new(3 * at.Y * at.Z, -2 * at.X * at.Z, (5 * at.X * at.Y) + (7 * at.X));
        var (at, direction) = (new Vector3D(11, -17, 23), new Vector3D(2, -1, 3));
        double[] values = [.. Enumerable.Range(0, Mesh.EdgeCount).Select(edge => Field(Mesh.EdgeCentre(edge)).Dot(Mesh.EdgeTangent(edge)))];
        var curl = new Vector3D(7 * at.X, (-2 * at.Y) - 7, -5 * at.Z);
        Assert.Equal(curl.Dot(direction), Placement.Place(new Magnetometer(at, direction)).Dot(values), 1e-9);
    }

    private static double[] Dense(SparseVector sparse)
    {
        var dense = new double[Mesh.EdgeCount];
        sparse.AddTo(dense);
        return dense;
    }

    private static double[] Charges(double[] current)
    {
        var charges = new double[Mesh.NodeCount];
        Mesh.NodalGradient.TransposeMultiply(current, charges);
        return charges;
    }
}
