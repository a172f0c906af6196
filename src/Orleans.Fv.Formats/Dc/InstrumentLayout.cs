using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>What the columns of an instrument's export mean. The first of its measurements that is there gives the value.</summary>
/// <param name="Coordinates">Those of <see cref="DcRows.KeyColumns"/>. One that is missing is zero.</param>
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

    /// <summary>An electrode without an x is remote.</summary>
    public Vector3D?[] Poles(TableRow row) =>
    [
        .. Coordinates.Chunk(3).Select(axes => axes[0] is { } x && row.Fields[x.Position].Length > 0
            ? new Vector3D(x.In(row), axes[1]?.In(row) ?? 0, axes[2]?.In(row) ?? 0)
            : (Vector3D?)null),
    ];
}
