#!/usr/bin/env bash
# Prints, each as a labelled program, Gersten's relators among the transvections of the free group
# of rank $1, and those that add an inversion. A capital letter is the inverse of a generator.
set -euo pipefail

rank=$1
alphabet=({a..z})
letters=()
for generator in "${alphabet[@]:0:rank}"; do letters+=("$generator" "${generator^}"); done

# moves[xy] sends the letter x to x y. It exists where x and y are of different generators.
declare -A moves
for x in "${letters[@]}"; do
    for y in "${letters[@]}"; do
        if [[ ${x,} == "${y,}" ]]; then
            continue
        elif [[ $x == "${x,}" ]]; then
            moves[$x$y]="tv($x,$y)"
        else
            moves[$x$y]="ltv(${x,},${y~})"
        fi
    done
done

relator() {
    printf 'group free:%s\nlabel %s\n%s\n' "$rank" "$1" "$2"
}

relator "inversion" "inv(a)^2"
mapfile -t pairs < <(printf '%s\n' "${!moves[@]}" | LC_ALL=C sort)
for pair in "${pairs[@]}"; do
    x=${pair:0:1} y=${pair:1}
    relator "inverse $pair" "${moves[$pair]} ${moves[$x${y~}]}"
    relator "flip $pair" "inv(a) ${moves[$pair]} inv(a) ${moves[$(tr aA Aa <<< "$pair")]}^-1"

    # A quarter turn in the plane of x and y.
    turn="${moves[${y~}${x~}]} ${moves[${x~}$y]} ${moves[$y$x]}"
    opposite="${moves[$y$x]} ${moves[$x${y~}]} ${moves[${y~}${x~}]}"
    relator "order $pair" "($turn)^4"
    relator "turn $pair" "$turn ($opposite)^-1"

    for other in "${pairs[@]}"; do
        z=${other:0:1} w=${other:1}
        if [[ $z == "$y" && ${w,} != "${x,}" ]]; then
            relator "chain $pair $other" "[${moves[$pair]}, ${moves[$other]}^-1] ${moves[$x$w]}^-1"
        elif [[ $z != "$x" && ${z,} != "${y,}" && ${w,} != "${x,}" ]]; then
            relator "commute $pair $other" "[${moves[$pair]}, ${moves[$other]}]"
        fi
    done
done
