using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Soundings in their order along a line, which may be crooked. Distances count from the first, along the straight line.</summary>
internal sealed class SoundingLine(string name, Trace trace)
{
    public string Name => name;

    public Trace Trace => trace;

    public double DistanceOf(Vector3D at) => trace.Along(at) - trace.Along(trace.Points[0]);
}
