#!/usr/bin/env bash
# Builds and validates the extension, in dist/.
source "$(dirname "$0")/setup.sh"
environment blender
"$bin/python" scripts/build_extension.py dist
