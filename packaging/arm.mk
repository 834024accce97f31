# `make deb ARCH=armhf` and `make test ARCH=arm64`: building for ARM on another Debian machine,
# against a folder of that architecture's packages, and running the result under qemu.

TRIPLET_armhf := arm-linux-gnueabihf
TRIPLET_arm64 := aarch64-linux-gnu
PROCESSOR_armhf := -march=armv7-a -mfpu=vfpv3-d16 -mthumb
TRIPLET := $(TRIPLET_$(ARCH))
ifeq ($(TRIPLET),)
$(error ARCH takes armhf or arm64)
endif

BUILD ?= build/$(ARCH)
SYSROOT := $(abspath $(BUILD))/sysroot
SYSROOT_LIBRARIES := $(SYSROOT)/usr/lib/$(TRIPLET):$(SYSROOT)/lib/$(TRIPLET)
TOOL_PREFIX := $(TRIPLET)-
CC = $(CLANG) --target=$(TRIPLET) --sysroot=$(SYSROOT) $(PROCESSOR_$(ARCH))
AR := $(TOOL_PREFIX)ar
PKG_CONFIG := PKG_CONFIG_SYSROOT_DIR=$(SYSROOT) \
	PKG_CONFIG_LIBDIR=$(SYSROOT)/usr/lib/$(TRIPLET)/pkgconfig:$(SYSROOT)/usr/share/pkgconfig pkg-config
override LDFLAGS += -Wl,-rpath-link,$(SYSROOT_LIBRARIES)
EMULATOR := env GCONV_PATH=$(SYSROOT)/usr/lib/$(TRIPLET)/gconv \
	qemu-$(firstword $(subst -, ,$(TRIPLET))) -L $(SYSROOT)

# These start many programs or build against the installed library, which qemu makes too slow.
NATIVE_TESTS := tests/e2e/% tests/libbxc/% tests/server/%
PREREQUISITES := $(SYSROOT)/shlibs

deb: $(PREREQUISITES)
$(SYSROOT)/shlibs: packaging/packages.txt
	$(Q)packaging/setup $(CLANG) binutils-$(TRIPLET) qemu-user
	$(Q)packaging/sysroot $(ARCH) $(SYSROOT) libgcc-12-dev \
		$$(sed 's/#.*//' packaging/packages.txt | tr ' ' '\n' | grep '^lib.*-dev$$')

# For the tests that run bxc itself.
EMULATED_BXC := $(BUILD)/emulated/bxc
$(EMULATED_BXC): $(BUILD)/bxc
	$(Q)mkdir -p $(@D) && printf '#!/bin/sh\nexec %s "$$@"\n' '$(EMULATOR) $(abspath $<)' > $@
	$(Q)chmod +x $@

.PHONY: test-package
test: $(EMULATED_BXC) test-package
test-package: deb
	$(Q)env -u MAKEFLAGS -u ARCH $(MAKE) --no-print-directory BUILD=build build/bxc
	$(Q)rm -rf $(BUILD)/unpacked
	$(Q)dpkg-deb --extract $(BUILD)/bxc_$(VERSION)_$(ARCH).deb $(BUILD)/unpacked
	$(Q)tests/same-bytes build/bxc $(EMULATOR) $(BUILD)/unpacked/usr/bin/bxc
