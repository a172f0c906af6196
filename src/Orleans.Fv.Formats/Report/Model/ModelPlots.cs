using Orleans.Fv.Meshes;
using static Orleans.Fv.Formats.Plots;

namespace Orleans.Fv.Formats;

/// <summary>Pictures of the resistivity and the polarisation, and of their change between epochs.</summary>
internal sealed class ModelPlots(HtmlPage page, Scene scene, Lazy<SoundingLines> lines)
{
    private const int MostEpochs = 4, MostSectionsOfAnEpoch = 2;

    private Cut[] Cuts => field ??=
        [.. scene.Inversion?.Mesh is ColumnMesh columns ? new ColumnCuts(scene, columns, lines).All() : new VolumeCuts(scene, lines).All()];

    /// <summary>The same pictures of the chargeability or the phase, if the model has either.</summary>
    private ModelPlots? Polarisation => field ??= scene.OfPolarisation() is { } polarised ? new(page, polarised, lines) : null;

    private ColourScale Colours => field ??= scene.IsOfPolarisation
        ? ColourScale.OfPolarisation(scene.Quantity, [.. Seen(Cuts).Select(spot => spot.Value)], scene.IsInverted ? 0.001 : 0)
        : ColourScale.Logarithmic(scene.Quantity, Seen(Cuts).Select(spot => spot.Value), scene.IsInverted ? 0.001 : 0);

    /// <summary>Those that are drawn for each epoch.</summary>
    private Cut[] FewCuts =>
        [.. Cuts.Where(cut => !cut.IsSlice).Take(MostSectionsOfAnEpoch), .. Cuts.Where(cut => cut.IsSlice).Skip(1).Take(2)];

    public void Write()
    {
        page.Paragraph((Polarisation ?? this).Introduction());
        if (scene.Inversion?.Mesh is SoundingColumns soundings)
        {
            LayerPlots.Write(page, scene, soundings);
        }

        foreach (var index in Enumerable.Range(0, Cuts.Length))
        {
            Draw(index);
            Polarisation?.Draw(index);
        }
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
        var cuts = FewCuts;
        var colours = ColourScale.OfRatios(
            "Ratio",
            Seen(cuts).Select(spot => spot.Cell).Distinct().SelectMany(_ => shown, (cell, epoch) => Ratio(epoch, cell)));
        foreach (var epoch in shown)
        {
            Array.ForEach(cuts, cut => cut.Draw(
                page, $"The ratio for {Spelling.Quoted(epoch.Name)}. ", spot => Ratio(epoch, spot.Cell), colours));
        }

        Polarisation?.WriteEpochs(shown);
        if (shown.Length < epochs.Length - 1)
        {
            page.Paragraph($"These are {shown.Length} of {epochs.Length - 1} later epochs; model.csv has them all.");
        }
    }

    /// <summary>The spots that set the colours.</summary>
    /// <remarks>An inversion's scales leave out a part of the pixels, so there each counts. Other scales need only the extremes.</remarks>
    private IEnumerable<Spot> Seen(Cut[] cuts) => cuts.SelectMany(cut => cut.Streaks)
        .Where(streak => streak.Spot.Fade < 1 && !double.IsNaN(streak.Spot.Value))
        .SelectMany(streak => Enumerable.Repeat(streak.Spot, scene.IsInverted ? streak.Length : 1));

    private string Introduction()
    {
        var polarisation = !scene.IsOfPolarisation ? "" : scene.HasPhase ? "phase" : "chargeability";
        var subject = "The horizontal resistivity" + (scene.IsOfPolarisation ? $" and the {polarisation}" : "");
        if (scene.Inversion is not { } inversion)
        {
            return $"{subject} of the job's model. Air is white, and the marks are sources and receivers.";
        }

        var epoch = inversion.Epochs is [var first, ..] ? $" for {Spelling.Quoted(first.Name)}" : "";
        var found = !scene.IsOfPolarisation ? $"{subject} that was found{epoch}. It"
            : inversion.Iterations[0].IsOfPolarisation ? $"{subject}. The first is the job's, and the second was found{epoch}. It"
            : $"{subject} that were found{epoch}. The model";
        return scene.IsAppraised
            ? $"{found} is pale where the data say little, and in fixed cells." +
                (Cuts.Any(cut => cut.Marks.Any()) ? " The marks are sensors." : "") +
                (Cuts.Any(cut => cut.Limit.Length > 0) ? " The dark line is the depth of investigation." : "")
            : $"{found} was not appraised, so nothing is faded.";
    }

    private void Draw(int cut) => Cuts[cut].Draw(page, "", spot => spot.Value, Colours);

    /// <summary>A polarisation may be zero, so later epochs show their own, and no ratio.</summary>
    private void WriteEpochs(EpochModel[] epochs)
    {
        double Value(EpochModel epoch, Spot spot) => spot.Cell is { } cell ? scene.PolarisationOf(cell, epoch) : spot.Value;
        var cuts = FewCuts;
        var colours = ColourScale.OfPolarisation(scene.Quantity, [.. Seen(cuts).SelectMany(_ => epochs, (spot, epoch) => Value(epoch, spot))], tail: 0.001);
        foreach (var epoch in epochs)
        {
            Array.ForEach(
                cuts, cut => cut.Draw(page, $"For {Spelling.Quoted(epoch.Name)}. ", spot => Value(epoch, spot), colours));
        }
    }
}
