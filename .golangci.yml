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
      # Imports point against the flow in docs/architecture.md. Of our packages, each may import only those that its rule
      # lists. A $ leaves out a package's sub-packages.
      rules:
        leaves:
          files: ["**/internal/phrase/**", "**/internal/jsonobject/**", "**/internal/datasets/days/**", "**/internal/crash/**", "**/internal/cache/**", "**/internal/account/**", "!$test"]
          list-mode: lax
          deny: [{pkg: gradlab/, desc: it imports nothing of ours}]
        linalg:
          files: ["**/internal/linalg/**", "**/internal/turn/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        num:
          files: ["**/internal/num/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/phrase]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        engine:
          files: ["**/internal/engine/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/engine]
          deny:
            - {pkg: gradlab/, desc: it lies further down the flow}
            - {pkg: os, desc: the engine does no I/O}
            - {pkg: net, desc: the engine does no I/O}
            - {pkg: encoding/json, desc: the engine knows no JSON}
        script:
          files: ["**/internal/script/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/cache, gradlab/internal/engine, gradlab/internal/script]
          deny:
            - {pkg: gradlab/, desc: it lies further down the flow}
            - {pkg: os, desc: a script reaches numbers and nothing else}
            - {pkg: net, desc: a script reaches numbers and nothing else}
        trace:
          files: ["**/internal/trace/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        judge:
          files: ["**/internal/judge/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/jsonobject, gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine/diag, gradlab/internal/trace]
          deny: [{pkg: gradlab/, desc: a judge reads traces alone}]
        datasets:
          files: ["**/internal/datasets/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/account, gradlab/internal/engine/diag, gradlab/internal/engine/model, gradlab/internal/engine/random, gradlab/internal/engine/forecast, gradlab/internal/trace, gradlab/internal/datasets, gradlab/internal/script, gradlab/internal/cache]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        catalogue:
          files: ["**/internal/datasets/*.go", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/engine/model, gradlab/internal/engine/forecast, gradlab/internal/cache, gradlab/internal/script]
          deny: [{pkg: gradlab/, desc: a plan must not drag in the readers of files}]
        plan:
          files: ["**/internal/plan/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/jsonobject, gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/trace, gradlab/internal/script]
          deny:
            - {pkg: gradlab/, desc: it lies further down the flow}
            - {pkg: os, desc: a plan does no I/O}
            - {pkg: net, desc: a plan does no I/O}
        fit:
          files: ["**/internal/fit/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/engine/model, gradlab/internal/engine/random, gradlab/internal/engine/evidence, gradlab/internal/engine/forecast, gradlab/internal/datasets, gradlab/internal/plan, gradlab/internal/fit, gradlab/internal/script]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        target:
          files: ["**/internal/target/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/jsonobject, gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/target]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        batches:
          files: ["**/internal/outside/*.go", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        outside-files:
          files: ["**/internal/outside/files/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets, gradlab/internal/plan, gradlab/internal/trace, gradlab/internal/outside$]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        record:
          files: ["**/internal/record/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/trace, gradlab/internal/record, gradlab/internal/phrase]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        answers:
          files: ["**/internal/predict/**", "**/internal/reference/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/trace, gradlab/internal/judge]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        analysis:
          files: ["**/internal/analysis/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/target$, gradlab/internal/record, gradlab/internal/trace, gradlab/internal/judge, gradlab/internal/predict, gradlab/internal/reference, gradlab/internal/script]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        race:
          files: ["**/internal/race/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/crash, gradlab/internal/engine, gradlab/internal/plan, gradlab/internal/target$, gradlab/internal/record, gradlab/internal/trace, gradlab/internal/judge, gradlab/internal/predict, gradlab/internal/reference, gradlab/internal/analysis, gradlab/internal/script, gradlab/internal/outside$]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        viz:
          files: ["**/internal/viz/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/datasets/days, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/trace, gradlab/internal/judge, gradlab/internal/predict, gradlab/internal/reference, gradlab/internal/analysis, gradlab/internal/viz, gradlab/internal/script]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        report:
          files: ["**/internal/report/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/datasets/days, gradlab/internal/plan, gradlab/internal/target$, gradlab/internal/record, gradlab/internal/judge, gradlab/internal/predict, gradlab/internal/analysis, gradlab/internal/viz, gradlab/internal/report, gradlab/internal/script]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        teach:
          files: ["**/internal/teach/**", "**/internal/form/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/cache, gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/judge, gradlab/internal/predict, gradlab/internal/analysis, gradlab/internal/viz$, gradlab/internal/teach, gradlab/internal/script]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        pages:
          files: ["**/internal/live/**", "**/web/templates/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/target$, gradlab/internal/record, gradlab/internal/judge, gradlab/internal/predict, gradlab/internal/reference, gradlab/internal/analysis, gradlab/internal/race, gradlab/internal/viz$, gradlab/internal/report/tables, gradlab/internal/teach, gradlab/internal/form, gradlab/web, gradlab/internal/script]
          deny:
            - {pkg: gradlab/, desc: it lies further down the flow}
            - {pkg: net/http, desc: "pages also run in a browser, with no server"}
            - {pkg: github.com/gorilla/websocket, desc: pages reach their browser through a Transport}
        store:
          files: ["**/internal/store/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/cache, gradlab/internal/account, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/record, gradlab/internal/trace, gradlab/internal/judge, gradlab/internal/analysis, gradlab/internal/store, gradlab/internal/script]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        watch:
          files: ["**/internal/watch/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/turn, gradlab/internal/phrase, gradlab/internal/num, gradlab/internal/crash, gradlab/internal/engine/diag, gradlab/internal/datasets/chains, gradlab/internal/trace, gradlab/internal/judge, gradlab/internal/viz$, gradlab/internal/live, gradlab/web/templates]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        host:
          files: ["**/internal/host/**", "!$test"]
          list-mode: lax
          allow: [gradlab/internal/linalg, gradlab/internal/turn, gradlab/internal/crash, gradlab/internal/cache, gradlab/internal/account, gradlab/internal/engine, gradlab/internal/datasets$, gradlab/internal/plan, gradlab/internal/target$, gradlab/internal/record, gradlab/internal/reference, gradlab/internal/analysis, gradlab/internal/race, gradlab/internal/store$, gradlab/internal/store/format, gradlab/internal/host, gradlab/internal/script, gradlab/internal/phrase, gradlab/internal/outside$]
          deny: [{pkg: gradlab/, desc: it lies further down the flow}]
        scheduling:
          files: ["**/internal/host/*.go", "!$test"]
          deny:
            - {pkg: gradlab/internal/host/cluster, desc: runs reach workers through Remote}
            - {pkg: github.com/nats-io, desc: runs reach workers through Remote}
        worker:
          files: ["**/internal/server/stateless/**", "**/internal/server/reply/**", "**/internal/device/**", "**/cmd/site/worker/**", "!$test"]
          deny:
            - {pkg: gradlab/internal/store, desc: a first visit to the site waits for the worker}
            - {pkg: gradlab/internal/host, desc: a first visit to the site waits for the worker}
            - {pkg: gradlab/internal/fit, desc: a first visit to the site waits for the worker}
            - {pkg: gradlab/internal/viz/export, desc: a first visit to the site waits for the worker}
            - {pkg: gradlab/internal/teach/course, desc: it has answers that a lecturer may withhold}
        server:
          files: ["**/internal/server/**", "!$test"]
          deny:
            - {pkg: gradlab/internal/cli, desc: only cmd calls the command line}
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [gradlab]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
