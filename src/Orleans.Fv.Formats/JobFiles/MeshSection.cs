using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'mesh'.</summary>
internal static class MeshSection
{
    public static (Mesh? Given, MeshKind Kind, Accuracy Accuracy) Read(JobNode? mesh, InputFiles files)
    {
        var kind = mesh?.WithKeys("type", "file", "accuracy", "tolerance", "check", "surface", "boundary")["type"]?.Choice<MeshKind>();
        if (mesh?["file"] is not { } name)
        {
            return (null, kind ?? MeshKind.Tensor, mesh?["accuracy"]?.Choice<Accuracy>() ?? Accuracy.Normal);
        }

        if ((mesh["accuracy"] ?? mesh["tolerance"] ?? mesh["surface"]) is { } stray)
        {
            throw stray.Error("steers a designed mesh, but mesh.file is used as it is. Keep one of the two.");
        }

        var file = files.Open(name);
        var given = kind == MeshKind.Curvilinear ? NodeTable.Read(file) : ModelFiles.ReadMesh(file);
        return kind is not { } wanted || Spelling.Of(wanted) == given.Kind
            ? (given, default, Accuracy.Normal)
            : throw mesh["type"]!.Error(
            $"is {Spelling.Of(wanted)}, but {file.Name} holds a mesh of the kind {given.Kind}. Remove the type, or the file.");
    }
}
