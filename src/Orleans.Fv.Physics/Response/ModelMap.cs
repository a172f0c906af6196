using System.Numerics.Tensors;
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
/// times exp(P (m − start)); fixed cells contribute zero, and air never changes. Vectors have a block for each component.
/// Safe to share between threads.
/// </summary>
internal sealed class ModelMap(ModelSpace space, Mesh mesh)
{
    private readonly ICellAverage average = (space.Mesh, mesh) switch
    {
        (TensorMesh model, TensorMesh own) => new AxisAverage(space, model, own),
        (SectionColumns sections, _) => new ListedAverage(space, mesh, new SectionShares(space, sections, mesh).Of),
        _ => new ListedAverage(space, mesh, new SampledShares(space, mesh).Of),
    };

    /// <summary>The parameters that the unit's mesh touches, ascending. A local vector has a value for each.</summary>
    public int[] Parameters => field ??= space is { Components: 1, Epoch: 0 }
        ? average.Touched
        : [.. Enumerable.Range(0, Components).Select(space.FirstOf).SelectMany(first => average.Touched.Select(place => first + place))];

    public int ParameterCount => Components * average.TouchedCount;

    /// <summary>The length of a vector on the unit's cells.</summary>
    public int CellValues => Components * average.CellCount;

    private int Components => space.Components;

    /// <summary>The <see cref="Parameters"/> as runs, which are copied many times faster than single values.</summary>
    public IndexRuns Runs => field ??=
        IndexRuns.Union([.. Enumerable.Range(0, Components).Select(component => average.Runs.From(-space.FirstOf(component)))]);

    /// <summary>The local part of a vector of the model space, which may be that vector itself.</summary>
    public double[] Gather(double[] modelVector) => Runs.Count == modelVector.Length ? modelVector : Runs.Pack<double>(modelVector);

    /// <summary>P v: a value for each cell of the unit's mesh.</summary>
    public double[] ToCells(double[] local) => Components == 1
        ? average.ToCells(local)
        : [.. average.ToCells(local.AsSpan(0, local.Length / 2)), .. average.ToCells(local.AsSpan(local.Length / 2))];

    /// <summary>P v for a vector of the model space. It suits a mesh that has fewer cells than it touches.</summary>
    public double[] WholeToCells(double[] modelVector) => Components == 1
        ? average.WholeToCells(modelVector.AsSpan(space.FirstOf(0)))
        : [.. average.WholeToCells(modelVector.AsSpan(space.FirstOf(0))), .. average.WholeToCells(modelVector.AsSpan(space.FirstOf(1)))];

    /// <summary>Adds Pᵀ w to a vector of the model space.</summary>
    public void AddToWhole(double[] cellValues, double[] modelVector)
    {
        for (var (component, cells) = (0, average.CellCount); component < Components; component++)
        {
            average.AddToWhole(cellValues[(component * cells)..((component + 1) * cells)], modelVector.AsSpan(space.FirstOf(component)));
        }
    }

    /// <summary>P (m − start).</summary>
    public ConductivityChange Change(double[] model)
    {
        var step = Runs.Pack<double>(model);
        TensorPrimitives.Subtract(step, Gather(space.Start), step);
        return new(ToCells(step), Components);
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
        for (var (component, count) = (0, average.TouchedCount); component < Components; component++)
        {
            average.FromCells(cellValues.Slice(component * average.CellCount, average.CellCount), local.Slice(component * count, count));
        }
    }
}
