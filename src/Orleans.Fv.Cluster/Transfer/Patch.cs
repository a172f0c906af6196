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

    /// <summary>The part of a vector at some places. It may take the array over.</summary>
    public static Patch Of(IndexRuns places, double[] whole) =>
        new(places.Bounds, new(places.Count == whole.Length ? whole : places.Pack<double>(whole)));

    /// <summary>Adds patches of a vector of some length, in their order.</summary>
    public static Patch Sum(Patch[] terms, int length)
    {
        if (terms is [var only])
        {
            return only;
        }

        var whole = new double[length];
        Array.ForEach(terms, term => term.AddTo(whole));
        return Of(IndexRuns.Union([.. terms.Select(term => term.Places)]), whole);
    }

    public void AddTo(Span<double> whole) => Places.Add(Packed.Values, whole);

    /// <summary>The part in a slice, with places that count from the slice's start.</summary>
    public Patch In(Slice slice)
    {
        var (first, inside) = (Places.Within(0, slice.Start).Count, Places.Within(slice.Start, slice.End));
        var values = inside.Count == Packed.Values.Length ? Packed : new(Packed.Values[first..(first + inside.Count)]);
        return new(inside.From(slice.Start).Bounds, values);
    }
}
