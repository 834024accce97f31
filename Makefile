# `make` builds build/bxc. DEVELOPERS.md lists the other targets and the switches.

VERSION := 1.1.0
SONAME := libbxc.so.1
SHARED := libbxc.so.$(VERSION)

# Only from the command line: many shells have an ARCH of their own, for building kernels.
ifeq ($(origin ARCH),command line)
include packaging/arm.mk
endif
ifdef SANITIZE
BUILD ?= build/sanitize
endif
BUILD ?= build
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
CLANG := clang-22
CLANG_FORMAT ?= clang-format-22
CLANG_TIDY ?= clang-tidy-22
ifeq ($(origin CC),default)
CC := $(shell packaging/compiler)
endif
Q := $(if $(V),,@)

# WITHOUT='mqtt http' leaves either out, with its library. One file then stands in for its sources,
# and tells whoever asks for it that it was left out.
ifneq ($(filter-out mqtt http,$(WITHOUT)),)
$(error WITHOUT takes mqtt, http or both)
endif
without = $(if $(filter $1,$(WITHOUT)),$2,$3)
LEFT_OUT := $(call without,mqtt,fleet/input/mqtt/%,fleet/input/no_mqtt.c) \
	$(call without,http,server/http/%,server/no_http.c)

# What differs between systems is in the posix/ and windows/ of base/ and link/. One kind is built.
SYSTEM := posix
OTHER_SYSTEM := $(foreach folder,base link,$(folder)/$(filter-out $(SYSTEM),posix windows)/%)
LEFT_OUT += $(OTHER_SYSTEM)

# ---- Flags

# Asked when first used, since `make setup demo` starts before the libraries are installed.
LIBRARY_PACKAGES := freetype2 libpng libjpeg fontconfig harfbuzz fribidi libutf8proc libuv \
	jansson zlib expat
PACKAGES := $(LIBRARY_PACKAGES) $(call without,mqtt,,libmosquitto) \
	$(call without,http,,libmicrohttpd)
once = $(eval $1 := $$(shell $(PKG_CONFIG) $2))$($1)
PACKAGE_CFLAGS = $(call once,PACKAGE_CFLAGS,--cflags $(PACKAGES))
PACKAGE_LIBS = $(call once,PACKAGE_LIBS,--libs $(PACKAGES))
TEST_LIBS = $(call once,TEST_LIBS,--libs cmocka)
# giflib and libcsv have no pkg-config file.
PLAIN_LIBS := -lgif -lcsv -lm -pthread
LIBS = $(PACKAGE_LIBS) $(PLAIN_LIBS) $(LDLIBS)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wvla $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)
# The two _BITS give 32-bit systems files past 2 GiB and dates past 2038.
PREPROCESS = -std=c23 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_FILE_OFFSET_BITS=64 -D_TIME_BITS=64 \
	-DBXC_VERSION='"$(VERSION)"' -I. -I$(BUILD) --embed-dir=. --embed-dir=$(BUILD) \
	$(PACKAGE_CFLAGS:-I%=-isystem%) $(CPPFLAGS)
SHAREABLE := -fPIC -fno-semantic-interposition
COMPILE = $(CC) $(PREPROCESS) $(WARNINGS) $(SANITIZERS) $(SHAREABLE) -pthread $(CFLAGS)
LINK = $(CC) $(SANITIZERS) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

# ---- Files

FOLDERS := base formats link fontgen layout compiler uploader simulator video fleet server libbxc
sources = $(sort $(wildcard $(foreach folder,$1,$(addprefix $(folder)/,*.c */*.c */*/*.c))))
objects = $(1:%.c=$(BUILD)/%.o)

CORE_SOURCES := $(filter-out $(LEFT_OUT),$(call sources,$(FOLDERS)))
LIBRARY_SOURCES := $(filter-out simulator/% video/% server/% fleet/input/% fleet/feed_input.c, \
	$(CORE_SOURCES))
CLI_SOURCES := $(filter-out cli/main.c,$(call sources,cli))
TEST_SOURCES := $(sort $(wildcard tests/*/test_*.c))
BENCH_SOURCES := $(sort $(wildcard tests/bench/bench_*.c))
FUZZ_SOURCES := $(sort $(wildcard tests/fuzz/fuzz_*.c))
SUPPORT_SOURCES := $(filter-out $(TEST_SOURCES) $(BENCH_SOURCES) $(FUZZ_SOURCES), \
	$(call sources,tests))
ALL_SOURCES := $(call sources,$(FOLDERS) cli tests samples)
HEADERS := $(wildcard $(addsuffix *.h,$(sort $(dir $(ALL_SOURCES)))))

# ONLY='word ...' narrows test, bench, fuzz and lint to the files with such a word in their path.
chosen = $(strip $(foreach word,$(ONLY),$(findstring $(word),$1)))
only = $(if $(ONLY),$(foreach file,$1,$(if $(call chosen,$(file)),$(file))),$1)
TESTS := $(patsubst %.c,$(BUILD)/%,$(call only,$(filter-out $(NATIVE_TESTS),$(TEST_SOURCES))))
BENCHES := $(patsubst %.c,$(BUILD)/%,$(call only,$(BENCH_SOURCES)))
FUZZERS := $(patsubst %.c,%,$(call only,$(FUZZ_SOURCES)))
ARCHIVES := $(BUILD)/cli.a $(BUILD)/core.a

# ---- Building

.DEFAULT_GOAL := all
.PHONY: all setup demo wall test bench fuzz coverage lint format install uninstall deb dist clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/bxc $(BUILD)/$(SHARED) $(BUILD)/libbxc.a $(BUILD)/bxc.1

setup:
	$(Q)packaging/setup

$(BUILD)/%.o: %.c Makefile $(BUILD)/compiler.version
	$(Q)mkdir -p $(@D) && echo "  CC    $<"
	$(Q)$(COMPILE) -MMD -MP -c $< -o $@

# Rewrites the target only when it differs, so that nothing is built again for no change.
update = mkdir -p $(@D) && $1 > $@.new && { cmp -s $@.new $@ && rm $@.new || mv $@.new $@; }

$(BUILD)/compiler.version: FORCE | $(filter setup,$(MAKECMDGOALS)) $(PREREQUISITES)
	$(Q)$(call update,packaging/compiler $(CC))
$(BUILD)/commands.inc: FORCE
	$(Q)$(call update,printf 'CLI_COMMAND(%s)\n' $(basename $(notdir $(call sources,cli/commands))))
$(BUILD)/sources.list: FORCE
	$(Q)$(call update,echo $(filter-out $(LEFT_OUT),$(ALL_SOURCES)))
$(BUILD)/cli/command.o $(BUILD)/lint/cli/command.c.ok: $(BUILD)/commands.inc

# The page's files are built in, with these of CodeMirror's if it is installed. `setup` may be about
# to install it, so they are looked for only when the recipe runs.
CODEMIRROR ?= /usr/share/javascript/codemirror
CODEMIRROR_FILES := lib/codemirror.js lib/codemirror.css addon/hint/show-hint.js \
	addon/hint/show-hint.css addon/edit/matchbrackets.js addon/comment/comment.js
WEB_FILES = $(sort $(wildcard server/web/*)) \
	$$([ ! -d $(CODEMIRROR) ] || echo $(CODEMIRROR_FILES:%=$(CODEMIRROR)/%))
$(BUILD)/web_files.inc: FORCE | $(filter setup,$(MAKECMDGOALS))
	$(Q)$(call update,packaging/embed $(WEB_FILES))
$(BUILD)/server/http/page.o $(BUILD)/lint/server/http/page.c.ok: $(BUILD)/web_files.inc

# So is the catalogue of Chinese messages.
$(BUILD)/po/zh_CN.mo: po/zh_CN.po | $(filter setup,$(MAKECMDGOALS))
	$(Q)mkdir -p $(@D) && msgfmt --check --endianness=little --no-hash -o $@ $<
$(BUILD)/base/locale.o $(BUILD)/lint/base/locale.c.ok: $(BUILD)/po/zh_CN.mo

$(BUILD)/core.a: $(call objects,$(CORE_SOURCES))
$(BUILD)/cli.a: $(call objects,$(CLI_SOURCES))
$(BUILD)/support.a: $(call objects,$(SUPPORT_SOURCES))
$(BUILD)/libbxc.a: $(call objects,$(LIBRARY_SOURCES))
$(ARCHIVES) $(BUILD)/support.a $(BUILD)/libbxc.a: $(BUILD)/sources.list
	$(Q)rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

$(BUILD)/bxc: $(BUILD)/cli/main.o $(ARCHIVES)
	$(Q)echo "  LINK  $@"
	$(Q)$(LINK) $^ $(LIBS) -o $@

$(BUILD)/$(SHARED): $(call objects,$(call sources,libbxc)) $(BUILD)/libbxc.a libbxc/exports.map
	$(Q)echo "  LINK  $@"
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=libbxc/exports.map \
		$(filter-out %.map,$^) $(LIBS) -o $@

$(BUILD)/bxc.1: $(BUILD)/bxc
	$(Q)$(EMULATOR) $< help --man > $@

demo: $(BUILD)/bxc
	$(Q)samples/demo $(abspath $<) $(BUILD)/demo

wall: $(BUILD)/bxc
	$(Q)samples/wall $(abspath $<)

clean:
	rm -rf $(BUILD)

# ---- Checking

# Tests and benchmarks read bxc's messages in English, whatever the developer's language.
test bench test-page: export LANGUAGE := en

$(BUILD)/tests/%.o: WARNINGS += -Wno-conversion -Wno-missing-prototypes \
	-Wno-missing-field-initializers

$(TESTS) $(BENCHES): %: %.o $(BUILD)/support.a $(ARCHIVES)
	$(Q)$(LINK) $^ $(TEST_LIBS) $(LIBS) -o $@

# The tests of the library build against an installation of this very build.
test: all $(TESTS)
	$(Q)rm -rf $(BUILD)/installed && $(call install_into,,$(abspath $(BUILD))/installed,$(abspath $(BUILD))/installed/lib)
	$(Q)BXC=$(abspath $(or $(EMULATED_BXC),$(BUILD)/bxc)) EMULATOR='$(EMULATOR)' \
		BXC_INSTALLED=$(abspath $(BUILD))/installed \
		BXC_CC='$(CC) $(SANITIZERS) $(LDFLAGS)' tests/run $(TESTS)

coverage:
	$(Q)[ ! -d $(BUILD)/coverage ] || find $(BUILD)/coverage -name '*.gcda' -delete
	$(Q)$(MAKE) --no-print-directory BUILD=$(BUILD)/coverage LDFLAGS=--coverage \
		CFLAGS='-O0 --coverage -fprofile-update=atomic' test
	$(Q)tests/coverage $(BUILD)/coverage $(CORE_SOURCES) $(CLI_SOURCES) cli/main.c

bench: $(BUILD)/bxc $(BENCHES)
	$(Q)status=0; for bench in $(BENCHES); do \
		BXC=$(abspath $(BUILD)/bxc) $$bench || status=1; done; exit $$status

FUZZ_SECONDS ?= 300
fuzz:
	$(Q)$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=$(CLANG) SANITIZE=1 \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link' $(FUZZERS:%=$(BUILD)/fuzz/%.run)

$(FUZZERS:%=$(BUILD)/%): %: %.o $(ARCHIVES)
	$(Q)$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

$(BUILD)/tests/fuzz/%.run: $(BUILD)/tests/fuzz/%
	$(Q)tests/fuzz/run $< $(FUZZ_SECONDS)

lint: $(patsubst %,$(BUILD)/lint/%.ok,$(call only,$(filter-out $(OTHER_SYSTEM),$(ALL_SOURCES))))
	$(Q)tests/folder-order $(filter-out tests/% samples/%,$(ALL_SOURCES) $(HEADERS))
	$(Q)$(CLANG_FORMAT) --dry-run --Werror $(call only,$(ALL_SOURCES) $(HEADERS))

$(BUILD)/lint/%.ok: % .clang-tidy
	$(Q)mkdir -p $(@D) && echo "  TIDY  $<"
	$(Q)$(CC) $(PREPROCESS) -Ilibbxc -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	$(Q)$(CLANG_TIDY) --quiet $< -- $(PREPROCESS) -Ilibbxc 2> $@.log || { cat $@.log; exit 1; }
	$(Q)mv $@.log $@

format:
	$(Q)$(CLANG_FORMAT) -i $(call only,$(ALL_SOURCES) $(HEADERS))

# ---- Translations

.PHONY: update-po lint-po
TRANSLATED := $(filter-out tests/% samples/%,$(ALL_SOURCES) $(HEADERS)) $(wildcard po/*.h)

# The catalogue as it would be with the code's messages, and no others.
$(BUILD)/po/merged.po: FORCE
	$(Q)mkdir -p $(@D) && po/messages template $(TRANSLATED) > $(@D)/bxc.pot
	$(Q)msgmerge --quiet --previous po/zh_CN.po $(@D)/bxc.pot | \
		msgattrib --no-obsolete --no-wrap --sort-output -o $@

update-po: $(BUILD)/po/merged.po
	$(Q)cp $< po/zh_CN.po && msgfmt --check --statistics -o /dev/null $<

lint: $(if $(ONLY),,lint-po)
lint-po: $(BUILD)/po/merged.po
	$(Q)po/check po/zh_CN.po $<
	$(Q)po/messages strays $(TRANSLATED)

# ---- Checking the page. Only these need Node.js, and test-page needs Chromium.

.PHONY: test-page lint-page format-page
PAGE_CODE := server/web/*.js server/web/*.css server/web/*.html tests/web eslint.config.js

node_modules/.package-lock.json: package-lock.json
	$(Q)npm ci --engine-strict --ignore-scripts --no-audit --no-fund

test-page: $(BUILD)/bxc node_modules/.package-lock.json
	$(Q)BXC=$(abspath $<) node --test --test-concurrency=1 --test-reporter=spec \
		$(call only,$(wildcard tests/web/*.test.js))

lint-page: node_modules/.package-lock.json
	$(Q)node_modules/.bin/tsc
	$(Q)node_modules/.bin/eslint --max-warnings 0
	$(Q)node_modules/.bin/prettier --log-level warn --check $(PAGE_CODE)

format-page: node_modules/.package-lock.json
	$(Q)node_modules/.bin/prettier --log-level warn --write $(PAGE_CODE)

# ---- Installing

# $(call install_into,DESTDIR,PREFIX,LIBDIR[,uninstall])
install_into = DESTDIR='$1' PREFIX='$2' LIBDIR='$3' BUILD='$(BUILD)' VERSION=$(VERSION) \
	SONAME=$(SONAME) REQUIRES='$(LIBRARY_PACKAGES)' LIBS='$(strip $(PLAIN_LIBS) $(LDLIBS))' \
	packaging/install $4

install: all
	$(Q)$(call install_into,$(DESTDIR),$(PREFIX),$(LIBDIR))

uninstall:
	$(Q)$(call install_into,$(DESTDIR),$(PREFIX),$(LIBDIR),uninstall)

MULTIARCH = $(or $(TRIPLET),$(shell dpkg-architecture -qDEB_HOST_MULTIARCH))
deb: all
	$(Q)rm -rf $(BUILD)/deb
	$(Q)$(call install_into,$(BUILD)/deb/debian/bxc,/usr,/usr/lib/$(MULTIARCH))
	$(Q)ARCH=$(if $(SYSROOT),$(ARCH)) SYSROOT='$(SYSROOT)' TOOL_PREFIX=$(TOOL_PREFIX) \
		packaging/deb $(BUILD)/deb $(VERSION) $(BUILD)

dist:
	$(Q)mkdir -p $(BUILD)
	git archive --prefix=bxc-$(VERSION)/ -o $(BUILD)/bxc-$(VERSION).tar.gz HEAD

include packaging/windows/windows.mk

-include $(ALL_SOURCES:%.c=$(BUILD)/%.d) $(ALL_SOURCES:%=$(BUILD)/lint/%.d)
