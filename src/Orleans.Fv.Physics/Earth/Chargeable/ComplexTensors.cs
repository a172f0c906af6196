using System.Numerics;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A complex symmetric tensor for each cell.</summary>
/// <param name="Real">The real parts.</param>
/// <param name="Imaginary">Null where they are all zero.</param>
internal sealed record ComplexTensors(TensorValues Real, TensorValues? Imaginary)
{
    public Complex Along(int axis, int cell) => new(Real.Diagonal[axis][cell], Imaginary?.Diagonal[axis][cell] ?? 0);

    /// <summary>Applies a real linear map.</summary>
    public ComplexTensors Select(Func<TensorValues, TensorValues> map) => new(map(Real), Imaginary is null ? null : map(Imaginary));
}
