using Orleans.Fv.Physics;

namespace Orleans.Fv.Cluster;

/// <summary>A vector of the model space that is zero but for some places.</summary>
/// <param name="Bounds">Those of the places, as in <see cref="IndexRuns"/>.</param>
/// <param name="Packed">The values there.</param>
[GenerateSerializer, Immutable, Alias("fv.patch")]
internal sealed record Patch(int[] Bounds, PackedVector Packed)
{
    public IndexRuns Places => new(Bounds);

    public long Bytes => ((long)sizeof(int) * Bounds.Length) + ((long)sizeof(double) * Packed.Values.Length);

    public static Patch Zero(IndexRuns places) => new(places.Bounds, new(new double[places.Count]));

    /// <summary>Adds patches in their order.</summary>
    public static Patch Sum(Patch[] terms)
    {
        if (terms is [var only])
        {
            return only;
        }

        var sum = Zero(IndexRuns.Union([.. terms.Select(term => term.Places)]));
        Array.ForEach(terms, term => term.AddTo(sum));
        return sum;
    }

    /// <param name="sum">It has all the places of this one.</param>
    public void AddTo(Patch sum) => Places.Add(Packed.Values, sum.Places, sum.Packed.Values);

    public void AddTo(Span<double> whole) => Places.Add(Packed.Values, IndexRuns.Between(0, whole.Length), whole);

    /// <summary>The part in a slice, with places that count from the slice's start.</summary>
    public Patch In(Slice slice)
    {
        var (first, inside) = (Places.Within(0, slice.Start).Count, Places.Within(slice.Start, slice.End));
        var values = inside.Count == Packed.Values.Length ? Packed : new(Packed.Values[first..(first + inside.Count)]);
        return new(inside.From(slice.Start).Bounds, values);
    }
}
