using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>The ground cannot make a magnetic field much larger than the source's own, so data that are have the wrong unit.</summary>
internal static class SourceField
{
    private const double MostFactor = 30;

    /// <param name="data">The survey's values.</param>
    /// <param name="describe">A row's source and receiver, and the factor that its waveform and time put on the source's field.</param>
    public static void Check(Findings data, Func<int, (Source Source, Vector3D At, double Factor)> describe)
    {
        foreach (var same in data.Sound.GroupBy(row => data.Rows[row].FieldComponent()!))
        {
            var unit = same.Key.Quantity switch
            {
                Physics.Quantity.MagneticField => 1,
                Physics.Quantity.FluxDensity or Physics.Quantity.FluxDensityRate => EdgeCoefficients.Mu0,
                _ => double.PositiveInfinity,
            };
            bool IsTooLarge(int row) => describe(row) is var (source, at, factor) &&
                data.Values[row].Magnitude > MostFactor * unit * factor * Largest(source, at);
            data.Count(
                double.IsFinite(unit) ? [.. same.Where(IsTooLarge)] : [], same.Count(),
                $"of {same.Key.Name} are far larger than their source can make them",
                $"Values are in {same.Key.Unit}, for the source's own current or moment. Correct the source, or mend a unit with " +
                $"'edit: [{{scale: {{component: {same.Key.Name}}}, by: 1e-9}}]' or the like.");
        }
    }

    /// <summary>A bound on H in free space, in A/m.</summary>
    private static double Largest(Source source, Vector3D at)
    {
        var distance = source.DistanceTo(at);
        return source switch
        {
            MagneticDipole dipole => Math.Abs(dipole.Moment) / (2 * Math.PI * Math.Pow(distance, 3)),
            ElectricDipole dipole => Math.Abs(dipole.Moment) / (2 * Math.PI * distance * distance),
            Wire wire => Math.Abs(wire.Current) * wire.Turns * Math.Min(1, wire.Length() / distance) / distance,
            _ => double.PositiveInfinity,
        };
    }
}
