using CSparse.Double;

namespace Orleans.Fv.Meshes;

/// <summary>The vector at a cell's corner is the sum of field[Index] × Weight over its terms.</summary>
internal readonly record struct CornerTerm(int Index, Vector3D Weight);

/// <summary>
/// Integrals and averages of a vector field over cells, from its Cartesian vectors at their corners: M = Σ V/2ᵈ Pᵀ σ P,
/// where P gives the vector at one corner. Only P depends on the kind of mesh.
/// </summary>
internal sealed class CornerQuadrature(Mesh mesh, Location location)
{
    private readonly int count = mesh.Count(location);
    private readonly double share = 1.0 / (1 << mesh.Dimension);

    public SparseMatrix InnerProduct(ReadOnlySpan<double> cellValues)
    {
        var components = cellValues.Length / mesh.CellCount;
        if (cellValues.Length % mesh.CellCount != 0 || !IsKnown(components))
        {
            throw new InputException(
                $"The property has {cellValues.Length} values, but the mesh has {mesh.CellCount} cells. " +
                "Give one value for each cell, or one such block for each axis or for each component of a symmetric tensor.");
        }

        var matrix = new SparseBuilder(count, count);
        foreach (var (cell, volume, terms) in Corners())
        {
            foreach (var row in terms)
            {
                foreach (var column in terms)
                {
                    var value = 0.0;
                    for (var component = 0; component < components; component++)
                    {
                        var property = cellValues[(component * mesh.CellCount) + cell];
                        value += property * Product(row.Weight, column.Weight, component, components);
                    }

                    matrix.Add(row.Index, column.Index, volume * value);
                }
            }
        }

        return matrix.Build();
    }

    public SparseMatrix Derivative(ReadOnlySpan<double> field, int components)
    {
        if (field.Length != count)
        {
            var places = location == Location.Edges ? "edges" : "faces";
            throw new InputException($"The field has {field.Length} values, but the mesh has {count} {places}. Give one for each.");
        }

        if (!IsKnown(components))
        {
            throw new InputException(
                $"A property cannot have {components} components on this mesh. Give 1, one for each axis, or a whole tensor.");
        }

        var matrix = new SparseBuilder(count, components * mesh.CellCount);
        foreach (var (cell, volume, terms) in Corners())
        {
            var vector = default(Vector3D);
            foreach (var term in terms)
            {
                vector += field[term.Index] * term.Weight;
            }

            foreach (var row in terms)
            {
                for (var component = 0; component < components; component++)
                {
                    matrix.Add(row.Index, (component * mesh.CellCount) + cell, volume * Product(row.Weight, vector, component, components));
                }
            }
        }

        return matrix.Build();
    }

    public SparseMatrix Average()
    {
        var matrix = new SparseBuilder(mesh.Dimension * mesh.CellCount, count);
        foreach (var (cell, _, terms) in Corners())
        {
            foreach (var term in terms)
            {
                for (var axis = 0; axis < mesh.Dimension; axis++)
                {
                    matrix.Add((axis * mesh.CellCount) + cell, term.Index, share * term.Weight[axis]);
                }
            }
        }

        return matrix.Build();
    }

    /// <summary>The derivative of u·σv with respect to one component of σ.</summary>
    private double Product(Vector3D u, Vector3D v, int component, int components)
    {
        var (i, j) = (component - mesh.Dimension) switch { 0 => (0, 1), 1 => (0, 2), _ => (1, 2) };
        return components == 1 ? u.Dot(v) : component < mesh.Dimension ? u[component] * v[component] : (u[i] * v[j]) + (u[j] * v[i]);
    }

    private bool IsKnown(int components) =>
        components == 1 || components == mesh.Dimension || components == mesh.Dimension * (mesh.Dimension + 1) / 2;

    /// <summary>Every corner with its share of the cell's volume. The list is reused from one corner to the next.</summary>
    private IEnumerable<(int Cell, double Volume, List<CornerTerm> Terms)> Corners()
    {
        var (terms, slots, frames) = (new List<CornerTerm>(), mesh.Slots(location), new Frame[1 << mesh.Dimension]);
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var volume = share * mesh.CellVolume(cell);
            mesh.CornerFrames(location, cell, frames);
            for (var corner = 0; corner < 1 << mesh.Dimension; corner++)
            {
                terms.Clear();
                for (var axis = 0; axis < mesh.Dimension; axis++)
                {
                    foreach (var (index, weight) in slots[cell, CellSlots.SlotAt(location, mesh.Dimension, axis, corner)])
                    {
                        terms.Add(new(index, weight * frames[corner][axis]));
                    }
                }

                yield return (cell, volume, terms);
            }
        }
    }
}
