"""Shows that .ci/docs passes a sound page and fails each kind of wrong one. FV_INSTALLED may name what .ci/install left."""
import os
import subprocess
from pathlib import Path

import pytest

CHECKER = Path(__file__).resolve().parents[2] / ".ci/docs"

SOUND = """
# A `first` job
[Back](#a-first-job), with `fv init --help`.
```sh
dotnet test -c Release   # is a step of .ci/run
fv init dc demo && cd demo
count=3
seq 1000000 | head -1
```
<!-- file: note.txt -->
```text
saved
```
```python
note = open("note.txt").read()
```
```csharp
using Orleans.Fv;
var file = JobFile.Load("job.yaml");
File.WriteAllText("number.txt", $"{new Pair(2).First}{new One().Value}");
record Pair(int First);
sealed class One
{
    public int Value => 1;
}
```
<!-- not run: it throws -->
```csharp
throw new InvalidOperationException(file.ToString());
```
```sh
test $count = 3; grep -q 21 number.txt; touch later.txt
```
```csharp
Console.WriteLine(File.ReadAllText("later.txt") + file.Job);
```
```python
assert note == "saved\\n"
```
"""

NOT_RUN = "<!-- not run: it needs a cluster -->\n"

# A page, and what is said of it after its name.
WRONG = {
    "bare": ("```\nx\n```", "1: The block names no language"),
    "language": ("\n```bash\nx\n```", "2: The language 'bash' is unknown"),
    "json": ('```json\n{"a": 1,\n}\n```', "3: This is not JSON"),
    "csv": ("```csv\nx,y\n1,2\n3\n```", "4: The row has 1 fields, and the header 2"),
    "picture": ("One\n![two](lost.png)", "2: The link 'lost.png' leads to no file"),
    "anchor": ("| a |\n|---|\n| [b](sound.md#second) |", "3: The link 'sound.md#second' leads to no heading"),
    "command": (NOT_RUN + "```sh\nid=$(fv inverse job.yaml)\n```", "3: fv has no command 'inverse'"),
    "option": (NOT_RUN + "```sh\ntrue\nfv plan job.yaml \\\n  --detach\n```", "4: 'fv plan' has no option '--detach'"),
    "inline": ("Use `fv plan --fast`.", "1: 'fv plan' has no option '--fast'"),
    "script": (NOT_RUN + "```sh\ninfra/lost\n```", "3: The repository has no infra/lost"),
    "syntax": (NOT_RUN + "```sh\nif true\n```", "2: bash: line 4: syntax error"),
    "shell": ("```sh\ntrue\n```\n```sh\nfalse | cat\ntrue\n```", "4: The block failed.\n    line 5:"),
    "chain": ("```sh\nfv init gravity && cd demo\ntrue\n```", "1: The block failed."),
    "python": ("```python\nx = 0\n```\n```python\n1 / x\n```", "4: The block failed."),
    "throws": ('```csharp\nvar x = "a";\n```\n```csharp\nint.Parse(x);\n```', "4: The block failed."),
}


def check(folder: Path, pages: dict[str, str]) -> str:
    for name, text in pages.items():
        (folder / f"{name}.md").write_text(text + "\n")
    installed = ["--installed", os.environ["FV_INSTALLED"]] if "FV_INSTALLED" in os.environ else []
    run = subprocess.run([str(CHECKER), *installed, *map(str, folder.glob("*.md"))], capture_output=True, text=True)
    assert run.returncode == 1, run.stderr
    return run.stdout + run.stderr


@pytest.fixture(scope="module")
def verdict(tmp_path_factory: pytest.TempPathFactory) -> str:
    return check(tmp_path_factory.mktemp("pages"), {"sound": SOUND} | {name: text for name, (text, _) in WRONG.items()})


def test_a_sound_page_runs_in_order_across_its_languages(verdict: str) -> None:
    assert "/sound.md ran in" in verdict
    assert "/sound.md:" not in verdict


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_page_is_named_with_its_line(verdict: str, name: str) -> None:
    assert f"/{name}.md:{WRONG[name][1]}" in verdict


def test_csharp_that_is_not_run_must_still_compile(tmp_path: Path) -> None:
    assert "/page.md:4: CS0103" in check(tmp_path, {"page": NOT_RUN + "```csharp\nvar x = 1;\nConsole.WriteLine(x + y);\n```"})
