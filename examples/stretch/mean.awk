# Reads one entropy a line. Prints the group, the moves, and the mean and the standard deviation of
# the entropies, in bits.
{
    bits = $1 / log(2)
    sum += bits
    squares += bits * bits
}

END {
    mean = sum / NR
    variance = squares / NR - mean * mean
    printf "%s\t%d\t%.2f\t%.2f\n", group, moves, mean, (variance > 0 ? sqrt(variance) : 0)
}
