using Orleans.Fv.Formats;
using Orleans.Fv.Inversion;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Cluster.Tests;

/// <summary>What the files under Samples hold. No value is a default, so one that is lost shows.</summary>
internal static class SampleState
{
    private static readonly TensorMesh Mesh = new(new Axis([-7, 2, 9]), new Axis([4e6, 4e6 + 3, 4e6 + 8]), new Axis([-12, -5, 0]));
    private static readonly Material Rock = new(new(2, 3, 4, 0.1, 0.2, 0.3)) { Permeability = new(5, 6, 7), Permittivity = new(8, 9, 2) };
    private static readonly SolveRecord Solve = new("tx at 0.25 Hz", SolverType.Direct, 2, 7, 3e-9, 0.4);
    private static readonly IterationRecord Iteration = new(2, 1.7, 35, 0.6, 0.5, 11);

    public static Job Job { get; } = new InversionJob(
        new(
            new()
            {
                Layers = [new(double.PositiveInfinity, Rock)],
                Grid = new(Mesh, [2, 3, 4, 5, 6, 7, 8, 9]),
                Bodies = [new BoxBody(new(new(-3, 4), Interval.All, new(-9, -2)), Material.FromResistivity(40))],
            },
            [
                new FdemSurvey(
                    [
                        new Wire("tx Ω", [new(2, 3, 4), new(5, 6, 7)], 800),
                        new ElectricDipole("e", new(3, 4, 5), new(2, -2, 3), 6),
                        new MagneticDipole("m", new(4, 5, 6), new(-3, 2, 2), 350),
                    ],
                    [new(1, 0.25, new(8, 7, -6), FdemComponent.Ey), new(2, 900, new(5, 4, 3), FdemComponent.HzPpm)])
                {
                    Observed = new([2e-12, -3e-12, 40, 50], [2e-13, 2e-13, 3, 3]),
                    Origin = new("survey.csv", [2, 5]),
                },
                new DcSurvey([new(new(2, 3, 4), null, new(5, 6, 7), new(8, 9, 2)), new(new(3, 4, 5), new(6, 7, 8), new(9, 2, 3), null)]),
            ])
        { Mesh = Mesh, Accuracy = Accuracy.Fine, Solver = SolverType.Direct })
    {
        Settings = new() { Target = 1.2, Iterations = 17 },
        Region = new() { Box = Box.All with { Z = new(-11, -3) }, Mask = [true, false, true, true, false, true, true, false] },
    };

    public static ForwardCheckpoint ForwardCheckpoint { get; } =
        new([new(3, [4, 9], [2e-7, -3.5], [Solve]) { TerrainData = [0.03, -0.4] }], 12.5);

    public static InversionCheckpoint InversionCheckpoint { get; } =
        new(new(Mesh, [2, 5]), new([-2, -3], [4, 5, 6], [Iteration], StopReason.Stalled, [7, 8], 0.45), [Solve], 61)
        {
            TerrainData = [0.03, -0.4, 0.5],
        };

    public static JobResult Result { get; } = new([4, 5, 6], new("tensor", 8), [Solve], ["A warning."], 63)
    {
        Inversion = new(Mesh, [2, 3, 4, 5, 6, 7, 8, 9], [2, 5], [Iteration], StopReason.IterationLimit),
    };

    public static Job JobWithOptions { get; } = (InversionJob)Job with
    {
        Reference = Job.Simulation.Earth,
        Settings = new()
        {
            Optimiser = Optimiser.GaussNewton,
            Bounds = new(2, 900),
            Style = ModelStyle.Compact,
            Misfit = MisfitKind.Robust,
            Weighting = Weighting.Sensitivity,
            SmoothingLengths = new(30, 40, 5),
            BalancesSurveys = false,
            Appraises = false,
        },
    };

    public static Job Design { get; } = new DesignJob(Job.Simulation, Box.All with { Z = new(-11, -3) }, 16)
    {
        Noise = new(0.03, 2e-9),
        StandardDeviations = [2, 3],
        Costs = new(2, 3, 4, 5),
        Scenarios = [Job.Simulation.Earth],
        Blocks = [3, 2, 4],
        Spread = 0.7,
        Permutes = true,
        LargestFactor = 9000,
        KeepsUnstable = true,
    };

    public static Job Study { get; } = new StudyJob(
        Job.Simulation with
        {
            Surveys =
            [
                new TdemSurvey([], [new(2, 3e-4, new(8, 7, -6), TdemComponent.Dbzdt, 5e-4)]),
                new MtSurvey([new("s", new(2, 3, 4))], [new(2, 0.3, MtComponent.Zyx, 25)]) { IsOnSurface = true },
            ],
        },
        [new("top -2", Job.Simulation.Earth, new() { Layers = [new(3, Rock)] })]);

    public static InversionCheckpoint ShapingCheckpoint { get; } =
        InversionCheckpoint with { State = InversionCheckpoint.State with { Shaping = new(3, 0.97) } };

    public static JobResult FullResult { get; } = Result with
    {
        SolvedMesh = Mesh,
        TerrainFactors = [30, -2.5, 2],
        Fields = [new(Mesh, ["tx"], 0.25, [2, 3])],
        Inversion = Result.Inversion! with { VerticalConductivity = [3, 4], Sensitivity = [5, 6], DoiIndex = [0.2, 0.9] },
        Design = new(Job.Simulation.Surveys[1], [7, 3], 45, [new("designed", [2, 4], [1.5, 2.5])]),
    };

    public static QueueState Queue { get; } = new(
    [
        new("3f9c01ab27de", "invert job.yaml", JobState.Failed, 1_790_000_000)
        {
            Ended = 1_790_000_900,
            HasCoordinator = true,
            Failure = new(FailureKind.Input, "A cause.", "A trace."),
            Progress = new("solving", 2, 5, [Iteration]),
        },
    ]);

    public static RecordIndex Index { get; } = new([new("job", "a1", 70)], [new("result", "b2", 80)]);

    public static CoordinatorMark Mark { get; } = new(2, "a unit");

    public static Ticket Ticket { get; } = new("3f9c01ab27de");

    public static InputBundle Files { get; } = new(JobKind.Inversion, [new("job.yaml", [35, 10])]);
}
