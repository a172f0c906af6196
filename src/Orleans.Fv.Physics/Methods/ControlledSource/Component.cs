using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>What a receiver of a controlled-source survey measures.</summary>
internal enum Quantity
{
    ElectricField,
    MagneticField,
    FluxDensity,
    FluxDensityRate,

    /// <summary>The ground's part of H, in millionths of the field in free space.</summary>
    PartsPerMillion,

    /// <summary>∫ E·dl along a wire.</summary>
    Voltage,
}

/// <summary>The meaning of an <see cref="FdemComponent"/> or a <see cref="TdemComponent"/>.</summary>
/// <param name="Name">As a table spells it.</param>
/// <param name="Quantity">What is measured.</param>
/// <param name="Axis">Along which axis, unless the row gives a direction or a wire.</param>
internal sealed record Component(string Name, Quantity Quantity, int? Axis = null)
{
    // Under the names that both enums give them.
    private static readonly Dictionary<string, Component> All = new()
    {
        [nameof(FdemComponent.Ex)] = new("ex", Quantity.ElectricField, 0),
        [nameof(FdemComponent.Ey)] = new("ey", Quantity.ElectricField, 1),
        [nameof(FdemComponent.Ez)] = new("ez", Quantity.ElectricField, 2),
        [nameof(FdemComponent.E)] = new("e", Quantity.ElectricField),
        [nameof(FdemComponent.Hx)] = new("hx", Quantity.MagneticField, 0),
        [nameof(FdemComponent.Hy)] = new("hy", Quantity.MagneticField, 1),
        [nameof(FdemComponent.Hz)] = new("hz", Quantity.MagneticField, 2),
        [nameof(FdemComponent.H)] = new("h", Quantity.MagneticField),
        [nameof(FdemComponent.Bx)] = new("bx", Quantity.FluxDensity, 0),
        [nameof(FdemComponent.By)] = new("by", Quantity.FluxDensity, 1),
        [nameof(FdemComponent.Bz)] = new("bz", Quantity.FluxDensity, 2),
        [nameof(FdemComponent.B)] = new("b", Quantity.FluxDensity),
        [nameof(FdemComponent.HxPpm)] = new("hx-ppm", Quantity.PartsPerMillion, 0),
        [nameof(FdemComponent.HyPpm)] = new("hy-ppm", Quantity.PartsPerMillion, 1),
        [nameof(FdemComponent.HzPpm)] = new("hz-ppm", Quantity.PartsPerMillion, 2),
        [nameof(FdemComponent.HPpm)] = new("h-ppm", Quantity.PartsPerMillion),
        [nameof(TdemComponent.Dbxdt)] = new("dbxdt", Quantity.FluxDensityRate, 0),
        [nameof(TdemComponent.Dbydt)] = new("dbydt", Quantity.FluxDensityRate, 1),
        [nameof(TdemComponent.Dbzdt)] = new("dbzdt", Quantity.FluxDensityRate, 2),
        [nameof(TdemComponent.Dbdt)] = new("dbdt", Quantity.FluxDensityRate),
        [nameof(FdemComponent.Voltage)] = new("voltage", Quantity.Voltage),
    };

    /// <summary>Whether its row names a wire, and no place.</summary>
    public bool TakesWire => Quantity == Quantity.Voltage;

    /// <summary>Whether its row gives an azimuth and a dip.</summary>
    public bool TakesDirection => Axis is null && !TakesWire;

    public bool IsElectric => Quantity is Quantity.ElectricField or Quantity.Voltage;

    public string Unit => Quantity switch
    {
        Quantity.ElectricField => "V/m",
        Quantity.MagneticField => "A/m",
        Quantity.FluxDensity => "T",
        Quantity.FluxDensityRate => "T/s",
        Quantity.PartsPerMillion => "ppm",
        _ => "V",
    };

    /// <summary>The meaning of a member of either enum.</summary>
    public static Component Of<TComponent>(TComponent component)
        where TComponent : struct, Enum => Find(component) ?? throw new ArgumentOutOfRangeException(nameof(component));

    /// <summary>The same, or null for a value that is none of its members.</summary>
    public static Component? Find<TComponent>(TComponent component)
        where TComponent : struct, Enum => All.GetValueOrDefault(Enum.GetName(component) ?? "");

    /// <summary>E = −iωμ₀ u, for the unknown u of a <see cref="MaxwellScheme"/>.</summary>
    public static Complex ElectricGain(double frequency) => new(0, -MaxwellScheme.Induction(frequency));

    /// <summary>The factor on its receiver's reading that gives the field. A rate gives B, and ppm give H.</summary>
    public Complex Gain(double frequency) => Quantity switch
    {
        Quantity.ElectricField or Quantity.Voltage => ElectricGain(frequency),
        Quantity.FluxDensity or Quantity.FluxDensityRate => EdgeCoefficients.Mu0,
        _ => 1,
    };

    /// <summary>The unit vector along which it is measured.</summary>
    /// <param name="azimuth">In degrees clockwise from north.</param>
    /// <param name="dip">In degrees below the horizontal.</param>
    public Vector3D Direction(double azimuth, double dip) => Axis is { } axis ? Vector3D.Unit(axis) : Frame.Dipping(dip, azimuth).X;
}
