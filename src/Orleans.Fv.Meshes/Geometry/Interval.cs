namespace Orleans.Fv.Meshes;

/// <summary>A closed range of one coordinate. Either end may be infinite.</summary>
public readonly record struct Interval(double Min, double Max)
{
    /// <summary>The whole line.</summary>
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    internal double Length => Max - Min;

    /// <summary>Whether the value lies in the range or on one of its ends.</summary>
    public bool Contains(double value) => Min <= value && value <= Max;

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Min:G10} to {Max:G10}");

    internal double DistanceTo(double value) => Math.Max(0, Math.Max(Min - value, value - Max));

    internal double DistanceTo(Interval other) => Math.Max(0, Math.Max(Min - other.Max, other.Min - Max));

    internal double Overlap(Interval other) => Math.Max(0, Math.Min(Max, other.Max) - Math.Max(Min, other.Min));

    internal Interval Union(Interval other) => new(Math.Min(Min, other.Min), Math.Max(Max, other.Max));

    internal Interval Widened(double margin) => new(Min - margin, Max + margin);
}
