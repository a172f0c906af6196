using System.Text.Json;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>What kind of quantity an array holds, which sets its colours.</summary>
internal enum ArrayKind
{
    Resistivity,
    Polarisation,
    Ratio,
    Magnitude,

    /// <summary>The index of the depth of investigation.</summary>
    Index,
}

/// <summary>A quantity that the reader can choose.</summary>
/// <param name="Quantity">Its name, as a title.</param>
/// <param name="Kind">Its kind.</param>
/// <param name="OfCell">Its value in a cell of the inversion's mesh, or of the grid of a given model.</param>
/// <param name="OfMaterial">That in a layer or a body.</param>
internal sealed record ShownArray(string Quantity, ArrayKind Kind, Func<int, double> OfCell, Func<Material, double> OfMaterial)
{
    // The cells that set the colours of an inversion, and the part of them that may lie beyond each end.
    private const int MostSamples = 30_000;
    private const double Tail = 0.001;

    // The index from which a cell has no colour left.
    private const double FullyFaded = 0.9;

    public string? Unit { get; init; }

    public string? Epoch { get; init; }

    /// <summary>The array that tells how little the data say of this one.</summary>
    public ShownArray? FadedBy { get; init; }

    /// <summary>Whether the page opens with it, below the first.</summary>
    public bool IsShownToo { get; init; }

    private string Name => Epoch is null ? Quantity : $"{Quantity} for {Spelling.Quoted(Epoch)}";

    public void Write(Utf8JsonWriter json, Slots slots)
    {
        var values = slots.ValuesOf(this);
        var codes = new DecimalCodes(values);
        json.WriteStartObject();
        json.WriteText("name", Name);
        json.WriteString("kind", Spelling.Of(Kind));
        json.WriteText("fadedBy", FadedBy?.Name);
        json.WriteFlag("isShownToo", IsShownToo);
        json.WritePropertyName("colours");
        ColoursOf(slots.AreGiven ? [codes.Range.Min, codes.Range.Max] : Seen(values, slots), slots.AreGiven ? 0 : Tail).Write(json);
        codes.Write(json);
        json.WriteEndObject();
    }

    private ColourScale ColoursOf(double[] values, double tail)
    {
        var title = Unit is null ? Quantity : $"{Quantity} ({Unit})";
        return Kind switch
        {
            ArrayKind.Polarisation => ColourScale.OfPolarisation(title, values, tail),
            ArrayKind.Ratio => ColourScale.OfRatios(title, values),
            ArrayKind.Index => new(title, "magnitude", IsLog: false, 0, 1),
            _ => ColourScale.Logarithmic(title, values, tail),
        };
    }

    /// <summary>A sample of the values that the data hold, or of all if they hold none.</summary>
    private double[] Seen(double[] values, Slots slots)
    {
        var indices = FadedBy is null ? null : slots.ValuesOf(FadedBy);
        double[] Those(Func<int, bool> holds) => [.. Plots.Thinned(Enumerable.Range(0, values.Length).Where(holds), MostSamples)
            .Select(slot => values[slot])];
        return indices is not null && Those(slot => indices[slot] < FullyFaded) is [_, ..] seen
            ? seen
            : Those(slot => !double.IsNaN(values[slot]));
    }
}
