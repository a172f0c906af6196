using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>Butterworth filters as a chain of stages a/(a + iω), whose rates a lie on a half circle.</summary>
internal sealed class FilterPoles(IReadOnlyList<LowPassFilter> filters)
{
    // Partial fractions need distinct rates. Like filters are detuned by this part, evenly to both sides, which errs by its square.
    private const double Detuning = 2e-3;

    private readonly Complex[] rates =
    [
        .. from filter in filters.Index()
           let radius = 2 * Math.PI * filter.Item.Cutoff * (1 + (Detuning * Rank(filters, filter.Index)))
           from pole in Enumerable.Range(0, filter.Item.Order)
           select Complex.FromPolarCoordinates(radius, Math.PI * ((2 * pole) + 1 - filter.Item.Order) / (2 * filter.Item.Order)),
    ];

    /// <summary>The partial fractions of the chain with one more stage. An infinite rate adds none.</summary>
    public (Complex Rate, Complex Weight)[] WithMode(Complex rate)
    {
        var isNear = rates.Any(other => (other - rate).Magnitude < Detuning / 20 * rate.Magnitude);
        Complex[] all = Complex.IsFinite(rate) ? [rate * (isNear ? 1 + (Detuning / 10) : 1), .. rates] : rates;
        Complex Weight(Complex own) =>
            all.Where(other => other != own).Aggregate(Complex.One, (product, other) => product * other / (other - own));
        return Array.ConvertAll(all, own => (own, Weight(own)));
    }

    /// <summary>A filter's place among those of its cutoff, counted from their middle.</summary>
    private static double Rank(IReadOnlyList<LowPassFilter> filters, int index)
    {
        bool IsAlike(LowPassFilter other) => Math.Abs((other.Cutoff / filters[index].Cutoff) - 1) < Detuning / 20;
        return filters.Take(index).Count(IsAlike) - ((filters.Count(IsAlike) - 1) / 2.0);
    }
}
