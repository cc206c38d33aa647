# Sums up the lines of pairs.sh. `graphs` is the number of graphs, some of which have no line.
$4 == "no" {
    failing++
    if (!seen[$1]++) graphs_failing++
}

END {
    printf "%d graphs have %d pairs of partial conjugations.\n", graphs, NR
    printf "%d pairs, in %d graphs, do not commute in Out.\n", failing, graphs_failing
}
