using System.Text;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats.Tests;

public sealed class JobFileTests
{
    private const string AnySurvey = "survey: {method: dc, electrodes: [[0, 0, 0], [5, 0, 0]], array: pole-pole}";

    [Fact]
    public void Every_section_reaches_the_job()
    {
        using var folder = new JobFolder();
        var job = Assert.IsType<InversionJob>(folder.Load().Job);
        var material = new Material(new(0.5, 0.25, 4)) { Permeability = SymmetricTensor.Isotropic(3) };
        Assert.Equal(new BoxBody(new(new(-5, 5), Interval.All, new(-9, -2)), material), Assert.Single(job.Simulation.Earth.Bodies));
        Assert.Equal((SolverType.Direct, 1.5, 7), (job.Simulation.Solver, job.Settings.Target, job.Settings.Iterations));
        Assert.Equal(Box.All with { Z = new(-30, -1) }, job.Region.Box);

        var fdem = Assert.IsType<FdemSurvey>(job.Simulation.Surveys[0]);
        var wire = Assert.IsType<Wire>(fdem.Sources[0]);
        Assert.Equal(12, wire.Current);
        Assert.Equal<Vector3D>([new(-40, 0, 0), new(60, 5, 0)], wire.Path);
        Assert.Equal(new MagneticDipole("coil", new(0, 0, 30), new(1, 0, -2), 350), fdem.Sources[1]);
        Assert.Equal<double>([3e-9, -4e-9, 145.5, 0], fdem.Observed!.Values);
        Assert.Equal<double>([1.5e-10, 1.5e-10, 12, 12], fdem.Observed.StandardDeviations);
        Assert.Equal("fdem.csv line 3", fdem.Locate(1));
    }

    [Fact]
    public void Layers_take_aliases_merges_and_a_missing_first_top()
    {
        var simulation = JobFolder.Read($$"""
            mesh: {type: tensor, accuracy: Fine}
            model:
              layers:
                - &rock {resistivity: 1e3, permittivity: 20}
                - {<<: *rock, top: -110, resistivity: [2, 4, 8]}
            {{AnySurvey}}
            """);
        var permittivity = SymmetricTensor.Isotropic(20);
        Assert.Equal(Accuracy.Fine, simulation.Accuracy);
        Assert.Equal<Layer>(
            [
                new(double.PositiveInfinity, Material.FromResistivity(1000) with { Permittivity = permittivity }),
                new(-110, new(new(0.5, 0.25, 0.125)) { Permittivity = permittivity }),
            ],
            simulation.Earth.Layers);
    }

    [Fact]
    public void Errors_of_the_survey_replace_the_std_column()
    {
        using var folder = new JobFolder();
        folder.With("job.yaml", JobFolder.Job.Replace("data: fdem.csv", "data: fdem.csv\n    errors: {relative: 0.1, floor: 2e-9}"));
        var deviations = folder.Load().Job.Simulation.Surveys[0].Observed!.StandardDeviations;
        Assert.Equal([2.5e-9, 2.5e-9, 14.55 + 2e-9, 14.55 + 2e-9], deviations, (a, b) => Math.Abs((a / b) - 1) < 1e-14);
    }

    [Fact]
    public void Without_a_kind_a_job_inverts_only_if_all_surveys_have_errors()
    {
        using var folder = new JobFolder();
        Assert.IsType<InversionJob>(folder.Load(kind: null).Job);
        Assert.IsType<ForwardJob>(folder.With("fdem.csv", JobFolder.FdemTable.Replace("std", "note")).Load(kind: null).Job);
    }

    [Theory]
    [InlineData("permeability", "permeabilty", "line 5: unknown key 'permeabilty' in model.bodies. Did you mean 'permeability'?")]
    [InlineData("solver:", "solvr:", "line 11: unknown key 'solvr' in the job. Did you mean 'solver'?")]
    [InlineData("- method:", "- metod:", "line 7: unknown key 'metod' in survey. Did you mean 'method'?")]
    [InlineData("direct", "dirct", "line 11: solver.type is 'dirct', which is not known here. Did you mean 'direct'?")]
    [InlineData("0.25", "-3", "line 5: model.bodies.conductivity is -3. Give a value above zero.")]
    [InlineData("0.25", ".nan", "line 5: model.bodies.conductivity is '.nan', which is not a finite number.")]
    [InlineData("0.25, ", "", "line 5: model.bodies.conductivity has 2 values. Give one, three")]
    [InlineData("permeability", "resistivity", "line 5: model.bodies has both 'resistivity' and 'conductivity'. Keep one.")]
    [InlineData("[-9, -2]", "[-2, -9]", "line 5: model.bodies.box.z runs from -2 to -9. Give the lower end first.")]
    [InlineData(
        "file: model.res", "layers: [{top: 0, resistivity: 2}, {top: 50, resistivity: 3}]", "line 3: model.layers.top is 50, which")]
    [InlineData("fdem.csv", "lost.csv", "line 9: survey.data names 'lost.csv', which does not exist")]
    [InlineData("mesh: {file: mesh.msh}", "mesh: {file: mesh.msh, cells: designed}", "line 1: mesh.cells chooses the cells to solve on")]
    [InlineData("mesh: {file: mesh.msh}", "", "line 3: model reads model.res, which needs its mesh.")]
    [InlineData("mesh.msh", "mesh.msh, accuracy: fine", "line 1: mesh.accuracy steers a designed mesh")]
    [InlineData("iterations: 7", "iterations: 7.5", "line 12: inversion.iterations is '7.5'. Give a whole number")]
    [InlineData("iterations: 7", "target: 2", "line 12: the key 'target' is already on line 12.")]
    [InlineData("dc.dat", "dc.dat, errors: {relative: 5}", "line 10: survey.errors.relative is 5. Give a fraction below 1")]
    [InlineData("dc.dat", "dc.dat, levels: 3", "line 10: survey.levels describes a survey without a table")]
    [InlineData("  file: model.res", "\tfile: model.res", "line 3: this is not valid YAML.")]
    [InlineData("file: mesh.msh", "file: mesh.msh, type: octree", "line 1: mesh.type is octree, but mesh.msh holds")]
    [InlineData("type: direct", "scheme: lebedew", "line 11: solver.scheme is 'lebedew', which is not known here. Did you mean 'lebedev'?")]
    public void A_mistake_is_named_with_its_line_and_remedy(string old, string replacement, string expected) =>
        Assert.StartsWith("job.yaml " + expected, JobFolder.ErrorAfter("job.yaml", old, replacement));

    [Fact]
    public void Deep_nesting_is_refused_before_the_stack_runs_out() =>
        Assert.Contains(
            "nested more than 32 deep", JobFolder.ErrorAfter("job.yaml", "direct", new string('[', 500) + new string(']', 500)));

    [Fact, Slow]
    public void Damaged_files_give_a_job_or_an_input_error()
    {
        string[] pieces = ["", "\n", " ", ",", "\"", "-", "*", "0", "1e400", "1e308", "[", "}", ":", "&", "!", "#", "\0", "999999999999"];
        var random = new Random(7);
        using var folder = new JobFolder();
        foreach (var (name, text) in JobFolder.Files)
        {
            var refused = 0;
            for (var trial = 0; trial < 300; trial++)
            {
                var damaged = new StringBuilder(text);
                for (var edits = random.Next(1, 4); edits > 0 && damaged.Length > 0; edits--)
                {
                    var at = random.Next(damaged.Length);
                    var length = Math.Min(damaged.Length - at, random.Next(10) == 0 ? random.Next(200) : random.Next(3));
                    damaged.Remove(at, length).Insert(at, pieces[random.Next(pieces.Length)]);
                }

                var error = Record.Exception(() => folder.With(name, damaged.ToString()).Load());
                Assert.True(error is null or InputException, $"{damaged}\n{error}");
                refused += error is null ? 0 : 1;
            }

            Assert.InRange(refused, 100, 299);
            folder.With(name, text);
        }
    }
}
