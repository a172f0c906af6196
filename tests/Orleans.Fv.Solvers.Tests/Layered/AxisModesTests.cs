using Orleans.Fv.Meshes;

namespace Orleans.Fv.Solvers.Tests;

public class AxisModesTests
{
    [Theory]
    [InlineData(2, 1.7)]
    [InlineData(37, 1)]
    [InlineData(90, 1.3)]
    public void The_modes_are_orthonormal_and_turn_differences_into_products(int count, double stretch)
    {
        var axis = Axis.FromWidths(3, Enumerable.Range(0, count).Select(i => 0.7 * Math.Pow(stretch, Math.Abs(i - (count / 2)))));
        var modes = new AxisModes(axis);
        double InCell(int mode, int cell) => modes.InCells[(mode * count) + cell];
        double Difference(int mode, int cell) =>
            modes.OnNodes[(mode * (count + 1)) + cell + 1] - modes.OnNodes[(mode * (count + 1)) + cell];
        var cells = Enumerable.Range(0, count).ToArray();
        foreach (var (a, b) in cells.SelectMany(a => cells.Select(b => (a, b))))
        {
            Assert.Equal(a == b ? 1 : 0, cells.Sum(i => axis.Widths[i] * InCell(a, i) * InCell(b, i)), 1e-12);
            Assert.Equal(a == b ? modes.Wavenumbers[a] : 0, cells.Sum(i => Difference(a, i) * InCell(b, i)), 1e-13);
        }

        Assert.Equal(0, modes.Wavenumbers[^1]);
    }

    [Fact]
    public void A_uniform_axis_has_the_wavenumbers_of_sines() => Assert.Equal(
        Enumerable.Range(0, 12).Select(m => 2 / 2.5 * Math.Sin(m * Math.PI / 24)),
        new AxisModes(Axis.Uniform(0, 30, 12)).Wavenumbers.Select(Math.Abs).Order(),
        (a, b) => Math.Abs(a - b) < 1e-14);
}
