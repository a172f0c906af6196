using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;
using Orleans.Fv.Testing;
using static Orleans.Fv.Physics.Tests.FdemFixtures;

namespace Orleans.Fv.Physics.Tests;

/// <summary>What every method has to do on every discretisation that says it supports it. A new one is tested by being listed.</summary>
[Slow]
public class ContractTests
{
    // All on or around the z axis, so that rings take them too. No two are alike.
    private static readonly Wire Upper = new("upper", [new(0, 0, -7), new(0, 0, -24)], 3);
    private static readonly Wire Lower = new("lower", [new(0, 0, -66), new(0, 0, -43)], 5);
    private static readonly Wire Loop = Circle("loop", new(0, 0, -11), radius: 44, current: 7);
    private static readonly MagneticDipole Coil = new("coil", new(0, 0, -52), new(0, 0, 1), 11);
    private static readonly Vector3D Aside = new(42, 31, -14);

    private static readonly Dictionary<string, Drive> Methods =
        new() { ["fdem"] = Drive.Currents, ["tdem"] = Drive.Currents, ["mt"] = Drive.PlaneWaves, ["dc"] = Drive.Electrodes };

    public static TheoryData<string, int, string, MeshKind> Supported =>
    [
        .. from row in Discretisation.All.Index()
           from kind in row.Item.Meshes
           from method in Methods
           where row.Item.Drives.Contains(method.Value)
           select (method.Key, row.Index, row.Item.Scheme, kind),
    ];

    [Theory, MemberData(nameof(Supported))]
    public void The_Taylor_adjoint_and_reciprocity_checks_hold(string method, int row, string scheme, MeshKind kind)
    {
        var discretisation = Discretisation.All[row];
        var (simulation, region) = JobFor(discretisation, kind);

        // Transients test the real conductivities of the Maxwell schemes, but for the first, and the other methods a free chargeability.
        if (method is "fdem" or "mt" || (method, row) is ("tdem", 0))
        {
            (simulation, region) = (simulation with { Earth = Chargeable(simulation.Earth) }, region with { FindsChargeability = true });
        }

        Assert.Equal(scheme, discretisation.Scheme);
        Assert.Equal(discretisation.Create, Capabilities.Choose(simulation, region, method, Methods[method]).Create);

        simulation = simulation with { Surveys = [Survey(method)] };
        var (bySolves, space) = Unit(simulation, region, needsGradientsOnly: true);
        var model = Samples.Add(space.Start, 0.6, Samples.Random(space.Count, seed: 4));
        UnitChecks.AssertExactDerivatives(bySolves, model, step: 0.8, adjointTolerance: 1e-6);

        // Rows come from the receivers' fields by reciprocity, and are kept in single precision.
        using var direct = bySolves.Solve(model, null, Plenty);
        using var reciprocal = Unit(simulation, region, needsGradientsOnly: false).Unit.Solve(model, null, Plenty);
        var direction = Samples.Random(space.Count, seed: 5, min: 0);
        Assert.All(
            direct.Multiply(direction).Zip(reciprocal.Multiply(direction)), pair => Assert.Equal(1, pair.First / pair.Second, 2e-3));

        // Plane waves cannot change places with a station.
        foreach (var (there, back) in method == "mt" ? [] : Exchanged(method))
        {
            double[] Data(Survey survey)
            {
                using var solution = Unit(simulation with { Surveys = [survey] }, region, true).Unit.Solve(model, null, Plenty);
                return solution.Data;
            }

            Assert.All(Data(there).Zip(Data(back)), pair => Assert.Equal(1, pair.First / pair.Second, 1e-5));
        }
    }

    /// <summary>A job with all that a discretisation takes, so that no earlier one is chosen.</summary>
    private static (Simulation Simulation, FreeRegion Region) JobFor(Discretisation discretisation, MeshKind kind)
    {
        var ground = discretisation.Features.Contains(Feature.TiltedTensors) ? SmallMeshes.Tilted : new(new(0.05, 0.05, 0.02));
        var simulation = new Simulation(new() { Layers = [new(0, ground), new(-70, Material.FromResistivity(9))] }, [])
        {
            Mesh = SmallMeshes.Of(kind),
            Solver = discretisation.Solvers.Contains(SolverType.Direct) ? SolverType.Direct : SolverType.Auto,
            EdgeScheme = Enum.TryParse<EdgeScheme>(discretisation.Scheme, ignoreCase: true, out var scheme) ? scheme : default,
            DcScheme = discretisation.Scheme == "cell-centred" ? DcScheme.CellCentred : DcScheme.Nodal,
        };
        var takesTwo = discretisation.Features.Contains(Feature.TwoParameters);
        return (simulation, new() { Parameters = takesTwo ? CellParameters.HorizontalVertical : CellParameters.Scalar });
    }

    /// <summary>Two beds that relax at different times, on ground that does not.</summary>
    private static EarthModel Chargeable(EarthModel earth)
    {
        var top = earth.Layers[0].Material with { Chargeability = 0.5, TimeConstant = 1e-4, Exponent = 0.7 };
        return earth with { Layers = [new(0, top), new(-50, top with { Chargeability = 0.2, TimeConstant = 3e-3 }), earth.Layers[1]] };
    }

    /// <summary>The job's one unit, with its iterations run to nearly full precision.</summary>
    private static (SurveyUnit Unit, ModelSpace Space) Unit(Simulation simulation, FreeRegion region, bool needsGradientsOnly)
    {
        var plan = SimulationPlan.Create(simulation, region, needsGradientsOnly);
        var unit = (SurveyUnit)Assert.Single(plan.Units);
        Experiment[] exact = [.. unit.Parts.Select(part => part with { Precision = Precision.Throughout(new Tolerance(1e-11, 1e-8)) })];

        // DC stores rows whenever they are few, unless each is asked for by itself.
        plan.Space!.NeedsEachRow = needsGradientsOnly;
        return (new(unit.Name, exact, unit.DataIndices) { Weights = unit.Weights }, plan.Space);
    }

    private static Survey Survey(string method) => method switch
    {
        "fdem" => new FdemSurvey([Upper, Loop], [
            new(0, 900, Aside, FdemComponent.E) { Azimuth = 37, Dip = 21 },
            new(0, 900, default, FdemComponent.Voltage),
            new(1, 900, Aside with { Z = -40 }, FdemComponent.B) { Azimuth = 205, Dip = -48 },
        ])
        {
            Wires = [new("rx", [Aside, new(-20, 48, -33)])],
        },
        "tdem" => new TdemSurvey([Upper], [
            new(0, 2e-5, Aside, TdemComponent.Ex),
            new(0, 2e-5, Aside, TdemComponent.Dbdt, 1e-5) { Azimuth = 110, Dip = 15 },
        ]),
        "mt" => new MtSurvey(
            [new("a", new(12, -7, 0))],
            [new(0, 2000, MtComponent.Zxy, 25), new(0, 2000, MtComponent.Zyx, 25), new(0, 2000, MtComponent.Tzy)])
        {
            BaseStation = new(-14, 9, 0),
        },
        _ => new DcSurvey([new(default, new(0, 0, -47), new(33, 12, 0), new(-51, 20, -9)), new(new(0, 0, -47), null, Aside, null)]),
    };

    /// <summary>Surveys that differ by the exchange of source and receiver. A receiver's turns equal the source's amperes.</summary>
    private static (Survey There, Survey Back)[] Exchanged(string method)
    {
        if (method == "dc")
        {
            var (a, b, m, n) = (Upper.Path[0], Lower.Path[0], Upper.Path[1], Lower.Path[1]);
            return [(new DcSurvey([new(a, b, m, n)]), new DcSurvey([new(m, n, a, b)]))];
        }

        Survey Voltage(Source source, Wire receiver) => method == "fdem"
            ? new FdemSurvey([source], [new(0, 900, default, FdemComponent.Voltage)]) { Wires = [new(receiver.Name, receiver.Path)] }
            : new TdemSurvey([source], [new(0, 2e-5, default, TdemComponent.Voltage)]) { Wires = [new(receiver.Name, receiver.Path)] };
        var small = Circle("small", new(0, 0, -52), radius: 23, current: Loop.Current);
        (Survey, Survey) wires = (Voltage(Upper, Lower), Voltage(Lower with { Current = Upper.Current }, Upper));

        // The voltage of a loop is −dΦ/dt.
        return method == "fdem" ? [wires, (Voltage(Loop, small), Voltage(small, Loop))]
            : [wires, (Voltage(Coil, Loop),
                new TdemSurvey([Loop with { Current = -Coil.Moment }], [new(0, 2e-5, Coil.At, TdemComponent.Dbzdt)]))];
    }
}
