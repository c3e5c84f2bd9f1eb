#!/usr/bin/env bash
# Runs the benchmark. Arguments are numbers of elements, or IFC files.
source "$(dirname "$0")/setup.sh"
environment blender
"$bin/python" benchmarks/run.py "$@"
