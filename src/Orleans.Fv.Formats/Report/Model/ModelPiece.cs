using System.Text.Json;
using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The cells of a mesh, or one body. A point has the values of the first of a model's pieces that holds it.</summary>
/// <param name="Kind">One that pieces.js knows.</param>
/// <param name="WriteShape">Writes the properties of that kind.</param>
internal sealed record ModelPiece(string Kind, Action<Utf8JsonWriter> WriteShape)
{
    /// <summary>The cells of its mesh that the page gets, in the page's order.</summary>
    public int[] Cells { get; init; } = [];

    /// <summary>That of the job's model which the cells belong to; null if they are an inversion's.</summary>
    public ConductivityGrid? Grid { get; init; }

    /// <summary>That of a body.</summary>
    public Material? Material { get; init; }

    /// <summary>Whether it is known only within its <see cref="Room.Crop"/>.</summary>
    public bool IsCropped { get; init; }

    /// <summary>Tells the reader how it differs from the model.</summary>
    public string? Remark { get; init; }

    /// <summary>The number of its values in each array.</summary>
    public int SlotCount => Material is null ? Cells.Length : 1;

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("kind", Kind);
        json.WriteNumber("slots", SlotCount);
        WriteShape(json);
        json.WriteEndObject();
    }
}

/// <summary>What a mesh may take of the page.</summary>
/// <param name="Crop">The part to keep, if the whole does not fit.</param>
/// <param name="Bytes">For its shape and its values.</param>
/// <param name="BytesOfACell">Those of a cell's values.</param>
internal sealed record Room(Box Crop, int Bytes, int BytesOfACell)
{
    /// <summary>How many cells fit, if the shape of each takes some bytes more.</summary>
    public int Cells(double bytesOfShape = 0) => Math.Max(1, (int)(Bytes / (BytesOfACell + bytesOfShape)));
}
