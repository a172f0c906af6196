using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>What the columns of an instrument's export mean. The first of its measurements that is there gives the value.</summary>
/// <param name="Coordinates">Those of <see cref="DcRows.KeyColumns"/>. A y or z that is missing is zero.</param>
internal sealed record InstrumentLayout(InstrumentColumn?[] Coordinates)
{
    /// <summary>The scatter of a reading's stacks, in percent. It is far below the true error, and so it is no std.</summary>
    public const string StackDeviation = "stack_deviation";

    public InstrumentColumn? Resistance { get; init; }

    public InstrumentColumn? Voltage { get; init; }

    public InstrumentColumn? Current { get; init; }

    public InstrumentColumn? ApparentResistivity { get; init; }

    /// <summary>The numbers of A, B, M and N.</summary>
    public InstrumentColumn[]? Numbers { get; init; }

    public InstrumentColumn? Overload { get; init; }

    public InstrumentColumn? Ip { get; init; }

    public string IpUnit { get; init; } = "";

    /// <summary>Whether a B or N without any coordinate is remote, and not a damaged row.</summary>
    public bool LeavesRemotesEmpty { get; init; }

    public Vector3D?[] Poles(TableRow row) => [.. Coordinates.Chunk(3).Select((axes, pole) =>
        LeavesRemotesEmpty && pole is 1 or 3 && axes.All(axis => axis is null || row.Fields[axis.Position].Length == 0)
            ? (Vector3D?)null
            : new Vector3D(axes[0]!.In(row), axes[1]?.In(row) ?? 0, axes[2]?.In(row) ?? 0))];
}
