namespace Orleans.Fv.Physics.Tests;

public class AxisDesignTests
{
    [Fact]
    public void Cells_keep_their_bounds_and_follow_planes_without_slivers()
    {
        var design = new AxisDesign();
        design.Cover(new(-5000, 9000));
        design.Refine(new(-100, 300), 10, 0.1, new(-600, 600), 0.3);
        double[] planes = [37, 37.01, -2222, 20_000];
        Array.ForEach(planes, design.Follow);

        var axis = design.Build();
        Assert.Equal([true, false, true, false], planes.Select(axis.Nodes.Contains));
        Assert.Equal(new(-5000, 9000), axis.Extent);
        foreach (var (centre, width) in axis.Centres.Zip(axis.Widths))
        {
            var bound = 10 + (0.1 * Math.Max(0, Math.Abs(centre - 100) - 200)) + (0.2 * Math.Max(0, Math.Abs(centre) - 600));
            Assert.InRange(width, 0.75 * bound, 1.07 * bound);
        }
    }

    [Fact]
    public void A_hopeless_wish_is_refused()
    {
        var design = new AxisDesign();
        design.Cover(new(0, 1e6));
        design.Refine(new(0, 1e6), 0.01, 0.1);
        Assert.Contains("Check the units", Assert.Throws<InputException>(design.Build).Message);
    }
}
