using System.Text.Json;
using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Something that a reader can pick, such as a station. Its figures are drawn only if there is room for them.</summary>
internal sealed record Choice(string Name, IEnumerable<DataRow> Rows, Func<IEnumerable<CaptionedPlot>> Figures)
{
    private const int MostRings = 80;

    public double Rms { get; } = DataRow.RmsOf(Rows);

    /// <summary>Where the overview gets rings while it is picked.</summary>
    public IEnumerable<Vector3D> Places { get; init; } = [];

    /// <summary>Which of the gallery's lines it is on, and how far along.</summary>
    public (int Number, double Distance)? Line { get; init; }

    /// <summary>Whether other choices have its data too, so that it is the first to be left out.</summary>
    public bool IsRepeat { get; init; }

    public void Write(Utf8JsonWriter json, int number)
    {
        json.WriteStartObject();
        json.WriteNumber("number", number);
        json.WriteText("name", Name);
        if (double.IsFinite(Rms))
        {
            json.WriteNumber("rms", Math.Round(Rms, 2));
        }

        if (Line is { } line)
        {
            json.WriteNumber("line", line.Number);
            json.WriteNumber("distance", Math.Round(line.Distance, 2));
        }

        static double Rounded(double value) => Math.Round(value, Math.Abs(value) < 1 ? 9 : 2);
        var rings = Plots.Thinned(Places, MostRings);
        json.WriteList("x", rings, at => json.WriteNumberValue(Rounded(at.X)));
        json.WriteList("y", rings, at => json.WriteNumberValue(Rounded(at.Y)));
        json.WriteList("figures", Figures(), figure => figure.Write(json));
        json.WriteEndObject();
    }
}

/// <summary>Choices, of which gallery.js shows one at a time.</summary>
/// <param name="Noun">What one of them is.</param>
/// <param name="Choices">A pick in any figure is an index into them.</param>
/// <param name="Overview">Usually a map.</param>
internal sealed record Gallery(string Noun, Choice[] Choices, CaptionedPlot? Overview)
{
    /// <summary>In pixels. A tall overview stands beside two such figures and the caption between them.</summary>
    public const int FigureHeight = 290, SingleHeight = 400, TallHeight = 620;

    /// <summary>The lines that its choices are on. That of the picked one is shown with it.</summary>
    public Choice[] Lines { get; init; } = [];

    /// <summary>Writes choices until it has taken about so many bytes of the page.</summary>
    public void Write(HtmlPage page, long room) => page.Part("gallery", (json, written) =>
    {
        string WriteSome(string name, Choice[] choices, long end, string what)
        {
            var count = 0;
            var order = Thinning.ByPriority(Array.ConvertAll(choices, choice => choice.Rms)).OrderBy(number => choices[number].IsRepeat);
            json.WriteList(name, order.TakeWhile(_ => count == 0 || written() < end), number =>
            {
                choices[number].Write(json, number);
                count++;
            });
            return count == choices.Length ? "" : $"To keep this file small, the list '{what}' has {count} of {choices.Length}: " +
                $"an even spread{(double.IsFinite(choices[0].Rms) ? " and the worst-fitted" : "")}. ";
        }

        json.WriteStartObject();
        json.WriteText("noun", Noun);
        if (Overview is not null)
        {
            json.WritePropertyName("overview");
            Overview.Write(json);
        }

        var note = WriteSome("lines", Lines, room / 2, "Line") + WriteSome("choices", Choices, room, Noun);
        json.WriteText("note", note.Length == 0 ? null : $"{note}A click picks the nearest in the list, and data.csv has all data.");
        json.WriteEndObject();
    });
}
