#!/usr/bin/env bash
# Builds and validates the extension, in dist/repository/. Serve that folder, and Blender can update from it.
source "$(dirname "$0")/setup.sh"
environment blender
"$bin/python" scripts/build_extension.py dist/repository
