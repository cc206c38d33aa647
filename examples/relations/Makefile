# Checks the standard relations of Aut(F_n), and that a braid's full twist is inner.
RANKS ?= 2 3 4 5 6
STRANDS ?= 2 3 4 5 6 8 12 20

include ../common.mk

all: $(RANKS:%=$(OUT)/relators-%.txt) $(STRANDS:%=$(OUT)/twist-%.txt)
	@cat $^

$(OUT)/relators-%.aut: relators.sh | $(OUT)
	bash relators.sh $* $(SAVE)

# A map is the identity if it is inner and its shortest conjugator is trivial.
$(OUT)/relators-%.txt: $(OUT)/relators-%.aut
	aut-apply --images -f $< | out-inner | slp-eq
	echo "Aut(F_$*): all $$(grep -c '^group' $<) relators are the identity" $(SAVE)

$(OUT)/twist-%.aut: twist.sh | $(OUT)
	bash twist.sh $* $(SAVE)

$(OUT)/twist-%.txt: $(OUT)/twist-%.aut
	x=$$(aut-apply --images -f $< | out-inner | slp-cat --expand); \
	echo "B_$*: the full twist is conjugation by $$x" $(SAVE)

.SECONDARY:
