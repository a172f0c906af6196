using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The columns that give a row's receiver: a point, with a direction if its component names no axis; or else a wire.</summary>
internal static class ReceiverColumns
{
    public const string WireColumn = "receiver", AzimuthColumn = "azimuth", DipColumn = "dip";

    public const string DirectionRemedy = "Give azimuth in degrees clockwise from north, and dip in degrees below the horizontal";

    public static readonly string[] PointColumns = ["x", "y", "z"];
    public static readonly string[] DirectionColumns = [AzimuthColumn, DipColumn];

    /// <summary>Whether a row of this component has no use for the column.</summary>
    public static bool IsRemark(string column, Component component) => column switch
    {
        "x" or "y" or "z" => component.TakesWire,
        WireColumn => !component.TakesWire,
        AzimuthColumn or DipColumn => !component.TakesDirection,
        _ => false,
    };

    public static Vector3D ReadPoint(TableRow row, Component component) =>
        Array.Find(PointColumns, column => !row.Table.Has(column)) is { } absent
            ? throw row.Place.Error($"{component.Name} is measured at a point, but the table has no column '{absent}'. Give x, y and z.")
            : row.Point("x", "y", "z");

    public static string ReadWireName(TableRow row, Component component) => row[WireColumn] is { Length: > 0 } name
        ? name
        : throw row.Place.Error(
            $"{component.Name} is measured along a wire, but {Absence(row, WireColumn)}. " +
            "Name one of survey.wires, or a wire source, there.");

    public static (double Azimuth, double Dip) ReadDirection(TableRow row, Component component) =>
        Array.Find(DirectionColumns, column => row[column].Length == 0) is { } absent
            ? throw row.Place.Error($"{component.Name} needs a direction, but {Absence(row, absent)}. {DirectionRemedy}.")
            : (row.Number(AzimuthColumn), ReadDip(row.Place, row[DipColumn]));

    public static double ReadDip(Place place, string text) => place.Number(text, DipColumn) is >= -90 and <= 90 and var dip
        ? dip
        : throw place.Error($"dip is {text}. Give degrees below the horizontal, from -90 (up) to 90 (down).");

    /// <summary>The component that measures the same quantity along an azimuth and a dip, if there is one.</summary>
    public static Component? Turned(Component component, IEnumerable<Component> known) =>
        known.FirstOrDefault(other => other.TakesDirection && other.Quantity == component.Quantity);

    /// <summary>Whoever writes an azimuth beside ex probably expects it to turn the receiver.</summary>
    public static void WarnOfIdleDirections(Table table, Dictionary<string, Component> components, ICollection<string> warnings)
    {
        var idle = table.Rows.FindAll(row =>
            (row[AzimuthColumn].Length > 0 || row[DipColumn].Length > 0) && !components[row["component"]].TakesDirection);
        if (idle is not [var first, ..])
        {
            return;
        }

        var component = components[first["component"]];
        var remedy = Turned(component, components.Values) is { } turned
            ? $"Write the component as '{turned.Name}' to measure along them, or rename the columns if they are remarks."
            : "Leave them empty there, or rename the columns if they are remarks.";
        warnings.Add(
            $"{first.Place.File} line {first.Line}: azimuth and dip do not turn {component.Name}. " +
            $"They are ignored in {idle.Count} {(idle.Count == 1 ? "row" : "rows, of which this is the first")}. {remedy}");
    }

    private static string Absence(TableRow row, string column) =>
        row.Table.Has(column) ? $"the column '{column}' is empty" : $"the table has no column '{column}'";
}
