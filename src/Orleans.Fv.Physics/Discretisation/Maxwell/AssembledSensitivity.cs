using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>The source −iωμ₀ M(δσ) u on any mesh, cell by cell. The field u may have values in the mesh's surface.</summary>
internal sealed class AssembledSensitivity : ISensitivity
{
    private const int Edges = 12, Entries = Edges * Edges;

    private readonly CellSlots all;
    private readonly CellSlots inner;

    // For each entry of p, the real part of the cell's matrix ωμ₀ M(∂σ/∂p), and any imaginary part after it; null in air.
    private readonly double[]?[] masses;

    /// <param name="mesh">The mesh.</param>
    /// <param name="derivatives">∂σ/∂p for each block of p.</param>
    /// <param name="induction">ωμ₀.</param>
    public AssembledSensitivity(Mesh mesh, ComplexTensors[] derivatives, double induction)
    {
        (all, inner) = (mesh.Slots(Location.Edges), AssembledEdgeSystem.SlotsOf(mesh));
        masses = new double[derivatives.Length * mesh.CellCount][];
        Workers.ForChunks(masses.Length, 1024, (first, count) =>
        {
            for (var entry = first; entry < first + count; entry++)
            {
                var (block, cell) = Math.DivRem(entry, mesh.CellCount);
                SymmetricTensor[] parts = [derivatives[block].Real[cell], derivatives[block].Imaginary?[cell] ?? default];
                var used = Array.FindLastIndex(parts, part => part != default) + 1;
                masses[entry] = used == 0 ? null : new double[used * Entries];
                for (var part = 0; part < used; part++)
                {
                    var mass = masses[entry].AsSpan(part * Entries, Entries);
                    CellIntegrals.Mass(mesh, Location.Edges, cell, parts[part].Times(induction), mass);
                }
            }
        });
    }

    public Action<double[], double[]> Scattering(double[] step) => (field, source) =>
    {
        Span<double> currents = stackalloc double[2 * Edges];
        for (var entry = 0; entry < masses.Length; entry++)
        {
            for (var slot = TryMultiply(entry, field, currents) ? 0 : Edges; slot < Edges; slot++)
            {
                foreach (var (edge, weight) in inner[entry % inner.CellCount, slot])
                {
                    source[edge] += weight * step[entry] * currents[Edges + slot];
                    source[inner.Count + edge] -= weight * step[entry] * currents[slot];
                }
            }
        }
    };

    public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary) =>
        Workers.ForChunks(masses.Length, 4096, (first, count) =>
        {
            Span<double> currents = stackalloc double[2 * Edges], own = stackalloc double[2 * Edges];
            for (var entry = first; entry < first + count; entry++)
            {
                if (TryMultiply(entry, field, currents))
                {
                    Gather(inner, entry, adjoint, own);
                    var sum = Complex.Zero;
                    for (var slot = 0; slot < Edges; slot++)
                    {
                        sum += new Complex(own[slot], own[Edges + slot]) * new Complex(currents[slot], currents[Edges + slot]);
                    }

                    sum *= -Complex.ImaginaryOne * gain;
                    real[entry] += sum.Real;
                    imaginary?[entry] += sum.Imaginary;
                }
            }
        });

    private static void Gather(CellSlots slots, int entry, double[] field, Span<double> own)
    {
        slots.Gather(entry % slots.CellCount, field, own);
        slots.Gather(entry % slots.CellCount, field.AsSpan(slots.Count), own[Edges..]);
    }

    /// <summary>Sets the real and then the imaginary parts of an entry's mass times a field, unless the entry is air.</summary>
    private bool TryMultiply(int entry, double[] field, Span<double> currents)
    {
        if (masses[entry] is not { } mass)
        {
            return false;
        }

        Span<double> own = stackalloc double[2 * Edges];
        Gather(all, entry, field, own);
        for (var i = 0; i < 2 * Edges; i++)
        {
            currents[i] = TensorPrimitives.Dot<double>(mass.AsSpan(i % Edges * Edges, Edges), own.Slice(i / Edges * Edges, Edges));
        }

        for (var i = 0; i < Edges && mass.Length > Entries; i++)
        {
            var row = mass.AsSpan(Entries + (i * Edges), Edges);
            currents[i] -= TensorPrimitives.Dot<double>(row, own[Edges..]);
            currents[Edges + i] += TensorPrimitives.Dot<double>(row, own[..Edges]);
        }

        return true;
    }
}
