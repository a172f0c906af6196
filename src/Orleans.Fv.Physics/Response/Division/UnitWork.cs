using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Counts the work of some of a unit's data.</summary>
/// <remarks>The figures are empirical, and only decide how units are divided.</remarks>
internal sealed class UnitWork
{
    // In solves: setting a mesh up, assembling a system, and an adjoint field for a receiver, which needs less precision.
    private const double OfASetUp = 0.5, OfAnAssembly = 0.4, OfAReceiver = 0.7;

    // A factorisation takes about so many solves for each cell along a side of its mesh.
    private const double FactorisationOfASide = 5;

    private readonly Arrangement[] arrangements;
    private readonly int[] systems;

    public UnitWork(SurveyUnit unit)
    {
        var counts = unit.Parts.CountBy(part => part.Arrangement).ToArray();
        (arrangements, systems) = ([.. counts.Select(one => one.Key)], [.. counts.Select(one => one.Value)]);
        var numbers = arrangements.Index().ToDictionary(one => one.Item, one => one.Index);
        Needs = [.. Enumerable.Range(0, unit.DataIndices.Length).Select(datum => (
            from value in unit.ValuesOf(datum).DistinctBy(value => (unit.Parts[value.Part].Arrangement, value.Value))
            let part = unit.Parts[value.Part]
            from reading in part.ReadingsOf(value.Value)
            select new Need(numbers[part.Arrangement], part.Arrangement.Readings[reading])).ToArray())];

        // The imaginary part of a static datum is zero, but stays with its real part.
        for (var datum = 1; datum < Needs.Length; datum++)
        {
            Needs[datum] = Needs[datum].Length > 0 ? Needs[datum] : Needs[datum - 1];
        }
    }

    public Work Whole => Of(Enumerable.Range(0, Needs.Length));

    /// <summary>The readings that each datum is made of.</summary>
    private Need[][] Needs { get; }

    /// <summary>The middle of a datum's sources, and that of its receivers. Plane waves have no place.</summary>
    public (Vector3D Source, Vector3D Receiver) PlacesOf(int datum)
    {
        Vector3D Middle(Func<Arrangement, Reading, Source> sensor) => Box.Around(Needs[datum]
            .Select(need => sensor(arrangements[need.Arrangement], need.Reading))
            .Select(one => one is PlaneWave ? default : one.Points()[0])).Centre;
        return (Middle((own, reading) => own.Sources[reading.Source]), Middle((own, reading) => own.Receivers[reading.Receiver]));
    }

    public Work Of(IEnumerable<int> data)
    {
        var (total, repeated) = (0.0, 0.0);
        foreach (var needs in data.SelectMany(datum => Needs[datum]).GroupBy(need => need.Arrangement, need => need.Reading))
        {
            var (arrangement, cells) = (arrangements[needs.Key], (double)arrangements[needs.Key].Mesh.CellCount);
            var ofASystem = OfAnAssembly + (IsFactored(arrangement) ? FactorisationOfASide * Math.Cbrt(cells) : 0);
            var once = cells * (OfASetUp + (systems[needs.Key] * ofASystem));
            total += once + (cells * systems[needs.Key] * Solves(arrangement, needs));

            // Frequencies part without repeating a system, and soundings without repeating anything.
            repeated += arrangements.Length > 2 ? 0 : systems[needs.Key] > 1 ? cells * OfASetUp : once;
        }

        return new(total, repeated);
    }

    private static bool IsFactored(Arrangement arrangement) =>
        arrangement.Domain.Simulation.Solver == SolverType.Direct || arrangement.Discretisation.Solvers is [SolverType.Direct];

    private static double Solves(Arrangement arrangement, IEnumerable<Reading> readings)
    {
        HashSet<int> sources = [.. readings.Select(one => one.Source)], receivers = [.. readings.Select(one => one.Receiver)];
        return arrangement.Space is not { } space ? sources.Count
            : arrangement.IsReciprocal ? sources.Union(receivers).Count()
            : space.NeedsGradientsOnly ? 2 * sources.Count
            : sources.Count + Math.Min(OfAReceiver * receivers.Count, SolveBudget.ProductsInAStep * sources.Count);
    }

    private readonly record struct Need(int Arrangement, Reading Reading);
}
