namespace Orleans.Fv.Meshes;

/// <summary>Where on a mesh the values of a field live.</summary>
internal enum Location
{
    Cells,
    Nodes,
    Edges,
    Faces,
}
