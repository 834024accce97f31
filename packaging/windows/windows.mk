# Building for Windows with mingw-w64, whose own GCC builds the libraries but is too old for bxc.
# `windows` and `windows-check` run this Makefile again, with SYSTEM=windows and Clang.

.PHONY: windows windows-test windows-check windows-libraries windows-objects lint-systems

MINGW := x86_64-w64-mingw32
WINDOWS := $(abspath $(BUILD))/windows
WINDOWS_NAME := bxc-$(VERSION)-win64
MINGW_PACKAGES := $(CLANG) gcc-mingw-w64-x86-64-posix libz-mingw-w64-dev
WINDOWS_PACKAGES := $(MINGW_PACKAGES) g++-mingw-w64-x86-64-posix cmake meson ninja-build gperf \
	bzip2 xz-utils patch zip
cross = $(MAKE) --no-print-directory SYSTEM=windows SANITIZE= AR=$(MINGW)-ar \
	CC='$(CLANG) --target=$(MINGW)'

windows-libraries:
	$(Q)packaging/setup && packaging/setup $(WINDOWS_PACKAGES)
	$(Q)packaging/windows/libraries $(WINDOWS)/libraries

windows: windows-libraries
	$(Q)+$(cross) BUILD=$(BUILD)/windows/objects WINDOWS_LIBRARIES=$(WINDOWS)/libraries \
		WITHOUT="$(WITHOUT) $$(xargs < $(WINDOWS)/libraries/without)" \
		$(addprefix $(BUILD)/windows/objects/,bxc.exe bxc.dll)
	$(Q)packaging/windows/pack $(WINDOWS) $(WINDOWS_NAME) $(abspath $(BUILD))/$(WINDOWS_NAME).zip

# Every file, against the headers of this machine's libraries. It needs no source package.
windows-check:
	$(Q)packaging/setup && packaging/setup $(MINGW_PACKAGES)
	$(Q)packaging/windows/host-headers $(WINDOWS)/check/include
	$(Q)+$(cross) BUILD=$(BUILD)/windows/check WINDOWS_LIBRARIES=$(WINDOWS)/check CFLAGS=-O0 \
		WERROR=1 windows-objects

lint: lint-systems
lint-systems:
	$(Q)tests/system-conditionals $(filter-out tests/% samples/%,$(ALL_SOURCES) $(HEADERS))

WINE_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/windows/wine_*.c))

windows-test: windows $(BUILD)/bxc $(WINE_TESTS)
	$(Q)packaging/setup wine wine64 unzip
	$(Q)tests/windows/run $(abspath $(BUILD)) $(WINDOWS_NAME) $(call only,$(WINE_TESTS))

$(BUILD)/tests/windows/wine_%: $(BUILD)/tests/windows/wine_%.o $(BUILD)/support.a $(ARCHIVES)
	$(Q)$(LINK) $^ $(TEST_LIBS) $(LIBS) -o $@

ifeq ($(SYSTEM),windows)

# base/windows has stand-ins for some of POSIX's headers. libmicrohttpd's sets hold 2,048 sockets.
PACKAGE_CFLAGS = -Ibase/windows $(addprefix -I$(WINDOWS_LIBRARIES)/include,/ /freetype2 /harfbuzz /fribidi) \
	-D_WIN32_WINNT=0x0A00 -DWIN32_LEAN_AND_MEAN -DNOGDI -D_POSIX_C_SOURCE=200809L -DFD_SETSIZE=2048 \
	-D__USE_MINGW_ANSI_STDIO=1 -DXML_STATIC -DUTF8PROC_STATIC -DFRIBIDI_LIB_STATIC \
	-DLIBMOSQUITTO_STATIC
SHAREABLE :=
LIBS = -static -s -Wl,--gc-sections,--no-insert-timestamp -L$(WINDOWS_LIBRARIES)/lib \
	$(call without,mqtt,,-lmosquitto) $(call without,http,,-lmicrohttpd) -lharfbuzz -lfribidi \
	-lfontconfig -lfreetype -lexpat -lpng -ljpeg -lgif -lutf8proc -ljansson -lcsv -luv -lz \
	-pthread -lws2_32 -liphlpapi -lpsapi -luserenv

windows-objects: $(call objects,$(filter-out $(OTHER_SYSTEM),$(call sources,$(FOLDERS) cli)))

$(BUILD)/resources.o: packaging/windows/bxc.rc packaging/windows/bxc.manifest Makefile
	$(Q)$(MINGW)-windres -I$(<D) -DVERSION_TEXT='\"$(VERSION)\"' \
		-DVERSION_NUMBERS=$$(echo $(VERSION) | tr . ,),0 $< $@

# The stack is as large as on Linux.
$(BUILD)/bxc.exe: $(BUILD)/cli/main.o $(BUILD)/resources.o $(ARCHIVES) packaging/windows/windows.mk
	$(Q)echo "  LINK  $@"
	$(Q)$(LINK) -Wl,--stack,8388608 $(filter-out %.mk,$^) $(LIBS) -o $@

$(BUILD)/bxc.def: libbxc/bxc.h
	$(Q){ echo 'LIBRARY bxc.dll'; echo EXPORTS; \
		sed -n 's/^[a-z].*[ *]\(bxc_[a-z_]*\)(.*/    \1/p' $<; } > $@

$(BUILD)/bxc.dll: $(BUILD)/bxc.def $(call objects,$(call sources,libbxc)) $(BUILD)/libbxc.a
	$(Q)echo "  LINK  $@"
	$(Q)$(LINK) -shared -Wl,--out-implib,$(BUILD)/bxc.lib $^ $(LIBS) -o $@

endif
