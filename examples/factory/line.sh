#!/bin/bash
# A station that prints a label for each unit that passes. Its arguments go to samtool, so
#   examples/factory/line.sh --all              works on every board that is plugged in, and
#   examples/factory/line.sh --sim --count 3    tries it with no board.
# It needs jq, and ends with samtool's exit code.
set -uo pipefail
samtool=${SAMTOOL:-samtool}
recipe=$(dirname "$0")/recipe.toml

# After Ctrl-C samtool finishes the units in hand, and they need their labels too.
trap : INT
print_labels() {
    trap '' INT
    jq --unbuffered --raw-output '
        select(.event == "finished")
        | if .result == "pass" then "label \(.fields.serial) \(.fields.mac)"
          else "reject in slot \(.slot): \(.error.message)" end'
}

"$samtool" factory run "$recipe" --loop --events "$@" | print_labels
status=$?
"$samtool" factory report "$recipe"
exit "$status"
