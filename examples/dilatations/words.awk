# Lists the cyclically reduced words of up to `most` crossings on some `strands`, the shortest first.
function extend(word, first, last, left,    i) {
    if (left == 0) {
        if (first != -last) print "[" word "]"
        return
    }
    for (i = 1 - strands; i < strands; i++)
        if (i != 0 && i != -last)
            extend(word == "" ? i : word "," i, first == 0 ? i : first, i, left - 1)
}

BEGIN { for (size = 1; size <= most; size++) extend("", 0, 0, size) }
