using Orleans.Fv.Meshes;

namespace Orleans.Fv.Physics;

/// <summary>
/// Asks for narrower cells where a surface bends or a bed thins. A mesh has a surface straight between its nodes, and a field bends with
/// it. Cells are halved for as long as that is too crude for their distance from the sensors. Parallel planes cost nothing.
/// </summary>
/// <remarks>The figures are empirical. They hold the ridge, the hill and the continental slope of docs/accuracy.md to 1 %.</remarks>
internal sealed class ReliefDesign
{
    // The sag that is allowed, in distances from the nearest sensor; and the change in a bed's thickness across a cell at a sensor.
    private const double Sag = 0.006, Thinning = 0.05;

    // A bed that pinches out counts as having this part of its greatest thickness left.
    private const double LeastThickness = 0.05;

    // The growth of the cells within so many old widths of a bend, and beyond.
    private const double Growth = 0.25, GradedCells = 4, FarGrowth = 0.6;

    // A kink is never straight enough, and rough ground would be refined everywhere, so both the halvings and the cells are bounded.
    private const int MostHalvings = 14;
    private const double MostGrowthOfTheMesh = 1.5, MostGrowthOfALocalMesh = 3, AlwaysAffordable = 3.5e5;

    private const int MostSensors = 100, MostLandmarks = 400;

    private readonly TensorDesign design;
    private readonly WarpedFrame frame;
    private readonly Vector3D[] sensors;
    private readonly Vector3D[] landmarks;
    private readonly double size;

    private ReliefDesign(TensorDesign design, WarpedFrame frame, IEnumerable<Surface> surfaces)
    {
        (this.design, this.frame, sensors) = (design, frame, Thinned([.. design.Sensors], MostSensors));
        landmarks = [.. sensors, .. surfaces.SelectMany(surface => Thinned(surface.Points, MostLandmarks)).Select(frame.Plan.FromMap)];
        size = Math.Max(Box.Around(sensors).Diagonal.Length(), design.Footprint);
    }

    /// <summary>Returns the factor by which the worst cell is still too crude; 1 or less if none is.</summary>
    public static double AddTo(TensorDesign design, WarpedFrame frame, Surface[] surfaces) =>
        design.Sensors.Count > 0 && surfaces.Any(surface => surface.Range.Length > 0)
            ? new ReliefDesign(design, frame, surfaces).Refine()
            : 0;

    private static Vector3D[] Thinned(IReadOnlyList<Vector3D> points, int most) =>
        [.. points.Where((_, index) => index % (1 + (points.Count / most)) == 0)];

    private static double Cells(Axis[] axes) => axes.Aggregate(1.0, (cells, axis) => cells * axis.Count);

    private double Refine()
    {
        var axes = design.BuildAxes();
        var mostCells = design.IsLocal ? MostGrowthOfALocalMesh * Cells(axes)
            : Math.Max(AlwaysAffordable / Math.Pow(design.Coarseness, 3), MostGrowthOfTheMesh * Cells(axes));
        for (var halving = 0; ; halving++)
        {
            // The worst go first, so that what can be afforded is spent where it counts.
            Bend[] bends = [.. Bends(axes, axis: 0), .. Bends(axes, axis: 1)];
            var worst = bends.Select(bend => bend.Excess).DefaultIfEmpty().Max();
            if (worst <= 1 || halving == MostHalvings)
            {
                return worst;
            }

            var trial = design.Copy();
            bends = Array.FindAll(bends, bend => bend.Excess > Math.Max(1, worst / 3));
            Array.ForEach(bends, bend => bend.AddTo(trial));
            if (Cells(axes = trial.BuildAxes()) > mostCells)
            {
                return worst;
            }

            Array.ForEach(bends, bend => bend.AddTo(design));
        }
    }

    /// <summary>The worst of each cell. A hill may lie between the mesh's lines, so the surfaces' own points are looked at too.</summary>
    private Bend[] Bends(Axis[] axes, int axis)
    {
        var (own, levels) = (axes[axis], frame.Surfaces.Levels);
        Bend[] worst = [.. Enumerable.Range(0, own.Count).Select(cell => new Bend(axis, own.Cell(cell), 0, 0))];
        Vector3D Point(double along, double across) => axis == 0 ? new(along, across, 0) : new(across, along, 0);
        double[] Column(double along, double across) =>
            frame.Plan.ToMap(Point(along, across)) is var at ? frame.Surfaces.At(at.X, at.Y) : [];
        void Examine(int cell, double along, double across, double[] first, double[] last)
        {
            var (width, part) = (own.Widths[cell], (along - own.Nodes[cell]) / own.Widths[cell]);
            var least = Math.Max(width, design.Blur);
            foreach (var (surface, elevation) in Column(along, across).Index())
            {
                var sag = Math.Abs(elevation - double.Lerp(first[surface], last[surface], part)) / Sag;
                var crudeness = Math.Max(sag, width * Thickening(surface, first, last) / Thinning) / design.Coarseness;
                if (crudeness > least * Math.Max(1, worst[cell].Excess))
                {
                    // Beyond the survey's own size, what a wrong volume does falls off faster than its distance.
                    var place = Point(along, across) with { Z = levels[surface] };
                    var distance = Math.Max(least, sensors.Min(sensor => (sensor - place).Length()));
                    var excess = crudeness / (distance * (1 + (distance / size)));
                    worst[cell] = excess > worst[cell].Excess ? worst[cell] with { Level = levels[surface], Excess = excess } : worst[cell];
                }
            }
        }

        foreach (var across in axes[1 - axis].Nodes)
        {
            double[][] onNodes = [.. own.Nodes.Select(along => Column(along, across))];
            for (var cell = 0; cell < own.Count; cell++)
            {
                Examine(cell, own.Centres[cell], across, onNodes[cell], onNodes[cell + 1]);
            }
        }

        foreach (var at in landmarks.Where(at => own.Extent.Contains(at[axis]) && axes[1 - axis].Extent.Contains(at[1 - axis])))
        {
            var (cell, across) = (own.CellAt(at[axis]), at[1 - axis]);
            Examine(cell, at[axis], across, Column(own.Nodes[cell], across), Column(own.Nodes[cell + 1], across));
        }

        return worst;
    }

    /// <summary>The relative change, between two columns, in the thickness of the bed above a surface.</summary>
    private double Thickening(int surface, double[] first, double[] last)
    {
        var levels = frame.Surfaces.Levels;
        double Thickness(double[] column) =>
            column[surface - 1] - column[surface] + (LeastThickness * (levels[surface - 1] - levels[surface]));
        return surface == 0 ? 0 : Math.Abs(Math.Log(Thickness(first) / Thickness(last)));
    }

    /// <summary>A cell, the level of the surface that bends most in it, and the factor by which it is too crude for that.</summary>
    private sealed record Bend(int Axis, Interval Cell, double Level, double Excess)
    {
        public void AddTo(TensorDesign design)
        {
            var (level, graded) = (new Interval(Level, Level), GradedCells * Cell.Length);
            design[Axis].Refine(Cell, Cell.Length / 2, Growth, Cell.Widened(graded), FarGrowth);
            design[2].Refine(level, Cell.Length / 4, Growth, level.Widened(graded), FarGrowth);
        }
    }
}
