using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A row of any method, in the terms by which data are grouped, priced and plotted.</summary>
/// <param name="Source">Its name; null for plane waves.</param>
/// <param name="Station">A name, or else the receiver's place.</param>
/// <param name="Channel">The frequency or the time; null for DC.</param>
/// <param name="Component">As a table spells it; empty for DC.</param>
/// <param name="From">The middle of the source.</param>
/// <param name="At">The middle of the receiver.</param>
internal readonly record struct RowFacts(string? Source, string Station, double? Channel, string Component, Vector3D From, Vector3D At)
{
    /// <summary>In plan.</summary>
    public double Offset => double.Hypot(At.X - From.X, At.Y - From.Y);

    public static string Name(Vector3D at) => FormattableString.Invariant($"{at.X:G10} {at.Y:G10} {at.Z:G10}");
}
