using System.Numerics;

namespace Orleans.Fv.Physics;

/// <summary>A complex factor on one item of a list.</summary>
internal readonly record struct Factor(int Index, Complex Value);

/// <summary>How a method makes its values of the readings of one system: a gain, a difference, an impedance.</summary>
internal interface IRule
{
    /// <summary>The number of values. They are complex if the system is.</summary>
    int Count { get; }

    /// <summary>The number of receivers that its <see cref="Derivative"/> reads.</summary>
    int ReceiverCount { get; }

    /// <summary>The readings in the terms of a value's <see cref="Derivative"/>.</summary>
    IEnumerable<int> ReadingsOf(int value);

    Complex[] Combine(Complex[] readings);

    Derivative Differentiate(Complex[] readings);
}

/// <summary>The changes of a rule's values, as sums over the changes of readings.</summary>
/// <param name="Terms">For each value, its factors on readings.</param>
/// <param name="StandIn">For a receiver, the sum of receivers that reads those changes in its place. One adjoint field serves it.</param>
internal sealed record Derivative(Factor[][] Terms, Func<int, Factor[]> StandIn)
{
    public Complex[] Multiply(Complex[] ofReadings) => Array.ConvertAll(Terms, terms => LinearRule.Sum(terms, ofReadings));

    public Complex[] MultiplyTransposed(Complex[] onValues, int readingCount)
    {
        var onReadings = new Complex[readingCount];
        for (var value = 0; value < Terms.Length; value++)
        {
            foreach (var (reading, factor) in Terms[value])
            {
                onReadings[reading] += factor * onValues[value];
            }
        }

        return onReadings;
    }
}

/// <summary>Values that are a constant plus fixed multiples of readings.</summary>
internal sealed record LinearRule(int Count, int ReceiverCount, Func<int, Factor[]> Terms, Func<int, double>? Constant = null) : IRule
{
    public static Complex Sum(Factor[] terms, Complex[] items) =>
        terms.Aggregate(Complex.Zero, (sum, term) => sum + (term.Value * items[term.Index]));

    public IEnumerable<int> ReadingsOf(int value) => Terms(value).Select(term => term.Index);

    public Complex[] Combine(Complex[] readings) =>
        [.. Enumerable.Range(0, Count).Select(value => (Constant?.Invoke(value) ?? 0) + Sum(Terms(value), readings))];

    public Derivative Differentiate(Complex[] readings) =>
        new([.. Enumerable.Range(0, Count).Select(Terms)], receiver => [new(receiver, 1)]);
}

/// <summary>Some values of another rule, from all its readings.</summary>
internal sealed record SelectedRule(IRule Whole, int[] Values, int ReceiverCount) : IRule
{
    public int Count => Values.Length;

    public IEnumerable<int> ReadingsOf(int value) => Whole.ReadingsOf(Values[value]);

    public Complex[] Combine(Complex[] readings) => Selected(Whole.Combine(readings));

    public Derivative Differentiate(Complex[] readings)
    {
        var derivative = Whole.Differentiate(readings);
        return derivative with { Terms = Selected(derivative.Terms) };
    }

    private T[] Selected<T>(T[] all) => Array.ConvertAll(Values, value => all[value]);
}
