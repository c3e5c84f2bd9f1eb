#!/usr/bin/env bash
# Prints the lives of the sample house, and renders it in colour.
source "$(dirname "$0")/setup.sh"
environment blender
"$bin/python" examples/sample_building.py dist/sample-house.ifc
"$bin/service-life" estimate dist/sample-house.ifc
# Blender prints this error for each OpenGL version that it tries before it finds one that works.
"$bin/service-life" render dist/sample-house.ifc -o dist/sample-house.png 2>&1 | sed '/^EGL Error (0x3009)/d'
