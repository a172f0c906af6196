using System.Numerics;
using Orleans.Fv.Solvers;

namespace Orleans.Fv.Formats;

/// <summary>What a pair of MARE2DEM's rows measures. The fields are in the order of their axes.</summary>
internal enum Mare2DemField
{
    Ex,
    Ey,
    Ez,
    Bx,
    By,
    Bz,
    Zxy,
    Zyx,
    Tzy,
}

/// <summary>A complex value, joined from the two rows in which MARE2DEM keeps it. It has the file's sign of the phase.</summary>
/// <param name="Place">The first of its rows.</param>
/// <param name="Field">What it is.</param>
/// <param name="Frequency">In Hz.</param>
/// <param name="Transmitter">From one. For MT it is the receiver of the magnetic field, or 0 for the same receiver.</param>
/// <param name="Receiver">From one.</param>
/// <param name="Value">NaN in a file that only asks for responses.</param>
/// <param name="Std">The larger of the errors that its two rows stand for, or NaN.</param>
internal sealed record Mare2DemDatum(
    Place Place, Mare2DemField Field, double Frequency, int Transmitter, int Receiver, Complex Value, double Std)
{
    private const int FirstMtType = 100;

    private enum Part
    {
        Real,
        Imaginary,
        Amplitude,
        LogAmplitude,
        Resistivity,
        LogResistivity,
        Phase,
    }

    /// <summary>The CSEM or the MT data of a file.</summary>
    public static List<Mare2DemDatum> ReadAll(TextFile text, Mare2DemFile file, bool isMt, List<DroppedData> dropped)
    {
        double[] frequencies = [.. file.Rows(isMt ? Mare2DemFile.MtFrequencies : Mare2DemFile.CsemFrequencies).Select(row =>
            row.Words.Length == 1 && row.Number(0, "a frequency") is > 0 and var frequency
                ? frequency
                : throw row.Place.Error($"found {row.Quoted}. Give one frequency above zero on each line."))];
        var receivers = file.Rows(isMt ? Mare2DemFile.MtReceivers : Mare2DemFile.CsemReceivers).Count;
        var transmitters = isMt ? receivers : file.Rows(Mare2DemFile.Transmitters).Count;
        var (halves, others) = (new List<Half>(), 0);
        foreach (var row in file.Rows(Mare2DemFile.Data))
        {
            if (row.Words.Length != (file.HasResponses ? 8 : 6))
            {
                throw row.Place.Error(
                    $"found {row.Quoted}. A datum has a type, the numbers of its frequency, transmitter and receiver, " +
                    "a value and an error" +
                    $"{(file.HasResponses ? ", a response and a residual" : "")}, with decimal points.");
            }

            var type = row.Count(0, "the type", 1, 999);
            if (type / FirstMtType == (isMt ? 0 : 1))
            {
                others++;
            }
            else if (Meaning(type) is not var (field, part))
            {
                dropped.Add(new(row.Place, $"its type, {type}, is no part of a complex field, impedance or tipper", row.Quoted));
            }
            else if (!Numbers.TryParse(row.Words[4], out var value) || !Numbers.TryParse(row.Words[5], out var error))
            {
                dropped.Add(new(row.Place, "its value or its error is no number", row.Quoted));
            }
            else
            {
                var frequency = frequencies[row.Count(1, "the frequency's number", 1, frequencies.Length) - 1];
                var from = row.Count(2, "the transmitter's number", isMt ? 0 : 1, transmitters);
                var to = row.Count(3, "the receiver's number", 1, receivers);
                halves.Add(new(new(row.Place, field, frequency, isMt && from == to ? 0 : from, to, 0, 0), part, value, error));
            }
        }

        if (others > 0)
        {
            text.Warn(
                $"its {others} rows of {(isMt ? "CSEM" : "MT")} data are read only by a survey with 'method: {(isMt ? "fdem" : "mt")}'.");
        }

        return Joined(halves, dropped);
    }

    private static (Mare2DemField Field, Part Part)? Meaning(int type)
    {
        var (ofVector, digit) = (type / 10 % 2 == 0 ? Mare2DemField.Ex : Mare2DemField.Bx, (type % 10) - 1);
        var ofTensor = type % 10 < 5 ? Mare2DemField.Zxy : Mare2DemField.Zyx;
        var isFirst = type % 2 == 1;
        return type switch
        {
            (>= 1 and <= 6) or (>= 11 and <= 16) => (ofVector + (digit / 2), isFirst ? Part.Real : Part.Imaginary),
            (>= 21 and <= 26) or (>= 31 and <= 36) => (ofVector + (digit / 2), isFirst ? Part.Amplitude : Part.Phase),
            (>= 27 and <= 29) or (>= 37 and <= 39) => (ofVector + (digit - 6), Part.LogAmplitude),
            >= 103 and <= 106 => (ofTensor, isFirst ? Part.Resistivity : Part.Phase),
            >= 113 and <= 116 => (ofTensor, isFirst ? Part.Real : Part.Imaginary),
            123 or 125 => (ofTensor, Part.LogResistivity),
            133 or 134 => (Mare2DemField.Tzy, isFirst ? Part.Real : Part.Imaginary),
            135 or 136 => (Mare2DemField.Tzy, isFirst ? Part.Amplitude : Part.Phase),
            _ => null,
        };
    }

    private static List<Mare2DemDatum> Joined(List<Half> halves, List<DroppedData> dropped)
    {
        var data = new List<Mare2DemDatum>();
        foreach (var same in halves.GroupBy(half => (half.Of with { Place = default }, half.Part is Part.Real or Part.Imaginary)))
        {
            var byPart = same.ToLookup(half => half.Part is Part.Imaginary or Part.Phase);
            var (firsts, seconds) = (byPart[false].ToArray(), byPart[true].ToArray());
            foreach (var (first, second) in firsts.Zip(seconds))
            {
                if (first.Value == 0 && first.Error == 0 && second.Value == 0 && second.Error == 0)
                {
                    data.Add(first.Of with { Value = Complex.NaN, Std = double.NaN });
                }
                else if (Join(first, second) is var datum && Complex.IsFinite(datum.Value))
                {
                    data.Add(datum);
                }
                else
                {
                    dropped.Add(new(first.Of.Place, "its amplitude or resistivity is negative or absurd", Numbers.Format(first.Value)));
                }
            }

            dropped.AddRange(firsts.Skip(seconds.Length).Concat(seconds.Skip(firsts.Length)).Select(half =>
                new DroppedData(half.Of.Place, "the other half of its complex value is not in the file", $"{half.Of.Field} {half.Part}")));
        }

        return data;
    }

    private static Mare2DemDatum Join(Half first, Half second)
    {
        if (first.Part == Part.Real)
        {
            return first.Of with { Value = new(first.Value, second.Value), Std = Math.Max(first.Error, second.Error) };
        }

        var (size, relative) = first.Part is Part.LogAmplitude or Part.LogResistivity
            ? (Math.Pow(10, first.Value), Math.Log(10) * first.Error)
            : (first.Value > 0 ? first.Value : double.NaN, first.Error / first.Value);
        if (first.Part is Part.Resistivity or Part.LogResistivity)
        {
            (size, relative) = (Math.Sqrt(size * 2 * Math.PI * first.Of.Frequency * EdgeCoefficients.Mu0), relative / 2);
        }

        // The phase of Zyx is stored in the first quadrant.
        var (sin, cos) = double.SinCosPi((second.Value / 180) + (first.Of.Field == Mare2DemField.Zyx ? 1 : 0));
        var std = size * Math.Max(relative, double.DegreesToRadians(second.Error));
        return first.Of with { Value = new(size * cos, size * sin), Std = std };
    }

    private readonly record struct Half(Mare2DemDatum Of, Part Part, double Value, double Error);
}
