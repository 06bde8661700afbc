version: "3"

# Without Task installed: go tool -modfile=tools/task/go.mod task NAME

tasks:
  run:
    desc: Serve the dashboard
    cmd: go run ./cmd/web {{.CLI_ARGS}}

  test:
    desc: Run the tests
    cmd: go test ./... {{.CLI_ARGS}}

  test:wasm:
    desc: Run the tests of the kernels, the engine and the check as WebAssembly, under Node
    env: {GOOS: js, GOARCH: wasm}
    cmd: go test -vet off -skip ALongTable -exec '"{{.ROOT_DIR}}/tools/wasm-exec.js"' ./internal/linalg ./internal/engine/... ./internal/script/exactness {{.CLI_ARGS}}

  test:python:
    desc: Test the Python package against a real gradlab, and install it from a wheel and from a git URL
    cmd: python/tests/run {{.CLI_ARGS}}

  interop:
    desc: Load the exports in CmdStanPy, ArviZ and R, and have diagnose read what they write
    cmd: interop/run {{.CLI_ARGS}}

  interop:peers:
    desc: Race CmdStan, NumPyro and BlackJAX on exported targets, and catch wrong draws. It takes $CMDSTAN, or else micromamba
    cmds:
      - interop/race {{.CLI_ARGS}}
      - tools/with-cmdstan go test -tags studies -timeout 0 -count 1 -run StanHas ./internal/target/files

  generate:
    desc: Regenerate the templates, the assembly and the vendored libraries
    deps: [node]
    cmds:
      - go generate ./...
      - npm run --silent kernels
      - npm run --silent vendor

  pictures:
    desc: Take the manual's pictures again, and the README's animation
    cmd: go test -tags pictures -count 1 -run Pictures ./e2e

  lint:
    desc: Run the linters and the type checkers
    deps: [node, python, numpy]
    cmds:
      - go vet ./...
      - GOARCH=arm64 go vet ./internal/linalg
      - go tool -modfile=tools/go.mod golangci-lint run
      - linter=$(go tool -modfile=tools/go.mod -n golangci-lint) && GOOS=js GOARCH=wasm "$linter" run ./cmd/site/*/ ./internal/{device,turn,linalg,store,phrase,engine/clock}
      - cd internal/linalg/asmgen && go vet . && "$(go tool -C ../../.. -modfile=tools/go.mod -n golangci-lint)" run
      - npm run --silent lint
      - .venv/lint/bin/ruff check .
      - .venv/lint/bin/ruff format --check .
      - .venv/lint/bin/mypy --ignore-missing-imports --disallow-untyped-defs $(git ls-files '*.py' ':!python' ':!internal/script/examples' ':!internal/teach')
      - .venv/lint/bin/mypy --python-executable .venv/numpy/bin/python --strict python/gradlab

  numpy:
    desc: Make .venv/numpy, whose Python the tests of scripts take from GRADLAB_PYTHON
    run: once
    sources: [python/requirements.txt]
    generates: [.venv/numpy/pyvenv.cfg]
    cmds:
      - python3 -m venv .venv/numpy
      - .venv/numpy/bin/pip install --quiet --disable-pip-version-check --requirement python/requirements.txt

  fuzz:
    desc: Fuzz the parser and the compilers of scripts, for a minute each. -- -fuzztime 10m is longer
    cmds:
      - for: [syntax, ., density]
        cmd: go test ./internal/script/{{.ITEM}} -run '^$' -fuzz . -fuzztime 1m {{.CLI_ARGS}}

  lint:r:
    desc: Lint the R scripts, which takes lintr
    cmd: Rscript -e 'lints <- lintr::lint_dir("interop"); print(lints); quit(status = length(lints) > 0)'

  dist:
    desc: Build the archives for Linux, macOS and Windows into dist. -- linux/amd64 chooses one
    cmd: go run ./packaging {{.CLI_ARGS}}

  bench:
    desc: Measure the kernels, and the dashboard in Chromium
    cmds:
      - go test -run '^$' -bench . ./internal/...
      - go test -run '^$' -bench . -benchtime 5x ./e2e
      - bench/long.sh

  bench:studies:
    desc: Run the tests with every case of each long one, at its full size
    cmd: go test -tags studies -timeout 0 ./... {{.CLI_ARGS}}

  bench:verdicts:
    desc: Count wrong verdicts, intervals and disagreements, and time the same draws in many settings. -- -races 10 shortens it
    cmd: go test ./bench/verdicts -run '^$' -bench . -benchtime 1x -timeout 0 {{.CLI_ARGS}}

  bench:class:
    desc: Load a server on loopback with a class of 100, on runs and then on stages. Ten send the costliest requests; -- -heavy 0 leaves those out
    cmd: go test ./bench/class -run '^$' -bench Class -benchtime 1x -timeout 0 {{.CLI_ARGS}}

  bench:site:
    desc: Measure the site in Chromium, at 10 Mbit/s and with a slowed processor, on Linux. -- -site DIR takes one that is written
    cmd: go test ./bench/site -run '^$' -bench . -benchtime 3x -timeout 0 {{.CLI_ARGS}}

  bench:memory:
    desc: Hold estimated memory against the heap, on larger requests than the tests take
    cmd: go test -tags studies ./internal/runs -run EstimatedMemory -v -timeout 0 -memory.cases 40 -memory.seconds 20 {{.CLI_ARGS}}

  bench:soak:
    desc: Watch a server's memory through 15 minutes of classes. -- -soak 2m shortens it
    cmd: go test ./bench/class -run '^$' -bench Soak -benchtime 1x -timeout 0 {{.CLI_ARGS}}

  bench:workers:
    desc: Measure two one-core workers against one
    cmd: go test ./bench/class -run '^$' -bench Workers -benchtime 5x

  bench:wasm:
    desc: Measure WebAssembly under Node, with vector instructions and without, against the native program. -- -jobs pima chooses jobs
    cmd: go test ./bench/wasm -run '^$' -bench AgainstNative -benchtime 1x -timeout 0 {{.CLI_ARGS}}

  bench:peers:
    desc: Measure gradlab against NumPyro, nutpie, Stan, NumPy and BlackJAX. Words after -- choose rows, and -- --help says how
    cmds:
      - test -d .venv/peers || python3 -m venv .venv/peers
      - .venv/peers/bin/pip install --quiet --requirement bench/peers/requirements.txt
      - go build -o .venv/ ./bench/subject ./cmd/gradlab
      - .venv/peers/bin/python bench/peers/main.py {{.CLI_ARGS}}

  bench:posting:
    desc: Measure what posting its draws adds to the time of a NumPy sampler
    deps: [numpy]
    env: {PYTHONPATH: python, GRADLAB_PROGRAM: bin/gradlab}
    cmds:
      - go build -o bin/ ./cmd/gradlab
      - .venv/numpy/bin/python python/tests/posting_cost.py

  bench:tables:
    desc: Cross-validate the default model on public tables, against a GLM and scikit-learn. Words after -- choose tables
    cmds:
      - test -d .venv/tables || python3 -m venv .venv/tables
      - .venv/tables/bin/pip install --quiet --requirement bench/tables/requirements.txt
      - go build -o .venv/gradlab ./cmd/gradlab
      - .venv/tables/bin/python bench/tables/cross_validate.py .venv/gradlab {{.CLI_ARGS}}

  node:
    internal: true
    run: once
    sources: [package-lock.json]
    generates: [node_modules/.package-lock.json]
    cmd: npm ci --no-audit --no-fund

  python:
    internal: true
    sources: [tools/requirements.txt]
    generates: [.venv/lint/pyvenv.cfg]
    cmds:
      - python3 -m venv .venv/lint
      - .venv/lint/bin/pip install --quiet --requirement tools/requirements.txt
