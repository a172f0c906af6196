using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Soundings in their order along a line, which may be crooked. Distances count from the first, along the straight line.</summary>
internal sealed class SoundingLine
{
    // In usual steps: how far a sounding stands for the ground in a gap of the line.
    private const double Reach = 3;

    private readonly double[] distances;
    private readonly double step;

    public SoundingLine(string name, Trace trace)
    {
        (Name, Trace) = (name, trace);
        distances = Array.ConvertAll(trace.Points, DistanceOf);
        double[] steps = [.. distances.Zip(distances.Skip(1), (one, next) => next - one).Where(gap => gap > 0).Order()];

        // Several coils of one sounding have places a few centimetres apart, so the usual step is that which covers most of the line.
        var covered = 0.0;
        step = steps.Length > 0 ? Math.Min(steps.First(gap => (covered += gap) >= trace.Length / 4), trace.Length) : 1;
    }

    public string Name { get; }

    public Trace Trace { get; }

    public Interval Extent => new Interval(0, Trace.Length).Widened(step / 2);

    public double DistanceOf(Vector3D at) => Trace.Along(at) - Trace.Along(Trace.Points[0]);

    /// <summary>The nearest; null in a gap.</summary>
    public Vector3D? SoundingNear(double distance) =>
        Nearest(distance) is var index && Math.Abs(distances[index] - distance) <= Reach * step ? Trace.Points[index] : null;

    /// <summary>The place in plan at a distance, as far beside the straight line as the nearest sounding is.</summary>
    public Vector3D At(double distance) => Trace.At(Trace.Along(Trace.Points[0]) + distance, Trace.Across(Trace.Points[Nearest(distance)]));

    private int Nearest(double distance)
    {
        var next = Math.Min(Array.BinarySearch(distances, distance) is var hit && hit >= 0 ? hit : ~hit, distances.Length - 1);
        return next > 0 && distance - distances[next - 1] < distances[next] - distance ? next - 1 : next;
    }
}
