namespace Orleans.Fv.Physics;

/// <summary>The two parts into which a field in level layers falls, for each horizontal wavenumber λ.</summary>
internal enum LayerMode
{
    /// <summary>No vertical E. A layer has Γ² = λ² + iωμ₀σₕ, and the admittance Γ.</summary>
    TransverseElectric,

    /// <summary>No vertical H. A layer has Γ² = σₕ (λ²/σᵥ + iωμ₀), and the admittance σₕ/Γ. Direct current is of this mode.</summary>
    TransverseMagnetic,
}

/// <summary>What a sensor takes of a mode at its level.</summary>
internal enum ModePart
{
    Field,

    /// <summary>The field's upward slope, times the admittance over Γ. It is continuous, as the field is.</summary>
    Flux,

    /// <summary>That over the vertical conductivity at the sensor, which gives the vertical E.</summary>
    FluxOverConductivity,
}

/// <summary>Which of the ground's answers a kernel holds.</summary>
internal enum KernelKind
{
    /// <summary>The Green's function between two levels.</summary>
    Whole,

    /// <summary>That at the surface, less its value 1/2λ in free space.</summary>
    Reflected,

    /// <summary>That of the layers below a level alone, which is the reciprocal of their admittance.</summary>
    Downward,
}

/// <summary>One sensor's end of a kernel.</summary>
/// <param name="Level">Its height above the top of the free ground.</param>
/// <param name="Part">What it takes.</param>
internal readonly record struct KernelEnd(double Level, ModePart Part = ModePart.Field);

/// <summary>A function of wavenumber and frequency that the layers decide. By reciprocity either end may be the source.</summary>
internal readonly record struct LayerKernel(LayerMode Mode, KernelKind Kind, KernelEnd Upper, KernelEnd Lower);
