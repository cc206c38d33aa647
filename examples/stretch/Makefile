# Measures how fast random automorphisms stretch words. Needs gnuplot.
# A graph is named as -g takes it, with a hyphen for the colon.
# graph6:BG is Z * Z^2, and graph6:Cs is Z x F_3.
GRAPHS ?= free-2 free-3 free-6 abelian-4 graph6-BG graph6-Cs cycle-4 path-4
MOVES ?= 250 500 1000 1500 2000 3000 4000
SAMPLES ?= 20
SEED ?= 1

include ../common.mk

RUN := $(OUT)/$(SAMPLES)-samples-seed-$(SEED)
POINTS := $(foreach graph,$(GRAPHS),$(MOVES:%=$(RUN)/$(graph)_%.tsv))

# Made on every run, which costs nothing, so that both follow the settings.
all: $(POINTS)
	cat $^ > $(OUT)/points.tsv
	awk -f table.awk $(OUT)/points.tsv | tee $(OUT)/table.md
	gnuplot -c plot.gp $(OUT)/points.tsv $(OUT)/stretch.png '$(subst -,:,$(GRAPHS))'

$(RUN):
	mkdir -p $@

# Each sample's exact entropy, and then their mean.
$(RUN)/%.tsv: group = $(subst -,:,$(word 1,$(subst _, ,$*)))
$(RUN)/%.tsv: moves = $(word 2,$(subst _, ,$*))
$(RUN)/%.tsv: mean.awk | $(RUN)
	aut-gens -g $(group) --random $(moves) --count $(SAMPLES) --seed $(SEED) \
	  | aut-growth --log \
	  | awk -v group=$(group) -v moves=$(moves) -f mean.awk $(SAVE)
