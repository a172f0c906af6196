using System.Runtime.CompilerServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Inversion;

/// <summary>How far a body reaches from the centre of a cell, in metres.</summary>
internal readonly record struct Reach(double Sideways, double Up, double Down)
{
    public static Reach OfCube(double side) => new(side / 2, side / 2, side / 2);

    public Box Around(Vector3D centre) =>
        Box.Around(centre).Widened(Sideways) with { Z = new(centre.Z - Down, centre.Z + Up) };
}

/// <summary>From where the ground is seen, and so what body the data can be asked to sense at each cell.</summary>
/// <param name="Sensors">The sources and the receivers.</param>
internal sealed record Vantage(Vector3D[] Sensors)
{
    private const int MostSensors = 600;

    // The width of the ground that a sensor in the air sees, in heights above that ground.
    private const double Footprint = 3;

    /// <summary>Those of the sensors that are flown.</summary>
    public IReadOnlySet<Vector3D> Airborne { get; init; } = new HashSet<Vector3D>();

    /// <summary>If each value of the data depends on one column of the model alone, the column of each. Else empty.</summary>
    public int[] Soundings { get; init; } = [];

    /// <summary>What sums the free cells' values over the body of each of them.</summary>
    public Func<double[], double[]> Bodies(Mesh mesh, int[] cells) => mesh switch
    {
        SoundingColumns soundings => values => SumsFromBelow(soundings, cells, values),
        SectionColumns sections => SumsInSections(sections, cells),
        _ => new CubeSums(CellCubes.Around(mesh, cells, Reaches(mesh, cells))).Sum,
    };

    private static double[] SumsFromBelow(SoundingColumns mesh, int[] cells, double[] values)
    {
        double[] sums = [.. values];
        for (var place = cells.Length - 2; place >= 0; place--)
        {
            sums[place] += cells[place] / mesh.Depths.Count == cells[place + 1] / mesh.Depths.Count ? sums[place + 1] : 0;
        }

        return sums;
    }

    private Func<double[], double[]> SumsInSections(SectionColumns mesh, int[] cells)
    {
        var layers = mesh.Depths.Count;
        var lines = cells.Zip(Reaches(mesh, cells)).GroupBy(cell => mesh.LineOf(cell.First / layers).Name)
            .Select(line => (Count: line.Count(), Sums: new CubeSums(CellCubes.InSection(mesh, [.. line])))).ToArray();
        return values =>
        {
            // The lowest layer has no bottom, so a body holds next to nothing of it.
            double[] bounded = [.. values.Select((value, place) => cells[place] % layers == layers - 1 ? 0 : value)];
            var sums = new List<double>(values.Length);
            Array.ForEach(lines, line => sums.AddRange(line.Sums.Sum(bounded[sums.Count..(sums.Count + line.Count)])));
            return [.. sums];
        };
    }

    private Reach[] Reaches(Mesh mesh, int[] cells)
    {
        Vector3D[] taken = [.. Sensors.Where((_, i) => i % (1 + (Sensors.Length / MostSensors)) == 0)];
        var (some, centres, reaches) =
            (Array.ConvertAll(taken, mesh.Fold), Array.ConvertAll(cells, mesh.CellCentre), new Reach[cells.Length]);
        var spacing = some.Select(one => some.Select(other => (other - one).Length()).Where(gap => gap > 0).DefaultIfEmpty().Min())
            .Order().ElementAt(some.Length / 2);
        Workers.ForChunks(centres.Length, 4096, (first, count) =>
        {
            for (var cell = first; cell < first + count; cell++)
            {
                var (nearest, distance) = Nearest(some, centres[cell]);

                // A flown sensor cannot tell a body that is narrower than its footprint, however closely the soundings follow.
                var side = Math.Max(distance / 2, Footprint * (some[nearest].Z - centres[cell].Z));
                reaches[cell] = Airborne.Contains(taken[nearest]) ? new(side / 2, 0, side) : Reach.OfCube(Math.Max(distance / 2, spacing));
            }
        });
        return reaches;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Index, double Distance) Nearest(Vector3D[] points, Vector3D to)
    {
        var (nearest, least) = (0, double.PositiveInfinity);
        for (var i = 0; i < points.Length; i++)
        {
            if ((points[i] - to).Dot(points[i] - to) is var square && square < least)
            {
                (nearest, least) = (i, square);
            }
        }

        return (nearest, Math.Sqrt(least));
    }
}
