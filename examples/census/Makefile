# Which pairs of partial conjugations commute in Out, over all graphs with this many vertices?
# Needs nauty and GNU parallel.
VERTICES ?= 5
# More flags for parallel. For many machines, each with the tools on its PATH:
#     make VERTICES=6 SPREAD='--sshlogin host1,host2 --basefile pairs.sh --cleanup'
SPREAD ?=
# Debian calls it nauty-geng.
GENG ?= $(shell command -v nauty-geng || echo geng)

include ../common.mk

# One shard for each number of edges: the unit that survives an interruption.
EDGES := $(shell seq 0 $$(($(VERTICES) * ($(VERTICES) - 1) / 2)))

all: $(OUT)/census-$(VERTICES).tsv
	@awk -v graphs=$$($(GENG) -q $(VERTICES) | wc -l) -f summary.awk $<

$(OUT)/census-$(VERTICES).tsv: $(EDGES:%=$(OUT)/shard-$(VERTICES)-%.tsv)
	cat $^ $(SAVE)

$(OUT)/shard-$(VERTICES)-%.tsv: pairs.sh | $(OUT)
	$(GENG) -q $(VERTICES) $*:$* \
	  | parallel --keep-order --halt now,fail=1 $(SPREAD) bash pairs.sh $(SAVE)
