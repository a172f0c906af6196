using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A number that an inversion finds besides the ground, such as a part of a station's distortion or a flying height.</summary>
/// <param name="Kind">What it is, which names the table that it is written to.</param>
/// <param name="Name">The station or the sounding that it belongs to.</param>
/// <param name="At">Where that is.</param>
/// <param name="Component">Which of that one's numbers it is.</param>
/// <param name="Start">Its value unless the data ask for another.</param>
/// <param name="Spread">The change that costs about as much as a factor of e in the conductivity of a small body.</param>
public sealed record Nuisance(string Kind, string Name, Vector3D At, string Component, double Start, double Spread)
{
    /// <summary>Its value for the model's parameter, which starts at zero.</summary>
    internal double ValueOf(double parameter) => Start + (Spread * parameter);

    /// <summary>Its value in a model. The four numbers of a distortion each follow from all four parameters.</summary>
    internal double ValueIn(ModelSpace space, double[] model) =>
        Kind == Distortion.Kind ? Distortion.ValueOf(this, space, model) : ValueOf(model[space.ParameterOf(this)]);
}
