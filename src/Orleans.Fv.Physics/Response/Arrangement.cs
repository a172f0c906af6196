using Orleans.Fv.Meshes;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>How a reading is freed of the error that the mesh makes in a <see cref="UniformMedium"/>.</summary>
internal enum Calibration
{
    None,

    /// <summary>The medium's reading on the mesh is replaced by the exact one. The mesh then has to resolve only the rest.</summary>
    Difference,

    /// <summary>The reading is scaled by the ratio of the exact one to that on the mesh.</summary>
    Ratio,
}

/// <summary>What one receiver reads of the field of one source.</summary>
internal readonly record struct Reading(int Source, int Receiver, Calibration Calibration = Calibration.None);

/// <summary>Sources and receivers on one mesh, and what is read. It holds for all frequencies and all models.</summary>
internal sealed class Arrangement(Discretisation discretisation, Domain domain, Source[] receivers, Reading[] readings, ModelSpace? space)
{
    public Discretisation Discretisation => discretisation;

    /// <summary>The mesh as it was given or designed, of which <see cref="Domain"/> has the part that is solved on.</summary>
    public Mesh Mesh { get; } = domain.Mesh;

    public Domain Domain { get; } = domain with { Mesh = discretisation.SolvedPart(domain.Mesh, domain.Earth) };

    /// <summary>Those of the domain, or some of them. The domain keeps them all, so that its equations stay the same.</summary>
    public Source[] Sources { get; private init; } = domain.Sources;

    public Source[] Receivers => receivers;

    public Reading[] Readings => readings;

    /// <summary>The parameters for which it gives sensitivities, or null if it gives values alone.</summary>
    public ModelSpace? Space { get; } = space;

    /// <summary>The parameters that a model is given in, or null in a forward run.</summary>
    public ModelSpace? ModelSpace { get; private init; } = space;

    /// <summary>For each receiver, those whose readings of the sources' known fields tell how small a change of its own is.</summary>
    public int[][]? Yardsticks { get; init; }

    /// <summary>Whether the receivers are the sources themselves, so that their fields give the sensitivities.</summary>
    public bool IsReciprocal => receivers == Sources;

    public FieldPairs Pairs => field ??= new(Sources.Length, Array.ConvertAll(readings, reading => (reading.Source, reading.Receiver)));

    public ILookup<int, int> ReadingsOfSource => field ??= Enumerable.Range(0, readings.Length).ToLookup(index => readings[index].Source);

    /// <summary>The values of each cell in its <see cref="CreateMap"/>, or 0 if it gives no sensitivities.</summary>
    public int Blocks => Space is null ? 0 : Space.Components + (IsDispersive && Space.FindsChargeability ? 1 : 0);

    /// <summary>The <see cref="RelaxationStage"/>s that act in its equations.</summary>
    public int Stages => IsDispersive ? RelaxationStage.Of(Domain.Earth).Length : 0;

    private bool IsDispersive => discretisation is MaxwellDiscretisation;

    /// <summary>What ties its mesh to the <see cref="ModelSpace"/>; null in a forward run.</summary>
    public ModelMap? CreateMap() => ModelSpace is null ? null : new(ModelSpace, Domain.Mesh, IsDispersive);

    /// <summary>The same sensors on a coarser or finer mesh, for values alone.</summary>
    public Arrangement At(MeshGrade grade) => new(discretisation, domain.At(grade), receivers, readings, space: null)
    {
        Sources = Sources,
        ModelSpace = ModelSpace,
        Yardsticks = Yardsticks,
    };

    /// <summary>Some of the readings, with only the sensors that they need. Plane waves are known by their number, so all stay.</summary>
    public Arrangement Only(int[] kept)
    {
        var own = Array.ConvertAll(kept, reading => readings[reading]);
        var (ofSources, ofReceivers) = (own.Select(one => one.Source), own.Select(one => one.Receiver));
        ofSources = Sources[0] is PlaneWave ? Enumerable.Range(0, Sources.Length)
            : IsReciprocal ? ofSources.Concat(ofReceivers) : ofSources;
        ofReceivers = IsReciprocal ? ofSources : Yardsticks is null ? ofReceivers : Enumerable.Range(0, receivers.Length);
        int[] sourcesKept = [.. ofSources.Distinct().Order()], receiversKept = [.. ofReceivers.Distinct().Order()];
        var sources = Array.ConvertAll(sourcesKept, source => Sources[source]);
        Reading Renumbered(Reading one) =>
            one with { Source = Array.BinarySearch(sourcesKept, one.Source), Receiver = Array.BinarySearch(receiversKept, one.Receiver) };
        var ownReceivers = IsReciprocal ? sources : Array.ConvertAll(receiversKept, receiver => receivers[receiver]);
        return new(discretisation, domain, ownReceivers, Array.ConvertAll(own, Renumbered), Space)
        {
            Sources = sources,
            ModelSpace = ModelSpace,
            Yardsticks = Yardsticks,
        };
    }

    public string SourceNames =>
        Sources[0].Name + Sources.Length switch { 1 => "", 2 => $" and {Sources[1].Name}", var count => $" and {count - 1} more" };
}
