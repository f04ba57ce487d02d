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
  /api/tracks:
    get:
      summary: The tracks, those with the most alerts first
      parameters:
        - {name: search, in: query, description: "Text that the series contains, in any case", schema: {type: string}}
        - {name: limit, in: query, description: The most tracks to list, schema: {type: integer, minimum: 0}}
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
                  tracks: {type: array, items: {$ref: "#/components/schemas/Overview"}}
        "400": {$ref: "#/components/responses/Problem"}
        "503": {$ref: "#/components/responses/Problem"}
  /api/track:
    get:
      summary: One track's recent rounds, totals and alerts
      parameters:
        - {name: series, in: query, required: true, schema: {type: string}}
        - {name: horizon, in: query, schema: {type: integer, default: 1}}
      responses:
        "200": {description: The track, content: {application/json: {schema: {$ref: "#/components/schemas/Detail"}}}}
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
    Overview:
      type: object
      properties:
        series: {type: string}
        horizon: {type: integer}
        rounds: {type: integer, description: Settled rounds on the scores topic}
        raised: {type: integer, description: Conditions that hold now}
        alertKinds: {type: array, items: {type: string}}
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
        series: {type: string}
        horizon: {type: integer}
        rounds: {type: integer}
        latest: {type: object, nullable: true, description: "The newest pooled record, as in its Avro schema, without the distribution's draws"}
        pooled:
          type: array
          description: Recent rounds, oldest first
          items:
            type: object
            properties:
              target: {type: string}
              issuedAt: {type: integer, format: int64, description: Epoch milliseconds}
              outline: {type: array, items: {type: number}, description: "The quantiles at 5, 25, 50, 75 and 95%; or the mean and sd of up to four dimensions; or the labels' probabilities"}
              labels: {type: array, items: {type: string}}
              memberEntropy: {type: number}
              disagreement: {type: number}
              weighting: {type: string, description: The scheme that the weights are from}
              members: {type: array, items: {type: string}}
              weights: {type: array, items: {type: number}}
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
        pitCounts: {type: array, items: {type: integer}, description: Ten equal bins}
        raised: {type: array, items: {$ref: "#/components/schemas/Alert"}}
        alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}, description: "The last 50, newest first"}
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
        subject: {type: string}
        subjectType: {type: string, enum: [scheme, member]}
        message: {type: string}
        evidence: {type: object}
