using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>The sections and slices that show a model in three dimensions.</summary>
internal sealed class VolumeCuts(Scene scene, Lazy<SoundingLines> lines)
{
    public IEnumerable<Cut> All()
    {
        var window = scene.Window;
        var isLayered = !scene.IsInverted && scene.Earth is { Bodies: [], Grid: null };
        var elevations = scene.IsInverted || scene.Earth.Grid is not null
            ? Scene.SliceDepths.Select(part => double.Lerp(scene.Ground, window.Z.Min, part))
            : isLayered ? [] : [Math.Min(scene.Focus.Z, double.Lerp(scene.Ground, window.Z.Min, 0.02))];
        return Sections().Concat(elevations.Select(z => new Cut(isSlice: true, window.X, window.Y, x => y => scene.At(new(x, y, z)))
        {
            Caption = $"Slice at the elevation {Figure(z, 4)} m.",
            Marks = scene.Sensors.Select(at => (at.X, at.Y)),
        }));
    }

    private IEnumerable<Cut> Sections() =>
        scene.IsInverted && scene.IsAirborne && lines.Value.Shown is [_, ..] flown && flown.All(line => line.Trace.IsOneLine)
            ? flown.Select(AlongFlight)
            : Line() is var (start, span) ? [AlongLine(start, span)] : [Section(0), Section(1)];

    /// <summary>The start and the direction of the one straight line that the sensors lie on, if it is oblique.</summary>
    private (Vector3D Start, Vector3D Along)? Line()
    {
        Vector3D[] plan = [.. scene.Sensors.Select(at => at with { Z = 0 })];
        var start = plan.MaxBy(at => (at - plan[0]).Length());
        var span = plan.MaxBy(at => (at - start).Length()) - start;
        var along = 1 / span.Length() * span;
        return Math.Abs(along.X * along.Y) > 0.03 &&
            plan.All(at => (at - start).Cross(along).Length() < 0.03 * span.Length()) ? (start, span) : null;
    }

    /// <summary>It ends at the ground, since the air up to the aircraft would take most of it.</summary>
    private Cut AlongFlight(SoundingLine line)
    {
        var (bottom, top) = (scene.Window.Z.Min, line.Trace.Points.Max(at => scene.Earth.GroundAt(at.X, at.Y)));
        var range = top > bottom ? new(bottom, double.Lerp(bottom, top, 1.04)) : scene.Window.Z;
        return new(isSlice: false, line.Extent, range, distance => Under(line.At(distance)))
        {
            Caption = $"Section under {lines.Value.Describe(line)}.",
        };
    }

    private Cut AlongLine(Vector3D start, Vector3D span)
    {
        var along = 1 / span.Length() * span;
        var extent = new Interval(0, span.Length()).Widened(0.15 * span.Length());
        return new(isSlice: false, extent, scene.Window.Z, distance => Under(start + (distance * along)))
        {
            Caption = $"Section along the line from {Figure(start.X, 8)} east, {Figure(start.Y, 8)} north.",
            Marks = scene.Sensors.Select(at => ((at - start).Dot(along), at.Z)),
        };
    }

    private Cut Section(int axis)
    {
        var (focus, reach) = (scene.Focus, scene.Window[1 - axis].Length / 20);
        return new(isSlice: false, scene.Window[axis], scene.Window.Z, along => Under(
            axis == 0 ? focus with { X = along } : focus with { Y = along }))
        {
            Caption = axis == 0
                ? $"Section from west to east, at {Figure(Math.Round(focus.Y, 1), 8)} m north."
                : $"Section from south to north, at {Figure(Math.Round(focus.X, 1), 8)} m east.",
            Along = axis == 0 ? "East (m)" : "North (m)",
            Marks = scene.Sensors.Where(at => Math.Abs(at[1 - axis] - focus[1 - axis]) < reach).Select(at => (at[axis], at.Z)),
        };
    }

    private Func<double, Spot> Under(Vector3D place) => z => scene.At(place with { Z = z });
}
