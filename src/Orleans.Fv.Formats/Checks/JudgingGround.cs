using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The uniform ground against which DC data are judged before the job has a whole model.</summary>
/// <param name="Surface">Its elevation, which mirrors buried electrodes. Without one, all count as on the surface.</param>
internal readonly record struct JudgingGround(double? Surface)
{
    // Below this coupling, a datum over uniform ground is zero but for the rounding of places.
    private const double NoCoupling = 1e-6;

    /// <summary>NaN for a row without a value, and for an array that measures nothing over uniform ground.</summary>
    public double ApparentResistivity(TableRow row) => ApparentResistivity(row, "value");

    /// <summary>The same where another column has the resistances.</summary>
    public double ApparentResistivity(TableRow row, string column)
    {
        var datum = row.Datum();
        return Coupling(datum) > NoCoupling ? row.NumberOrNaN(column) / Resistance(datum) : double.NaN;
    }

    /// <summary>
    /// The part of the field that M and N would measure if they were turned along it. Where that is small, ordinary ground can give
    /// an apparent resistivity of any size and sign.
    /// </summary>
    public double Coupling(DcDatum datum)
    {
        double Potential(Vector3D at, JudgingGround ground) => ground.Resistance(datum with { M = at, N = null });
        var (ground, resistance) = (this, Math.Abs(Resistance(datum)));
        if (datum.N is not { } n)
        {
            return resistance / Resistance(datum with { B = null });
        }

        var (middle, half) = (0.5 * (datum.M + n), 0.5 * (n - datum.M).Length());
        double Across(int axis) =>
            Potential(middle + (half * Vector3D.Unit(axis)), ground) - Potential(middle - (half * Vector3D.Unit(axis)), ground);

        // A probe may fall on a current electrode, and then says nothing.
        var most = Math.Sqrt(Enumerable.Range(0, 3).Select(Across).Where(double.IsFinite).Sum(part => part * part));
        return resistance / Math.Max(most, Math.Max(resistance, NoCoupling * Resistance(datum with { B = null, N = null })));
    }

    /// <summary>Over 1 Ωm.</summary>
    private double Resistance(DcDatum datum)
    {
        var surface = Surface;
        return DcRows.OfUnitGround(datum.Poles(), at => surface is { } top && double.IsFinite(top) ? Math.Max(top, at.Z) : at.Z);
    }
}
