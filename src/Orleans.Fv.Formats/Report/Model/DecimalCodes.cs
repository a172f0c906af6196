using System.Runtime.CompilerServices;
using System.Text.Json;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>
/// Numbers in 16 bits each, rounded to four digits; or to three if they have both signs or span over seven decades. Codes count the
/// rounded magnitudes upward from a power of ten, so that 1000 is read back as 1000. arrays.js reads them.
/// </summary>
internal sealed class DecimalCodes
{
    private const ushort None = 0, Zero = 1, First = 2;
    private const int DecadesOfFourDigits = 7, DecadesOfThreeDigits = 36;

    private readonly ushort[] codes;
    private readonly int digits, lowestDecade;
    private readonly bool isSigned;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecimalCodes(double[] values)
    {
        var (low, high, least) = (double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                (low, high) = (value < low ? value : low, value > high ? value : high);
                least = value != 0 && Math.Abs(value) < least ? Math.Abs(value) : least;
            }
        }

        var (bottom, top) = double.IsFinite(least) ? (DecadeOf(least), DecadeOf(Math.Max(-low, high))) : (0, 0);
        (Range, isSigned) = (new(low, high), low < 0);
        digits = isSigned || top - bottom >= DecadesOfFourDigits ? 3 : 4;
        lowestDecade = Math.Max(bottom, top + 1 - DecadesOfThreeDigits);
        codes = Encode(values, decades: top + 1 - lowestDecade);
    }

    /// <summary>From the least value to the largest.</summary>
    public Interval Range { get; }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("digits", digits);
        json.WriteNumber("lowestDecade", lowestDecade);
        json.WriteFlag("isSigned", isSigned);
        json.WriteBytes("codes", codes);
    }

    private static int DecadeOf(double magnitude) => (int)Math.Floor(Math.Log10(magnitude));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ushort[] Encode(double[] values, int decades)
    {
        var (firstMantissa, floors, encoded) = (digits == 4 ? 1000 : 100, new double[decades], new ushort[values.Length]);
        for (var decade = 0; decade < decades; decade++)
        {
            floors[decade] = Math.Pow(10, lowestDecade + decade);
        }

        // Neighbours are mostly of one decade, so the search starts from the last.
        for (int i = 0, decade = 0; i < values.Length; i++)
        {
            var magnitude = Math.Abs(values[i]);
            if (!double.IsFinite(magnitude) || magnitude <= floors[0] / 2)
            {
                encoded[i] = double.IsFinite(magnitude) ? Zero : None;
                continue;
            }

            while (decade > 0 && magnitude < floors[decade])
            {
                decade--;
            }

            while (decade + 1 < decades && magnitude >= floors[decade + 1])
            {
                decade++;
            }

            var mantissa = Math.Max(firstMantissa, (int)((magnitude / floors[decade] * firstMantissa) + 0.5));
            var rank = (decade * 9 * firstMantissa) + mantissa - firstMantissa;
            encoded[i] = (ushort)(First + (isSigned ? (2 * rank) + (values[i] < 0 ? 1 : 0) : rank));
        }

        return encoded;
    }
}
