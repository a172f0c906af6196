using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A controlled-source survey in the frequency domain, with the time factor exp(+iωt).</summary>
public sealed record FdemSurvey(ImmutableArray<Source> Sources, ImmutableArray<FdemDatum> Data) : Survey
{
    internal override string Method => "fdem";

    internal override IEnumerable<Vector3D> Places => Sources.SelectMany(source => source.Points()).Concat(Data.Select(datum => datum.At));

    internal override int RowCount => Data.Length;

    internal override int ValuesPerRow => 2;

    internal override RowFacts Describe(int row) =>
        RowFacts.Of(Sources[Data[row].Source], Data[row].Frequency, Data[row].At, Data[row].Component.Spelled());

    internal override ISurveyPlanner CreatePlanner(PlanningContext context) => new FdemPlanner(this, context);
}

/// <summary>One complex measurement.</summary>
/// <param name="Source">The index of its source in the survey.</param>
/// <param name="Frequency">In Hz. Zero gives the DC and magnetostatic fields.</param>
/// <param name="At">The receiver's position. On an interface, it is on the lower side.</param>
/// <param name="Component">What the receiver measures.</param>
public readonly record struct FdemDatum(int Source, double Frequency, Vector3D At, FdemComponent Component);

/// <summary>E in V/m, H in A/m, or 1e6 (H − H₀)/H₀, where H₀ is the same component in free space.</summary>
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
}

internal static class FdemComponents
{
    public static int Axis(this FdemComponent component) => (int)component % 3;

    public static bool IsElectric(this FdemComponent component) => component <= FdemComponent.Ez;

    public static bool IsPpm(this FdemComponent component) => component >= FdemComponent.HxPpm;

    /// <summary>The name in a data table.</summary>
    public static string Spelled(this FdemComponent component) =>
        (component.IsElectric() ? "e" : "h") + "xyz"[component.Axis()] + (component.IsPpm() ? "-ppm" : "");
}
