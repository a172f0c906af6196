using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>Everything that can be wrong with a frequency-domain survey and is known before solving.</summary>
internal static class FdemChecks
{
    // Positions that differ by less than this, in metres, are one.
    private const double Touching = 1e-6;

    public static void Check(FdemSurvey survey, PlanningContext context)
    {
        for (var row = 0; row < survey.RowCount; row++)
        {
            if (survey.Data[row].Source < 0 || survey.Data[row].Source >= survey.Sources.Length)
            {
                throw new InputException(
                    $"{survey.Locate(row)}: the source's index is {survey.Data[row].Source}. Give one from 0 to {survey.Sources.Length - 1}.");
            }
        }

        foreach (var source in survey.Data.Select(datum => datum.Source).Distinct().Select(index => survey.Sources[index]))
        {
            if (Fault(source, context) is { } fault)
            {
                throw new InputException($"Source {source.Name}: {Invariant(fault)}");
            }
        }

        for (var row = 0; row < survey.RowCount; row++)
        {
            if (Fault(survey.Data[row], survey.Sources[survey.Data[row].Source], context) is { } fault)
            {
                throw new InputException($"{survey.Locate(row)}: {Invariant(fault)}");
            }
        }
    }

    /// <summary>Says where a given mesh falls short for some rows of one frequency.</summary>
    public static void WarnOfMesh(TensorMesh mesh, FdemLink[] links, FdemSurvey survey, PlanningContext context)
    {
        var frequency = links[0].Datum.Frequency;
        foreach (var link in links.DistinctBy(link => (link.Datum.Source, link.At)))
        {
            var widths = mesh.Axes.Select((axis, along) => axis.Widths[axis.CellAt(link.At[along])]).ToArray();
            if (link.Scale < 2 * widths.Max())
            {
                context.Warn(
                    "receivers near their source",
                    $"{survey.Locate(link.Row)}: the receiver is {link.Scale:G3} m from source {link.Source.Name}, within two cells of {widths.Max():G3} m, so its datum is inaccurate. Refine the mesh there.");
            }
        }

        var sensors = FdemLink.Bounds(links);
        var reach = links.Max(link => link.Scale);
        var waves = links.SelectMany(link => new[] { link.At, link.From }).Distinct()
            .Select(at => (At: at, Material: context.Earth.MaterialAt(at))).Where(point => !point.Material.IsAir())
            .Select(point =>
                (point.At, Height: mesh.Axes[2].Widths[mesh.Axes[2].CellAt(point.At.Z)], Wave.In(point.Material, frequency).Scale))
            .ToArray();
        if (waves.Length > 0 && waves.MaxBy(wave => wave.Height / wave.Scale) is var worst && worst.Height > worst.Scale / 2)
        {
            context.Warn(
                "coarse cells",
                $"At {frequency:G6} Hz the cell at {worst.At} is {worst.Height:G3} m high, but the skin depth is {worst.Scale:G3} m. Use cells of at most a quarter of that, or leave the mesh to be designed.");
        }

        var hasAir = double.IsFinite(context.Earth.GroundAt(links[0].At.X, links[0].At.Y));
        var needed = Math.Min(2 * reach, 4 * waves.Select(wave => wave.Scale).DefaultIfEmpty(reach).Max());
        var padding = Enumerable.Range(0, 3)
            .Min(axis => Math.Min(sensors[axis].Min - mesh.Bounds[axis].Min, mesh.Bounds[axis].Max - sensors[axis].Max));
        if (padding < needed)
        {
            context.Warn(
                "thin padding",
                $"At {frequency:G6} Hz the mesh ends {padding:G3} m from the sensors, where the field is forced to zero. Pad it by at least {needed:G3} m{(hasAir ? ", upward into the air too" : "")}.");
        }
    }

    private static bool IsFinite(Vector3D point) => double.IsFinite(point.Length());

    private static bool IsInside(Vector3D point, PlanningContext context) =>
        context.GivenTensorMesh is not { } mesh ? context.GivenMesh?.Contains(point) ?? true :
        mesh.Axes.Index().All(axis => axis.Item.Snapped(point[axis.Index]) is var position &&
            position > axis.Item.Extent.Min && position < axis.Item.Extent.Max);

    private static FormattableString Outside(Vector3D point, PlanningContext context) =>
        $"{point} is not inside the mesh ({context.GivenMesh!.Bounds}). Move it, or extend the mesh; a mesh for fdem needs cells of air too.";

    private static FormattableString? Fault(Source source, PlanningContext context)
    {
        var (strength, direction) = source switch
        {
            Wire wire => (wire.Current, wire.Path.IsDefaultOrEmpty ? default : Box.Around(wire.Path).Diagonal),
            ElectricDipole dipole => (dipole.Moment, dipole.Direction),
            _ => (((MagneticDipole)source).Moment, ((MagneticDipole)source).Direction),
        };
        if (strength == 0 || !double.IsFinite(strength))
        {
            return $"its current or moment is {strength}. Give a finite one other than zero.";
        }

        if (!(direction.Length() > 0) || !IsFinite(direction) || !source.Points().All(IsFinite))
        {
            return $"it has no direction, or a position that is not finite. Give a wire two different points, and a dipole a direction other than {default(Vector3D)}.";
        }

        foreach (var point in source.Points().Where(point => !IsInside(point, context)))
        {
            return Outside(point, context);
        }

        foreach (var end in source.Electrodes().Where(end => context.Earth.MaterialAt(end).IsAir()))
        {
            var remedy = source is Wire ? "close the path to make a loop" : "make it a magnetic dipole";
            return $"its current enters the air at {end}, but needs contact with the ground, which is at z = {context.Earth.GroundAt(end.X, end.Y)}. Lower it, or {remedy}.";
        }

        return null;
    }

    private static FormattableString? Fault(FdemDatum datum, Source source, PlanningContext context)
    {
        var (at, component) = (datum.At, datum.Component);
        if (!(datum.Frequency >= 0) || !double.IsFinite(datum.Frequency))
        {
            return $"the frequency is {datum.Frequency}. Give one in Hz, or zero for the static field.";
        }

        if (!IsFinite(at) || !Enum.IsDefined(component))
        {
            return $"receiver {at} with component {component} is not valid. Give a finite position and a known component.";
        }

        if (!IsInside(at, context))
        {
            return $"receiver {Invariant(Outside(at, context))}";
        }

        if (source.DistanceTo(at) < Touching)
        {
            return $"receiver {at} sits on source {source.Name}, where the field is infinite. Move it, or drop the row.";
        }

        if (component.IsElectric() && context.Earth.MaterialAt(at).IsAir() &&
            context.Earth.GroundAt(at.X, at.Y) is var ground && at.Z > ground)
        {
            context.Warn(
                "electric receivers in the air",
                $"Receiver {at} is {at.Z - ground:G4} m above the ground, so {component.Spelled()} is the field in the air. For electrodes in contact, set z to {ground}.");
        }

        return component.IsPpm() && source.FreeSpaceField(at) is var free && Math.Abs(free[component.Axis()]) <= 1e-9 * free.Length()
            ? (FormattableString)$"{component.Spelled()} is undefined at {at}, since that component of source {source.Name}'s field is zero in free space. Ask for {component.Spelled()[..2]}."
            : null;
    }

    public static void WarnOfWaves(double frequency, PlanningContext context)
    {
        if (frequency > 0 &&
            context.Earth.Materials().Select(material => Wave.In(material, frequency)).Any(wave => wave.SkinDepth > 3 * wave.Scale))
        {
            context.Warn(
                "undamped waves",
                $"At {frequency:G6} Hz displacement currents dominate in a material, and its waves may reflect from the mesh's boundary, which does not absorb. Compare the result with that of another mesh.");
        }
    }
}
