using System.Buffers;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The volume average from the free cells of the model to the cells of a unit's mesh, and its transpose.</summary>
internal interface ICellAverage
{
    /// <summary>The places, among the free cells, of those that count. They ascend, and a local vector has a value for each.</summary>
    int[] Touched { get; }

    /// <summary>How many they are, which may be known without listing them.</summary>
    int TouchedCount => Touched.Length;

    /// <summary>The same as runs.</summary>
    IndexRuns Runs => IndexRuns.Of(Touched);

    int CellCount { get; }

    double[] ToCells(ReadOnlySpan<double> local);

    void FromCells(ReadOnlySpan<double> cellValues, Span<double> local);

    /// <summary>The average of a vector on all free cells.</summary>
    double[] WholeToCells(ReadOnlySpan<double> whole);

    /// <summary>Adds its transpose to such a vector.</summary>
    void AddToWhole(double[] cellValues, Span<double> whole);
}

/// <summary>
/// Ties a unit's mesh to the parameters by the volume average P. The unit's conductivity is its painted starting model
/// times exp(P (m − start)); fixed cells contribute zero, and air never changes. Vectors have a block for each component,
/// and then one of the chargeability if that is free and the unit is dispersive. Safe to share between threads.
/// </summary>
internal sealed class ModelMap(ModelSpace space, Mesh mesh, bool isDispersive = false)
{
    // Where each block begins in the model space.
    private readonly int[] firsts =
    [
        .. Enumerable.Range(0, space.Components).Select(space.FirstOf),
        .. isDispersive && space.FindsChargeability ? [space.FirstOfChargeability] : Array.Empty<int>(),
    ];

    private readonly ICellAverage average = (space.Mesh, mesh) switch
    {
        (TensorMesh model, TensorMesh own) => new AxisAverage(space, model, own),
        (SectionColumns sections, _) => new ListedAverage(space, mesh, new SectionShares(space, sections, mesh).Of),
        _ => new ListedAverage(space, mesh, new SampledShares(space, mesh).Of),
    };

    /// <summary>The parameters that the unit's mesh touches, ascending. A local vector has a value for each.</summary>
    public int[] Parameters => field ??= firsts is [0]
        ? average.Touched
        : [.. firsts.SelectMany(first => average.Touched.Select(place => first + place))];

    public int Blocks => firsts.Length;

    public int ParameterCount => Blocks * average.TouchedCount;

    /// <summary>The length of a vector on the unit's cells.</summary>
    public int CellValues => Blocks * average.CellCount;

    /// <summary>The <see cref="Parameters"/> as runs, which are copied many times faster than single values.</summary>
    public IndexRuns Runs => field ??= IndexRuns.Union([.. firsts.Select(first => average.Runs.From(-first))]);

    /// <summary>P v: a value for each cell of the unit's mesh.</summary>
    public double[] ToCells(ReadOnlyMemory<double> local) =>
        Joined(block => average.ToCells(local.Span.Slice(block * local.Length / Blocks, local.Length / Blocks)));

    /// <summary>P v for a vector of the model space. It suits a mesh that has fewer cells than it touches.</summary>
    public double[] WholeToCells(double[] modelVector) => Joined(block => average.WholeToCells(modelVector.AsSpan(firsts[block])));

    /// <summary>Adds Pᵀ w to a vector of the model space.</summary>
    public void AddToWhole(double[] cellValues, double[] modelVector)
    {
        for (var (block, cells) = (0, average.CellCount); block < Blocks; block++)
        {
            average.AddToWhole(cellValues[(block * cells)..((block + 1) * cells)], modelVector.AsSpan(firsts[block]));
        }
    }

    /// <summary>P (m − start).</summary>
    public ConductivityChange Change(double[] model)
    {
        var step = ArrayPool<double>.Shared.Rent(ParameterCount);
        Runs.PackDifference(model, space.Start, step);
        var exponents = ToCells(step.AsMemory(0, ParameterCount));
        ArrayPool<double>.Shared.Return(step);
        return new(exponents, space.Components) { HasChargeability = Blocks > space.Components };
    }

    /// <summary>Pᵀ w: a local vector.</summary>
    public double[] FromCells(ReadOnlySpan<double> cellValues)
    {
        var local = GC.AllocateUninitializedArray<double>(ParameterCount);
        FromCells(cellValues, local);
        return local;
    }

    /// <summary>The same without allocating, for loops over the rows of a Jacobian.</summary>
    public void FromCells(ReadOnlySpan<double> cellValues, Span<double> local)
    {
        for (var (block, count) = (0, average.TouchedCount); block < Blocks; block++)
        {
            average.FromCells(cellValues.Slice(block * average.CellCount, average.CellCount), local.Slice(block * count, count));
        }
    }

    private double[] Joined(Func<int, double[]> ofBlock) => Blocks switch
    {
        1 => ofBlock(0),
        2 => [.. ofBlock(0), .. ofBlock(1)],
        _ => [.. ofBlock(0), .. ofBlock(1), .. ofBlock(2)],
    };
}
