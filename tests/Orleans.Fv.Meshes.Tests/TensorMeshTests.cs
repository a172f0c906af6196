namespace Orleans.Fv.Meshes.Tests;

public class TensorMeshTests
{
    private static readonly Axis[] Axes = [Axis.FromWidths(10, [2, 3]), Axis.FromWidths(-5, [5, 7, 4]), Axis.FromWidths(0, [6])];
    private static readonly TensorMesh Volume = new([.. Axes]);

    [Theory, InlineData(1, 2, 3, 2, 3), InlineData(2, 6, 12, 17, 17), InlineData(3, 6, 24, 46, 29)]
    public void Counts_follow_from_the_axes(int dimension, int cells, int nodes, int edges, int faces)
    {
        var mesh = new TensorMesh([.. Axes[..dimension]]);
        Assert.Equal((cells, nodes, edges, faces), (mesh.CellCount, mesh.NodeCount, mesh.EdgeCount, mesh.FaceCount));
    }

    [Fact]
    public void Numbering_runs_along_x_first_and_in_blocks_by_direction()
    {
        Assert.Equal((new(13.5, 3.5, 3), 126), (Volume.CellCentre(3), Volume.CellVolume(3)));
        Assert.Equal(new(12, 0, 6), Volume.NodePosition(16));
        Assert.Equal((new(12, 3.5, 0), new(0, 1, 0), 7), (Volume.EdgeCentre(20), Volume.EdgeTangent(20), Volume.EdgeLength(20)));
        Assert.Equal((new(13.5, 9, 6), new(0, 0, 1), 12), (Volume.FaceCentre(28), Volume.FaceNormal(28), Volume.FaceArea(28)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Volume.FaceArea(29));
    }

    [Fact]
    public void Operators_are_kept() => Assert.Same(Volume.EdgeCurl, Volume.EdgeCurl);

    [Fact]
    public void Interpolation_is_constant_across_a_single_cell() =>
        Assert.Equal(12.5, Volume.CellInterpolation([new(12.5, 1, 5.5)]).Times(Volume.OnCells(at => at.X))[0], 1e-12);

    [Fact]
    public void Bad_input_is_refused_with_a_remedy()
    {
        var wide = Axis.Uniform(0, 1, 1000);
        AssertRefused("was given 0 axes. Give one, two or three.", () => new TensorMesh());
        AssertRefused("was given 4 axes", () => new TensorMesh(wide, wide, wide, wide));
        AssertRefused("1000 × 1000 × 1000 cells is too large", () => new TensorMesh(wide, wide, wide));
        AssertRefused("Cell 2 of a mesh axis has the width -1", () => new Axis([0, 2, 1]));
        AssertRefused("has no cell", () => Axis.Uniform(0, 1, 0));
        AssertRefused("Point 1 at (9, 0, 0) lies outside the mesh (x 10 to 15", () => Volume.NodeInterpolation([new(9, 0, 0)]));
        AssertRefused("(NaN, 0, 0) lies outside", () => Volume.CellInterpolation([new(double.NaN, 0, 0)]));
        AssertRefused("has 12 values, but the mesh has 6 cells", () => Volume.EdgeInnerProduct(new double[12]));
        AssertRefused("has 5 values, but the mesh has 29 faces", () => Volume.FaceInnerProductDerivative(new double[5], 1));
        AssertRefused("cannot have 2 components", () => Volume.FaceInnerProductDerivative(new double[29], 2));
    }

    private static void AssertRefused(string text, Func<object> action) =>
        Assert.Contains(text, Assert.Throws<InputException>(action).Message);
}
