version: "2"
run:
  build-tags: [fulldisk, pictures, studies]
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    errcheck:
      # Writes to a terminal or a buffer, and closing what was only read.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (io.Closer).Close, (*os.File).Close, (io/fs.File).Close, (net.Listener).Close, (io.ReadCloser).Close,
        (*database/sql.DB).Close, (*database/sql.Rows).Close]
    depguard:
      # Data goes data set and spec → plan → chain → record → analysis → figure or report → browser. Each package may import
      # only those that its rule lists, which all lie before it. A $ leaves out a package's sub-packages.
      rules:
        linalg:
          files: ["**/internal/linalg/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/linalg]
          deny: [{pkg: gradlab/, desc: it does not lie before linalg}]
        turn:
          files: ["**/internal/turn/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn]
          deny: [{pkg: gradlab/, desc: it does not lie before turn}]
        phrase:
          files: ["**/internal/phrase/**", "**/internal/datasets/days/**", "**/internal/crash/**", "!$test"]
          list-mode: lax
          deny: [{pkg: gradlab/, desc: phrase, days and crash import nothing of ours}]
        cache:
          files: ["**/internal/cache/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/cache]
          deny: [{pkg: gradlab/, desc: it does not lie before cache}]
        account:
          files: ["**/internal/account/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/account]
          deny: [{pkg: gradlab/, desc: it does not lie before account}]
        engine:
          files: ["**/internal/engine/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/linalg, gradlab/internal/engine]
          deny:
            - {pkg: gradlab/, desc: it does not lie before engine}
            - {pkg: os, desc: the engine does no I/O}
            - {pkg: net, desc: the engine does no I/O}
            - {pkg: encoding/json, desc: JSON belongs to plan and analysis}
        datasets:
          files: ["**/internal/datasets/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/linalg, gradlab/internal/account, gradlab/internal/engine/diag, gradlab/internal/engine/model, gradlab/internal/engine/random, gradlab/internal/engine/evidence, gradlab/internal/engine/forecast, gradlab/internal/datasets]
          deny: [{pkg: gradlab/, desc: it does not lie before datasets}]
        plan:
          files: ["**/internal/plan/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/linalg, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan]
          deny:
            - {pkg: gradlab/, desc: it does not lie before plan}
            - {pkg: os, desc: a plan does no I/O}
            - {pkg: net, desc: a plan does no I/O}
        record:
          files: ["**/internal/record/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/linalg, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/record]
          deny: [{pkg: gradlab/, desc: it does not lie before record}]
        analysis:
          files: ["**/internal/analysis/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/linalg, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/datasets/chains/origin, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/analysis]
          deny: [{pkg: gradlab/, desc: it does not lie before analysis}]
        viz:
          files: ["**/internal/viz/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/linalg, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/datasets/days, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/analysis, gradlab/internal/viz]
          deny: [{pkg: gradlab/, desc: it does not lie before viz}]
        report:
          files: ["**/internal/report/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/linalg, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/datasets/days, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/analysis, gradlab/internal/viz, gradlab/internal/report]
          deny: [{pkg: gradlab/, desc: it does not lie before report}]
        store:
          files: ["**/internal/store/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/linalg, gradlab/internal/cache, gradlab/internal/account, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/analysis, gradlab/internal/store]
          deny: [{pkg: gradlab/, desc: it does not lie before store}]
        runs:
          files: ["**/internal/runs/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/linalg, gradlab/internal/cache, gradlab/internal/account, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/analysis, gradlab/internal/store$, gradlab/internal/store/format, gradlab/internal/crash, gradlab/internal/runs]
          deny: [{pkg: gradlab/, desc: it does not lie before runs}]
        teach:
          files: ["**/internal/teach/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/linalg, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/analysis, gradlab/internal/viz, gradlab/internal/account, gradlab/internal/runs$, gradlab/internal/teach]
          deny: [{pkg: gradlab/, desc: it does not lie before teach}]
        catalogue:
          files: ["**/internal/datasets/*.go", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/linalg, gradlab/internal/engine/model, gradlab/internal/engine/forecast]
          deny: [{pkg: gradlab/, desc: a plan must not drag in the readers of files}]
        scheduling:
          files: ["**/internal/runs/*.go", "!$test"]
          deny:
            - {pkg: gradlab/internal/runs/cluster, desc: runs reach workers through Remote}
            - {pkg: github.com/nats-io, desc: runs reach workers through Remote}
        pages:
          files: ["**/internal/server/**", "**/web/**", "!**/cmd/**", "!$test"]
          deny:
            - {pkg: gradlab/internal/cli, desc: only cmd calls the command line}
            - {pkg: gradlab/internal/store/sqlite, desc: only the command line chooses a store}
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [gradlab]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
