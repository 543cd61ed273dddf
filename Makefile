CARGO ?= cargo
FEATURES ?=
C_FEATURES ?=
PREFIX ?= /usr/local
TARGET_DIR = $(or $(CARGO_TARGET_DIR),target)
RELEASE = $(TARGET_DIR)/release
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
LIB = $(DESTDIR)$(PREFIX)/lib
TESTED = $(foreach crate,pdbforge pdbforge-kernel pdbforge-rules pdbforge-core pdbforge-store pdbforge-loader pdbforge-solve \
	pdbforge-read pdbforge-search pdbforge-cover,--package $(crate))
# A cargo that has the target wasm32-unknown-unknown.
WASM_CARGO ?= $(CARGO)
PLAYGROUND = $(if $(findstring playground,$(FEATURES)),js)
# What a program must link beside the static C library. crates/capi/cmake has the same.
ifeq ($(shell uname),Darwin)
SYSTEM_LIBRARIES = -framework CoreFoundation -framework IOKit -framework Security
else
SYSTEM_LIBRARIES = -lpthread -ldl -lm
endif

.PHONY: pdbforge pdbs pdbs-large test test-js test-cross bench paper header js npm wheel dist install install-c

# Builds every database of specs/ that the store lacks.
pdbs: pdbforge
	@$(RELEASE)/pdbforge build specs/*.toml

# Those that take minutes or gigabytes. docs/large.md says what they need.
pdbs-large: pdbforge
	@$(RELEASE)/pdbforge build specs/large/*.toml

pdbforge: $(PLAYGROUND)
	@$(CARGO) build --release --locked --features "$(FEATURES)"

test: $(PLAYGROUND)
	$(CARGO) test --release --locked $(TESTED) --features "$(FEATURES)"

# The npm package and, in Chromium, the playground.
test-js: js
	$(MAKE) pdbforge FEATURES=playground
	cd js && PDBFORGE="$(abspath $(RELEASE))/pdbforge" npm test

# The suite for Windows under wine, and ids and searches for ARM under qemu. It installs Debian's packages.
test-cross:
	.ci/cross windows
	.ci/cross arm

# ONLY=word chooses sections. benches/README.md says how to name the peers.
bench:
	$(CARGO) bench --locked --features "$(FEATURES)" --bench targets -- $(ONLY)

# Our figures beside the paper's tables. ONLY=word chooses tables.
paper:
	$(CARGO) bench --locked --features "$(FEATURES)" --bench paper -- $(ONLY)

header:
	REWRITE_HEADER=1 $(CARGO) test --locked --package pdbforge-capi

# The npm package's files in js/dist, and the playground's in js/site.
js: js/node_modules/.package-lock.json
	CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-C target-feature=+simd128" $(WASM_CARGO) build --locked \
		--package pdbforge-wasm --profile wasm --target wasm32-unknown-unknown --target-dir "$(TARGET_DIR)/wasm"
	cd js && npm run --silent build
	js/node_modules/.bin/wasm-opt -O2 --enable-simd --enable-bulk-memory --enable-nontrapping-float-to-int \
		"$(TARGET_DIR)/wasm/wasm32-unknown-unknown/wasm/pdbforge_wasm.wasm" -o js/dist/pdbforge.wasm
	cp js/dist/pdbforge.wasm js/site
	cp LICENSE js

js/node_modules/.package-lock.json: js/package-lock.json
	cd js && npm ci

# These three write into dist. `pip install .` makes the same wheel without the playground, and needs no Node.
npm: js
	mkdir -p dist
	cd js && npm pack --pack-destination ../dist

wheel: js
	maturin build --locked --features playground,gpu --release --out dist

dist: npm wheel
	$(MAKE) pdbforge FEATURES=playground,gpu
	tar -czf "dist/pdbforge-$(VERSION)-$$(rustc --print host-tuple).tar.gz" -C "$(RELEASE)" pdbforge$(if $(filter Windows_NT,$(OS)),.exe)

install: pdbforge install-c
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install $(RELEASE)/pdbforge "$(DESTDIR)$(PREFIX)/bin"

# The C libraries, their header and their files for pkg-config and CMake. C_FEATURES=fetch adds fetching.
install-c:
	$(CARGO) build --release --locked --package pdbforge-capi --features "$(C_FEATURES)"
	install -d "$(DESTDIR)$(PREFIX)/include" "$(LIB)/pkgconfig" "$(LIB)/cmake/pdbforge"
	install -m 644 crates/capi/include/pdbforge.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 $(RELEASE)/libpdbforge.a "$(LIB)"
ifeq ($(shell uname),Darwin)
	install $(RELEASE)/libpdbforge.dylib "$(LIB)"
	install_name_tool -id "$(PREFIX)/lib/libpdbforge.dylib" "$(LIB)/libpdbforge.dylib"
else
	install $(RELEASE)/libpdbforge.so "$(LIB)/libpdbforge.so.0"
	ln -sf libpdbforge.so.0 "$(LIB)/libpdbforge.so"
endif
	sed 's|@PREFIX@|$(abspath $(PREFIX))|; s|@VERSION@|$(VERSION)|; s|@SYSTEM_LIBRARIES@|$(SYSTEM_LIBRARIES)|' \
		crates/capi/pdbforge.pc.in > "$(LIB)/pkgconfig/pdbforge.pc"
	install -m 644 crates/capi/cmake/pdbforge-config.cmake "$(LIB)/cmake/pdbforge"
	sed 's|@VERSION@|$(VERSION)|' crates/capi/cmake/pdbforge-config-version.cmake.in > "$(LIB)/cmake/pdbforge/pdbforge-config-version.cmake"
