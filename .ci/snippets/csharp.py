"""Builds the C# of all pages into one program, whose argument is the namespace of the page to run."""
import re
import subprocess
from pathlib import Path

from .pages import ROOT, Failure, Page
from .product import Product

PROJECT = """
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <InvariantGlobalization>true</InvariantGlobalization>
    <UseAppHost>false</UseAppHost>
    <NuGetAudit>false</NuGetAudit>
    <TieredPGO>false</TieredPGO>
  </PropertyGroup>
  <ItemGroup>{reference}</ItemGroup>
</Project>
"""

# The interpreter's side of what running.py describes.
PROGRAM = """
await (Task)Type.GetType($"{args[0]}.Page")!.GetMethod("RunAsync")!.Invoke(null, [Array.Empty<string>()])!;
Turns.End();

internal static class Turns
{
    private static readonly StreamReader Go = new(Open("DOCS_GO", FileAccess.Read));
    private static readonly StreamWriter Done = new(Open("DOCS_DONE", FileAccess.Write)) { AutoFlush = true };
    private static bool hasBegun;

    public static bool Never => false;

    public static void Next()
    {
        End();
        hasBegun = true;
        Environment.CurrentDirectory = Go.ReadLine()!;
    }

    public static void End()
    {
        if (hasBegun)
        {
            Done.WriteLine(Environment.CurrentDirectory);
        }
    }

    private static FileStream Open(string name, FileAccess access) =>
        new(new Microsoft.Win32.SafeHandles.SafeFileHandle(nint.Parse(Environment.GetEnvironmentVariable(name)!), false), access);
}
"""

USING = re.compile(r"using (static |\w+ = )?[\w.<>, ]+;\s*(//.*)?")
TYPE = re.compile(r"((public|internal|file|sealed|static|abstract|readonly|partial) )*(class|record|struct|interface|enum) ")
ERROR = re.compile(r"^(.+\.md)\((\d+),\d+\): error (.*?)(?: \[[^]]*\])?$", re.MULTILINE)


def namespace_of(page: Page) -> str:
    return "Docs_" + re.sub(r"\W", "_", page.name)


def build(pages: list[Page], product: Product, folder: Path) -> tuple[Path, list[Failure]]:
    """Returns the program, and the compiler's errors at their places in the pages."""
    folder.mkdir()
    (folder / "Program.cs").write_text(PROGRAM)
    for page in pages:
        (folder / f"{namespace_of(page)}.cs").write_text(_source(page), encoding="utf-8")
    reference, options = _dependency(product)
    (folder / "Snippets.csproj").write_text(PROJECT.format(reference=reference))

    command = ["dotnet", "build", "-c", "Release", "-v", "q", *options]
    built = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    names = {str(page.path): page.name for page in pages}
    errors = [Failure(names[path], int(line), message) for path, line, message in ERROR.findall(built.stdout)]
    if built.returncode != 0 and not errors:
        errors = [Failure(pages[0].name, pages[0].blocks_in("csharp")[0].line, f"The C# of the pages does not build:\n{built.stdout}")]
    return folder / "bin/Release/net10.0/Snippets.dll", errors


def _dependency(product: Product) -> tuple[str, list[str]]:
    """The project's reference to the library, and the options of 'dotnet build' that find it."""
    if product.installed is None:
        return f'<ProjectReference Include="{ROOT}/src/Orleans.Fv.Cluster/Orleans.Fv.Cluster.csproj" />', ["--no-dependencies"]

    # As in .ci/install, whose cache this is: no earlier build of the same version can stand in for the packages.
    installed = product.installed.resolve()
    others = subprocess.check_output(["dotnet", "nuget", "locals", "global-packages", "--list"], text=True).partition(": ")[2].strip()
    return (f'<PackageReference Include="Orleans.Fv.Cluster" Version="{product.ask("--version").strip()}" />',
            [f"-p:RestorePackagesPath={installed}/cache", "--source", f"{installed}/packages", "--source", others])


def _source(page: Page) -> str:
    """Sorts the lines of the blocks as C# wants them: the usings, the statements, and then the types."""
    usings: dict[str, str] = {}
    statements: list[str] = []
    types: list[str] = []
    for block in page.blocks_in("csharp"):
        lines = block.text.splitlines()
        own: list[str] = []
        is_in_type = False
        for at, line in enumerate(lines):
            place = f'#line {block.line + 1 + at} "{page.path}"'
            if USING.fullmatch(line):
                usings.setdefault(line.partition(";")[0], f"{place}\n{line}")
                line = ""
            if TYPE.match(line):
                is_in_type = True
                types.append(place)
            if is_in_type:
                types.append(line)
                own.append("")
                is_in_type = not re.fullmatch(r"\S.*[;}]\s*(//.*)?|}.*", line)
            else:
                own.append(line)
        body = [f'#line {block.line + 1} "{page.path}"', *own]
        statements += ["Turns.Next();", *body] if block.is_run else ["if (Turns.Never) {", *body, "}"]
    return "\n".join([
        *usings.values(), f"namespace {namespace_of(page)};",
        "internal static class Page { public static async Task RunAsync(string[] args) {", *statements, "} }", *types, ""])
