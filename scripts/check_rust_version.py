"""Reads `cargo metadata`, and fails if a package that a user compiles needs a later Rust than the workspace states."""

import json
import sys
from typing import Any


def rust_version(package: dict[str, Any]) -> tuple[int, ...]:
    return tuple(int(part) for part in f"{package['rust_version'] or 1}.0.0".split(".")[:3])


def main() -> None:
    metadata = json.load(sys.stdin)
    packages = {package["id"]: package for package in metadata["packages"]}
    edges = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}

    needed, waiting = set(), list(metadata["workspace_members"])
    while waiting:
        if (package := waiting.pop()) not in needed:
            needed.add(package)
            waiting += [
                edge["pkg"] for edge in edges[package] if any(use["kind"] != "dev" for use in edge["dep_kinds"])
            ]

    stated = rust_version(packages[metadata["resolve"]["root"]])
    later = [packages[package] for package in sorted(needed) if rust_version(packages[package]) > stated]
    if later:
        sys.exit("\n".join(f"{package['name']} needs Rust {package['rust_version']}" for package in later))


if __name__ == "__main__":
    main()
