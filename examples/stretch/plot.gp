# gnuplot -c plot.gp POINTS PICTURE 'GROUP GROUP ...'
set terminal pngcairo size 760,440 font "sans,10" noenhanced
set output ARG2
set title "Reduced length of the generators' images under a random automorphism"
set xlabel "moves"
set ylabel "log₂ of the length (mean and standard deviation)"
set xrange [0:*]
set yrange [0:*]
set offsets 0, graph 0.02, 0, 0
set key top left Left reverse
set grid linecolor "#dddddd" linetype 1
set border 3
set tics nomirror
plot for [group in ARG3] sprintf("< awk '$1 == \"%s\"' '%s'", group, ARG1) using 2:3:4 \
    with yerrorlines linewidth 1.5 pointsize 0.8 title group
