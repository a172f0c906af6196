using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A controlled-source survey in the time domain.</summary>
public sealed record TdemSurvey(ImmutableArray<Source> Sources, ImmutableArray<TdemDatum> Data) : Survey
{
    /// <summary>
    /// A factor on the sources, linear between its points and constant before and after them. Two points at one time make a step.
    /// Without any, the current has been on for ever and stops at time 0.
    /// </summary>
    public ImmutableArray<WaveformPoint> Waveform { get; init; } = [];

    /// <summary>The time in seconds after which the waveform repeats, or null if it is sent once.</summary>
    public double? Period { get; init; }

    /// <summary>Whether a waveform that repeats is sent twice in each period, the second time with the opposite sign.</summary>
    public bool IsBipolar { get; init; }

    /// <summary>The filters that the receivers' signals pass, one after another.</summary>
    public ImmutableArray<LowPassFilter> Filters { get; init; } = [];

    /// <summary>The wires and loops whose voltages are measured.</summary>
    public ImmutableArray<ReceiverWire> Wires { get; init; } = [];

    internal override string Method => "tdem";

    internal override IEnumerable<Vector3D> Places => Layout.Places;

    internal override IEnumerable<(string Name, Source Source)> Transmitters => Layout.Transmitters;

    internal SensorLayout Layout => new(Sources, Wires, Data.Length, row => Data[row].Measurement);

    internal override int RowCount => Data.Length;

    internal override int ValuesPerRow => 1;

    internal override int CountReceivers() => Layout.CountReceivers();

    internal override RowFacts Describe(int row) => Layout.Describe(row, Data[row].Time);

    internal override Func<int, double[]> ElevationsUsed(PlanningContext context) => Layout.ElevationsUsed(this, context);

    private protected override Survey WithRows(int[] rows) => this with { Data = [.. rows.Select(row => Data[row])] };

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) =>
        context.Earth.IsDielectric()
            ? new WavePlanner(this, context)
            : new TdemPlanner(this, context);

    private protected override ISurveyPlanner CreateLayersPlanner(PlanningContext context) => new TdemLayersPlanner(this, context);
}

/// <summary>A time in seconds, and the factor on the sources then.</summary>
public readonly record struct WaveformPoint(double Time, double Current);

/// <summary>A Butterworth low-pass filter.</summary>
/// <param name="Cutoff">The frequency in Hz at which it passes half the power.</param>
/// <param name="Order">The number of its poles.</param>
public readonly record struct LowPassFilter(double Cutoff, int Order = 1);

/// <summary>One measurement.</summary>
/// <param name="Source">The index of its source in the survey.</param>
/// <param name="Time">In seconds, on the waveform's clock.</param>
/// <param name="At">The receiver's position. On an interface, it is on the lower side.</param>
/// <param name="Component">What the receiver measures.</param>
/// <param name="Duration">The length of a gate that opens at that time and averages the field, or zero for an instant.</param>
public readonly record struct TdemDatum(int Source, double Time, Vector3D At, TdemComponent Component, double Duration = 0)
{
    /// <summary>For a component with no axis in its name: the receiver's direction, in degrees clockwise from north.</summary>
    public double Azimuth { get; init; }

    /// <summary>For such a component: the receiver's direction, in degrees below the horizontal.</summary>
    public double Dip { get; init; }

    /// <summary>For a voltage: the index of its wire in the survey. <see cref="At"/> then does not count.</summary>
    public int Wire { get; init; }

    internal Measurement Measurement => new(Source, At, Physics.Component.Find(Component), Azimuth, Dip, Wire);
}

/// <summary>E in V/m, H in A/m, B in T, dB/dt in T/s, or a voltage.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "Ex is the x component of E.")]
public enum TdemComponent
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

    /// <summary>dB/dt towards east.</summary>
    Dbxdt = 6,

    /// <summary>dB/dt towards north.</summary>
    Dbydt = 7,

    /// <summary>dB/dt upward.</summary>
    Dbzdt = 8,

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

    /// <summary>dB/dt along the row's azimuth and dip.</summary>
    Dbdt = 16,
}
