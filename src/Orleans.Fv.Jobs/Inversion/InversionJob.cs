using System.Runtime.CompilerServices;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Finds a model that fits the surveys' observations. The earth model is the start.</summary>
public sealed record InversionJob(Simulation Simulation) : Job(Simulation)
{
    // A field would be copied along with another simulation.
    private static readonly ConditionalWeakTable<Simulation, StrongBox<VoltageSurveys?>> VoltagesOf = [];

    /// <summary>When to stop.</summary>
    public InversionSettings Settings { get; init; } = new();

    /// <summary>The cells that may change.</summary>
    public FreeRegion Region { get; init; } = new();

    /// <summary>The model that the result stays near where the data say nothing. Null stands for the start.</summary>
    public EarthModel? Reference { get; init; }

    /// <summary>Asks for the uniform ground that fits best as the start. Null starts from the earth model as it is.</summary>
    public UniformStart? Start { get; init; }

    /// <summary>Whether its fit is checked on finer meshes. Layers are solved without any.</summary>
    internal bool ChecksFit => Solved.IsChecked && Region.Dimensions != 1;

    /// <summary>Whether it fits ip surveys after others.</summary>
    internal bool HasTwoStages => Simulation.Surveys.DistinctBy(survey => survey is DcSurvey { IsPolarised: true }).Count() > 1;

    /// <summary>The simulation as it is solved: the cells of a model file are only the start of one in fewer dimensions.</summary>
    internal Simulation Solved => Region.Dimensions < 3 ? Simulation with { DesignsMeshes = true } : Simulation;

    /// <summary>Null unless it has ip surveys or complex resistivities.</summary>
    internal VoltageSurveys? Voltages => VoltagesOf.GetValue(Simulation, own => new(VoltageSurveys.Of(own))).Value;

    /// <summary>The job whose units are solved. Its surveys give the voltages of those.</summary>
    internal InversionJob Plain => Voltages is { } voltages ? this with { Simulation = voltages.Plain } : this;

    /// <summary>Values of the <see cref="Plain"/> surveys, in the order of its own.</summary>
    internal double[] ToGiven(IReadOnlyList<double> values) => Voltages?.ToGiven(values) ?? values as double[] ?? [.. values];

    /// <summary>
    /// The plain job with the ground that it does not free at a shift of the polarisation. Its meshes must be the same at each shift,
    /// so none are refined.
    /// </summary>
    internal InversionJob Shifted(double shift) => this with
    {
        Simulation = Voltages!.Plain with { Earth = Voltages.Polarisations[0].EarthAt(Simulation.Earth, shift), Tolerance = null },
    };

    internal override JobPlan Plan() => PlanOn(modelMesh: null);

    /// <param name="modelMesh">The mesh that the inversion was begun on, or null to design one.</param>
    internal JobPlan PlanOn(Mesh? modelMesh)
    {
        if (Start is not null)
        {
            return StartSearch.Planned(this, StartSearch.Provisional(this)).PlanOn(modelMesh);
        }

        if (Simulation.Surveys is { IsDefault: false } surveys && surveys.Any(survey => survey is DcSurvey { IsPlain: false }))
        {
            CheckAsGiven();
            return Plain.PlanOn(modelMesh);
        }

        // Only a smooth model can be had from either optimiser, and then the plan takes the cheaper.
        var isOpen = Settings is { Optimiser: Optimiser.Auto, Style: ModelStyle.Smooth };
        bool? needsGradientsOnly = isOpen ? null : Settings.Optimiser == Optimiser.Lbfgs;
        var plan = SimulationPlan.Create(Solved, Region, needsGradientsOnly, modelMesh: modelMesh);
        return new(plan) { ChecksFit = ChecksFit };
    }

    internal override JobPlan Check()
    {
        var plan = Plan();
        _ = new InversionStages(this, plan.Space!);
        return plan;
    }

    /// <summary>The rows of an ip survey lose their place in its file once they have joined another.</summary>
    private void CheckAsGiven()
    {
        SimulationChecks.Check(Solved, Region);
        var context = new PlanningContext(Solved) { Region = Region };
        ChargeabilityChecks.CheckSurveys(context);
        foreach (var survey in Simulation.Surveys.Where(survey => survey is DcSurvey { IsPolarised: true }))
        {
            _ = survey.ElevationsUsed(context);
        }
    }
}
