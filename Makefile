# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

release = jedec-nor-$(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

modules: have-kernel
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

install: modules
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules_install

# The name that Yocto's module class calls.
modules_install: install

have-kernel:
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel build tree at $(KDIR)." >&2; \
		echo "Install your kernel's headers or set KDIR=. 'make demo' needs neither." >&2; \
		exit 1; }

demo:
	@tools/demo.sh

shell:
	@tools/demo.sh shell

lint:
	@ONLY=lint tools/check.sh

check:
	@tools/check.sh

check-all:
	@tools/check.sh all

coverage:
	@tools/coverage.sh

mutants:
	@tools/check.sh mutants

bench:
	@tools/bench.sh

dist:
	git archive --prefix=$(release)/ -o $(release).tar.gz HEAD

clean:
	$(RM) -r build Module.symvers modules.order .*.cmd .module-common.o
	find drivers kunit \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o \
		-name '*.mod.c' -o -name '.*.cmd' -o -name modules.order \) -delete

help:
	@echo 'make            build jedec_nor.ko        [KDIR= ARCH= CROSS_COMPILE=]'
	@echo 'make install    install it                [INSTALL_MOD_PATH=]'
	@echo 'make demo       show it on a model chip   [PART= WIDTH=8|16]'
	@echo 'make shell      a prompt in that machine  [PART= WIDTH=8|16]'
	@echo 'make lint       the linters'
	@echo 'make check      linters and tests         [ONLY=pattern SEED=n]'
	@echo 'make check-all  also ARM, big-endian, Linux 6.1, clang and packaging'
	@echo 'make coverage   the lines that the tests reach'
	@echo 'make mutants    planted bugs, each caught [BUG=pattern]'
	@echo "make bench      speed, beside the kernel's driver"
	@echo 'make dist       a source archive of HEAD, for DKMS'
	@echo 'make clean      remove what was built here; cached kernels stay'
	@echo
	@echo 'Elsewhere than Debian, KERNEL_SRC= names a clean Linux 6.12 source tree.'

.PHONY: modules install modules_install have-kernel demo shell lint check check-all \
	coverage mutants bench dist clean help
