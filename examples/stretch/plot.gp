# gnuplot -c plot.gp POINTS PICTURE 'GROUP GROUP ...'
set terminal pngcairo size 760,440 font "sans,10" noenhanced
set output ARG2
set title "Stretch factor of a random automorphism"
set xlabel "moves"
set ylabel "log₂ of the stretch (mean and standard deviation)"
set xrange [0:*]
set yrange [0:*]
set offsets 0, graph 0.02, 0, 0
set key top left Left reverse
set grid linecolor "#dddddd" linetype 1
set border 3
set tics nomirror
# A graph that is not listed here is labelled as -g takes it.
name(graph) = graph eq "free:2" ? "F₂" : graph eq "free:3" ? "F₃" : graph eq "free:6" ? "F₆" \
    : graph eq "abelian:4" ? "Z⁴" : graph eq "graph6:BG" ? "Z ∗ Z²" \
    : graph eq "graph6:Cs" ? "Z × F₃" : graph eq "cycle:4" ? "F₂ × F₂" \
    : graph eq "path:4" ? "the path on 4 vertices" : graph
plot for [group in ARG3] sprintf("< awk '$1 == \"%s\"' '%s'", group, ARG1) using 2:3:4 \
    with yerrorlines linewidth 1.5 pointsize 0.8 title name(group)
