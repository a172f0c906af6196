using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>
/// The rows of one line, as sums of potentials between electrodes in its section. Projection changes the distances, so each row is scaled
/// to keep its apparent resistivity.
/// </summary>
internal sealed class DcLine
{
    // A remote electrode counts as on the line within this part of its distance. Others are put at least this part of the line's length
    // beyond its end, and are warned of if they give this part of a datum.
    private const double OnTheLine = 0.01, Beyond = 0.25, NotableRemote = 0.1;

    // Projection may leave as little as this of a distance; and an array is scaled as a whole by up to this factor.
    private const double LeastLeft = 0.1, MostScaling = 2;

    // An array is blind to uniform ground if its potentials cancel to this part.
    private const double Blind = 1e-5;

    private readonly SectionGround ground;
    private readonly Dictionary<Vector3D, Projected> projected = [];

    /// <param name="ground">The section.</param>
    /// <param name="data">Its rows, with their electrodes in the ground.</param>
    /// <param name="remotes">The places in plan of the electrodes that lie far from the line.</param>
    /// <param name="locate">Names a row.</param>
    /// <param name="context">Takes the warnings.</param>
    public DcLine(SectionGround ground, DcDatum[] data, Vector3D[] remotes, Func<int, string> locate, PlanningContext context)
    {
        this.ground = ground;
        var places = data.SelectMany(row => new[] { row.A, row.B, row.M, row.N }).OfType<Vector3D>().Distinct()
            .ToLookup(at => remotes.Contains(at with { Z = 0 }));
        foreach (var at in places[false])
        {
            Add(at, ground.Line.DistanceAlong(at), isMoved: false, context.Earth);
        }

        AddRemotes(places[true], context.Earth);
        Electrodes = [.. projected.Values.Select(one => one.Point).Distinct().OrderBy(point => (point.Along, point.Height))];
        var numbers = Electrodes.Index().ToDictionary(one => one.Item, one => one.Index);
        var (pairs, nearest) = (new Dictionary<(int, int), int>(), Array.ConvertAll(Electrodes, _ => double.PositiveInfinity));
        Term TermOf(Couple couple, double weight)
        {
            var (one, other) = (numbers[couple.Current.Point], numbers[couple.Potential.Point]);
            (nearest[one], nearest[other]) = (Math.Min(nearest[one], couple.Distance), Math.Min(nearest[other], couple.Distance));
            Longest = Math.Max(Longest, couple.Distance);
            var pair = (Math.Min(one, other), Math.Max(one, other));
            pairs.TryAdd(pair, pairs.Count);
            return new(pairs[pair], weight);
        }

        Terms = [.. data.Select((datum, row) =>
            Scaled(datum, () => locate(row), context).Select(one => TermOf(one.Couple, one.Weight)).ToArray())];
        (Pairs, Offsets, HasPoles) = ([.. pairs.Keys], nearest, data.Any(row => row is { B: null, N: null }));
    }

    /// <summary>In their order along the line.</summary>
    public SectionPoint[] Electrodes { get; }

    /// <summary>For each electrode, the least distance over which it is measured.</summary>
    public double[] Offsets { get; }

    /// <summary>The greatest such distance of all.</summary>
    public double Longest { get; private set; }

    /// <summary>Whether some row is one potential alone.</summary>
    public bool HasPoles { get; }

    /// <summary>The electrodes between which a potential is needed, the lower number first.</summary>
    public (int One, int Other)[] Pairs { get; }

    /// <summary>For each row, its weights on the pairs.</summary>
    public Term[][] Terms { get; }

    /// <summary>The factor that keeps the apparent resistivity of some couples together; null if each is better scaled alone.</summary>
    private static double? FactorOf(Couple[] couples)
    {
        var (given, moved) = (couples.Sum(one => one.Sign * one.Given), couples.Sum(one => one.Sign * one.Moved));

        // Between boreholes many arrays are nearly blind, and their data are not in proportion to that of uniform ground.
        var isSound = Math.Abs(moved) > Blind * couples.Sum(one => one.Moved) && couples.All(one => one.IsOnTop);
        return isSound && given / moved is var factor && (couples[0].HasRemote || factor is >= 1 / MostScaling and <= MostScaling)
            ? factor
            : null;
    }

    private IEnumerable<(Couple Couple, double Weight)> Scaled(DcDatum datum, Func<string> row, PlanningContext context)
    {
        Couple[] couples =
            [.. DcLayout.Couples(datum).Select(one => new Couple(projected[one.Current], projected[one.Potential], one.Sign))];
        foreach (var lost in couples.Where(one => one.Distance < LeastLeft * (one.Current.At - one.Potential.At).Length()))
        {
            throw new InputException(
                Invariant($"{row()}: electrodes at {lost.Current.At} and {lost.Potential.At} lie across line {ground.Line.Name}, ") +
                Invariant($"and only {lost.Distance:G3} m apart in its section. Remove the row, or set inversion.dimensions to 3."));
        }

        var ofRemotes = Math.Abs(couples.Where(one => one.HasRemote).Sum(one => one.Sign * one.Given));
        if (ofRemotes > NotableRemote * Math.Abs(couples.Sum(one => one.Sign * one.Given)))
        {
            context.Warn(
                "remotes beside a line",
                $"{row()}: a remote electrode beside the line gives over a tenth of the datum. It is modelled beyond the line's end, which is right only for uniform ground. Raise the error of such rows, or set inversion.dimensions to 3.");
        }

        return from couple in couples
               group couple by (couple.Current.IsMoved, couple.Potential.IsMoved) into alike
               let factor = FactorOf([.. alike])
               from couple in alike
               select (couple, couple.Sign * (factor ?? (couple.Given / couple.Moved)));
    }

    /// <summary>One that lies beside the line is swung round to an end of it. Two take an end each.</summary>
    private void AddRemotes(IEnumerable<Vector3D> remotes, EarthModel earth)
    {
        var spread = new Interval(projected.Values.Min(one => one.Point.Along), projected.Values.Max(one => one.Point.Along));
        var (middle, lastSide) = ((spread.Min + spread.Max) / 2, 0);
        foreach (var (at, along, across) in remotes
            .Select(at => (At: at, Along: ground.Line.DistanceAlong(at) - middle, Across: ground.Line.DistanceAcross(at)))
            .OrderBy(one => Math.Abs(one.Across / one.Along)))
        {
            var isBeside = Math.Abs(across) > OnTheLine * Math.Abs(along);
            lastSide = isBeside && lastSide != 0 ? -lastSide : along < 0 ? -1 : 1;
            var distance = Math.Max(double.Hypot(along, across), isBeside ? (0.5 + Beyond) * spread.Length : 0);
            Add(at, middle + (lastSide * distance), isBeside, earth);
        }
    }

    private void Add(Vector3D at, double along, bool isMoved, EarthModel earth)
    {
        var point = ground.Project(at, along);
        var depth = Math.Max(0, earth.GroundAt(at.X, at.Y) - at.Z);
        projected[at] = new(at, point, ground.TopAt(along) + point.Height, depth, isMoved);
    }

    /// <summary>An electrode, its place and elevation in the section, its depth below the air, and whether it is a swung remote.</summary>
    private sealed record Projected(Vector3D At, SectionPoint Point, double Elevation, double Depth, bool IsMoved);

    private sealed record Couple(Projected Current, Projected Potential, int Sign)
    {
        /// <summary>In the section.</summary>
        public double Distance { get; } =
            double.Hypot(Current.Point.Along - Potential.Point.Along, Current.Elevation - Potential.Elevation);

        /// <summary>The potential in a half-space, but for a constant factor, between the true places.</summary>
        public double Given => InHalfSpace((Current.At - Potential.At).Length());

        /// <summary>The same between the projected ones.</summary>
        public double Moved => InHalfSpace(Distance);

        public bool HasRemote => Current.IsMoved || Potential.IsMoved;

        public bool IsOnTop => Math.Min(Current.Point.Height, Potential.Point.Height) > -Distance / 4;

        private double InHalfSpace(double r) => (1 / r) + (1 / Math.Sqrt((r * r) + (4 * Current.Depth * Potential.Depth)));
    }
}
