using Orleans.Fv.Meshes;
using PureHDF;

namespace Orleans.Fv.Formats.Tests;

public sealed class FieldFileTests
{
    [Fact]
    public void A_transient_field_is_real_and_has_a_time()
    {
        var mesh = new TensorMesh(Axis.Uniform(0, 5, 5), Axis.Uniform(0, 4, 4), Axis.Uniform(-6, 0, 6));
        double[] values = [.. Enumerable.Range(0, 2 * mesh.CellCount * 3).Select(value => 0.5 * value)];
        using var stream = new MemoryStream();
        Hdf5File.Write(stream, [new FieldSet(mesh, ["a", "b"], null, [.. values]) { Time = -2e-5 }], rotation: 0);

        using var file = H5File.Open(new MemoryStream(stream.ToArray()));
        var unit = file.Group("unit-1");
        Assert.Equal(["e", "mesh", "sources"], unit.Children().Select(child => child.Name).Order());
        Assert.Equal(-2e-5, unit.Attribute("time").Read<double>());
        Assert.Equal([2ul, 6, 4, 5, 3], unit.Dataset("e").Space.Dimensions);
        Assert.Equal(values, unit.Dataset("e").Read<double[]>());
    }
}
