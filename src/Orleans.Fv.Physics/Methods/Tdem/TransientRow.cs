using System.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Which function of time a row is. A loop's voltage is the rate of its flux, which is bounded at all frequencies.</summary>
internal enum Signal
{
    /// <summary>The reading of E = −μ₀ ∂u/∂t.</summary>
    Electric,

    /// <summary>A multiple of the reading of u.</summary>
    Flux,

    /// <summary>A multiple of the reading of ∂u/∂t.</summary>
    FluxRate,
}

/// <summary>A checked row of a transient survey.</summary>
internal sealed record TransientRow(int Row, Channel Channel, Gate Gate)
{
    public Signal Signal => Channel.Component.Quantity switch
    {
        Quantity.FluxDensityRate => Signal.FluxRate,
        Quantity.Voltage when Channel.Receiver.IsInductive() => Signal.FluxRate,
        _ => Channel.Component.IsElectric ? Signal.Electric : Signal.Flux,
    };

    public bool IsSlope => Signal == Signal.FluxRate;

    /// <summary>The multiple, for a flux or its rate.</summary>
    public double FluxGain => Channel.Component.IsElectric ? -EdgeCoefficients.Mu0 : Channel.Component.Gain(frequency: 0).Real;

    /// <summary>The factor on a reading that gives the spectrum whose transient, or the slope of it, is the datum.</summary>
    public Complex Gain(double frequency) => Signal == Signal.Electric ? Component.ElectricGain(frequency) : FluxGain;
}
