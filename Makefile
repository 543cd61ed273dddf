CARGO ?= cargo
PDBFORGE = $(CARGO) run --release --locked --quiet --

.PHONY: pdbs test bench paper

# Builds every database of specs/ that the store lacks.
pdbs:
	@$(CARGO) build --release --locked
	@$(PDBFORGE) build specs/*.toml

test:
	$(CARGO) test --workspace --release --locked

# ONLY=word chooses sections. GENPDB and PDBSEARCH are the paths of 24puzzle's binaries.
bench:
	$(CARGO) bench --locked --bench targets -- $(ONLY)

# Our figures beside the paper's tables. ONLY=word chooses tables.
paper:
	$(CARGO) bench --locked --bench paper -- $(ONLY)
