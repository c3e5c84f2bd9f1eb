#!/usr/bin/env bash
# Runs the slow tests that go through every public model. Arguments go to pytest.
: "${SERVICE_LIFE_SHARED:?set it to the folder of the public models}"
exec bash "$(dirname "$0")/test.sh" -m sweep "$@"
