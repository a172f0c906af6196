using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;

namespace Orleans.Fv.Solvers;

/// <summary>The layered earth nearest to a model, and the box in which the model departs from it.</summary>
internal sealed class LayeredBackground
{
    private readonly TensorMesh mesh;
    private readonly EdgeCoefficients model;
    private readonly Profile conductivity;
    private readonly Profile? reluctivity;
    private readonly Profile? permittivity;

    public LayeredBackground(TensorMesh mesh, EdgeCoefficients model)
    {
        (this.mesh, this.model) = (mesh, model);
        conductivity = new(mesh, model.Conductivity);
        reluctivity = model.Reluctivity is null ? null : new(mesh, model.Reluctivity);
        permittivity = model.Permittivity is null ? null : new(mesh, model.Permittivity);
        Anomaly = Union([conductivity.Anomaly, reluctivity?.Anomaly, permittivity?.Anomaly]);
    }

    /// <summary>Null when the model is layered.</summary>
    public CellRange? Anomaly { get; }

    /// <summary>Those of the departing cells, or null. A departure of the permeability is a stencil, and needs the whole box.</summary>
    public EdgePatches? Edges => Anomaly is not { } box ? null : field ??= EdgePatches.Around(box, level =>
        reluctivity?.Anomaly is not null ? box : Union([conductivity.AnomalyOn(level), permittivity?.AnomalyOn(level)]));

    /// <summary>The spread of the ratio of model to background, which bounds the preconditioned condition number.</summary>
    public double Contrast => Math.Max(conductivity.Contrast, reluctivity?.Contrast ?? 1);

    /// <summary>ωμ₀σL² for the anomaly's height L and its highest conductivity.</summary>
    public double InductionNumber => Anomaly is { } box
        ? model.Induction * conductivity.MostIn(box) * Math.Pow(mesh.Axes[2].Nodes[box.End(2)] - mesh.Axes[2].Nodes[box.First.Z], 2)
        : 0;

    /// <summary>iωμ₀σ − ω²μ₀ε₀ε of a level of cells, along z or across it.</summary>
    public Complex Admittivity(int level, bool vertical) =>
        new(model.Displacement * (permittivity?.At(level, vertical) ?? 0), model.Induction * conductivity.At(level, vertical));

    public double Reluctivity(int level, bool vertical) => reluctivity?.At(level, vertical) ?? 1;

    /// <summary>The model's operator less the background's, on the edges of the anomaly's box.</summary>
    public EdgeStencil Departure(CellRange box)
    {
        var differences = new EdgeCoefficients(
            model.AngularFrequency,
            conductivity.Departure(box),
            reluctivity?.Anomaly is null ? null : reluctivity.Departure(box),
            permittivity?.Anomaly is null ? null : permittivity.Departure(box));
        return new(box.Of(mesh), differences, hasCurl: differences.Reluctivity is not null);
    }

    private static CellRange? Union(IEnumerable<CellRange?> boxes) => boxes.Aggregate((all, one) => one?.Union(all) ?? all);

    /// <summary>One property's horizontal and vertical background, level by level.</summary>
    private sealed class Profile
    {
        private readonly GridShape cells;
        private readonly AxisValues values;
        private readonly Level[] horizontal;
        private readonly Level[] vertical;

        public Profile(TensorMesh mesh, AxisValues values)
        {
            (cells, this.values) = (mesh.Cells, values);
            horizontal = Levels(values.X == values.Y ? [values.X] : [values.X, values.Y]);
            vertical = values.Z == values.X && values.Z == values.Y ? horizontal : Levels([values.Z]);
            Level[] all = [.. horizontal, .. vertical];
            Anomaly = Union(all.Select(level => level.Anomaly));
            Contrast = all.Max(level => level.Most / level.Value) / all.Min(level => level.Least / level.Value);
        }

        public CellRange? Anomaly { get; }

        public double Contrast { get; }

        public double At(int level, bool isVertical) => (isVertical ? vertical : horizontal)[level].Value;

        public CellRange? AnomalyOn(int level) => Union([horizontal[level].Anomaly, vertical[level].Anomaly]);

        public double MostIn(CellRange box) => horizontal[box.First.Z..box.End(2)].Max(level => level.Most);

        public AxisValues Departure(CellRange box)
        {
            double[] Along(int axis)
            {
                var departure = new double[box.Cells.Count];
                for (var row = 0; row < box.Cells.Y * box.Cells.Z; row++)
                {
                    var (j, k) = (box.First.Y + (row % box.Cells.Y), box.First.Z + (row / box.Cells.Y));
                    var own = values[axis].AsSpan(cells.Index(box.First.X, j, k), box.Cells.X);
                    TensorPrimitives.Subtract(own, At(k, axis == 2), departure.AsSpan(row * box.Cells.X));
                }

                return departure;
            }

            return vertical == horizontal ? AxisValues.Isotropic(Along(0)) : new(Along(0), Along(1), Along(2));
        }

        private static bool IsAll(ReadOnlySpan<double> values, double value) =>
            !MemoryMarshal.Cast<double, long>(values).ContainsAnyExcept(BitConverter.DoubleToInt64Bits(value));

        /// <summary>Boyer and Moore's vote: the value that more than half share if there is one, and otherwise any.</summary>
        private static double MajorityCandidate(ReadOnlySpan<double> values)
        {
            var (candidate, lead) = (0.0, 0);
            foreach (var value in values)
            {
                candidate = lead == 0 ? value : candidate;
                lead += value == candidate ? 1 : -1;
            }

            return candidate;
        }

        private Level[] Levels(double[][] components)
        {
            var levels = new Level[cells.Z];
            Workers.For(cells.Z, k => levels[k] = Describe(components, k));
            return levels;
        }

        /// <summary>
        /// Takes the value that most of the level's cells share, if there is one, which keeps the anomaly small; otherwise the
        /// geometric mid-range, which keeps the contrast small.
        /// </summary>
        private Level Describe(double[][] components, int k)
        {
            var plane = cells.Stride(2);
            var common = components[0][k * plane];
            if (Array.TrueForAll(components, component => IsAll(component.AsSpan(k * plane, plane), common)))
            {
                return new(common, common, common, null);
            }

            common = MajorityCandidate(components[0].AsSpan(k * plane, plane));
            var (least, most, differing) = (common, common, 0L);
            CellRange? anomaly = null;
            foreach (var component in components)
            {
                for (var j = 0; j < cells.Y; j++)
                {
                    ReadOnlySpan<double> row = component.AsSpan(cells.Index(0, j, k), cells.X);
                    var (first, last) = (cells.X, -1);
                    for (var i = 0; i < row.Length; i++)
                    {
                        if (row[i] != common)
                        {
                            (first, last, differing) = (Math.Min(first, i), i, differing + 1);
                            (least, most) = (row[i] < least ? row[i] : least, row[i] > most ? row[i] : most);
                        }
                    }

                    anomaly = last < 0 ? anomaly : CellRange.Between(new(first, j, k), new(last + 1, j + 1, k + 1)).Union(anomaly);
                }
            }

            return 2 * differing < components.Length * plane
                ? new(common, least, most, anomaly)
                : new(Math.Sqrt(least * most), least, most, new CellRange(new(0, 0, k), cells with { Z = 1 }));
        }
    }

    private readonly record struct Level(double Value, double Least, double Most, CellRange? Anomaly);
}
