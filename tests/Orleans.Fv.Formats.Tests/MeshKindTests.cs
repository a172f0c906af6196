using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class MeshKindTests : IDisposable
{
    private const string Bert =
        "4# electrodes\n# x z\n0 0\n2 0\n4 0\n6 1\n2\n# a b m n u/mV i/mA err\n1 4 2 3 30 10 0.02\n1 0 3 0 -8 4 0.05\n0\n";

    private readonly JobFolder job = new();

    public void Dispose() => job.Dispose();

    [Theory]
    [InlineData("{type: tensor}", true)]
    [InlineData("{accuracy: fine}", false)]
    [InlineData("{type: octree}", false)]
    public void Only_a_job_that_names_tensor_meshes_keeps_them_on_any_ground(string mesh, bool expected)
    {
        const string Rest = "model: {layers: [{top: 0, resistivity: 9}]}\nsurvey: {method: mt, stations: [[0, 0, 0]], frequencies: [1]}";
        Assert.Equal(expected, JobFolder.Read($"mesh: {mesh}\n{Rest}").KeepsTensorMesh);
    }

    [Fact]
    public void An_octree_is_read_with_k_downward_and_written_back()
    {
        const string Octree = "4 4 4\n100 200 30\n10 10 5\n15\n1 1 1 1\n2 1 1 1\n3 1 1 2\n1 2 1 1\n2 2 1 1\n1 3 1 2\n3 3 1 2\n" +
            "1 1 2 1\n2 1 2 1\n1 2 2 1\n2 2 2 1\n1 1 3 2\n3 1 3 2\n1 3 3 2\n3 3 3 2\n";
        job.With("mesh.msh", Octree.Replace("4 4 4", "4 4 4 1 1 1 1 1 1 ! counts"))
            .With("model.res", string.Join('\n', Enumerable.Range(1, 15))).With("active.txt", string.Concat(Enumerable.Repeat("1\n", 15)));
        var grid = job.Load().Job.Simulation.Earth.Grid!;
        Assert.Equal((new Vector3D(115, 205, 27.5), 0.5), (grid.Mesh.CellCentre(1), grid.Conductivity[1]));
        using var written = new StringWriter { NewLine = "\n" };
        UbcOctree.Write(written, (TreeMesh)grid.Mesh);
        Assert.Equal(Octree, written.ToString());
        Assert.StartsWith("mesh.msh: Cell 2 of the tree mesh", job.With("mesh.msh", Octree.Replace("2 1 1 1", "1 1 1 1")).Error());
    }

    [Fact]
    public void Given_nodes_are_read_back_as_written()
    {
        var mesh = CurvilinearMesh.FromTensor(new(Axis.Uniform(0, 2, 2), Axis.Uniform(0, 3, 3), Axis.Uniform(0, 2, 2)), at =>
            at with { Z = at.Z + (at.X / 3) });
        using var written = new StringWriter();
        NodeTable.Write(written, mesh);
        job.With("nodes.csv", written.ToString()).With("job.yaml", JobFolder.Job.Replace("mesh.msh", "nodes.csv"));
        Assert.Equal<Vector3D>(mesh.Nodes, ((CurvilinearMesh)job.Load().Job.Simulation.Mesh!).Nodes);
    }

    [Fact]
    public void A_BERT_file_gives_resistances_errors_and_the_topography()
    {
        job.With("a.ohm", Bert)
            .With("job.yaml", "{model: {layers: [{resistivity: 9}], topography: electrodes}, survey: {method: dc, data: a.ohm}}");
        var simulation = job.Load().Job.Simulation;
        var survey = (DcSurvey)simulation.Surveys[0];
        Assert.Equal<DcDatum>(
            [new(default, new(6, 0, 1), new(2, 0, 0), new(4, 0, 0)), new(default, null, new(4, 0, 0), null)], survey.Data);
        Assert.Equal(
            [3, -2, 0.06, 0.1], survey.Observed!.Values.Concat(survey.Observed.StandardDeviations).Select(value => Math.Round(value, 12)));
        Assert.Equal(0.5, simulation.Earth.Topography!.ElevationAt(5, 7));
        Assert.StartsWith("a.ohm line 9: electrode b is '5'", job.With("a.ohm", Bert.Replace("1 4 2 3", "1 5 2 3")).Error());
    }

    [Fact]
    public void Shapes_and_principal_values_are_read()
    {
        var earth = JobFolder.Read("""
            model:
              layers: [{top: 0, conductivity: {values: [3, 2, 1], dip: 90, azimuth: 0}}]
              bodies:
                - {sphere: {centre: [1, 2, -9], radius: 4}, conductivity: [3, 2, 1, 0.1, 0.2, 0.3]}
                - {slab: {centre: [0, 0, -50], width: 30, length: 40, thickness: 2, dip: 60, azimuth: 10}, conductivity: 1}
            survey: {method: dc, data: dc.dat}
            """).Earth;
        Assert.Equal(new(2, 1, 3), earth.Layers[0].Material.Conductivity);
        Assert.Equal<Body>(
            [new SphereBody(new(1, 2, -9), 4, new(new(3, 2, 1, 0.1, 0.2, 0.3))),
                new SlabBody(new(0, 0, -50), new(30, 40, 2), 60, 10, new(new(1, 1, 1)))], earth.Bodies);
    }

    [Theory]
    [InlineData("mesh: {type: cylindrical}", "", "electrode B (dc.dat line 5) is centred on (10, 0, 0)")]
    [InlineData("mesh: {type: cylindrical}", ", topography: 0",
        "cannot use cylindrical meshes with topography. Set mesh.type to tensor or")]
    [InlineData("mesh: {type: octree}\nsolver: {type: layered}", "", "Set solver.type to auto, or set mesh.type to tensor")]
    [InlineData("", ", bodies: [{box: {}, resistivity: [1, 1, 1, 2, 0, 0]}]", "resistivity is not positive definite")]
    public void What_cannot_be_done_is_refused_with_the_reason(string keys, string model, string message)
    {
        job.With("job.yaml", $"{keys}\nmodel: {{layers: [{{top: 0, resistivity: 9}}]{model}}}\nsurvey: {{method: dc, data: dc.dat}}");
        Assert.Contains(message, Assert.Throws<InputException>(() => job.Load().Job.Plan()).Message);
    }
}
