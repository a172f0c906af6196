using System.Numerics;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>A row as a function of some inputs: undistorted transfer functions, and the parameters of its station's distortion.</summary>
/// <param name="Datum">The row.</param>
/// <param name="Sources">Each transfer function that it needs: the element of the tensor, and the input that is its real part.</param>
/// <param name="FirstParameter">The input that is the first of the distortion's parameters; null without distortion.</param>
/// <param name="Observed">Its measured value, if it has one. A phase is kept within 180° of that, so that its residual wraps.</param>
internal sealed record DerivedRow(MtDatum Datum, (int Element, int Input)[] Sources, int? FirstParameter, double? Observed)
{
    public static Joint JointOf(DerivedRow[] rows) => new(
        inputs => Jacobian.Flatten(Array.ConvertAll(rows, row => row.Value(inputs)), isComplex: true),
        inputs => [.. rows.SelectMany(row => row.Differentiate(inputs))]);

    private Complex Value(double[] inputs)
    {
        var value = Datum.Kind.Of(Distorted(inputs, Tensor(inputs)), Datum.Frequency);
        return Datum.Quantity == MtQuantity.Phase && Observed is { } observed ? MtKind.PhaseNear(value.Real, observed) : value;
    }

    /// <summary>The derivatives of its real and of its imaginary part.</summary>
    private Term[][] Differentiate(double[] inputs)
    {
        var tensor = Tensor(inputs);
        var measured = Distorted(inputs, tensor);
        List<(int Input, Matrix2 Change)> changes = [];
        foreach (var (element, input) in Sources)
        {
            var change = Distorted(inputs, MtKind.Only(element, 1));
            changes.AddRange((input, change), (input + 1, Complex.ImaginaryOne * change));
        }

        for (var parameter = 0; FirstParameter is { } first && parameter < Distortion.Components.Length; parameter++)
        {
            changes.Add((first + parameter, Distortion.Slope(inputs.AsSpan(first), parameter, Datum.Azimuth) * tensor));
        }

        var slopes = changes.ConvertAll(one => new Factor(one.Input, Datum.Kind.ChangeOf(measured, one.Change, Datum.Frequency)));
        return
        [
            [.. slopes.Select(slope => new Term(slope.Index, slope.Value.Real))],
            [.. slopes.Select(slope => new Term(slope.Index, slope.Value.Imaginary))],
        ];
    }

    /// <summary>The elements that it does not need are zero.</summary>
    private Matrix2 Tensor(double[] inputs) => Sources.Aggregate(
        default(Matrix2), (sum, source) => sum + MtKind.Only(source.Element, new(inputs[source.Input], inputs[source.Input + 1])));

    private Matrix2 Distorted(double[] inputs, Matrix2 tensor) =>
        FirstParameter is { } first ? Distortion.Matrix(inputs.AsSpan(first), Datum.Azimuth) * tensor : tensor;
}
