using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>Magnetotelluric transfer functions. They alone have x north, y east and z down.</summary>
/// <param name="Stations">Where they are measured.</param>
/// <param name="Data">One complex value for each row. That of a real <see cref="MtQuantity"/> has the imaginary part zero.</param>
public sealed record MtSurvey(ImmutableArray<MtStation> Stations, ImmutableArray<MtDatum> Data) : Survey
{
    /// <summary>
    /// Whether every station stands on the model's surface, whatever its elevation. With <see cref="Survey.IsRelativeToSeafloor"/> it
    /// stands on the solid ground.
    /// </summary>
    public bool IsOnSurface { get; init; }

    /// <summary>
    /// Where the horizontal field of every tipper is measured, as in ZTEM. Stations with nothing but tippers may then be in the air.
    /// Null takes each station's own field.
    /// </summary>
    public Vector3D? BaseStation { get; init; }

    internal override string Method => "mt";

    internal override IEnumerable<Vector3D> Places => Stations.Select(station => station.At).Concat(BaseStation is { } at ? [at] : []);

    internal override int RowCount => Data.Length;

    internal override int ValuesPerRow => 2;

    internal override int MeasuredValuesOf(int row) => Data[row].Kind.IsReal ? 1 : 2;

    internal override double Residual(int row, double observed, double predicted) =>
        observed - (Data[row].Quantity == MtQuantity.Phase ? MtKind.PhaseNear(predicted, observed) : predicted);

    /// <summary>1 % of the apparent resistivity goes with 0.005 radians of the phase, and with 0.01 of a phase tensor.</summary>
    internal override double SizeForNoise(int row, double size) => Data[row].Quantity switch
    {
        MtQuantity.Phase => double.RadiansToDegrees(0.5),
        MtQuantity.PhaseTensor => Math.Max(1, size),
        _ => size,
    };

    internal override RowFacts Describe(int row)
    {
        var (name, at) = Stations[Data[row].Station];
        return new(null, name, Data[row].Frequency, Data[row].Kind.Name, at, at);
    }

    internal override Func<int, double[]> ElevationsUsed(PlanningContext context)
    {
        var placed = MtStations.Place(this, context);
        return row => [placed[row].At.Z];
    }

    private protected override Survey WithRows(int[] rows) => this with { Data = [.. rows.Select(row => Data[row])] };

    /// <summary>The planners of each dimension see only undistorted impedances and tippers.</summary>
    internal override ISurveyPlanner PlannerFor(PlanningContext context)
    {
        MtStations.Check(this);
        MtFitWarnings.Give(this, context);
        return context.Region is { FindsDistortion: true } || Data.Any(datum => datum.Kind.IsReal)
            ? new DerivedPlanner(this, context, plain => plain.PlainPlannerFor(context))
            : PlainPlannerFor(context);
    }

    private ISurveyPlanner PlainPlannerFor(PlanningContext context) => base.PlannerFor(context);

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new MtPlanner(this, context);

    private protected override ISurveyPlanner CreateSectionPlanner(PlanningContext context) => new MtSectionPlanner(this, context);

    private protected override ISurveyPlanner CreateLayersPlanner(PlanningContext context) => new MtLayersPlanner(this, context);
}

/// <summary>A station.</summary>
/// <param name="Name">What messages and results call it.</param>
/// <param name="At">East, north and elevation.</param>
public sealed record MtStation(string Name, Vector3D At);

/// <summary>One row of an <see cref="MtSurvey"/>.</summary>
/// <param name="Station">An index into the stations.</param>
/// <param name="Frequency">In Hz.</param>
/// <param name="Component">What is measured.</param>
/// <param name="Azimuth">The direction of its x axis, in degrees clockwise from north.</param>
public readonly record struct MtDatum(int Station, double Frequency, MtComponent Component, double Azimuth = 0)
{
    /// <summary>What is given of the component.</summary>
    public MtQuantity Quantity { get; init; }

    /// <summary>Whether it is solved only for other rows to be derived from it, so that no warning should call it a datum.</summary>
    internal bool IsAuxiliary { get; init; }

    internal MtKind Kind => new(Component, Quantity);
}

/// <summary>What a row gives of its <see cref="MtComponent"/>. All but the first are real.</summary>
public enum MtQuantity
{
    /// <summary>The element of the impedance or of the tipper itself.</summary>
    TransferFunction = 0,

    /// <summary>That element of the phase tensor X⁻¹ Y, where the impedance is X + iY. No galvanic distortion changes it.</summary>
    PhaseTensor = 1,

    /// <summary>The apparent resistivity of <see cref="MtComponent.Zxy"/> or <see cref="MtComponent.Zyx"/>, in Ωm.</summary>
    ApparentResistivity = 2,

    /// <summary>The phase of one of those two in degrees, within 180° of the observed one, or else of a half-space's.</summary>
    Phase = 3,
}

/// <summary>An element of the impedance in E = Z H, in ohms, or of the tipper in Hz = tzx Hx + tzy Hy.</summary>
public enum MtComponent
{
    /// <summary>Ex for each Hx.</summary>
    Zxx = 0,

    /// <summary>Ex for each Hy. Its phase over a half-space is 45°.</summary>
    Zxy = 1,

    /// <summary>Ey for each Hx. Its phase over a half-space is −135°.</summary>
    Zyx = 2,

    /// <summary>Ey for each Hy.</summary>
    Zyy = 3,

    /// <summary>Hz for each Hx.</summary>
    Tzx = 4,

    /// <summary>Hz for each Hy.</summary>
    Tzy = 5,
}
