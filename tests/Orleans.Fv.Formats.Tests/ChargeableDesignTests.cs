using System.Numerics;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats.Tests;

public sealed class ChargeableDesignTests : IDisposable
{
    private const long Memory = 1L << 30;

    private const string Design = """
        mesh: {accuracy: coarse}
        model: {layers: [{top: 0, resistivity: 80}]}
        survey:
          method: ip
          electrodes: [line: {from: [0, 0, 0], to: [25, 0, 0], count: 6}]
          array: all
          errors: {relative: 0.02, floor: 0.5}
        design: {budget: 3, voltage-floor: 1e-3, blocks: [1, 1, 1], region: {z: [-1e6, 0]}}
        """;

    private const string Study = """
        mesh: {accuracy: coarse}
        model: {layers: [{top: 0, resistivity: 80, chargeability: $eta, time-constant: $time-constant, exponent: 0.6}]}
        survey:
          - {method: dc, electrodes: [line: {from: [0, 0, 0], to: [15, 0, 0], count: 4}], array: wenner, errors: {relative: 0.02}}
          - {method: ip, electrodes: [line: {from: [0, 0, 0], to: [15, 0, 0], count: 4}], array: wenner, errors: {relative: 0.1, floor: 2}}
        study: {parameters: {eta: [0.03], time-constant: [0.2]}}
        """;

    private readonly JobFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Over uniform ground every array gives 1000 (1 − exp(−q)), and its voltage is ρ over its geometric factor.</summary>
    [Theory, InlineData(0), InlineData(0.4)]
    public void The_signal_and_the_noise_of_every_array_are_those_of_the_closed_form(double chargeability)
    {
        var (design, table) = Solve(Design.Replace("80", FormattableString.Invariant($"80, chargeability: {chargeability}")));
        var scenario = Assert.Single(design.Scenarios(table, design.Survey.Candidates));
        var arrays = (DcSurvey)design.Survey.Choose([.. Enumerable.Range(0, design.Survey.Candidates.Count)]);
        var (datum, signal) = (1000 * chargeability, 1000 * (1 - chargeability) * 0.05);

        Assert.True(arrays.IsPolarised);
        Assert.All(arrays.Data, (array, index) =>
        {
            var voltage = 80 / (2 * Math.PI) * DcLayout.Couples(array).Sum(one => one.Sign / (one.Current - one.Potential).Length());
            var noise = (0.02 * double.Hypot(datum, signal)) + 0.5 + (1000 * 1e-3 / voltage);
            var variance = Math.Pow(scenario.Row(index, 0, new double[1])[0], 2);
            Assert.Equal(1, Math.Sqrt(variance * scenario.Precision(index, variance)) / (signal / noise), 1e-3);
        });
    }

    [Fact]
    public void A_blocks_derivative_is_the_finite_difference_of_two_forward_runs()
    {
        const double Chargeability = 0.2, Step = 0.01;
        static string Job(double below) => Design.Replace("-1e6, 0", "-1e6, -4").Replace("budget: 3", "budget: 3, spread: 1").Replace(
            "80}", FormattableString.Invariant($"80, chargeability: 0.05}}, {{top: -4, resistivity: 30, chargeability: {below}}}"));

        // A design solves on the mesh of an inversion, which is coarser than that of a forward run at the same accuracy.
        var (design, table) = Solve(Job(Chargeability).Replace("coarse", "fine"));
        var scenario = design.Scenarios(table, design.Survey.Candidates)[0];
        var earth = ExpectedData.In(table, design.Survey.Candidates, 1)[0];
        var arrays = design.Survey.Choose([.. Enumerable.Range(0, design.Survey.Candidates.Count)]);
        double[] Forward(double step)
        {
            var stepped = ((DesignJob)Load(Job(1 - ((1 - Chargeability) * Math.Exp(-step)))).Job).Simulation;
            return Solve(new JobPlan(SimulationPlan.Create(stepped with { Surveys = [arrays] }, region: null)));
        }

        Assert.All(Forward(Step).Zip(Forward(-Step)), (pair, index) =>
        {
            Assert.Equal((pair.First + pair.Second) / 2, earth.Value(index, 0), 5.0);
            Assert.Equal((pair.First - pair.Second) / (2 * Step), earth.Slope(index) * scenario.Row(index, 0, new double[1])[0], 25.0);
        });
    }

    [Fact]
    public void An_inductive_datums_derivative_is_by_the_logarithm_of_the_strength()
    {
        const double Strength = 0.3, Step = 0.02;
        var (_, table) = Solve(FormattableString.Invariant($$$"""
            mesh: {accuracy: coarse}
            model: {layers: [{top: 0, resistivity: 80, chargeability: {{{1 - Math.Exp(-Strength)}}}, time-constant: 0.01}]}
            survey: {method: mt, stations: [[0, 0, 0]], frequencies: [30], components: [zxy], errors: {relative: 0.05}}
            design: {budget: 1, target: chargeability, spread: 1, blocks: [1, 1, 1], region: {z: [-1e7, 0]}}
            """));
        Complex Impedance(double step) =>
            Complex.Pow(new ColeCole(1 - Math.Exp(-Strength * Math.Exp(step)), 0.01, 0.5).Factor(30), -0.5);
        var expected = (Impedance(Step) - Impedance(-Step)) / (2 * Step * Impedance(0));

        var found = new Complex(table[1], table[3]) / new Complex(table[0], table[2]);
        Assert.InRange(((found / expected) - 1).Magnitude, 0, 0.05);
    }

    [Fact, Slow]
    public void Rival_earths_differ_by_their_chargeabilities_whatever_their_resistivities()
    {
        var (design, table) = Solve(Design.Replace(
            "blocks: [1, 1, 1], region: {z: [-1e6, 0]}",
            "target: scenarios, scenarios: [{layers: [{top: 0, resistivity: 8, chargeability: 0.07}]}]"));
        var scenario = Assert.Single(design.Scenarios(table, design.Survey.Candidates));
        var best = new CandidateScores([scenario], 0, design.Survey.Candidates.Count, budget: 3).Best([], priceShare: 1);

        // The strongest array is Wenner's on neighbours, and it is weakest in the ground of 8 Ωm.
        var noise = (0.02 * 70) + 0.5 + (1000 * 1e-3 / (8 / (2 * Math.PI * 5)));
        var wenner = ((DcSurvey)design.Survey.Choose([.. Enumerable.Range(0, design.Survey.Candidates.Count)])).Data.Index().First(one =>
            one.Item == new DcDatum(default, new Vector3D(15, 0, 0), new(5, 0, 0), new Vector3D(10, 0, 0))).Index;
        Assert.All(Enumerable.Range(0, design.Survey.Candidates.Count), one => Assert.Equal(70, scenario.Row(one, 0, [0])[0], 0.01));
        Assert.Equal(noise, 1 / Math.Sqrt(scenario.Precision(wenner, 70 * 70)), 0.01);
        Assert.InRange(best.Merit, Math.Log(1 + Math.Pow(70 / noise, 2)) - 0.01, Math.Log(1 + Math.Pow(70 / 1.9, 2)));
    }

    [Theory]
    [InlineData("voltage-floor: 1e-3, ", "", "design has no voltage-floor")]
    [InlineData("method: ip", "method: dc", "design.voltage-floor is for ip surveys, but this one is dc")]
    [InlineData("method: ip", "method: dc\n  frequency: 3", "does not take complex resistivity")]
    [InlineData("budget: 3", "budget: 3, target: resistivity", "which an ip survey does not measure")]
    [InlineData("budget: 3", "budget: 3, target: scenarios", "design.region describes a region to learn about")]
    [InlineData("blocks: [1, 1, 1], region: {z: [-1e6, 0]}", "target: scenarios", "but the design has none")]
    public void A_design_that_cannot_serve_its_target_is_refused(string old, string replacement, string expected) =>
        Assert.Contains(expected, Refusal(Design.Replace(old, replacement)));

    [Fact]
    public void Dc_does_not_pass_for_ip() => Assert.Contains(
        "which dc data do not depend on",
        Refusal(Design.Replace("method: ip", "method: dc").Replace("voltage-floor: 1e-3", "target: chargeability")));

    [Fact]
    public void A_study_of_a_layers_chargeability_finds_it_by_ip_and_not_by_dc()
    {
        var file = Load(Study);
        var result = new JobResult([.. Solve(file.Job.Plan())], null!, [], [], 0);
        using var text = new StringWriter();
        StudyTable.Write(text, file, result);
        var rows = text.ToString().Trim().ReplaceLineEndings("\n").Split('\n').Select(line => line.Split(',')[^5..]).ToArray();

        Assert.Empty(file.Job.Plan().Warnings);
        Assert.Equal(0.2, ((StudyJob)file.Job).Cases[0].Target.Layers[0].Material.TimeConstant);
        Assert.Equal(["background", "anomaly", "detectability", "method", "change"], rows[0]);
        Assert.Equal(["0", "0", "dc", "0"], rows[1][1..]);
        Assert.Equal(["0", "", "15", "ip", "30"], rows[2]);
    }

    [Fact]
    public void A_transients_barren_background_has_the_meshes_and_the_solves_of_its_chargeable_target()
    {
        var units = Load("""
            mesh: {accuracy: coarse}
            model: {layers: [{top: 0, resistivity: 300, chargeability: $eta, time-constant: 0.001, exponent: 0.7}]}
            survey: {method: tdem, sources: [{name: tx, type: magnetic-dipole, at: [8, 0, 0], direction: z}], receivers: [[0, 0, 0]],
              times: [1e-3, 3e-3], components: [dbzdt], errors: {relative: 0.03}}
            study: {parameters: {eta: [0.3]}}
            """).Job.Plan().Units;

        Assert.Equal(2, units.Length);
        Assert.Equal((units[0].Mesh.CellCount, units[0].Mesh.Bounds), (units[1].Mesh.CellCount, units[1].Mesh.Bounds));
        Assert.Equal(units[0].Forecast(Memory).RightHandSides, units[1].Forecast(Memory).RightHandSides);
    }

    [Theory]
    [InlineData(", floor: 2", "", "has ip errors without a floor")]
    [InlineData("method: dc,", "method: dc, frequency: 3,", "Add 'phase-errors: {relative: 0.03, floor: 1}'")]
    public void A_study_refuses_ip_values_without_a_floor(string old, string replacement, string expected) =>
        Assert.Contains(expected, Refusal(Study.Replace(old, replacement)));

    private static double[] Solve(JobPlan plan)
    {
        var values = new double[plan.DataCount];
        foreach (var unit in plan.Units)
        {
            using var solution = unit.Solve(null, null, Memory);
            foreach (var (index, value) in unit.DataIndices.Zip(solution.Data))
            {
                values[index] = value;
            }
        }

        return values;
    }

    private (DesignSpace Design, double[] Table) Solve(string job)
    {
        var plan = Load(job).Job.Plan();
        return (plan.Design!, Solve(plan));
    }

    private JobFile Load(string job) => folder.With("job.yaml", job).Load(null);

    private string Refusal(string job) => Assert.Throws<InputException>(() => Load(job).Job.Plan()).Message;
}
