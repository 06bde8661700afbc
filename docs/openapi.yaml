openapi: 3.0.3
info:
  title: gradlab
  version: "1"
  description: >-
    Runs of MCMC samplers on latent Gaussian models. api.md explains the fields. A server without a class asks for no
    credentials. In a classroom, changing a run takes its token, its owner's cookie or the teacher's key.
  license: {name: MIT}
servers:
  - url: http://localhost:8080
security:
  - {}
  - joinCode: []
  - {joinCode: [], token: []}
  - token: []
  - cookie: []

paths:
  /healthz:
    get:
      operationId: health
      summary: Whether the server answers
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema: {type: object, required: [ok], properties: {ok: {type: boolean}}}

  /api/runs:
    get:
      operationId: listRuns
      summary: The runs, newest first, 50 at a time. A student gets their own.
      parameters:
        - {name: q, in: query, description: "Words that must each be in the name, data set, samplers, state or id.", schema: {type: string}}
        - {name: before, in: query, description: The last answer's before., schema: {type: integer}}
        - {name: mine, in: query, description: Any value leaves out the students' runs., schema: {type: string}}
      responses:
        "200":
          description: A page. It has before if there are more.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [runs]
                properties:
                  runs: {type: array, items: {$ref: "#/components/schemas/ListedRun"}}
                  before: {type: integer}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: startRun
      summary: Start a run
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Spec"}
            example: {dataset: motorcycle, samplers: [{name: mgrad, target: 0.6}, {name: agrad-z-joint}], burn_in: 50, draws: 50}
      responses:
        "201":
          description: The run is stored and queued.
          headers:
            Location: {schema: {type: string}}
          content:
            application/json:
              schema: {type: object, required: [id, token], properties: {id: {type: string}, token: {type: string}}}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: deleteRuns
      summary: Delete several runs. If one is unknown or somebody else's, none is deleted.
      parameters:
        - {name: id, in: query, required: true, description: "Up to 1,000 ids, with commas between them.", schema: {type: string}}
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: getRun
      summary: A run's state, and its result once it has ended
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}
    patch:
      operationId: renameRun
      summary: Rename a run
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {name: {type: string, maxLength: 120}}}
            example: {name: Week 3}
      responses:
        "204": {description: Renamed.}
        default: {$ref: "#/components/responses/Refusal"}
    delete:
      operationId: deleteRun
      summary: Delete a run and its draws
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/pause:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: pauseRun
      summary: Pause a run
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/resume:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: resumeRun
      summary: Resume a paused run
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/step:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: stepRun
      summary: Pause, and move each chain by one iteration
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/stop:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: stopRun
      summary: End a run, and analyse its draws so far
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/pace:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: paceRun
      summary: Cap each chain's iterations a second; 0 lifts the cap
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [pace], properties: {pace: {type: number, minimum: 0}}}
            example: {pace: 100}
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/extend:
    parameters: [$ref: "#/components/parameters/id"]
    post:
      operationId: extendRun
      summary: Take a finished run on to this many draws a chain; 409 for one that is unfinished or has failed
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [draws], properties: {draws: {type: integer, minimum: 1, maximum: 10000000}}}
            example: {draws: 100}
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/entries/{label}/draws:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/label"]
    post:
      operationId: postDraws
      summary: Add a batch of draws to one chain of an outside entry. A repeat or an overlap is harmless.
      description: The query is for a body of bare numbers. It has the fields of a Batch, and the layout of the rows.
      parameters:
        - {name: chain, in: query, schema: {type: integer, minimum: 1}}
        - {name: from, in: query, schema: {type: integer, minimum: 0}}
        - {name: of, in: query, schema: {type: string, enum: [x, v]}}
        - {name: width, in: query, description: "The numbers in a row, extra ones included.", schema: {type: integer}}
        - {name: extra, in: query, description: Trailing columns., explode: false, schema: {type: array, items: {type: string, enum: [divergent, tree_depth, log_density]}}}
        - {name: seconds, in: query, schema: {type: number}}
        - {name: gradients, in: query, schema: {type: number}}
        - {name: target, in: query, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Batch"}
            example: {chain: 1, from: 0}
          application/octet-stream:
            schema: {type: string, format: binary, description: "Little-endian float64, row by row."}
      responses:
        "200":
          description: The chain's length, with the batch.
          content:
            application/json:
              schema: {type: object, required: [chain, iterations], properties: {chain: {type: integer}, iterations: {type: integer}}}
        "409":
          description: With iterations, the batch leaves a gap after so many. Without, it contradicts earlier draws, or the run was stopped.
          content:
            application/json:
              schema: {type: object, required: [error], properties: {error: {type: string}, chain: {type: integer}, iterations: {type: integer}}}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/entries/{label}/end:
    parameters: [$ref: "#/components/parameters/id", $ref: "#/components/parameters/label"]
    post:
      operationId: endEntry
      summary: End an outside entry with the draws that came
      requestBody:
        content:
          application/json:
            schema: {type: object, additionalProperties: false, properties: {error: {type: string, description: Why its program failed.}}}
            example: {error: out of memory}
      responses:
        "200": {$ref: "#/components/responses/Run"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/report.html:
    parameters: [$ref: "#/components/parameters/id"]
    get:
      operationId: getReport
      summary: The model, verdict, figures and command in one file; 409 until the run has finished
      parameters: [$ref: "#/components/parameters/per"]
      responses:
        "200":
          description: The report.
          content: {text/html: {}}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/figures/{plot}.{format}:
    parameters:
      - $ref: "#/components/parameters/id"
      - {name: plot, in: path, required: true, example: shrinkage, description: api.md lists them., schema: {type: string}}
      - {name: format, in: path, required: true, example: svg, schema: {type: string, enum: [svg, pdf, png]}}
    get:
      operationId: getFigure
      summary: A figure. It takes the query of the run's page.
      responses:
        "200":
          description: The figure.
          content: {image/svg+xml: {}, application/pdf: {}, image/png: {}}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/ranking.{format}:
    parameters:
      - $ref: "#/components/parameters/id"
      - {name: format, in: path, required: true, example: csv, schema: {type: string, enum: [csv, md, tex, json]}}
    get:
      operationId: getRanking
      summary: The ranking
      parameters: [$ref: "#/components/parameters/per"]
      responses:
        "200":
          description: The table.
          content: {text/csv: {}, text/markdown: {}, application/x-tex: {}, application/json: {schema: {$ref: "#/components/schemas/Ranking"}}}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/posterior.csv:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/sampler"
    get:
      operationId: getPosterior
      summary: Means and intervals at each row; 409 until the sampler has ended
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/effects.csv:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/sampler"
    get:
      operationId: getEffects
      summary: Each input's effect with its band, the most important first; 409 until the sampler has ended
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/draws.csv:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/sampler"
    get:
      operationId: getDraws
      summary: Every draw; 409 until the sampler has ended
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/draws.zip:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/sampler"
    get:
      operationId: getStanDraws
      summary: Each chain in CmdStan's layout; 409 until the sampler has ended
      responses:
        "200": {$ref: "#/components/responses/Archive"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/target.zip:
    parameters:
      - $ref: "#/components/parameters/id"
    get:
      operationId: getTarget
      summary: The files of gradlab target, for the run's posterior with θ fixed; 409 if every sampler learns θ
      responses:
        "200": {$ref: "#/components/responses/Archive"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/target.zip:
    post:
      operationId: makeTarget
      summary: The files of gradlab target, with no run started
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              description: A Spec, whose samplers may be left out.
              required: [dataset]
              properties:
                dataset: {type: string}
                model: {$ref: "#/components/schemas/ModelSpec"}
                grid: {type: integer}
            example: {dataset: motorcycle}
      responses:
        "200": {$ref: "#/components/responses/Archive"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/runs/{id}/predictions.csv:
    parameters:
      - $ref: "#/components/parameters/id"
      - $ref: "#/components/parameters/sampler"
      - {name: sheet, in: query, description: "A workbook's sheet, or one of its Tables.", schema: {type: string}}
      - {name: header, in: query, description: "Whether the first row has names: yes or no.", schema: {type: string}}
      - {name: decimal, in: query, description: "point or comma.", schema: {type: string}}
      - {name: dates, in: query, description: "dmy or mdy.", schema: {type: string}}
      - {name: draw, in: query, description: "Given, it keeps the rows for the fit's figure, under the id in X-Gradlab-Forecast.", schema: {type: string}}
    post:
      operationId: predict
      summary: Predictions at new rows
      requestBody:
        required: true
        description: A table, as the whole body or as the file of a form.
        content:
          text/csv:
            schema: {type: string}
            example: "times\n20\n32.5\n"
          application/octet-stream: {schema: {type: string, format: binary}}
          multipart/form-data: {schema: {type: object, properties: {file: {type: string, format: binary}}}}
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/data:
    parameters:
      - {name: name, in: query, description: "The file's name.", schema: {type: string}}
      - {name: response, in: query, description: "The response's column.", schema: {type: string}}
      - {name: input, in: query, description: "The inputs' columns.", schema: {type: array, items: {type: string}}}
      - {name: text, in: query, description: "Columns to read as text.", schema: {type: array, items: {type: string}}}
      - {name: likelihood, in: query, description: "One of those that a spec's model takes.", schema: {type: string}}
      - {name: source, in: query, description: "With likelihood=script, the script's text.", schema: {type: string}}
      - {name: parameters, in: query, description: "A script's parameters to fix, as sigma=0.5,df=4.", schema: {type: string}}
      - {name: exposure, in: query, description: "The column of counts' exposures.", schema: {type: string}}
      - {name: positive, in: query, description: "The label that becomes 1.", schema: {type: string}}
      - {name: raw_inputs, in: query, description: "Any value leaves the inputs unstandardised.", schema: {type: string}}
      - {name: grid, in: query, description: "Count points on a grid of this side.", schema: {type: integer}}
      - {name: settings, in: query, description: "A built-in data set whose settings the rows take.", schema: {type: string}}
      - {name: header, in: query, description: "Whether the first row has names: yes or no.", schema: {type: string}}
      - {name: decimal, in: query, description: "point or comma.", schema: {type: string}}
      - {name: dates, in: query, description: "dmy or mdy; or none, to keep 20240131 a number.", schema: {type: string}}
      - {name: sheet, in: query, description: "A workbook's sheet.", schema: {type: string}}
      - {name: inputs, in: query, description: "Input columns, with commas between them.", schema: {type: string}}
      - {name: aside, in: query, description: "Columns that files show and the model does not use, with commas between them.", schema: {type: string}}
      - {name: trials, in: query, description: "The column of trials, for successes.", schema: {type: string}}
      - {name: holdout, in: query, description: "The share of the rows to keep out of the fit.", schema: {type: number}}
      - {name: window, in: query, description: "Where points were looked for: box or hull.", schema: {type: string}}
      - {name: kernel, in: query, description: "As in a spec's model.", schema: {type: string}}
      - {name: lengthscale, in: query, description: "As in a spec's model.", schema: {type: number}}
      - {name: lengthscales, in: query, description: "As in a spec's model.", schema: {type: string}}
      - {name: variance, in: query, description: "As in a spec's model.", schema: {type: number}}
      - {name: period, in: query, description: "As in a spec's model.", schema: {type: number}}
      - {name: along, in: query, description: "As in a spec's model.", schema: {type: string}}
      - {name: noise, in: query, description: "As in a spec's model.", schema: {type: number}}
      - {name: size, in: query, description: "As in a spec's model.", schema: {type: number}}
      - {name: df, in: query, description: "As in a spec's model.", schema: {type: number}}
      - {name: prior_mean, in: query, description: "As in a spec's model.", schema: {type: number}}
    post:
      operationId: addDataset
      summary: Add a data set
      requestBody:
        required: true
        description: A table, as the whole body or as the file of a form. A form may have your own covariance too.
        content:
          text/csv:
            schema: {type: string}
            example: "x,y\n1,2.5\n2,3\n3,1\n4,0.5\n"
          application/octet-stream: {schema: {type: string, format: binary}}
          multipart/form-data: {schema: {type: object, properties: {file: {type: string, format: binary}, covariance: {type: string, format: binary}}}}
      responses:
        "201":
          description: A spec can now name it.
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [dataset, rows, likelihood, notes]
                properties:
                  dataset: {type: string}
                  rows: {type: integer}
                  likelihood: {type: string}
                  kernel: {type: string}
                  notes: {type: array, nullable: true, items: {type: string}}
                  fit_check: {$ref: "#/components/schemas/FitCheck"}
                  token: {type: string, description: "For a script that sent X-Join-Code. As a bearer token, it says who owns the data."}
        default: {$ref: "#/components/responses/Refusal"}

  /api/data/{name}:
    parameters: [$ref: "#/components/parameters/name"]
    delete:
      operationId: removeDataset
      summary: Remove a data set and its original file. Its runs keep their rows.
      description: >-
        The same file gives everybody the same name. Whoever has a data set of that name removes only their own.
        A teacher who has none removes every student's, shared or private. A student gets 403 for another's
        that is shared, and is told nothing of one that is private.
      responses:
        "204": {description: "Removed, or there was none that the caller may know of."}
        "403": {$ref: "#/components/responses/Refusal"}
        default: {$ref: "#/components/responses/Refusal"}

  /api/data/{name}/share:
    parameters: [$ref: "#/components/parameters/name"]
    post:
      operationId: shareDataset
      summary: Offer a data set to the class
      responses:
        "204": {description: Shared.}
        default: {$ref: "#/components/responses/Refusal"}

  /api/data/{name}/unshare:
    parameters: [$ref: "#/components/parameters/name"]
    post:
      operationId: unshareDataset
      summary: Make a data set private again
      responses:
        "204": {description: Private.}
        default: {$ref: "#/components/responses/Refusal"}

  /api/class/screen:
    put:
      operationId: present
      summary: In a classroom, set the page that followers see. It is the teacher's alone.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, properties: {address: {type: string, description: Empty to stop.}}}
            example: {address: /lessons}
      responses:
        "204": {description: Set.}
        default: {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    joinCode: {type: apiKey, in: header, name: X-Join-Code}
    token: {type: http, scheme: bearer, description: "A run's token, an upload's token or the teacher's key."}
    cookie: {type: apiKey, in: cookie, name: gradlab_class, description: "The server sets it as gradlab_class_TAG, with a tag for each data folder, and accepts either name."}

  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}}
    name: {name: name, in: path, required: true, schema: {type: string}}
    label: {name: label, in: path, required: true, example: mine, description: An outside entry's., schema: {type: string}}
    sampler: {name: sampler, in: query, description: "A label; by default the result's files_from.", schema: {type: string}}
    per: {name: per, in: query, description: The cost to score by., schema: {type: string, enum: [seconds, gradients, products, factorisations, evaluations]}}

  headers:
    Sampler: {description: The label of the sampler that the file comes from., schema: {type: string}}
    Posterior: {description: "Whether its θ is fixed, learnt, or learnt with the likelihood's parameters.", schema: {$ref: "#/components/schemas/Posterior"}}
    Reliable: {description: Whether that sampler is reliable., schema: {type: boolean}}
    Warning: {description: "Why it is not, as an encoded word of RFC 2047 where it is not ASCII.", schema: {type: string}}

  responses:
    Run:
      description: The run as it is now.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Run"}
    Table:
      description: The file.
      headers: &provenance
        X-Gradlab-Sampler: {$ref: "#/components/headers/Sampler"}
        X-Gradlab-Posterior: {$ref: "#/components/headers/Posterior"}
        X-Gradlab-Reliable: {$ref: "#/components/headers/Reliable"}
        X-Gradlab-Warning: {$ref: "#/components/headers/Warning"}
        X-Gradlab-Notes: {description: "How a file of new rows was read, percent-encoded.", schema: {type: string}}
        X-Gradlab-Sheets: {description: "The sheets of a workbook of new rows, each percent-encoded, with commas between them.", schema: {type: string}}
        X-Gradlab-Forecast: {description: "The id that draws predicted rows on the fit, as ?forecast=.", schema: {type: string}}
      content: {text/csv: {}}
    Archive:
      description: The files.
      headers: *provenance
      content: {application/zip: {}}
    Refusal:
      description: >-
        400 for a mistake, 401 without the join code, 403 for what is somebody else's, 404, 409 for results that are not
        there yet, 413 for a body that is too large, 429 over a quota, and 507 when the disk is full.
      content:
        application/json:
          schema: {type: object, required: [error], properties: {error: {type: string}, notes: {type: array, items: {type: string}}}}

  schemas:
    Figure: {type: number, nullable: true, description: Null when it is undefined.}
    Figures: {type: array, nullable: true, items: {$ref: "#/components/schemas/Figure"}}
    State: {type: string, enum: [queued, running, paused, done, stopped, failed]}
    Posterior: {type: string, enum: [fixed, learnt, learnt-with-parameters]}
    Spec:
      type: object
      additionalProperties: false
      required: [dataset, samplers]
      properties:
        dataset: {type: string}
        model: {$ref: "#/components/schemas/ModelSpec"}
        samplers: {type: array, minItems: 1, maxItems: 24, items: {$ref: "#/components/schemas/SamplerSpec"}}
        chains: {type: integer, minimum: 1, maximum: 16}
        burn_in: {type: integer}
        draws: {type: integer}
        seed: {type: integer, format: int64}
        pace: {type: number}
        equal_seconds: {type: number}
        start: {type: string, enum: [default, prior]}
        until_ess: {type: number}
        max_seconds: {type: number}
        max_draws: {type: integer}
        grid: {type: integer, description: "Merges a point pattern's cells until there are this many along a side."}
    ModelSpec:
      type: object
      additionalProperties: false
      properties:
        # <!-- model -->
        likelihood: {type: string, enum: [gaussian, logistic, poisson, softmax, binomial, negative-binomial, student, script]}
        kernel: {type: string, description: "One of se, exponential, matern32, matern52, linear, periodic, or a sum such as se+linear."}
        noise: {type: number}
        size: {type: number}
        df: {type: number}
        # <!-- end -->
        source: {type: string, description: "With the likelihood script, its text, which defines log_likelihood(x, y)."}
        parameters: {type: object, description: "A script's, by name. Those left out are fitted.", additionalProperties: {type: number}}
        lengthscale: {type: number}
        lengthscales: {$ref: "#/components/schemas/Lengthscales"}
        variance: {type: number}
        further: {type: array, description: The numbers of a sum's terms after the first., items: {$ref: "#/components/schemas/TermSpec"}}
        period: {type: number, description: "A periodic term's, in the units of its input."}
        along: {type: string, description: A periodic term's input.}
        prior_mean: {type: number}
        theta_prior: {$ref: "#/components/schemas/ThetaPriorSpec"}
    Lengthscales:
      description: One for each input, in place of lengthscale; 1e30 leaves an input out. With "each" they are fitted, or learnt.
      oneOf: [{type: array, items: {type: number}}, {type: string, enum: [each]}]
    TermSpec:
      type: object
      additionalProperties: false
      properties:
        lengthscale: {type: number}
        lengthscales: {$ref: "#/components/schemas/Lengthscales"}
        variance: {type: number}
    ThetaPriorSpec:
      type: object
      additionalProperties: false
      properties:
        mean: {type: array, items: {type: number}, minItems: 2}
        sd: {type: array, items: {type: number}, minItems: 2}
    SamplerSpec:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: {type: string}
        label: {type: string}
        source: {type: string, maxLength: 20000, description: "The text of the sampler named script, which alone takes one."}
        target: {type: number}
        delta: {type: number}
        burn_in: {type: integer}
        draws: {type: integer}
        chains: {type: integer, minimum: 1, maximum: 16, description: "For the sampler named outside, whose draws are posted."}
        points:
          description: "For curve: pairs [γ, v], each γ once. With no target and no delta they are used as drawn."
          type: array
          minItems: 1
          maxItems: 256
          items: {type: array, minItems: 2, maxItems: 2, items: {type: number, minimum: 0, exclusiveMinimum: true}}
        # <!-- settings -->
        p: {type: number}
        latent_steps: {type: integer}
        theta_proposal: {type: string, enum: [random-walk, langevin]}
        max_depth: {type: integer}
        parameters: {type: string, enum: [auto, learnt, fixed]}
        # <!-- end -->
    Batch:
      type: object
      additionalProperties: false
      required: [chain, from]
      properties:
        chain: {type: integer, minimum: 1}
        from: {type: integer, minimum: 0, description: The chain's iterations before this batch.}
        x: {type: array, items: {type: array, items: {type: number}}}
        v: {type: array, description: "In place of x, or beside it for the check of log_density.", items: {type: array, items: {type: number}}}
        seconds: {type: number, nullable: true, description: "The chain's total so far, burn-in included."}
        gradients: {type: number, nullable: true, description: "The chain's total so far, burn-in included."}
        divergent: {type: array, items: {oneOf: [{type: boolean}, {type: number}]}}
        tree_depth: {type: array, items: {type: number}}
        log_density: {type: array, description: "That of each v, up to a constant.", items: {type: number}}
        target: {type: string, description: The id of the target that was sampled.}
    ListedRun:
      type: object
      additionalProperties: false
      required: [id, name, title, samplers, state, created]
      properties:
        id: {type: string}
        name: {type: string}
        title: {type: string}
        samplers: {type: array, items: {type: string}}
        state: {$ref: "#/components/schemas/State"}
        created: {type: string, format: date-time}
        settings: {type: object, additionalProperties: {type: string}, description: "What the run really used, by name, in words for people."}
        sweep: {type: string, description: The id of the first run of its sweep.}
    Run:
      type: object
      additionalProperties: false
      required: [id, name, state, finished, iterations, total_iterations, pace, result]
      properties:
        id: {type: string}
        name: {type: string}
        state: {$ref: "#/components/schemas/State"}
        finished: {type: boolean, description: The run has ended and its analysis is over. A stopped run has a result before that.}
        place: {type: integer, description: "A queued run's, from 1."}
        no_workers: {type: boolean}
        reason: {type: string, description: "Why the server has paused the run, or what it waits for: memory, or an outside entry's draws."}
        awaits: {type: array, description: The outside entries whose draws are still to come., items: {type: string}}
        iterations: {type: integer}
        total_iterations: {type: integer}
        pace: {type: number}
        error: {type: string}
        settings: {type: object, additionalProperties: {type: string}, description: "What the run really used, by name, in words for people."}
        result: {$ref: "#/components/schemas/Result"}
    Result:
      type: object
      nullable: true
      additionalProperties: false
      required: [spec, "n", rank, setup_seconds, samplers, verdict, winner, files_from]
      properties:
        spec: {$ref: "#/components/schemas/Spec"}
        "n": {type: integer}
        rank: {type: integer}
        model: {$ref: "#/components/schemas/Model"}
        setup_seconds: {type: number}
        samplers: {type: array, items: {$ref: "#/components/schemas/SamplerResult"}}
        verdict: {type: string}
        winner: {type: string, nullable: true}
        per: {type: string, description: "The cost that it is ranked by, if not seconds. Only gradlab run gives it."}
        rankings: {type: object, description: "By gradients, products and factorisations.", additionalProperties: {$ref: "#/components/schemas/Ranking"}}
        files_from: {type: string}
        data_notes: {type: array, items: {type: string}}
        holdout: {$ref: "#/components/schemas/Holdout"}
        fit_check: {$ref: "#/components/schemas/FitCheck"}
        prior_note: {type: string}
    Model:
      type: object
      description: Every number of the model, as target.md explains them.
      additionalProperties: false
      required: [likelihood, parameters, prior_mean, mu, terms, jitter, inputs, response, rows, fields, rank, dropped]
      properties:
        likelihood: {type: string}
        formula: {type: string}
        source: {type: string}
        parameters: {type: object, additionalProperties: {type: number}}
        prior_mean: {type: number}
        mu: {type: number}
        exposure: {type: object, properties: {column: {type: string}, value: {type: number}, values: {type: array, items: {type: number}}}}
        trials: {type: string}
        terms:
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              kernel: {type: string}
              formula: {type: string}
              variance: {type: number}
              lengthscale: {type: number}
              lengthscales: {type: array, items: {$ref: "#/components/schemas/Figure"}}
              centre: {type: array, items: {type: number}}
              period: {type: number}
              along: {type: string}
              sphere: {type: string}
        jitter: {type: number}
        inputs: {type: array, items: {$ref: "#/components/schemas/ModelInput"}}
        response: {$ref: "#/components/schemas/ModelInput"}
        classes: {type: array, items: {type: string}}
        grid: {type: object, properties: {side: {type: integer}, window: {type: array, items: {type: array, items: {type: number}}}}}
        rows: {type: integer}
        held_out: {type: array, items: {type: integer}}
        fields: {type: integer}
        rank: {type: integer}
        dropped: {type: object, properties: {directions: {type: integer}, below: {type: number}, variance_share: {$ref: "#/components/schemas/Figure"}}}
        learning: {type: string}
    ModelInput:
      type: object
      description: A column that the model sees as (value − centre)/scale.
      additionalProperties: false
      required: [name, centre, scale]
      properties:
        name: {type: string}
        centre: {type: number}
        scale: {type: number}
        column: {type: string}
        level: {type: string}
        unit: {type: string}
        role: {type: string}
        west: {type: number}
    FitCheck:
      type: object
      additionalProperties: false
      required: [passed, verdict, rows, coverage, faults]
      properties:
        passed: {type: boolean, nullable: true}
        verdict: {type: string}
        rows: {type: integer}
        coverage: {$ref: "#/components/schemas/Figure"}
        faults:
          type: array
          items:
            type: object
            additionalProperties: false
            properties:
              kind: {type: string, description: "Such as coverage, spread, mean, skew, limits, dependence, censoring or roughness."}
              message: {type: string}
    Holdout:
      type: object
      additionalProperties: false
      properties:
        share: {type: number}
        rows: {type: integer}
        sampler: {type: string}
        error: {$ref: "#/components/schemas/Figure"}
        log_loss: {$ref: "#/components/schemas/Figure"}
        coverage: {$ref: "#/components/schemas/Figure"}
        constant: {$ref: "#/components/schemas/Scores"}
        linear: {$ref: "#/components/schemas/Scores"}
    Scores:
      type: object
      additionalProperties: false
      properties:
        error: {$ref: "#/components/schemas/Figure"}
        log_loss: {$ref: "#/components/schemas/Figure"}
        coverage: {$ref: "#/components/schemas/Figure"}
    SamplerResult:
      type: object
      additionalProperties: false
      required: [name, label]
      properties:
        name: {type: string}
        label: {type: string}
        outside: {type: boolean}
        reported: {type: array, description: "The costs that an outside entry gave itself.", items: {type: string, enum: [seconds, gradients]}}
        posterior: {$ref: "#/components/schemas/Posterior"}
        reliable: {type: boolean}
        warning: {type: string}
        agrees: {type: boolean, nullable: true}
        agrees_message: {type: string, description: "What the check of an outside entry against the reference showed, or why it could not tell."}
        exact: {type: boolean, nullable: true, description: "True if the check found no fault, false if it showed the sampler wrong, and null if it could not tell."}
        exact_message: {type: string, description: "What the check said of a script."}
        error: {type: string, description: "Why a script could not go on. It begins with its line."}
        score: {$ref: "#/components/schemas/Score"}
        place: {type: integer, nullable: true}
        work: {$ref: "#/components/schemas/Work"}
        burn_in: {type: integer}
        iterations: {type: integer}
        draws: {type: integer}
        delta: {$ref: "#/components/schemas/Figure"}
        acceptance: {$ref: "#/components/schemas/Figure"}
        evaluations: {$ref: "#/components/schemas/Figure"}
        seconds: {$ref: "#/components/schemas/Figure"}
        ess_min: {$ref: "#/components/schemas/Figure"}
        ess_median: {$ref: "#/components/schemas/Figure"}
        ess_max: {$ref: "#/components/schemas/Figure"}
        min_ess_per_second: {$ref: "#/components/schemas/Figure"}
        rhat_max: {$ref: "#/components/schemas/Figure"}
        ess_bulk_min: {$ref: "#/components/schemas/Figure"}
        ess_tail_min: {$ref: "#/components/schemas/Figure"}
        mean: {$ref: "#/components/schemas/Figures"}
        sd: {$ref: "#/components/schemas/Figures"}
        mcse: {$ref: "#/components/schemas/Figures"}
        # <!-- statistics -->
        kappa: {$ref: "#/components/schemas/Figure"}
        leaps: {$ref: "#/components/schemas/Figure"}
        divergences: {$ref: "#/components/schemas/Figure"}
        tree_depth: {$ref: "#/components/schemas/Figure"}
        energy: {$ref: "#/components/schemas/Figure"}
        nan_ratios: {$ref: "#/components/schemas/Figure"}
        # <!-- end -->
        theta: {type: array, items: {$ref: "#/components/schemas/ThetaResult"}}
        provisional: {type: boolean}
        notes: {type: array, items: {type: string}}
    Ranking:
      type: object
      additionalProperties: false
      required: [per, unit, verdict, winner, samplers]
      properties:
        per: {type: string}
        unit: {type: string}
        verdict: {type: string}
        winner: {type: string, nullable: true}
        provisional: {type: boolean}
        samplers:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [label, place, score, reliable, agrees, self_reported]
            properties:
              label: {type: string}
              place: {type: integer, nullable: true}
              score: {$ref: "#/components/schemas/Score"}
              reliable: {type: boolean}
              agrees: {type: boolean, nullable: true}
              self_reported: {type: boolean}
        notes: {type: array, items: {type: string}}
        warnings: {type: array, items: {type: string}}
    Score:
      type: object
      additionalProperties: false
      required: [value, low, high]
      properties:
        value: {$ref: "#/components/schemas/Figure"}
        low: {$ref: "#/components/schemas/Figure"}
        high: {$ref: "#/components/schemas/Figure"}
    Work:
      type: object
      additionalProperties: false
      required: [products, factorisations, evaluations]
      properties:
        products: {$ref: "#/components/schemas/Figure"}
        factorisations: {$ref: "#/components/schemas/Figure"}
        evaluations: {$ref: "#/components/schemas/Figure"}
        gradients: {$ref: "#/components/schemas/Figure"}
    ThetaResult:
      type: object
      additionalProperties: false
      required: [name, field, mean, sd, ess]
      properties:
        name: {type: string}
        field: {type: integer}
        input: {type: string, description: "The input of a lengthscale, where each has its own."}
        setting: {type: string, description: "The model's field that this is the logarithm of, or for a lengthscale, of its square."}
        median: {type: number, nullable: true, description: "The setting's own. lower and upper bound its central 95%."}
        lower: {$ref: "#/components/schemas/Figure"}
        upper: {$ref: "#/components/schemas/Figure"}
        mean: {$ref: "#/components/schemas/Figure"}
        sd: {$ref: "#/components/schemas/Figure"}
        ess: {$ref: "#/components/schemas/Figure"}
        rhat: {$ref: "#/components/schemas/Figure"}
        ess_bulk: {$ref: "#/components/schemas/Figure"}
        ess_tail: {$ref: "#/components/schemas/Figure"}
        reason: {type: string}
