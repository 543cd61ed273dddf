CARGO ?= cargo
FEATURES ?=
PREFIX ?= /usr/local
RELEASE = $(or $(CARGO_TARGET_DIR),target)/release
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
LIB = $(DESTDIR)$(PREFIX)/lib
TESTED = $(foreach crate,pdbforge pdbforge-core pdbforge-store pdbforge-loader pdbforge-solve,--package $(crate))

.PHONY: pdbforge pdbs pdbs-large test bench paper header install install-c

# Builds every database of specs/ that the store lacks.
pdbs: pdbforge
	@$(RELEASE)/pdbforge build specs/*.toml

# Those that take minutes or gigabytes. docs/large.md says what they need.
pdbs-large: pdbforge
	@$(RELEASE)/pdbforge build specs/large/*.toml

pdbforge:
	@$(CARGO) build --release --locked --features "$(FEATURES)"

test:
	$(CARGO) test --release --locked $(TESTED) --features "$(FEATURES)"

# ONLY=word chooses sections. docs/performance.md says how to name the peers.
bench:
	$(CARGO) bench --locked --features "$(FEATURES)" --bench targets -- $(ONLY)

# Our figures beside the paper's tables. ONLY=word chooses tables.
paper:
	$(CARGO) bench --locked --features "$(FEATURES)" --bench paper -- $(ONLY)

header:
	REWRITE_HEADER=1 $(CARGO) test --locked --package pdbforge-capi

install: pdbforge install-c
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install $(RELEASE)/pdbforge "$(DESTDIR)$(PREFIX)/bin"

# The C libraries, their header and their pkg-config file.
install-c:
	$(CARGO) build --release --locked --package pdbforge-capi
	install -d "$(DESTDIR)$(PREFIX)/include" "$(LIB)/pkgconfig"
	install -m 644 crates/capi/include/pdbforge.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 $(RELEASE)/libpdbforge.a "$(LIB)"
ifeq ($(shell uname),Darwin)
	install $(RELEASE)/libpdbforge.dylib "$(LIB)"
	install_name_tool -id "$(PREFIX)/lib/libpdbforge.dylib" "$(LIB)/libpdbforge.dylib"
else
	install $(RELEASE)/libpdbforge.so "$(LIB)/libpdbforge.so.0"
	ln -sf libpdbforge.so.0 "$(LIB)/libpdbforge.so"
endif
	sed 's|@PREFIX@|$(abspath $(PREFIX))|; s|@VERSION@|$(VERSION)|' crates/capi/pdbforge.pc.in > "$(LIB)/pkgconfig/pdbforge.pc"
