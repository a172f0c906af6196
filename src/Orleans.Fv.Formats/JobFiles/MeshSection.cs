using Orleans.Fv.Meshes;
using Orleans.Fv.Physics;

namespace Orleans.Fv.Formats;

/// <summary>The job file's 'mesh'.</summary>
internal static class MeshSection
{
    /// <summary>Whether a model file is solved on designed meshes, because the job says so or gives keys that imply them.</summary>
    public static bool Designs(JobNode root, bool hasContinuedModel)
    {
        var (mesh, model) = (root["mesh"], root["model"]);
        var steering = mesh?["accuracy"] ?? mesh?["tolerance"] ?? mesh?["surface"];
        if (mesh?["cells"] is not { } cells)
        {
            var scenarios = root["design"]?["scenarios"]?.Items() ?? [];
            var hasGrid = scenarios.Append(model).Any(one => one is { IsMap: true } && one["file"] is not null);
            return hasGrid && mesh?["file"] is null &&
                (steering is not null || hasContinuedModel ||
                    scenarios.Append(model).Any(one => (one?["mesh"] ?? one?["topography"]) is not null));
        }

        var designs = cells.Choice("designed", "model") == "designed";
        return mesh["file"] is not null
            ? throw cells.Error("chooses the cells to solve on, but so does mesh.file. Remove it, or give that file as model.mesh.")
            : designs ? true
            : model?["file"] is null ? throw cells.Error("is 'model', but a model of layers has no cells. Remove it.")
            : steering is null ? false
            : throw steering.Error("steers a designed mesh, but mesh.cells is 'model'. Keep one of the two.");
    }

    public static (Mesh? Given, MeshKind Kind, Accuracy Accuracy) Read(JobNode? mesh, InputFiles files)
    {
        mesh?.WithKeys("type", "file", "cells", "accuracy", "tolerance", "check", "surface", "boundary");
        var kind = mesh?["type"]?.Choice<MeshKind>();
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
