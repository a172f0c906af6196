using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics.Tests;

public sealed class ExtremeValueTests
{
    [Theory]
    [InlineData(2e-3, null)]
    [InlineData(5e6, null)]
    [InlineData(2e-5, "In 1 of 2 free cells the resistivity is over 100,000 times above or below the reference, such as 2E-05 Ωm")]
    [InlineData(3e8, "such as 3E+08 Ωm")]
    public void A_cell_five_decades_from_the_reference_is_warned_of(double resistivity, string? words)
    {
        var mesh = new TensorMesh(Axis.Uniform(0, 3, 3), Axis.Uniform(0, 1, 1), Axis.Uniform(-1, 0, 1));
        var result = new InversionResult(mesh, [1e-8, 0.01, 1 / resistivity], [1, 2], [], Inversion.StopReason.TargetReached);

        var warning = ExtremeValues.Warnings(result, [Math.Log(0.01), Math.Log(0.01)]).SingleOrDefault();

        Assert.True(words is null ? warning is null : warning?.Contains(words, StringComparison.Ordinal), warning);
    }
}
