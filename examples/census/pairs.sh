#!/usr/bin/env bash
# For the graph whose graph6 string is $1, prints a line for each pair of partial conjugations:
# the graph, the two, and whether they commute in Out.
set -euo pipefail

graph=$1
listing=$(aut-gens <<< "$graph")
group=${listing%%$'\n'*}
mapfile -t moves < <(grep '^pc(' <<< "$listing")

pairs=()
for ((i = 0; i < ${#moves[@]}; i++)); do
    for other in "${moves[@]:i+1}"; do pairs+=("${moves[i]} $other"); done
done
((${#pairs[@]} > 0)) || exit 0

commutators() {
    for pair in "${pairs[@]}"; do printf '%s\nlabel %s\n[%s]\n' "$group" "$pair" "${pair/ /, }"; done
}

# out-inner passes on the label of each yes. Its exit code 1 only says that there was a no.
inner=$(commutators | aut-apply --images -f - | { out-inner -q --format text || (($? == 1)); })

for pair in "${pairs[@]}"; do
    if [[ $inner == *"label $pair"$'\n'* ]]; then answer=yes; else answer=no; fi
    printf '%s\t%s\t%s\n' "$graph" "${pair/ /$'\t'}" "$answer"
done
