using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>Transfer functions from the cross-powers in an EDI file, with the remote reference if it has one.</summary>
internal static class EdiSpectra
{
    private const int MostChannels = 1000;

    public static IEnumerable<MtReading> Read(List<EdiBlock> blocks, double empty, double sensorAzimuth, StationFile station)
    {
        if (blocks.Find(block => block.Name == "=SPECTRASECT") is not { } section)
        {
            return [];
        }

        // The first channel of a type is the station's own. Two that are left over are the reference, whatever they are called.
        var types = section.Items.Take(MostChannels).Select(id =>
            blocks.Find(block => block.Name is "HMEAS" or "EMEAS" && IsSame(block["ID"], id))?["CHTYPE"]?.ToUpperInvariant()
            ?? throw section.Place.Error($"the channel {Spelling.Quoted(id)} has no >HMEAS or >EMEAS with a CHTYPE. Add one.")).ToList();
        int[] inputs = [types.IndexOf("HX"), types.IndexOf("HY")], outputs =
            [types.IndexOf("EX"), types.IndexOf("EY"), types.IndexOf("HZ")];
        if (inputs.Contains(-1))
        {
            throw section.Place.Error("the spectra have no HX or no HY. List both among the channels.");
        }

        var references = Enumerable.Range(0, types.Count).Except([.. inputs, .. outputs]).ToArray() is [var x, var y, ..] ? [x, y] : inputs;
        var spectra = blocks.FindAll(block => block.Name == "SPECTRA");
        if (section["NFREQ"] is { } announced && !IsSame(announced, $"{spectra.Count}"))
        {
            station.Notes.Add($"NFREQ is {announced}, but there are {spectra.Count} spectra. Is the file cut short?");
        }

        return spectra.SelectMany(block => station.Try("their spectra cannot be read", block.Place, () => Estimate(block)));

        IEnumerable<MtReading> Estimate(EdiBlock block)
        {
            var frequency = block.Number("FREQ") is > 0 and var given
                ? given
                : throw block.Place.Error("FREQ is missing or not above zero. Correct it.");
            var packed = block.Values(types.Count * types.Count, empty, station);

            // Real parts lie below the diagonal, and imaginary parts above it.
            Complex Power(int a, int b) =>
                a < b ? Complex.Conjugate(Power(b, a)) : new(packed[(a * types.Count) + b], a == b ? 0 : packed[(b * types.Count) + a]);
            Matrix<Complex> Powers(int[] rows, int[] columns) =>
                Matrix<Complex>.Build.Dense(rows.Length, columns.Length, (i, j) => Power(rows[i], columns[j]));

            var inverse = Powers(inputs, references).Inverse();
            var spread = inverse.ConjugateTranspose() * Powers(references, references) * inverse;

            // Some programs repeat the count of AVGT in AVGF, so the two are not multiplied.
            var averages = block.Number("AVGT") ?? block.Number("AVGF") ?? double.NaN;
            foreach (var (row, output) in outputs.Index().Where(output => output.Item >= 0))
            {
                var transfer = Powers([output], references) * inverse;
                var unexplained = Power(output, output) - (2 * (transfer * Powers(inputs, [output]))[0, 0]) +
                    (transfer * Powers(inputs, inputs) * transfer.ConjugateTranspose())[0, 0];
                for (var column = 0; column < 2; column++)
                {
                    var (unit, std) =
                        (row < 2 ? MtReading.FieldUnit : 1, Math.Sqrt(unexplained.Real * spread[column, column].Real / averages));
                    yield return new("", default, frequency, (MtComponent)((2 * row) + column), unit * transfer[0, column], unit * std)
                    {
                        Azimuth = block.Number("ROTSPEC") ?? sensorAzimuth,
                        Line = block.Place.Line,
                    };
                }
            }
        }
    }

    private static bool IsSame(string? id, string other) =>
        id == other ||
            (id is not null && Numbers.TryParse(id, out var number) && Numbers.TryParse(other, out var again) && number == again);
}
