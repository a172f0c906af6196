using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>
/// One model's equations for what it scatters of two known plane waves. An axis names a polarisation: E along x (0) or y (1).
/// </summary>
internal interface IWaveSystem
{
    LinearSystem System { get; }

    /// <summary>The known field. One vector holds both polarisations, each along its own axis.</summary>
    double[] Incident { get; }

    void WriteScattering(int axis, double[] source);

    /// <summary>Makes a scattered field whole.</summary>
    void AddIncident(int axis, double[] field);

    /// <summary>Makes a whole field, of any model, a guess of the scattered one.</summary>
    void RemoveIncident(int axis, double[] field);

    /// <summary>For a change of the cells' log conductivity, what writes the source of a field's change: (axis, field, source).</summary>
    Action<int, double[], double[]> Scattering(double[] change);

    /// <summary>The transpose: adds the derivative of adjointᵀ source by each cell's log conductivity.</summary>
    void AddProduct(int axis, double[] adjoint, double[] field, double[] real, double[]? imaginary);

    /// <summary>Frees the scratch of the products.</summary>
    void Tidy();
}
