# The least dilatation among the short braids on 4 and on 5 strands, and the classes that have it.
STRANDS ?= 4 5
# The most crossings, on each number of strands. The known least dilatations need 5 and 6.
CROSSINGS_4 ?= 5
CROSSINGS_5 ?= 6

include ../common.mk

all: $(STRANDS:%=$(OUT)/classes-%.tsv)
	@awk -F '\t' -f summary.awk $^

# The words of 1 or more crossings in which none meets its inverse, even round the back.
$(OUT)/words-%.txt: words.awk | $(OUT)
	awk -v strands=$* -v most=$(CROSSINGS_$*) -f words.awk $(SAVE)

# Each pseudo-Anosov word, and its dilatation.
$(OUT)/stretch-%.tsv: $(OUT)/words-%.txt
	paste $< <(aut-type -g braid:$* --each-line $<) <(aut-growth -g braid:$* --each-line $<) \
	  | awk -F '\t' '$$2 == "pseudo-anosov" { print $$1 "\t" $$3 }' $(SAVE)

# Those with the least. Equal dilatations may differ in their last digit.
$(OUT)/least-%.tsv: $(OUT)/stretch-%.tsv
	awk -F '\t' 'NR == FNR { if (NR == 1 || $$2 < least) least = $$2; next } $$2 < least + 1e-12' $< $< $(SAVE)

# The strands, the word, its dilatation, and the first word of its class modulo the full twist.
$(OUT)/classes-%.tsv: $(OUT)/least-%.tsv
	cut -f 1 $< | aut-conj --classes --outer -g braid:$* --each-line | paste $< - | sed 's/^/$*\t/' $(SAVE)

.SECONDARY:
