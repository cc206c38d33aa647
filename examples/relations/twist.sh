#!/usr/bin/env bash
# Prints the full twist on $1 strands, at most 26, as it acts on the free group of that rank.
set -euo pipefail

strands=$1
names=({a..z})
echo "group free:$strands"
product=
for ((i = 1; i < strands; i++)); do
    x=${names[i - 1]} y=${names[i]}
    echo "s$i = {$x -> $x $y $x^-1, $y -> $x}"
    product+=" s$i"
done
echo "($product )^$strands"
