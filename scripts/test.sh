#!/usr/bin/env bash
# Runs the tests, on every core. Arguments go to pytest.
source "$(dirname "$0")/setup.sh"
environment blender,test
"$bin/pytest" --numprocesses auto --dist worksteal "$@"
