using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>A level rectangle of wire with its sides along east and north. It runs anticlockwise, so its moment points up.</summary>
/// <param name="Centre">Its z is the height above the ground.</param>
/// <param name="Width">Its side along x.</param>
/// <param name="Length">Its side along y.</param>
/// <param name="Turns">The number of its turns.</param>
internal sealed record RectangularLoop(Vector3D Centre, double Width, double Length, int Turns)
{
    private static readonly (int East, int North)[] Corners = [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)];

    /// <summary>The area of all its turns.</summary>
    public double Area => Width * Length * Turns;

    public Vector3D[] Path => [.. Corners.Select(corner => Centre + new Vector3D(corner.East * Width / 2, corner.North * Length / 2, 0))];
}

/// <summary>One value of a decay, for a current of 1 A. It is positive over plain ground at late times.</summary>
/// <param name="Line">Where it stands in its file.</param>
/// <param name="Time">In seconds on the pulse's clock: the instant, or the opening of the gate.</param>
/// <param name="End">The closing of the gate, or NaN.</param>
/// <param name="Value">In volts for a loop, and in volts per square metre for a coil.</param>
/// <param name="Std">NaN where there is none.</param>
internal readonly record struct DecayGate(int Line, double Time, double End, double Value, double Std);

/// <summary>One decay that was measured on the ground with a loop as the source.</summary>
/// <param name="Name">The sounding's name, which need not be unique.</param>
/// <param name="Loop">The source. It receives too, unless there is another receiver.</param>
/// <param name="Pulse">Its waveform.</param>
/// <param name="Gates">Its values.</param>
internal sealed record LoopSounding(string Name, RectangularLoop Loop, Pulse Pulse, List<DecayGate> Gates)
{
    /// <summary>The place of a small receiver with an upright axis.</summary>
    public Vector3D? Coil { get; init; }

    public RectangularLoop? ReceiverLoop { get; init; }

    /// <summary>The elevation of the ground, as the file has it.</summary>
    public double Elevation { get; init; }
}
