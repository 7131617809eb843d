# Checks every proof, and fails if anything is assumed or admitted.
THEOREMS := $(shell sed -n 's/^Theorem \([A-Za-z0-9_]*\).*/\1/p' trusted/Theorems.v)
ESCAPES := Admitted|admit|Axioms?|Parameters?|Conjectures?

.PHONY: check compile clean

# Coq lists what each theorem rests on. The search for words also covers the lemmas that no theorem uses.
check: compile
	@! grep -nwE '$(ESCAPES)' */*.v
	@{ echo 'Require Handover.trusted.Theorems.'; printf 'Print Assumptions Theorems.%s.\n' $(THEOREMS); } > Assumptions.v
	@coqc -R . Handover Assumptions.v > assumptions.txt
	@test "$$(grep -cx 'Closed under the global context' assumptions.txt)" = $(words $(THEOREMS)) || { cat assumptions.txt; exit 1; }
	@echo '$(words $(THEOREMS)) theorems are proven, without axioms.'

compile: Makefile.coq
	@$(MAKE) --no-print-directory -f Makefile.coq

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o $@

clean: Makefile.coq
	@$(MAKE) --no-print-directory -f Makefile.coq cleanall
	rm -f Makefile.coq Makefile.coq.conf Assumptions.* .Assumptions.aux assumptions.txt
