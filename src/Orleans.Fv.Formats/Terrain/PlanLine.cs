using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A straight line in plan, along which distances count from its start.</summary>
internal readonly record struct PlanLine(Vector3D Start, Vector3D Direction)
{
    public static readonly PlanLine AlongX = new(default, new(1, 0, 0)), AlongY = new(default, new(0, 1, 0));

    /// <summary>In degrees clockwise from north.</summary>
    public double Azimuth => (double.RadiansToDegrees(Math.Atan2(Direction.X, Direction.Y)) + 360) % 360;

    /// <summary>The principal axis of some places, from the end that is nearer the first of them; null if they are no line.</summary>
    /// <param name="places">Their z is not looked at.</param>
    /// <param name="mostWidth">Of a line, as a part of its length.</param>
    public static PlanLine? Through(IReadOnlyList<Vector3D> places, double mostWidth)
    {
        var middle = new Vector3D(places.Average(at => at.X), places.Average(at => at.Y), 0);
        var offsets = places.Select(at => at - middle);
        var angle = Math.Atan2(2 * offsets.Sum(at => at.X * at.Y), offsets.Sum(at => (at.X * at.X) - (at.Y * at.Y))) / 2;
        var axis = new PlanLine(middle, new(Math.Cos(angle), Math.Sin(angle), 0));
        var (along, across) = (axis.Span(places), new PlanLine(middle, new(-axis.Direction.Y, axis.Direction.X, 0)).Span(places));
        return !(along.Length > 0 && across.Length <= mostWidth * along.Length) ? null
            : axis.DistanceOf(places[0]) <= (along.Min + along.Max) / 2 ? axis with { Start = axis.At(along.Min) }
            : new(axis.At(along.Max), -1 * axis.Direction);
    }

    public Vector3D At(double distance) => Start + (distance * Direction);

    public double DistanceOf(Vector3D place) => (place - Start).Dot(Direction);

    public Interval Span(IReadOnlyList<Vector3D> places) => new(places.Min(DistanceOf), places.Max(DistanceOf));
}
