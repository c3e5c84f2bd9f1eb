#!/usr/bin/env bash
# Runs the tests. Arguments go to pytest.
source "$(dirname "$0")/setup.sh"
environment blender,test
"$bin/pytest" "$@"
