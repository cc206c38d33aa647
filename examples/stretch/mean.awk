# Reads one length a line. Prints the group, the moves, and the mean and the standard deviation of
# the lengths' binary logarithms.
{
    # A length may be far too great for a float: take its leading digits and count the others.
    leading = substr($1, 1, 15)
    bits = (log(leading) + (length($1) - length(leading)) * log(10)) / log(2)
    sum += bits
    squares += bits * bits
}

END {
    mean = sum / NR
    variance = squares / NR - mean * mean
    printf "%s\t%d\t%.2f\t%.2f\n", group, moves, mean, (variance > 0 ? sqrt(variance) : 0)
}
