# Turns the points into a Markdown table, with a row for the last point of each group.
!($1 in row) { order[++groups] = $1 }
{ row[$1] = sprintf("| `%s` | %d | %.0f ± %.0f | %.4f |", $1, $2, $3, $4, 2 ^ ($3 / $2)) }

END {
    print "| group | moves | log₂ of the stretch | stretch for each move |"
    print "|---|---|---|---|"
    for (i = 1; i <= groups; i++) print row[order[i]]
}
