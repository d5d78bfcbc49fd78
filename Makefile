GO ?= go
PYTHON ?= python3
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
# The tag leaves out the man pages of urfave/cli, whose libraries slow every start.
BUILD = -tags urfave_cli_no_docs -trimpath -ldflags '-s -w -X github.com/latcat/latcat/cli.version=$(VERSION)'
LINT_VERSION = v2.12.2
LINT = bin/tools/$(LINT_VERSION)/golangci-lint

.PHONY: build demo test test-race test-portable test-systems test-interpreters test-cluster lint lint-python bench data dist install clean

build:
	CGO_ENABLED=0 $(GO) build $(BUILD) -o bin/latcat .

demo: build
	@rm -rf bin/demo.latcat
	bin/latcat dedup --db bin/demo.latcat data/examples/generated.gp
	bin/latcat lookup --db bin/demo.latcat '[[6,3,1],[3,2,0],[1,0,8]]'

test:
	$(GO) test ./...

# The race detector needs a C compiler. purego selects the portable kernel.
test-race:
	$(GO) test -race -timeout 30m ./...

test-portable:
	$(GO) test -tags purego ./...

# Needs chromium, gp, gap, octave, and a Python with NumPy. Sage and Julia are tested too if they are there.
test-systems: test-interpreters
	PYTHON='$(PYTHON)' $(GO) test -count 1 -timeout 5m -tags systems -run 'Browser|GP|Python|Sage' ./cli ./clients

# PROGRAMS, SEED and LANGUAGES pick the random programs; see go doc ./importers/internal/interpreters.
test-interpreters:
	PYTHON='$(PYTHON)' $(GO) test -count 1 -timeout 30m -tags systems -v ./importers/internal/interpreters

# Needs GNU parallel, Slurm, munge, ip, and root: AS_ROOT=sudo runs only the tests as root.
test-cluster:
	$(GO) test -count 1 -timeout 10m -tags systems -exec '$(AS_ROOT)' -run Cluster ./recipes

lint: $(LINT)
	$(GO) vet -tags systems ./...
	$(LINT) run --build-tags systems ./...

lint-python:
	$(PYTHON) -m flake8 clients importers/internal/interpreters
	$(PYTHON) -m mypy --strict --cache-dir bin/mypy clients/latcat.py clients/testdata/check.py importers/internal/interpreters/testdata/driver.py

$(LINT):
	GOBIN='$(CURDIR)/$(@D)' $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# Takes about twenty minutes with PARI/GP. SECTIONS picks some tables.
bench: build
	$(GO) run ./tools/bench bin/latcat $(SECTIONS)

data:
	$(GO) run ./tools/builtins data/builtin.tsv

dist:
	rm -rf dist
	$(GO) run ./tools/dist '$(VERSION)' dist

install:
	CGO_ENABLED=0 $(GO) install $(BUILD) .

clean:
	rm -rf bin dist
