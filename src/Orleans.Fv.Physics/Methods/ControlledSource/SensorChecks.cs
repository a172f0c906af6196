using Orleans.Fv.Meshes;
using static System.FormattableString;

namespace Orleans.Fv.Physics;

/// <summary>What can be wrong with the sources and receivers of a survey, whatever its frequencies or times.</summary>
internal sealed class SensorChecks(Survey survey, SensorLayout layout, PlanningContext context)
{
    // A triangle without its last side has ends half its length apart. Any four corners of a rectangle turn by 180 degrees.
    private const double MostGapOfALoop = 0.55;
    private const double LeastTurnOfALoop = 170;

    public void CheckRow(Measurement one, int row)
    {
        if (one.Source < 0 || one.Source >= layout.Sources.Length)
        {
            throw Refusal(row, $"the source's index is {one.Source}. Give one from 0 to {layout.Sources.Length - 1}.");
        }

        if (one.Component is { TakesWire: true } && layout.WireOf(one) is null)
        {
            throw Refusal(row, $"the wire's index is {one.Wire}, and the survey has no such wire. Add it to the survey's wires.");
        }

        if (one.Component is null || !double.IsFinite(one.At.Length() + one.Azimuth + one.Dip))
        {
            throw Refusal(row, $"receiver {one.At} is not valid. Give a finite position and direction, and a known component.");
        }

        if (!one.Component.TakesDirection && (one.Azimuth != 0 || one.Dip != 0))
        {
            context.Warn(
                "ignored directions",
                $"{survey.Locate(row)}: the azimuth and dip do not turn {one.Component.Name}. Ask for a component with no axis in its name.");
        }
    }

    /// <summary>Checks a source, or a receiving wire.</summary>
    public void CheckSource(Source source, string subject)
    {
        if (Fault(source) is { } fault)
        {
            throw new InputException($"{subject}: {Invariant(fault)}");
        }

        if (source is Wire wire && !wire.IsInductive() && LooksLikeALoop(wire))
        {
            context.Warn(
                "open paths",
                $"{subject}: its path is open, so it is a wire that is grounded at {wire.Path[0]} and {wire.Path[^1]}. If it is a loop, repeat its first point at the end.");
        }
    }

    public void CheckReceiver(Channel channel, int row)
    {
        var at = channel.Receiver.Points()[0];
        if (Outside(at) is { } outside)
        {
            throw Refusal(row, $"receiver {outside}");
        }

        if (channel.Receiver is Electrometer && context.Earth.MaterialAt(at).IsAir() &&
            context.Earth.GroundAt(at.X, at.Y) is var ground && at.Z > ground)
        {
            context.Warn(
                "electric receivers in the air",
                $"Receiver {at} is {at.Z - ground:G4} m above the ground, so {channel.Component.Name} is the field in the air. For electrodes in contact, set z to {ground}.");
        }
    }

    private static bool LooksLikeALoop(Wire wire)
    {
        Vector3D[] steps = [.. wire.Segments().Select(segment => (segment.End - segment.Start).Normalised())];
        var turn = steps.Zip(steps.Skip(1), (a, b) => (Axis: a.Cross(b), Cosine: a.Dot(b))).Where(bend => bend.Axis != default)
            .Aggregate(default(Vector3D), (sum, bend) => sum + (Math.Atan2(bend.Axis.Length(), bend.Cosine) * bend.Axis.Normalised()));
        return (wire.Path[^1] - wire.Path[0]).Length() <= MostGapOfALoop * wire.Length() ||
            double.RadiansToDegrees(turn.Length()) >= LeastTurnOfALoop;
    }

    private InputException Refusal(int row, FormattableString fault) => new($"{survey.Locate(row)}: {Invariant(fault)}");

    private string? Outside(Vector3D point) => context.GivenMesh is { } mesh && !mesh.Encloses(point)
        ? $"{point} is not inside the mesh ({mesh.Bounds}). Move it, or extend the mesh; a mesh for {survey.Method} needs cells of air too."
        : null;

    private FormattableString? Fault(Source source)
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

        if (!(direction.Length() > 0) || !double.IsFinite(direction.Length() + source.Points().Sum(point => point.Length())))
        {
            return $"it has no direction, or a position that is not finite. Give a wire two different points, and a dipole a direction other than {default(Vector3D)}.";
        }

        if (source is Wire { Turns: not 1 and var turns } && (turns < 1 || !source.IsInductive()))
        {
            return $"it has {turns} turns. Give a loop one or more, and repeat its first point at the end; an open wire has one.";
        }

        if (source.Points().Select(Outside).FirstOrDefault(outside => outside is not null) is { } first)
        {
            return $"{first}";
        }

        foreach (var end in source.Electrodes().Where(end => context.Earth.MaterialAt(end).IsAir()))
        {
            var remedy = source is Wire ? "close the path to make a loop" : "make it a magnetic dipole";
            return $"its current enters the air at {end}, but needs contact with the ground, which is at z = {context.Earth.GroundAt(end.X, end.Y)}. Lower it, or {remedy}.";
        }

        return null;
    }
}
