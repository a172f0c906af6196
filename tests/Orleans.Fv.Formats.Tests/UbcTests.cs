using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class UbcTests
{
    [Fact]
    public void A_mesh_hangs_from_its_top_south_west_corner()
    {
        using var folder = new JobFolder();
        var mesh = (TensorMesh)folder.Load().Job.Simulation.Mesh!;
        Assert.Equal<double>([-10, 0, 20], mesh.Axes[0].Nodes);
        Assert.Equal<double>([100, 105, 110, 117.5], mesh.Axes[1].Nodes);
        Assert.Equal<double>([-30, 0, 5], mesh.Axes[2].Nodes);
    }

    [Fact]
    public void Cell_values_run_down_then_east_then_north()
    {
        using var folder = new JobFolder();
        var job = (InversionJob)folder.Load().Job;
        Assert.Equal(
            [3, 5, 7, 9, 11, 13, 2, 4, 6, 8, 10, 12], job.Simulation.Earth.Grid!.Conductivity.Select(value => Math.Round(1 / value)));
        Assert.Equal([1, 6], Enumerable.Range(0, 12).Where(cell => !job.Region.Mask[cell]));
    }

    [Fact]
    public void No_data_above_the_ground_is_air_with_a_warning()
    {
        using var folder = new JobFolder();
        var file = folder.With("model.res", JobFolder.Files["model.res"].Replace("\n4\n", "\n-99999\n")).Load();
        Assert.Equal(1e-8, file.Job.Simulation.Earth.Grid!.Conductivity[7]);
        Assert.Contains("read as air", Assert.Single(file.Inputs.Warnings));
    }

    [Fact]
    public void The_job_can_name_the_air_value_and_the_quantity()
    {
        using var folder = new JobFolder();
        folder.With("job.yaml", JobFolder.Job.Replace("model.res", "model.res\n  values: conductivity\n  air: 5"));
        Assert.Equal([3, 1e-8, 7], folder.Load().Job.Simulation.Earth.Grid!.Conductivity.Take(3));
    }

    [Fact]
    public void Dc_data_keep_their_order_signs_and_poles()
    {
        using var folder = new JobFolder();
        var survey = (DcSurvey)folder.Load().Job.Simulation.Surveys[1];
        Assert.Equal<DcDatum>(
            [
                new(new(0, 0, 0), new(10, 0, 0), new(20, 0, 0), new(30, 0, 0)),
                new(new(0, 0, 0), new(10, 0, 0), new(30, 0, 0), null),
                new(new(5, 6, -7), null, new(40, 0, 0), new(50, 0, 0)),
            ],
            survey.Data);
        Assert.Equal<double>([-0.00846, 0.5, 0.25], survey.Observed!.Values);
        Assert.Equal<double>([0.0004, 0.025, 0.0125], survey.Observed.StandardDeviations);
        Assert.Equal("dc.dat line 8", survey.Locate(2));
    }

    [Fact]
    public void A_source_with_fewer_coordinates_than_its_receivers_is_refused() =>
        Assert.Contains("where a receiver should be", JobFolder.ErrorAfter("dc.dat", "0 0 0  10 0 0  2", "0 0 10 0 2"));

    [Theory]
    [InlineData("mesh.msh", "2 3 2", "10000 10000 10000", " line 1: the mesh has 1000000000000 cells, and the limit")]
    [InlineData("mesh.msh", "5 30", "5", " line 5: the file ends after 6 widths, but the cell counts add up to 7.")]
    [InlineData("mesh.msh", "2*5", "3*5", " line 5: '30' goes past the 7 widths")]
    [InlineData("mesh.msh", "7.5", "-7.5", " line 4: a cell width is -7.5.")]
    [InlineData("model.res", "\n13", "", ": it has 11 values, but the mesh has 12 cells (2 x 3 x 2).")]
    [InlineData("model.res", "\n5\n", "\n-100\n", " line 4: the resistivity is -100. Give a value above zero")]
    [InlineData("model.res", "\n4\n", "\n1e-8\n", " line 3: a resistivity of 1e-8 conducts better than any metal.")]
    [InlineData("active.txt", "-1", "2", " line 4: the cell's flag is '2'.")]
    [InlineData("dc.dat", "0 0  2", "0 0  1", " line 6: found '30 0 0 30 0 0 0.5 0.025' where a source should be")]
    [InlineData("dc.dat", "0 0  2", "0 0  3", " line 8: found '40 0 0 50 0 0 0.25 0.0125' where a source should be")]
    [InlineData("dc.dat", "-7  1", "-7  2", " line 7: the source has 2 receivers, but only 1 lines follow.")]
    public void A_mistake_is_named_with_its_line(string name, string old, string replacement, string expected) =>
        Assert.StartsWith(name + expected, JobFolder.ErrorAfter(name, old, replacement));
}
