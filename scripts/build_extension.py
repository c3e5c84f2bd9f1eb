"""Builds and validates the extension's zip, and makes its folder a static extension repository, with bpy's own tool."""

import subprocess
import sys
import tomllib
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def build(folder: Path) -> Path:
    spec = find_spec("bpy")
    if spec is None or spec.origin is None:
        sys.exit("This needs the bpy module; scripts/zip.sh installs it.")
    tool = next(Path(spec.origin).parent.rglob("blender_ext.py"))
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text(encoding="utf-8"))
    archive = folder / f"{manifest['id']}-{manifest['version']}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run([sys.executable, tool, "build", "--source-dir", ROOT, "--output-filepath", archive], check=True)
    subprocess.run([sys.executable, tool, "validate", archive], check=True)
    subprocess.run([sys.executable, tool, "server-generate", "--repo-dir", folder, "--html"], check=True)
    return archive


if __name__ == "__main__":
    print(build(Path(sys.argv[1])))
