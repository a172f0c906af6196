using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The offsets at which an electrode is measured: in each datum, the distance to the nearer electrode of the other kind.</summary>
/// <param name="At">The electrode.</param>
/// <param name="Nearest">The least offset, which sets the cells around it. A far remote electrode has a large one.</param>
/// <param name="Farthest">The greatest offset.</param>
internal readonly record struct ElectrodeScale(Vector3D At, double Nearest, double Farthest)
{
    public static IEnumerable<ElectrodeScale> Of(IEnumerable<DcDatum> data, Vector3D stretch) =>
        from datum in data
        from offsets in DcLayout.Couples(datum)
            .SelectMany(couple => new[] { (At: couple.Current, To: couple.Potential), (At: couple.Potential, To: couple.Current) })
            .GroupBy(line => line.At, line => UniformGround.Distance(line.To - line.At, stretch))
        group offsets.Min() by offsets.Key into electrode
        select new ElectrodeScale(electrode.Key, electrode.Min(), electrode.Max());
}
