# Reads one number a line, perhaps as 1.5e+400. Prints the group, the moves, and the mean and the
# standard deviation of the numbers' binary logarithms.
{
    # A number may be far too great for a float: take its leading digits and count the others.
    split($1, parts, "e")
    leading = substr(parts[1], 1, 15)
    others = index(parts[1], ".") ? 0 : length(parts[1]) - length(leading)
    bits = (log(leading) + (others + parts[2]) * log(10)) / log(2)
    sum += bits
    squares += bits * bits
}

END {
    mean = sum / NR
    variance = squares / NR - mean * mean
    printf "%s\t%d\t%.2f\t%.2f\n", group, moves, mean, (variance > 0 ? sqrt(variance) : 0)
}
