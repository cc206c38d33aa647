# What the experiments share. Results go under OUT. Each is written under another name and then
# renamed, so after any interruption `make` goes on from the last complete one.
OUT ?= build
# Where to look for the tools before PATH.
BIN ?= $(abspath ../../target/release)

export PATH := $(BIN):$(PATH)
SHELL := bash
.SHELLFLAGS := -eu -o pipefail -c
.DEFAULT_GOAL := all

SAVE = > $@.part && mv $@.part $@

$(OUT):
	mkdir -p $@

.PHONY: all clean
clean:
	rm -r $(OUT)
