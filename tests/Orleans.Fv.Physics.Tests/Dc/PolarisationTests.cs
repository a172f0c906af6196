using System.Numerics;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Testing;

namespace Orleans.Fv.Physics.Tests;

public class PolarisationTests
{
    private const double Depth = 8;
    private const long Plenty = 1L << 31;

    private static readonly Material Cover = Material.FromResistivity(120) with { Chargeability = 0.02, TimeConstant = 1, Exponent = 0.4 };
    private static readonly Material Bed = Material.FromResistivity(35) with { Chargeability = 0.45, TimeConstant = 0.05, Exponent = 0.7 };
    private static readonly EarthModel TwoLayers = new() { Layers = [new(0, Cover), new(-Depth, Bed)] };

    private static readonly DcDatum[] Wenner =
        [.. new double[] { 3, 6, 12 }.Select(x => new DcDatum(new(-3 * x, 0, 0), new(3 * x, 0, 0), new(-x, 0, 0), new(x, 0, 0)))];

    public static TheoryData<int, MeshKind> Schemes =>
    [
        .. from row in Discretisation.All.Index()
           where row.Item.Drives.Contains(Drive.Electrodes)
           from kind in row.Item.Meshes
           select (row.Index, kind),
    ];

    [Fact]
    public void Chargeabilities_amplitudes_and_phases_over_two_layers_are_those_of_the_images()
    {
        const double Frequency = 3;
        var datum = Wenner[1];
        var complex = new DcSurvey([datum]) { Frequencies = [Frequency] };

        var data = Predict(new(TwoLayers, [new DcSurvey([datum]) { IsPolarised = true }, complex, complex with { IsPolarised = true }]));

        var lagging = Images(datum, Pelton(Cover, Frequency), Pelton(Bed, Frequency));
        Assert.Equal(1, data[0] / (1000 * (1 - (Images(datum, 120 * 0.98, 35 * 0.55) / Images(datum, 120, 35)).Real)), 0.015);
        Assert.Equal(1, data[1] / lagging.Magnitude, 0.015);
        Assert.Equal(1, data[2] / (-1000 * lagging.Phase), 0.015);
    }

    [Theory]
    [InlineData(0.1, 0.5)]
    [InlineData(0.3, 1)]
    [InlineData(0.6, 0.6)]
    [InlineData(0.8, 1)]
    [InlineData(0.97, 1)]
    public void Real_shifts_give_the_complex_voltage_at_any_phase(double chargeability, double exponent)
    {
        var (bed, polarisation) = (Bed with { Chargeability = chargeability, Exponent = exponent }, new Polarisation(Frequency: 8));
        var earth = TwoLayers with { Layers = [TwoLayers.Layers[0], new(-Depth, bed)] };
        var strongest = earth.Dispersions().Max(polarisation.StrengthOf);
        foreach (var datum in Wenner)
        {
            double Voltage(EarthModel real) =>
                Images(datum, 1 / real.Layers[0].Material.Conductivity.Xx, 1 / real.Layers[1].Material.Conductivity.Xx).Real;

            var (amplitude, phase) = polarisation.Read(
                strongest, [.. polarisation.Shifts(strongest).Select(shift => Voltage(polarisation.EarthAt(earth, shift)))]);

            var exact = Images(datum, Pelton(Cover, 8), Pelton(bed, 8));
            Assert.Equal(1, amplitude / exact.Magnitude, 1e-3);
            Assert.Equal(-1000 * exact.Phase, phase, strongest);
        }
    }

    [Theory, MemberData(nameof(Schemes))]
    public void Uniform_chargeability_is_what_every_array_reads_whatever_the_resistivity(int row, MeshKind kind)
    {
        var simulation = OnSmallMesh(row, kind, chargeability: 0.23);

        Assert.All(Predict(simulation), value => Assert.Equal(230, value, 0.01));
    }

    [Theory, MemberData(nameof(Schemes))]
    public void The_operator_passes_the_Taylor_and_adjoint_checks_and_is_the_first_order_of_the_definition(int row, MeshKind kind)
    {
        var job = new InversionJob(OnSmallMesh(row, kind, chargeability: 0))
        {
            Settings = new() { Optimiser = Optimiser.GaussNewton },
        };
        var plan = job.Plan();
        var (space, token) = (plan.Space!, TestContext.Current.CancellationToken);
        var ground = Samples.Add(space.Start, 0.6, Samples.Random(space.Count, seed: 4));
        using var solution = Assert.Single(plan.Units).Solve(ground, null, Plenty);
        var rows = new PolarisedRows(job.Voltages!, space, level: 0.03);
        var forward = new PolarisationOperator(rows, new Solved(solution), ground, solution.Data, solution.Data);
        double[] Model(double strength) =>
            [.. Samples.Random(space.Count, seed: 6).Select(value => rows.Scale.ParameterOf(strength * Math.Exp(value)))];
        var model = Model(0.1);
        double[] Multiply(double[] direction) => forward.MultiplyAsync(model, direction, token).Result;

        Taylor.AssertDerivative(at => forward.PredictAsync(at, token).Result, Multiply, model, step: 0.8);
        Adjoint.AssertTransposes(Multiply, weights => forward.MultiplyTransposedAsync(model, weights, token).Result, space.Count, 1e-5);

        double ErrorAt(double strength)
        {
            using var instant = plan.Units[0].Solve(ground.Plus(1, rows.StrengthsOf(Model(strength))), null, Plenty);
            return forward.PredictAsync(Model(strength), token).Result
                .Zip(rows.Voltages, (value, place) => Math.Abs(value - (1000 * (1 - (instant.Data[place] / solution.Data[place]))))).Max();
        }

        Assert.InRange(Math.Log2(ErrorAt(0.02) / ErrorAt(0.01)), 1.8, 2.2);
    }

    [Fact]
    public void A_chargeability_in_millivolts_per_volt_is_refused_with_its_part()
    {
        var simulation = OnSmallMesh(Schemes.First().Data.Item1, MeshKind.Tensor, chargeability: 180);

        var error = Assert.Throws<InputException>(() => SimulationPlan.Create(simulation, region: null));

        Assert.Contains("layer 1: the chargeability is 180", error.Message, StringComparison.Ordinal);
        Assert.Contains("in mV/V, give 0.18", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_frequency_needs_the_time_constant_and_a_chargeability_does_not()
    {
        var earth = new EarthModel { Layers = [new(0, Bed with { TimeConstant = null })] };
        var survey = new DcSurvey([Wenner[0]]) { IsPolarised = true };

        Assert.NotEmpty(SimulationPlan.Create(new(earth, [survey]), region: null).Units);
        var error = Assert.Throws<InputException>(() => SimulationPlan.Create(new(earth, [survey with { Frequencies = [1] }]), null));
        Assert.Contains("time-constant", error.Message, StringComparison.Ordinal);
    }

    private static Simulation OnSmallMesh(int row, MeshKind kind, double chargeability)
    {
        var discretisation = Discretisation.All[row];
        var top = discretisation.Features.Contains(Feature.TiltedTensors) ? SmallMeshes.Tilted : new(new(0.05, 0.05, 0.02));
        Layer[] layers = [new(0, top), new(-70, Material.FromResistivity(9))];
        var survey = new DcSurvey(
            [new(default, new(0, 0, -47), new(33, 12, 0), new(-51, 20, -9)), new(new(0, 0, -47), null, new(42, 31, -14), null)]);
        var earth = new EarthModel
        {
            Layers = [.. layers.Select(layer => layer with { Material = layer.Material with { Chargeability = chargeability } })],
        };
        return new(earth, [survey with { IsPolarised = true }])
        {
            Mesh = SmallMeshes.Of(kind),
            DcScheme = discretisation.Scheme == "cell-centred" ? DcScheme.CellCentred : DcScheme.Nodal,
        };
    }

    private static double[] Predict(Simulation simulation)
    {
        var plan = SimulationPlan.Create(simulation, region: null);
        var data = new double[plan.DataCount];
        foreach (var unit in plan.Units)
        {
            using var solution = unit.Solve(null, null, Plenty);
            unit.DataIndices.Zip(solution.Data).ToList().ForEach(value => data[value.First] = value.Second);
        }

        return data;
    }

    private static Complex Pelton(Material material, double frequency)
    {
        var relaxation = Complex.Pow(new(0, 2 * Math.PI * frequency * material.TimeConstant!.Value), material.Exponent!.Value);
        return (1 - (material.Chargeability * (1 - (1 / (1 + relaxation))))) / material.Conductivity.Xx;
    }

    private static Complex Images(DcDatum datum, Complex top, Complex bottom)
    {
        var reflection = (bottom - top) / (bottom + top);
        Complex Potential(double distance) => top / (2 * Math.PI) * Enumerable.Range(1, 2000).Aggregate(
            new Complex(1 / distance, 0),
            (sum, image) => sum + (2 * Complex.Pow(reflection, image) / double.Hypot(distance, 2 * image * Depth)));
        return DcLayout.Couples(datum)
            .Aggregate(Complex.Zero, (sum, one) => sum + (one.Sign * Potential((one.Current - one.Potential).Length())));
    }

    /// <summary>The products of one solution.</summary>
    private sealed class Solved(UnitSolution solution) : IForwardOperator
    {
        public Task<double[]> PredictAsync(double[] model, CancellationToken cancellation) => Task.FromResult(solution.Data);

        public Task<double[]> MultiplyAsync(double[] model, double[] modelVector, CancellationToken cancellation) =>
            Task.FromResult(solution.Multiply(modelVector));

        public Task<double[]> MultiplyTransposedAsync(double[] model, double[] dataVector, CancellationToken cancellation) =>
            Task.FromResult(solution.MultiplyTransposed(dataVector));

        public Task<(double[] Image, double[] Normal)> MultiplyNormalAsync(
            double[] model, double[] modelVector, double[] weights, CancellationToken cancellation) => throw new NotSupportedException();
    }
}
