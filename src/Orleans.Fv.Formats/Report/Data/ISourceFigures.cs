namespace Orleans.Fv.Formats;

/// <summary>The usual figures of a method with controlled sources.</summary>
internal interface ISourceFigures
{
    /// <summary>That of the map beside them, in pixels.</summary>
    int MapHeight { get; }

    /// <summary>Those of one source or receiver, for its rows of one title.</summary>
    IEnumerable<CaptionedPlot> OfGather(Gather gather, DataRow[] rows);

    /// <summary>Those of one sounding, for its rows of one unit.</summary>
    IEnumerable<CaptionedPlot> OfSounding(string name, DataRow[] rows, Func<DataRow, string> receiverOf);

    /// <summary>Those of a line of soundings, for its rows of one title in the order of their channels.</summary>
    IEnumerable<CaptionedPlot> OfLine(string name, DataRow[] rows, Curves profile);
}
