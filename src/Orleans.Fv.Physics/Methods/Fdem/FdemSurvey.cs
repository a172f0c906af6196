using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A controlled-source survey in the frequency domain, with the time factor exp(+iωt).</summary>
public sealed record FdemSurvey(ImmutableArray<Source> Sources, ImmutableArray<FdemDatum> Data) : Survey
{
    /// <summary>The wires and loops whose voltages are measured.</summary>
    public ImmutableArray<ReceiverWire> Wires { get; init; } = [];

    internal override string Method => "fdem";

    internal override IEnumerable<Vector3D> Places => Layout.Places;

    internal override IEnumerable<(string Name, Source Source)> Transmitters => Layout.Transmitters;

    internal SensorLayout Layout => new(Sources, Wires, Data.Length, row => Data[row].Measurement);

    internal override int RowCount => Data.Length;

    internal override int ValuesPerRow => 2;

    internal override int CountReceivers() => Layout.CountReceivers();

    internal override RowFacts Describe(int row) => Layout.Describe(row, Data[row].Frequency);

    internal override Func<int, double[]> ElevationsUsed(PlanningContext context) => Layout.ElevationsUsed(this, context);

    private protected override Survey WithRows(int[] rows) => this with { Data = [.. rows.Select(row => Data[row])] };

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new FdemPlanner(this, context);

    private protected override ISurveyPlanner CreateLayersPlanner(PlanningContext context) => new FdemLayersPlanner(this, context);
}

/// <summary>One complex measurement.</summary>
/// <param name="Source">The index of its source in the survey.</param>
/// <param name="Frequency">In Hz. Zero gives the DC and magnetostatic fields.</param>
/// <param name="At">The receiver's position. On an interface, it is on the lower side.</param>
/// <param name="Component">What the receiver measures.</param>
public readonly record struct FdemDatum(int Source, double Frequency, Vector3D At, FdemComponent Component)
{
    /// <summary>For a component with no axis in its name: the receiver's direction, in degrees clockwise from north.</summary>
    public double Azimuth { get; init; }

    /// <summary>For such a component: the receiver's direction, in degrees below the horizontal.</summary>
    public double Dip { get; init; }

    /// <summary>For a voltage: the index of its wire in the survey. <see cref="At"/> then does not count.</summary>
    public int Wire { get; init; }

    internal Measurement Measurement => new(Source, At, Physics.Component.Find(Component), Azimuth, Dip, Wire);
}

/// <summary>
/// E in V/m, H in A/m, B in T, a voltage, or 1e6 (H − H₀)/H₀, where H₀ is the same component in free space. For perpendicular coils,
/// whose H₀ is zero, the ppm are of the field that coplanar coils would have.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "Ex is the x component of E.")]
public enum FdemComponent
{
    /// <summary>E towards east.</summary>
    Ex = 0,

    /// <summary>E towards north.</summary>
    Ey = 1,

    /// <summary>E upward.</summary>
    Ez = 2,

    /// <summary>H towards east.</summary>
    Hx = 3,

    /// <summary>H towards north.</summary>
    Hy = 4,

    /// <summary>H upward.</summary>
    Hz = 5,

    /// <summary>The secondary Hx in parts per million.</summary>
    HxPpm = 6,

    /// <summary>The secondary Hy in parts per million.</summary>
    HyPpm = 7,

    /// <summary>The secondary Hz in parts per million.</summary>
    HzPpm = 8,

    /// <summary>E along the row's azimuth and dip.</summary>
    E = 9,

    /// <summary>H along the row's azimuth and dip.</summary>
    H = 10,

    /// <summary>B towards east.</summary>
    Bx = 11,

    /// <summary>B towards north.</summary>
    By = 12,

    /// <summary>B upward.</summary>
    Bz = 13,

    /// <summary>B along the row's azimuth and dip.</summary>
    B = 14,

    /// <summary>∫ E·dl along the row's wire, in volts.</summary>
    Voltage = 15,

    /// <summary>The secondary H along the row's azimuth and dip, in parts per million.</summary>
    HPpm = 16,
}
