using Orleans.Fv.Meshes;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Pictures of the resistivity, and of its change between epochs.</summary>
internal sealed class ModelPlots(HtmlPage page, Scene scene, Lazy<SoundingLines> lines)
{
    private const int MostEpochs = 4, MostSectionsOfAnEpoch = 2;

    private Cut[] Cuts => field ??=
        [.. scene.Inversion?.Mesh is ColumnMesh columns ? new ColumnCuts(scene, columns, lines).All() : new VolumeCuts(scene, lines).All()];

    public void Write()
    {
        var epoch = scene.Inversion?.Epochs is [var first, ..] ? $" for {Spelling.Quoted(first.Name)}" : "";
        page.Paragraph(
            !scene.IsInverted ? "The horizontal resistivity of the job's model. Air is white, and the marks are sources and receivers."
            : scene.IsAppraised
            ? $"The horizontal resistivity that was found{epoch}. It is pale where the data say little, and in fixed cells." +
                (Cuts.Any(cut => cut.Marks.Any()) ? " The marks are sensors." : "") +
                (Cuts.Any(cut => cut.Limit.Length > 0) ? " The dark line is the depth of investigation." : "")
            : $"The horizontal resistivity that was found{epoch}. It was not appraised, so nothing is faded.");
        if (scene.Inversion?.Mesh is SoundingColumns soundings)
        {
            LayerPlots.Write(page, scene, soundings);
        }

        var colours = new LogColours(Seen(Cuts).Select(spot => spot.Resistivity), scene.IsInverted ? 0.001 : 0);
        Array.ForEach(Cuts, cut => cut.Draw(page, "", spot => spot.Resistivity, colours, "Resistivity (Ωm)"));
    }

    public void WriteChanges()
    {
        var epochs = scene.Inversion!.Epochs;
        double Ratio(EpochModel epoch, int? cell) => cell is { } own ? epochs[0].Conductivity[own] / epoch.Conductivity[own] : 1;
        page.Paragraph($"The resistivity of each epoch over that of {Spelling.Quoted(epochs[0].Name)}. " +
            "Blue ground has come to conduct better.");
        if (scene.Inversion.Mesh is SoundingColumns soundings)
        {
            LayerPlots.WriteRatios(page, scene, soundings);
        }

        var shown = Thinned(epochs.Skip(1), MostEpochs);
        Cut[] cuts = [.. Cuts.Where(cut => !cut.IsSlice).Take(MostSectionsOfAnEpoch), .. Cuts.Where(cut => cut.IsSlice).Skip(1).Take(2)];
        var colours = LogColours.OfRatios(
            Seen(cuts).Select(spot => spot.Cell).Distinct().SelectMany(_ => shown, (cell, epoch) => Ratio(epoch, cell)));
        foreach (var epoch in shown)
        {
            Array.ForEach(cuts, cut => cut.Draw(
                page, $"The ratio for {Spelling.Quoted(epoch.Name)}. ", spot => Ratio(epoch, spot.Cell), colours, "Ratio"));
        }

        if (shown.Length < epochs.Length - 1)
        {
            page.Paragraph($"These are {shown.Length} of {epochs.Length - 1} later epochs; model.csv has them all.");
        }
    }

    /// <summary>The spots that set the colours.</summary>
    private static IEnumerable<Spot> Seen(Cut[] cuts) =>
        cuts.SelectMany(cut => cut.Spots).Where(spot => spot.Fade < 1 && !double.IsNaN(spot.Resistivity));
}
