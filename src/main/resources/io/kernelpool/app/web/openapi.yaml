openapi: 3.0.3
info:
  title: Kernelpool HTTP API
  version: "1"
  description: >-
    Any instance answers for any track, from committed results. A token is needed for everything but
    health if the server has one, which it must beyond loopback. Requests from other sites' pages are refused.
security: [{}, {bearer: []}, {basic: []}]
paths:
  /:
    get:
      summary: The dashboard
      responses:
        "200": {description: One HTML page with its assets inside, content: {text/html: {}}}
  /api/overview:
    get:
      summary: Whether what is published is sound, over all tracks
      responses:
        "200": {description: The totals, content: {application/json: {schema: {$ref: "#/components/schemas/Soundness"}}}}
        "503": {$ref: "#/components/responses/Problem"}
  /api/tracks:
    get:
      summary: The tracks, those that need action first, then those with the most alerts
      parameters:
        - {$ref: "#/components/parameters/search"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200":
          description: The matching tracks
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer, description: "How many match, whatever the limit"}
                  troubled: {type: integer, description: How many of those have an alert raised}
                  needingAction: {type: integer, description: How many of those have an action alert raised}
                  tracks: {type: array, items: {$ref: "#/components/schemas/Overview"}}
        "400": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/track:
    get:
      summary: One track's recent rounds, totals and alerts
      parameters:
        - {$ref: "#/components/parameters/series"}
        - {$ref: "#/components/parameters/horizon"}
      responses:
        "200": {description: The track, content: {application/json: {schema: {$ref: "#/components/schemas/Detail"}}}}
        "400": {$ref: "#/components/responses/Problem"}
        "404": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/pooled:
    get:
      summary: A whole pooled record, distribution included
      description: >-
        The last revision of a round, as the pooled topic holds it. About the last million records
        can be found, shared evenly among the tracks, and at least 64 of each.
      parameters:
        - {$ref: "#/components/parameters/series"}
        - {$ref: "#/components/parameters/horizon"}
        - {name: target, in: query, description: "The round; any spelling of an instant will do. Default: the one issued last", schema: {type: string}}
      responses:
        "200": {description: The record, content: {application/json: {schema: {$ref: "#/components/schemas/Pooled"}}}}
        "400": {$ref: "#/components/responses/Problem"}
        "404": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/disagreement:
    get:
      summary: Each track's newest disagreement against its own window, the most unusual first
      parameters:
        - {$ref: "#/components/parameters/search"}
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: The matching tracks, content: {application/json: {schema: {$ref: "#/components/schemas/Disagreements"}}}}
        "400": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/members:
    get:
      summary: Each member over all tracks, best first
      parameters:
        - {$ref: "#/components/parameters/limit"}
      responses:
        "200": {description: The members, content: {application/json: {schema: {$ref: "#/components/schemas/Members"}}}}
        "400": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/member:
    get:
      summary: One member, over all tracks and on each
      parameters:
        - {name: name, in: query, required: true, schema: {type: string}}
      responses:
        "200": {description: The member, content: {application/json: {schema: {$ref: "#/components/schemas/MemberDetail"}}}}
        "400": {$ref: "#/components/responses/Problem"}
        "404": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/alerts:
    get:
      summary: Alerts over all tracks, newest first
      responses:
        "200":
          description: The alerts
          content:
            application/json:
              schema:
                type: object
                properties:
                  raised: {type: array, description: Every condition that holds now, items: {$ref: "#/components/schemas/Alert"}}
                  alerts: {type: array, description: The last 200 starts and ends, items: {$ref: "#/components/schemas/Alert"}}
        "503": {$ref: "#/components/responses/Problem"}
  /api/stream:
    get:
      summary: Server-sent events
      description: An event named `track`, whose data is an Overview, for each track that changed; at most four a second for a track.
      responses:
        "200": {description: The stream, content: {text/event-stream: {}}}
        "503": {$ref: "#/components/responses/Problem"}
  /api/events:
    post:
      summary: Send forecasts, outcomes and prices
      description: >-
        Answers once Kafka has the events. Each line is checked in itself; one that does not fit its
        series, such as a late forecast, is accepted here and appears on the rejected topic.
      requestBody:
        required: true
        content: {application/x-ndjson: {schema: {type: string, description: One JSON event a line}}}
      responses:
        "200": {$ref: "#/components/responses/Receipt"}
        "207": {$ref: "#/components/responses/Receipt"}
        "400": {$ref: "#/components/responses/Receipt"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/prices:
    post:
      summary: Send prices
      description: >-
        As /api/events, but every line must be a price, with a rate or a bid and an ask. One that is
        out of order is accepted here and appears on the rejected topic.
      requestBody:
        required: true
        content: {application/x-ndjson: {schema: {type: string, description: One JSON price a line}}}
      responses:
        "200": {$ref: "#/components/responses/Receipt"}
        "207": {$ref: "#/components/responses/Receipt"}
        "400": {$ref: "#/components/responses/Receipt"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/openapi.yaml:
    get:
      summary: This document
      responses:
        "200": {description: The document, content: {application/yaml: {}}}
  /health/live:
    get:
      summary: Whether the process should be left running
      security: []
      responses:
        "200": {description: Starting or running}
        "503": {description: The topology has stopped for good}
  /health/ready:
    get:
      summary: Whether the topics exist, the stores are restored and the topology is running
      security: []
      responses:
        "200": {description: Ready}
        "503": {description: Not ready}
  /metrics:
    get:
      summary: This instance's metrics, for Prometheus
      responses:
        "200": {description: The text exposition format, content: {text/plain: {}}}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    basic: {type: http, scheme: basic, description: "Any user name, with the token as the password"}
  parameters:
    series: {name: series, in: query, required: true, schema: {type: string}}
    horizon: {name: horizon, in: query, schema: {type: integer, default: 1}}
    search: {name: search, in: query, description: "Text that the series contains, in any case", schema: {type: string}}
    limit: {name: limit, in: query, description: The most to list, schema: {type: integer, minimum: 0}}
  responses:
    Problem:
      description: What is wrong. 503 means that it is worth trying again.
      content: {application/json: {schema: {type: object, properties: {error: {type: string}}}}}
    Receipt:
      description: 200 if every line was accepted, 207 if some were, 400 if none was.
      content:
        application/json:
          schema:
            type: object
            properties:
              accepted: {type: integer}
              rejectedCount: {type: integer}
              rejected:
                type: array
                description: The first 1,000 bad lines
                items: {type: object, properties: {line: {type: integer}, reason: {type: string}, message: {type: string}}}
  schemas:
    RelativeScore:
      type: number
      nullable: true
      description: Its score over the equal pool's on the rounds that it was in, so lower is better. Over tracks, the geometric mean.
    Coverage90:
      type: number
      nullable: true
      description: The share of outcomes from the published forecast's 5% to its 95% quantile. For a member, the share whose PIT is from 0.05 to 0.95, which reads a sample as draws and leaves points out. Null for vectors and labels.
    PitCounts: {type: array, items: {type: integer}, description: Ten equal bins}
    Soundness:
      type: object
      properties:
        tracks: {type: integer}
        rounds: {type: integer}
        needingAction: {type: integer, description: Tracks with an action alert raised}
        actionKinds: {type: object, additionalProperties: {type: integer}, description: How many tracks have each kind of action alert}
        memberAlerts: {type: integer, description: Info alerts that hold now}
        published: {type: array, items: {type: string}, description: "The schemes of the tracks' newest rounds, the commonest first"}
        relativeScore: {$ref: "#/components/schemas/RelativeScore"}
        coverage90: {$ref: "#/components/schemas/Coverage90"}
        pitCounts: {$ref: "#/components/schemas/PitCounts"}
        schemes:
          type: array
          items:
            type: object
            properties:
              scheme: {type: string}
              tracks: {type: integer}
              tracksAhead: {type: integer, description: Tracks on which it beats the equal pool}
              relativeScore: {$ref: "#/components/schemas/RelativeScore"}
        actions: {type: array, items: {$ref: "#/components/schemas/Alert"}, description: "Up to 50 action alerts that hold now: newest first, and disagreement last"}
        rejecting: {type: integer, description: Series whose events keep being rejected}
        rejections: {type: array, items: {$ref: "#/components/schemas/Rejections"}, description: "Up to 50 of them, those that have stopped first"}
    Rejections:
      type: object
      nullable: true
      description: A series with five rejections or more among its last 20 pooled records; null for any other
      properties:
        series: {type: string}
        count: {type: integer, description: Its records on the rejected topic}
        stopped: {type: boolean, description: Whether it has published nothing since the last five}
        reason: {type: string, description: Of the latest}
        message: {type: string}
    Pooled:
      type: object
      description: A pooled record, with every field of its Avro schema. These are the main ones.
      additionalProperties: true
      properties:
        series: {type: string}
        horizon: {type: integer}
        target: {type: string}
        revision: {type: integer}
        issuedAt: {type: string, format: date-time}
        scheme: {type: string}
        members: {type: array, items: {type: string}}
        distribution: {type: object, additionalProperties: true, description: In the form of a forecast's}
        exact: {type: boolean}
        disagreement: {type: number}
        disagreementShares: {type: object, additionalProperties: {type: number}}
        blend: {type: object, additionalProperties: {type: number}, description: "Where auto is published, each scheme's share of it"}
    Disagreements:
      type: object
      properties:
        total: {type: integer, description: "How many match, whatever the limit"}
        raised: {type: integer, description: How many of those have a disagreement alert raised}
        unusual: {type: integer, description: "How many are over the 90th percentile, in a window of 8 rounds or more"}
        tracks: {type: array, items: {$ref: "#/components/schemas/Disagreement"}}
    Disagreement:
      type: object
      nullable: true
      description: A track's newest round. As for the alert, all figures are the equal pool's, whatever is published.
      properties:
        series: {type: string}
        horizon: {type: integer}
        target: {type: string}
        members: {type: integer}
        disagreement: {type: number}
        window: {type: integer, description: "The earlier rounds that it is set against: up to the window setting, and to 1,000"}
        percentile: {type: number, nullable: true, description: "From 0 to 100, with ties counting half"}
        median: {type: number, nullable: true, description: The window's}
        raised: {type: boolean}
        causes:
          type: array
          description: The three members with the largest shares
          items: {type: object, properties: {member: {type: string}, share: {type: number}}}
        recent: {type: array, items: {type: number}, description: "The last 24 rounds' disagreement, oldest first"}
    Members:
      type: object
      properties:
        total: {type: integer}
        members: {type: array, items: {$ref: "#/components/schemas/Member"}}
    Member:
      type: object
      properties:
        member: {type: string}
        tracks: {type: integer}
        rounds: {type: integer}
        relativeScore: {$ref: "#/components/schemas/RelativeScore"}
        meanWeight: {type: number, nullable: true, description: "Under the published scheme or, if that has no weights, skill or else dynamic"}
        coverage90: {$ref: "#/components/schemas/Coverage90"}
        contribution: {type: number, nullable: true, description: "How much worse the equal pool would score without it, as a share; the mean over its tracks"}
        earnsPlace: {type: boolean, nullable: true, description: Whether its contribution is 0 or more}
        disagreementShare: {type: number, nullable: true, description: Its mean share in its tracks' newest rounds}
        mainCause: {type: integer, description: Tracks of three or more members on which its share is now the largest}
        alerts: {type: object, additionalProperties: {type: integer}, description: How many tracks have each kind of alert about it}
    MemberDetail:
      allOf:
        - {$ref: "#/components/schemas/Member"}
        - type: object
          properties:
            tracksAhead: {type: integer, description: Tracks on which it beats the equal pool}
            pitCounts: {$ref: "#/components/schemas/PitCounts"}
            byTrack:
              type: array
              description: "Up to 200 tracks, worst first"
              items:
                type: object
                properties:
                  series: {type: string}
                  horizon: {type: integer}
                  rounds: {type: integer}
                  relativeScore: {$ref: "#/components/schemas/RelativeScore"}
                  meanWeight: {type: number, nullable: true}
                  coverage90: {$ref: "#/components/schemas/Coverage90"}
                  disagreementShare: {type: number, nullable: true}
                  alertKinds: {type: array, items: {type: string}}
    Overview:
      type: object
      properties:
        series: {type: string}
        horizon: {type: integer}
        rounds: {type: integer, description: Settled rounds on the scores topic}
        raised: {type: integer, description: Conditions that hold now}
        alertKinds: {type: array, items: {type: string}}
        actionKinds: {type: array, items: {type: string}, description: The kinds of those that call for action}
        relativeScore: {$ref: "#/components/schemas/RelativeScore"}
        coverage90: {$ref: "#/components/schemas/Coverage90"}
        disagreementPercentile: {type: number, nullable: true}
        rejections: {$ref: "#/components/schemas/Rejections"}
        latest:
          type: object
          nullable: true
          properties:
            target: {type: string}
            scheme: {type: string}
            members: {type: integer}
            entropy: {type: number}
            memberEntropy: {type: number}
            disagreement: {type: number}
    Detail:
      type: object
      properties:
        rejections: {$ref: "#/components/schemas/Rejections"}
        series: {type: string}
        horizon: {type: integer}
        rounds: {type: integer}
        relativeScore: {$ref: "#/components/schemas/RelativeScore"}
        coverage90: {$ref: "#/components/schemas/Coverage90"}
        latest: {type: object, nullable: true, additionalProperties: true, description: "What is drawn of the newest pooled record; /api/pooled has all of it"}
        pooled: {type: array, description: "Recent rounds, oldest first", items: {$ref: "#/components/schemas/Round"}}
        settled:
          type: array
          description: Recent outcomes, oldest first
          items:
            type: object
            properties:
              target: {type: string}
              value: {description: "A number, an array of numbers or a label"}
              leads: {type: array, items: {type: number}, description: "The equal pool's score less each scheme's, in the order of schemes"}
              pit: {type: number, nullable: true}
        schemes: {type: array, items: {type: string}}
        leads: {type: array, items: {type: number}, description: Each scheme's leads summed over all rounds}
        pitCounts: {$ref: "#/components/schemas/PitCounts"}
        disagreement: {$ref: "#/components/schemas/Disagreement"}
        ahead:
          type: array
          description: For a price series, the newest round at each of its horizons
          items: {type: object, properties: {horizon: {type: integer}, round: {$ref: "#/components/schemas/Round"}}}
        risk:
          type: array
          description: With the setting risk, how each confidence has fared in the rounds that are charted
          items:
            type: object
            properties:
              confidence: {type: number}
              rounds: {type: integer}
              lowerBreaches: {type: number}
              upperBreaches: {type: number}
              lowerLight: {type: string, enum: [green, amber, red]}
              upperLight: {type: string, enum: [green, amber, red]}
              lowerShortfallTest: {type: number, nullable: true}
              upperShortfallTest: {type: number, nullable: true}
              breaches:
                type: array
                description: Those of the last 250 rounds, newest first
                items: {type: object, properties: {target: {type: string}, outcome: {type: number}, quantile: {type: number}, shortfall: {type: number}}}
        announcements:
          type: array
          description: With a calendar, those during the charted rounds and the next ten
          items: {type: object, properties: {name: {type: string}, at: {type: string}, target: {type: string}, coming: {type: boolean}}}
        raised: {type: array, items: {$ref: "#/components/schemas/Alert"}}
        alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}, description: "Up to 50, newest first; info alerts are dropped first"}
    Round:
      type: object
      properties:
        target: {type: string}
        issuedAt: {type: integer, format: int64, description: Epoch milliseconds}
        outline: {type: array, items: {type: number}, description: "The quantiles at 5, 25, 50, 75 and 95%; or the mean and sd of up to four dimensions; or the labels' probabilities"}
        labels: {type: array, items: {type: string}}
        memberEntropy: {type: number}
        disagreement: {type: number}
        equalDisagreement: {type: number, description: Under equal weights}
        weighting: {type: string, description: The scheme that the weights are from}
        members: {type: array, items: {type: string}}
        weights: {type: array, items: {type: number}}
        lastPrice: {type: number, description: "For a price series, the close that the return starts from"}
        risk: {type: array, items: {type: object, additionalProperties: true}, description: As in the pooled record}
        blend:
          type: object
          description: Where auto is published, what it was made of
          properties:
            schemes: {type: array, items: {type: string}}
            shares: {type: array, items: {type: number}, description: In the order of schemes}
            weights: {type: array, items: {type: number}, description: "Within the blend, in the order of members"}
    Alert:
      type: object
      description: An alert record, as in its Avro schema
      properties:
        series: {type: string}
        horizon: {type: integer}
        target: {type: string}
        at: {type: string, format: date-time}
        kind: {type: string}
        state: {type: string, enum: [raised, cleared]}
        severity: {type: string, enum: [action, info]}
        subject: {type: string}
        subjectType: {type: string, enum: [scheme, member, feed]}
        message: {type: string}
        evidence: {type: object, additionalProperties: true}
