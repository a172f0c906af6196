using System.Collections.Immutable;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>A model's grid as a factory's outline has it: as level layers, and as the contacts that those leave out.</summary>
/// <param name="earth">The model, without the bodies that the outline has as boxes.</param>
/// <param name="meshes">The factory.</param>
/// <param name="tops">The levels of the outline at which the ground may change, from its surface down.</param>
internal sealed class GridOutline(EarthModel earth, MeshFactory meshes, double[] tops)
{
    // Levels that differ by a smaller factor are one layer.
    private const double LeastRatio = 1.3;

    // A host is the ground that a third of the samples lie below: padding must suit the resistive side.
    private const int SamplesAcross = 7, OneHostIn = 3;

    private const int MostColumns = 12, MostSharpLevels = 6;

    public EarthModel Earth => earth;

    public MeshFactory Meshes => meshes;

    /// <summary>Whether the grid is more than its layers.</summary>
    public bool HasContacts => GridContacts.Of(earth).Planes.Length > 0;

    /// <summary>The elevation of the highest surface of a grid under some places.</summary>
    public static double SurfaceUnder(EarthModel earth, IEnumerable<Vector3D> places)
    {
        var bare = earth with { Bodies = [] };
        double[] candidates =
        [
            bare.Grid!.IsLevel() ? bare.HighestGround() : places.Max(at => bare.GroundAt(at.X, at.Y)), bare.Grid!.Mesh.Bounds.Z.Max,
        ];
        return candidates.First(double.IsFinite);
    }

    /// <summary>The model with, in place of its grid, only the interfaces that a bent mesh has to follow.</summary>
    public static EarthModel Interfaces(EarthModel earth, Vector3D[] places)
    {
        var (surface, anyGround) = (earth.Topography?.Range.Max ?? SurfaceUnder(earth, places), Material.FromResistivity(1));
        var buried = GridContacts.Of(earth).SharpLevels.Where(level => level < surface).Take(MostSharpLevels);
        return earth with { Grid = null, Layers = [.. buried.Prepend(surface).Select(top => new Layer(top, anyGround))] };
    }

    /// <summary>The levels from a surface down, among some.</summary>
    public static double[] Tops(double surface, IEnumerable<double> levels)
    {
        const double Rounding = 1e-6;
        return [surface, .. levels.Where(level => level < surface - Rounding).Distinct().OrderDescending()];
    }

    /// <summary>The layers that stand for the ground around some places of the outline, over an area that widens with depth.</summary>
    public ImmutableArray<Layer> Around(IEnumerable<Vector3D> places)
    {
        var area = Box.Around(places.Select(at => at with { Z = 0 }));
        var surface = tops.First(double.IsFinite);
        return Layers(level => area.Widened((area.Diagonal.Length() / 2) + Math.Abs(surface - level)).Grid(SamplesAcross));
    }

    /// <summary>The layers straight under one place of the outline.</summary>
    public EarthModel Under(Vector3D place) => new() { Layers = Layers(_ => [place]) };

    /// <summary>How a field decays under each of a few sensors.</summary>
    public IEnumerable<AttenuationProfile> Columns(IReadOnlyCollection<Vector3D> sensors, double frequency) => sensors
        .Where((_, index) => index % (1 + (sensors.Count / MostColumns)) == 0)
        .Select(at => new AttenuationProfile(Under(at).Slabs(), frequency));

    private ImmutableArray<Layer> Layers(Func<double, IEnumerable<Vector3D>> samples)
    {
        static bool AreAlike(double one, double other) => Math.Max(one, other) < LeastRatio * Math.Min(one, other);
        var layers = ImmutableArray.CreateBuilder<Layer>();
        foreach (var (index, top) in tops.Index())
        {
            // A level without an end is sampled a metre inside.
            var middle = index + 1 == tops.Length ? top - 1 : double.IsFinite(top) ? (top + tops[index + 1]) / 2 : tops[index + 1] + 1;
            Material[] found = [.. samples(middle).Select(at => earth.MaterialAt(meshes.InModel(at with { Z = middle })))
                .Where(material => !material.IsAir()).DefaultIfEmpty(Material.Air)
                .OrderBy(material => (material.Conductivity.Horizontal, material.Chargeability))];
            var (host, above) = (found[found.Length / OneHostIn], layers.LastOrDefault()?.Material);
            if (above?.Conductivity is not { } known || !AreAlike(known.Xx, host.Conductivity.Xx) ||
                !AreAlike(known.Zz, host.Conductivity.Zz) || !AreAlike(1, Math.Exp(above.ColeCole.StepTo(host.ColeCole))))
            {
                layers.Add(new(top, host));
            }
        }

        return layers.ToImmutable();
    }
}
