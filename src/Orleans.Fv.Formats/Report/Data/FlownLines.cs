using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Finds lines in the order of the soundings. Places alone mislead where lines are as close as their soundings.</summary>
internal static class FlownLines
{
    // A line ends where a step turns by more than about 25° from the course of the last few.
    private const double LeastCosine = 0.9;
    private const int StepsOfCourse = 5;

    // With fewer soundings on the usual line, the table is in some other order.
    private const int FewestOnALine = 8;

    /// <summary>Null unless they are listed line by line.</summary>
    public static Trace[]? Find(IReadOnlyList<Vector3D> soundings)
    {
        static bool Continues(List<Vector3D> line, Vector3D next)
        {
            var (course, step) = (line[^1] - line[Math.Max(0, line.Count - 1 - StepsOfCourse)], next - line[^1]);
            return course.Dot(step) >= LeastCosine * course.Length() * step.Length();
        }

        List<List<Vector3D>> lines = [[soundings[0]]];
        foreach (var at in soundings.Skip(1))
        {
            if (!Continues(lines[^1], at))
            {
                lines.Add([]);
            }

            lines[^1].Add(at);
        }

        return FewestOnALine * lines.Count <= soundings.Count && !new Trace(soundings).IsOneLine
            ? [.. lines.Select(line => new Trace(line))]
            : null;
    }
}
