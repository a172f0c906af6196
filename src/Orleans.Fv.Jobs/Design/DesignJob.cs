using System.Collections.Immutable;
using Orleans.Fv.Inversion;
using Orleans.Fv.Jobs;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv;

/// <summary>Chooses the rows of a survey that are expected to tell the most about a region.</summary>
/// <param name="Simulation">An earth, and one survey whose rows are the candidates.</param>
/// <param name="Region">What is to be learned about. An axis without bounds is not divided.</param>
/// <param name="Budget">The most that the survey may cost.</param>
public sealed record DesignJob(Simulation Simulation, Box Region, double Budget) : Job(Simulation)
{
    // A strength of 0.05 is about 50 mV/V, between barren rock and an ore.
    private const double UsualSpread = 0.5, UsualSpreadOfStrength = 0.05;

    private readonly DesignTarget? target;
    private readonly double? spread;

    /// <summary>What is to be learned. By default the chargeability for an ip survey, and the resistivity for any other.</summary>
    public DesignTarget Target
    {
        get => target ?? (IsPolarised ? DesignTarget.Chargeability : DesignTarget.Resistivity);
        init => target = value;
    }

    /// <summary>
    /// The noise of an ip survey's secondary voltage in V/A. It adds 1000 × this / |voltage| mV/V to each standard deviation.
    /// An ip survey needs it unless it has <see cref="StandardDeviations"/>.
    /// </summary>
    public double? VoltageFloor { get; init; }

    /// <summary>The errors that the data will have.</summary>
    public NoiseModel Noise { get; init; } = new(0.05, 0);

    /// <summary>A standard deviation for each row, in place of <see cref="Noise"/>; or empty.</summary>
    public ImmutableArray<double> StandardDeviations { get; init; } = [];

    /// <summary>What things cost. By default the budget counts data.</summary>
    public SurveyCosts Costs { get; init; } = new();

    /// <summary>Further earths, each as likely as the simulation's.</summary>
    public ImmutableArray<EarthModel> Scenarios { get; init; } = [];

    /// <summary>The counts of blocks along x, y and z into which the region is divided. Empty gives about 500 near cubes.</summary>
    public ImmutableArray<int> Blocks { get; init; } = [];

    /// <summary>
    /// The standard deviation of each block's ln σ before the survey; by default 0.5. If the chargeability η is the target, it is that of
    /// ln q, where q = −ln(1 − η). For an ip survey it is that of q itself, and by default 0.05.
    /// </summary>
    public double Spread
    {
        get => spread ?? (IsPolarised ? UsualSpreadOfStrength : UsualSpread);
        init => spread = value;
    }

    /// <summary>Whether the candidates are all the four-electrode arrays on a dc or ip survey's electrodes, and not its rows.</summary>
    public bool Permutes { get; init; }

    /// <summary>The largest geometric factor of such an array, in metres. Null takes that of dipole-dipole at ten spacings.</summary>
    public double? LargestFactor { get; init; }

    /// <summary>Whether to keep the arrays that nearly cancel, so that a slightly misplaced electrode spoils them.</summary>
    public bool KeepsUnstable { get; init; }

    internal bool IsPolarised => Simulation.Surveys is [DcSurvey { IsPolarised: true }, ..];

    internal override JobPlan Plan() => new DesignSpace(this).Plan();
}

/// <summary>What a design's survey is to tell.</summary>
public enum DesignTarget
{
    /// <summary>The resistivity in each block of the region.</summary>
    Resistivity = 0,

    /// <summary>The chargeability in each block of the region, where the resistivity is known.</summary>
    Chargeability = 1,

    /// <summary>Which is true of the simulation's earth and the scenarios. The region is not used.</summary>
    Scenarios = 2,
}

/// <summary>The prices that a design's budget pays. A source, a station and a frequency are each paid for once.</summary>
/// <param name="Datum">Of each row.</param>
/// <param name="Source">Of each source; in DC, of each pair of current electrodes.</param>
/// <param name="Station">Of each place with a receiver; in DC, of each electrode.</param>
/// <param name="Frequency">Of each frequency, or each time.</param>
public sealed record SurveyCosts(double Datum = 1, double Source = 0, double Station = 0, double Frequency = 0);

/// <summary>The outcome of a design.</summary>
/// <param name="Survey">The chosen data, in the order of their choice.</param>
/// <param name="Rows">Their indices among the candidates.</param>
/// <param name="Candidates">How many there were.</param>
/// <param name="Curves">That of the design first, and then those of other surveys on the same budget.</param>
public sealed record DesignResult(Survey Survey, ImmutableArray<int> Rows, int Candidates, ImmutableArray<GainCurve> Curves);
