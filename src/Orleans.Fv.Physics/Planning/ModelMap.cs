using System.Numerics.Tensors;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>The volume average from the free cells of the model to the cells of a unit's mesh, and its transpose.</summary>
internal interface ICellAverage
{
    /// <summary>The places, among the free cells, of those that count. They ascend, and a local vector has a value for each.</summary>
    int[] Touched { get; }

    int CellCount { get; }

    double[] ToCells(ReadOnlySpan<double> local);

    void FromCells(ReadOnlySpan<double> cellValues, Span<double> local);
}

/// <summary>
/// Ties a unit's mesh to the parameters by the volume average P. The unit's conductivity is its painted starting model
/// times exp(P (m − start)); fixed cells contribute zero, and air never changes. Vectors have a block for each component.
/// Safe to share between threads.
/// </summary>
internal sealed class ModelMap(ModelSpace space, ICellAverage average)
{
    public ModelMap(ModelSpace space, Mesh mesh)
        : this(space, (space.Mesh, mesh) is (TensorMesh model, TensorMesh own)
        ? new AxisAverage(space, model, own)
        : new SampledAverage(space, mesh))
    {
    }

    /// <summary>The parameters that the unit's mesh touches, ascending. A local vector has a value for each.</summary>
    public int[] Parameters { get; } = space.Components == 1
        ? average.Touched
        : [.. average.Touched, .. average.Touched.Select(place => place + space.FreeCells.Length)];

    public int Components => space.Components;

    /// <summary>The length of a vector on the unit's cells.</summary>
    public int CellValues => Components * average.CellCount;

    /// <summary>The derivative of a cell's conductivity by its entry of P m: the conductivity itself, and zero in air.</summary>
    public static AxisValues Derivative(AxisValues conductivity, AxisValues start) =>
        conductivity.Select(values => [.. values.Select((value, cell) => IsAir(start, cell) ? 0 : value)]);

    /// <summary>The same for a whole tensor and one component.</summary>
    public SymmetricTensor Derivative(SymmetricTensor sigma, SymmetricTensor start, int component) =>
        CellTensors.IsAir(start) ? default
        : Components == 1 ? sigma
        : component == 0 ? sigma with { Zz = 0, Xz = sigma.Xz / 2, Yz = sigma.Yz / 2 }
        : new(0, 0, sigma.Zz, 0, sigma.Xz / 2, sigma.Yz / 2);

    /// <summary>The local part of a vector of the model space.</summary>
    public double[] Gather(double[] modelVector) => Array.ConvertAll(Parameters, parameter => modelVector[parameter]);

    /// <summary>Adds a local vector to one of the model space, or to a new one.</summary>
    public double[] Scatter(double[] local, double[]? modelVector = null)
    {
        modelVector ??= new double[space.Count];
        for (var i = 0; i < local.Length; i++)
        {
            modelVector[Parameters[i]] += local[i];
        }

        return modelVector;
    }

    /// <summary>P v: a value for each cell of the unit's mesh.</summary>
    public double[] ToCells(double[] local) => Components == 1
        ? average.ToCells(local)
        : [.. average.ToCells(local.AsSpan(0, local.Length / 2)), .. average.ToCells(local.AsSpan(local.Length / 2))];

    /// <summary>P (m − start).</summary>
    public double[] Change(double[] model) => ToCells(Array.ConvertAll(Parameters, parameter => model[parameter] - space.Start[parameter]));

    /// <summary>Pᵀ w: a local vector.</summary>
    public double[] FromCells(ReadOnlySpan<double> cellValues)
    {
        var local = GC.AllocateUninitializedArray<double>(Parameters.Length);
        FromCells(cellValues, local);
        return local;
    }

    /// <summary>The same without allocating, for loops over the rows of a Jacobian.</summary>
    public void FromCells(ReadOnlySpan<double> cellValues, Span<double> local)
    {
        for (var (component, count) = (0, average.Touched.Length); component < Components; component++)
        {
            average.FromCells(cellValues.Slice(component * average.CellCount, average.CellCount), local.Slice(component * count, count));
        }
    }

    /// <summary>The conductivity of the unit's cells for a vector of the model space.</summary>
    public AxisValues Conductivity(AxisValues start, double[] model)
    {
        var factors = Factors(model, cell => IsAir(start, cell));
        double[] Scaled(double[] values, int first)
        {
            var scaled = new double[values.Length];
            TensorPrimitives.Multiply<double>(values, factors.AsSpan(first, values.Length), scaled);
            return scaled;
        }

        var all = start.Select(values => Scaled(values, 0));
        return Components == 1 ? all : all with { Z = Scaled(start.Z, average.CellCount) };
    }

    /// <summary>The same for whole tensors.</summary>
    public SymmetricTensor[] Conductivity(SymmetricTensor[] start, double[] model)
    {
        var roots = Array.ConvertAll(Factors(model, cell => CellTensors.IsAir(start[cell])), Math.Sqrt);
        return [.. start.Select((tensor, cell) =>
            tensor.Stretched(new(roots[cell], roots[cell], roots[roots.Length - start.Length + cell])))];
    }

    private static bool IsAir(AxisValues start, int cell) =>
        CellMaterials.IsAir(Math.Max(start.X[cell], Math.Max(start.Y[cell], start.Z[cell])));

    private double[] Factors(double[] model, Func<int, bool> isAir)
    {
        var factors = Change(model);
        for (var (i, cells) = (0, average.CellCount); i < factors.Length; i++)
        {
            factors[i] = isAir(i < cells ? i : i - cells) ? 1 : Math.Exp(factors[i]);
        }

        return factors;
    }
}
