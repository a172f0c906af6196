using PureHDF;

namespace Orleans.Fv.Cli.Tests;

public class FieldTests
{
    [Fact]
    public async Task The_fields_on_request_are_what_receivers_in_the_cells_measure()
    {
        using var space = new Workspace();
        space.Write(
            "mesh.msh", "16 16 14\n-180 -180 100\n" + string.Concat(Enumerable.Repeat("80 40 12*10 40 80\n", 2)) + "80 20 10*10 40 80\n");
        space.Write("job.yaml", """
            mesh: {file: mesh.msh}
            model: {layers: [{top: 0, resistivity: 50}]}
            output: [fields]
            survey:
              - {method: dc, electrodes: [[-30, 0, 0], [35, 15, -25]], array: pole-pole}
              - method: fdem
                sources: [{name: tx, type: wire, path: [[-40, -10, 0], [-20, -10, 0]], current: 3}]
                receivers: [[35, 15, -25]]
                frequencies: [900]
                components: [ey]
              - {method: mt, stations: [[0, 0, 0]], frequencies: [900], components: [zxy]}
            """);
        await space.RunAsync("forward job.yaml");

        using var file = H5File.OpenRead(space["results/fields.h5"]);
        double[] Values(string name) => file.Dataset(name).Read<double[]>();
        const int Cell = 11 + (16 * (9 + (16 * 9)));
        Assert.Equal(1, Values("unit-1/potential")[Cell] / space.Column("results/data-1.csv", "value")[0], 0.1);
        Assert.Equal(1, Values("unit-2/e_real")[(3 * Cell) + 1] / space.Column("results/data-2.csv", "real")[0], 0.05);
        Assert.Equal(1, Values("unit-2/e_imag")[(3 * Cell) + 1] / space.Column("results/data-2.csv", "imag")[0], 0.05);

        // A plane wave falls by e in a skin depth, which is 119 m.
        double Wave(int cell) => double.Hypot(Values("unit-3/e_real")[3 * cell], Values("unit-3/e_imag")[3 * cell]);
        Assert.Equal(Math.Exp(-50 / 118.6), Wave(Cell - (5 * 256)) / Wave(Cell), 0.01);
    }
}
