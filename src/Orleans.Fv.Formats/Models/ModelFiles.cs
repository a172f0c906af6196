using Orleans.Fv.Meshes;

namespace Orleans.Fv.Formats;

/// <summary>Reads the files that hold a mesh, or a mesh with its values.</summary>
internal static class ModelFiles
{
    public static Mesh ReadMesh(TextFile file) =>
        file.Extension == ".csv" ? NodeTable.Read(file) : UbcOctree.Recognises(file) ? UbcOctree.Read(file) : UbcMesh.Read(file);

    /// <summary>A VTK, OMF or HDF5 file, known by its extension; null for any other.</summary>
    public static CellModel? ReadBinary(TextFile file)
    {
        try
        {
            return (file.Extension switch
            {
                ".vtr" or ".vtu" => VtkReader.Read(file),
                ".omf" => OmfReader.Read(file),
                ".h5" or ".hdf5" => Hdf5File.Read(file),
                ".vtk" or ".vti" or ".vts" or ".vtm" or ".pvtr" or ".pvtu" => throw new InputException(
                    $"It is a VTK file of the kind '{file.Extension}', which fv does not read. " +
                    "Resample it on a rectilinear grid in ParaView or PyVista, and save that as .vtr."),
                _ => null,
            })?.Checked(file).WarnedOfHoles(file);
        }
        catch (InputException error) when (!error.Message.StartsWith(file.Name, StringComparison.Ordinal))
        {
            throw file.Error(char.ToLowerInvariant(error.Message[0]) + error.Message[1..]);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The parsers of XML, JSON, zlib and HDF5 each have their own ways to say that bytes make no sense.
            throw file.Error(
                $"it is damaged, or is no {file.Extension} file: {error.Message.ReplaceLineEndings(" ").TrimEnd('.')}. Export it again.");
        }
    }
}
