using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// The cells of a body that the mesh is bent into. Its faces are exact, so a thin one needs no more than one cell across.
/// </summary>
/// <remarks>The figures are empirical. docs/accuracy.md gives the errors for plates and spheres.</remarks>
internal static class FittedBodyDesign
{
    // The cells across a body's breadth, by their width inside it, at its sides, and in its skin at most; and those in a skin depth.
    private const double Inside = 14, AtSides = 64, MostAtSides = 200, InSkinDepth = 6;

    // The growth away from a side; and that far from the body, or outward from its skin.
    private const double Growth = 0.36, FastGrowth = 1.5;

    /// <param name="design">Receives the wishes.</param>
    /// <param name="box">The body in the outline.</param>
    /// <param name="skinDepth">That of its material; infinite for steady currents.</param>
    /// <param name="coarseness">A factor on the widths.</param>
    public static void AddTo(TensorDesign design, Box box, double skinDepth, double coarseness)
    {
        double[] lengths = [.. Enumerable.Range(0, 3).Select(axis => box[axis].Length).Order()];
        var (thickness, breadth) = (lengths[0], lengths[1]);

        // A skin forms only in a body that is thicker than two skin depths. Along a sheet, it is not worth following to the rim.
        var inSkin = skinDepth / InSkinDepth * Math.Max(1, Math.Pow(2 * skinDepth / thickness, 2));
        var atSides = coarseness * Math.Min(Math.Max(breadth / AtSides, thickness / Inside), Math.Max(inSkin, breadth / MostAtSides));
        var core = Box.Around(design.Sensors.DefaultIfEmpty(box.Centre));
        for (var axis = 0; axis < 3; axis++)
        {
            // Of a body that is far longer than it is broad, only the part beside the sensors counts.
            var near = core[axis].Widened(core.Diagonal.Length() + (2 * breadth) + core[axis].DistanceTo(box[axis]));
            var around = box[axis].Widened(breadth / 2);
            var inside = new Interval(Math.Max(box[axis].Min, near.Min), Math.Min(box[axis].Max, near.Max));
            design[axis].Refine(inside, coarseness * Math.Max(breadth, inside.Length / 2) / Inside, Growth, around, FastGrowth);
            var skin = coarseness * Math.Max(inSkin, Math.Min(box[axis].Length, breadth) / MostAtSides);
            foreach (var side in new[] { box[axis].Min, box[axis].Max }.Where(near.Contains))
            {
                design[axis].Refine(new(side, side), atSides, Growth, around, FastGrowth);
                design[axis].Refine(new(side, side), skin, Growth, box[axis], FastGrowth);
            }
        }
    }
}
