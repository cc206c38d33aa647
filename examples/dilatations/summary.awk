# For each number of strands: the least dilatation, and a line for each class with its number of words.
function report(    k) {
    printf "%d strands: %.5f, in %d words and %d classes\n", strands, least, words, classes
    for (k = 1; k <= words; k++) if (k in count) printf "  %s and %d more\n", first[k], count[k] - 1
    words = classes = 0
    split("", count)
}

FNR == 1 && NR > 1 { report() }
{
    strands = $1
    least = $3
    first[++words] = $2
    classes += !count[$4]++
}
END { report() }
