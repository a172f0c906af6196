using System.Numerics;
using System.Numerics.Tensors;
using Orleans.Fv.Meshes;
using Orleans.Fv.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Physics;

/// <summary>Edges of any mesh with whole tensors, by way of the matrices of its cells.</summary>
internal sealed class AssembledScheme(EarthModel earth, Mesh mesh, double frequency) : IEdgeScheme
{
    private readonly CellTensors start = LinePainter.Paint(earth, mesh);

    public ISensorPlacement Placement => new FittedPlacement(mesh, earth, start);

    public LinearSystem FreeSpace() =>
        new AssembledEdgeSystem(
            mesh, 2 * Math.PI * frequency, [.. Enumerable.Repeat(Material.Air.Conductivity, mesh.CellCount)], null, null);

    public (LinearSystem System, Func<IEdgeSensitivity> Differentiate) Assemble(ModelMap? map, double[]? model)
    {
        var (omega, conductivity) =
            (2 * Math.PI * frequency, model is null ? start.Conductivity : map!.Conductivity(start.Conductivity, model));
        return (
            new AssembledEdgeSystem(
                mesh, omega, conductivity, start.Permeability?.Select(mu => mu.Inverse()).ToArray(), start.Permittivity),
            () => new Sensitivity(mesh, map!.Components, (cell, component) =>
                map.Derivative(conductivity[cell], start.Conductivity[cell], component).Times(omega * EdgeCoefficients.Mu0)));
    }

    private sealed class Sensitivity : IEdgeSensitivity
    {
        private const int Edges = 12;

        private readonly CellSlots slots;

        // For each value of p, the cell's matrix ωμ₀ M(σ); null in air.
        private readonly double[]?[] masses;

        public Sensitivity(Mesh mesh, int components, Func<int, int, SymmetricTensor> derivative)
        {
            (slots, masses) = (AssembledEdgeSystem.AssemblyOf(mesh).Slots, new double[components * mesh.CellCount][]);
            Workers.ForChunks(masses.Length, 1024, (first, count) =>
            {
                foreach (var value in Enumerable.Range(first, count))
                {
                    if (derivative(value % mesh.CellCount, value / mesh.CellCount) is var tensor && tensor != default)
                    {
                        CellIntegrals.Mass(mesh, Location.Edges, value % mesh.CellCount, tensor, masses[value] = new double[Edges * Edges]);
                    }
                }
            });
        }

        public Action<double[], double[]> Scattering(double[] change) => (field, source) =>
        {
            Span<double> currents = stackalloc double[2 * Edges];
            for (var value = 0; value < masses.Length; value++)
            {
                for (var slot = TryMultiply(value, field, currents) ? 0 : Edges; slot < Edges; slot++)
                {
                    foreach (var (edge, weight) in slots[value % slots.CellCount, slot])
                    {
                        source[edge] += weight * change[value] * currents[Edges + slot];
                        source[slots.Count + edge] -= weight * change[value] * currents[slot];
                    }
                }
            }
        };

        public void AddProduct(double[] adjoint, double[] field, Complex gain, double[] real, double[]? imaginary) =>
            Workers.ForChunks(masses.Length, 4096, (first, count) =>
            {
                Span<double> currents = stackalloc double[2 * Edges], own = stackalloc double[2 * Edges];
                for (var value = first; value < first + count; value++)
                {
                    if (TryMultiply(value, field, currents))
                    {
                        Gather(value, adjoint, own);
                        var sum = Complex.Zero;
                        for (var slot = 0; slot < Edges; slot++)
                        {
                            sum += new Complex(own[slot], own[Edges + slot]) * new Complex(currents[slot], currents[Edges + slot]);
                        }

                        sum *= -Complex.ImaginaryOne * gain;
                        real[value] += sum.Real;
                        imaginary?[value] += sum.Imaginary;
                    }
                }
            });

        private void Gather(int value, double[] field, Span<double> own)
        {
            slots.Gather(value % slots.CellCount, field, own);
            slots.Gather(value % slots.CellCount, field.AsSpan(slots.Count), own[Edges..]);
        }

        private bool TryMultiply(int value, double[] field, Span<double> currents)
        {
            if (masses[value] is not { } mass)
            {
                return false;
            }

            Span<double> own = stackalloc double[2 * Edges];
            Gather(value, field, own);
            for (var i = 0; i < 2 * Edges; i++)
            {
                currents[i] = TensorPrimitives.Dot<double>(mass.AsSpan(i % Edges * Edges, Edges), own.Slice(i / Edges * Edges, Edges));
            }

            return true;
        }
    }
}
