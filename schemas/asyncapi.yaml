asyncapi: 3.0.0
info:
  title: Muster events
  version: 0.1.0
  description: |
    What Muster tells other systems. Every topic is keyed by endpoint ID, and one endpoint's records are in order.

    Avro values are in the single-object encoding: the bytes C3 01, the schema's 8-byte fingerprint, then the record.
    A later release only adds fields at the end of a record, each with the attribute `since`. The fingerprint is that of
    the record without such fields, so it never changes. Ignore bytes after the last field that you know.

    JSON values are CloudEvents 1.0. Ignore members and event types that you do not know.

servers:
  kafka:
    host: 127.0.0.1:9092
    protocol: kafka
    description: The broker of `muster up`.
  api:
    host: 127.0.0.1:8080
    protocol: http
    description: The REST API of `muster up`.
    security:
      - {type: http, scheme: bearer}

channels:
  subscriber:
    address: muster.subscriber.{name}
    description: |
      One subscription's events, each exactly once, in the format that it chose. Read with
      `isolation.level=read_committed`. The topic comes and goes with the subscription.
    servers: [$ref: "#/servers/kafka"]
    parameters:
      name: {description: The subscription's name.}
    messages:
      avro: {$ref: "#/components/messages/ChangeEvent"}
      json: {$ref: "#/components/messages/CloudEvent"}
  changes:
    address: muster.inventory.changes
    description: Every change to every endpoint, exactly once. Read with `isolation.level=read_committed`.
    servers: [$ref: "#/servers/kafka"]
    messages:
      avro: {$ref: "#/components/messages/ChangeEvent"}
  verdicts:
    address: muster.verdicts
    description: Every verdict, changed or not, at least once. A repeat has the same ID.
    servers: [$ref: "#/servers/kafka"]
    messages:
      avro: {$ref: "#/components/messages/Verdict"}
      part: {$ref: "#/components/messages/Part"}
  reports:
    address: muster.inventory.reports
    description: Inventories and runs of events as endpoints reported them, at least once. A repeat has the same ID.
    servers: [$ref: "#/servers/kafka"]
    messages:
      avro: {$ref: "#/components/messages/InventoryReport"}
      part: {$ref: "#/components/messages/Part"}
  deadLetters:
    address: muster.dead-letters
    description: Records that a service could not process, under their own keys. Read with `isolation.level=read_committed`.
    servers: [$ref: "#/servers/kafka"]
    messages:
      avro: {$ref: "#/components/messages/DeadLetter"}
  webhook:
    address: null
    description: |
      The URL of a subscription's webhook, signed as Standard Webhooks 1.0.0 has it. Each event comes at least once, and
      only after the same endpoint's previous one was answered with a 2xx status.
    servers: [$ref: "#/servers/api"]
    messages:
      json: {$ref: "#/components/messages/WebhookCall"}
  stream:
    address: /api/v1/events
    description: Server-sent events. Resume with the header `Last-Event-ID`.
    servers: [$ref: "#/servers/api"]
    messages:
      json: {$ref: "#/components/messages/ServerSentEvent"}

operations:
  sendToSubscriber:
    action: send
    channel: {$ref: "#/channels/subscriber"}
  sendChange:
    action: send
    channel: {$ref: "#/channels/changes"}
  sendVerdict:
    action: send
    channel: {$ref: "#/channels/verdicts"}
  sendReport:
    action: send
    channel: {$ref: "#/channels/reports"}
  sendDeadLetter:
    action: send
    channel: {$ref: "#/channels/deadLetters"}
  callWebhook:
    action: send
    channel: {$ref: "#/channels/webhook"}
    bindings:
      http: {method: POST}
  streamChange:
    action: send
    channel: {$ref: "#/channels/stream"}
    bindings:
      http:
        method: GET
        query:
          type: object
          properties:
            type: {type: array, items: {$ref: "#/components/schemas/EventType"}}
            endpoint: {type: array, items: {type: string}, description: Globs.}
            software: {type: array, items: {type: string}, description: Globs.}
            tail: {type: integer, minimum: 0, maximum: 100}
            lastEventId: {type: string}

components:
  messages:
    ChangeEvent:
      summary: One change to one endpoint.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema: {$ref: frozen/io.muster.schemas.ChangeEvent.avsc}
      bindings:
        kafka: {key: {type: string, description: "The endpoint's ID, in UTF-8."}}
    Verdict:
      summary: A validator's judgement of one endpoint.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema: {$ref: frozen/io.muster.schemas.Verdict.avsc}
      bindings:
        kafka: {key: {type: string, description: "The endpoint's ID, in UTF-8."}}
    InventoryReport:
      summary: What an endpoint reported.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema: {$ref: frozen/io.muster.schemas.InventoryReport.avsc}
      bindings:
        kafka: {key: {type: string, description: "The endpoint's ID, in UTF-8."}}
    Part:
      summary: One piece of a value of more than 900 KiB. Join the pieces in order and inflate them (zlib).
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema: {$ref: frozen/io.muster.schemas.Part.avsc}
      bindings:
        kafka: {key: {type: string, description: "The endpoint's ID, in UTF-8."}}
    DeadLetter:
      summary: A record that was set aside, and why.
      contentType: application/octet-stream
      payload:
        schemaFormat: application/vnd.apache.avro+json;version=1.9.0
        schema: {$ref: frozen/io.muster.schemas.DeadLetter.avsc}
      bindings:
        kafka: {key: {type: string, description: "The endpoint's ID, in UTF-8."}}
    CloudEvent:
      summary: One change to one endpoint, as a CloudEvent in structured mode.
      contentType: application/cloudevents+json
      headers:
        type: object
        properties:
          content-type: {const: application/cloudevents+json; charset=UTF-8}
          ce_id: {type: string, description: The event's ID.}
      payload: {$ref: "#/components/schemas/CloudEvent"}
      bindings:
        kafka: {key: {type: string, description: "The endpoint's ID, in UTF-8."}}
    WebhookCall:
      contentType: application/cloudevents+json
      headers:
        type: object
        required: [webhook-id, webhook-timestamp, webhook-signature]
        properties:
          webhook-id: {type: string, description: "The event's ID, the same on every attempt."}
          webhook-timestamp: {type: string, description: "The time of this attempt, in Unix seconds."}
          webhook-signature: {type: string, description: "`v1,` and the HMAC-SHA256 of `id.timestamp.body`, in Base64."}
      payload: {$ref: "#/components/schemas/CloudEvent"}
    ServerSentEvent:
      summary: The data of an event without a name. Those named `ready`, `position` and `gap` hold only an ID.
      contentType: application/cloudevents+json
      payload: {$ref: "#/components/schemas/CloudEvent"}

  schemas:
    EventType:
      enum:
        - muster.software.created
        - muster.software.deleted
        - muster.software.altered
        - muster.inventory.baseline
        - muster.verdict.changed
        - muster.endpoint.deleted
    Result:
      enum: [compliant, noncompliant, unknown, error]
    CloudEvent:
      type: object
      required: [specversion, id, source, type, subject, time, datacontenttype, data]
      properties:
        specversion: {const: "1.0"}
        id: {type: string, description: The same for every subscriber and on every delivery.}
        source: {const: /muster}
        type: {$ref: "#/components/schemas/EventType"}
        subject: {type: string, description: The endpoint's ID.}
        time: {type: string, format: date-time, description: The server's time of receipt.}
        datacontenttype: {const: application/json}
        initial: {const: true, description: Present on the current state with which a subscription starts.}
        truncated: {const: true, description: Present when very long text or a very long list was cut.}
        data: {type: object}
      oneOf:
        - properties:
            type: {enum: [muster.software.created, muster.software.deleted, muster.software.altered]}
            data: {$ref: "#/components/schemas/SoftwareChange"}
        - properties:
            type: {const: muster.inventory.baseline}
            data: {$ref: "#/components/schemas/Baseline"}
        - properties:
            type: {const: muster.verdict.changed}
            data: {$ref: "#/components/schemas/VerdictChange"}
        - properties:
            type: {const: muster.endpoint.deleted}
    SoftwareChange:
      type: object
      required: [action, softwareId, name, version, architecture, purl, locator, eid, transition, otherVersion, otherSoftwareId]
      properties:
        action: {enum: [created, deleted, altered]}
        softwareId: {type: string}
        name: {type: [string, "null"]}
        version: {type: [string, "null"]}
        architecture: {type: [string, "null"]}
        purl: {type: [string, "null"]}
        locator: {type: string, description: Where on the endpoint it is; often empty.}
        eid: {type: [integer, "null"], description: The endpoint's event ID; null when found by comparing snapshots.}
        transition: {enum: [upgrade, downgrade, null], description: Set when one version of a package replaced another.}
        otherVersion: {type: [string, "null"], description: "On a deletion the version that came, else the one that went."}
        otherSoftwareId: {type: [string, "null"]}
    Baseline:
      type: object
      required: [records]
      properties:
        records: {type: integer, description: How many records the endpoint's first inventory has.}
    VerdictChange:
      type: object
      required: [id, validator, result, policyVersion, failedRules, findings, previousResult, previousFailedRules]
      properties:
        id: {type: string, description: The verdict's ID.}
        validator: {type: string, examples: [wsh, swima]}
        result: {$ref: "#/components/schemas/Result"}
        policyVersion: {type: integer}
        failedRules: {type: array, items: {type: string}, description: "The rules with an enforced finding, sorted."}
        findings: {type: array, items: {$ref: "#/components/schemas/Finding"}}
        previousResult:
          description: Null for the validator's first verdict on the endpoint.
          oneOf: [$ref: "#/components/schemas/Result", type: "null"]
        previousFailedRules: {type: array, items: {type: string}}
    Finding:
      type: object
      required: [rule, message, result, enforced, remediation, softwareId]
      properties:
        rule: {type: string}
        message: {type: string}
        result: {$ref: "#/components/schemas/Result"}
        enforced: {type: boolean, description: False in audit mode and under an exception.}
        remediation: {type: [string, "null"]}
        softwareId: {type: [string, "null"]}
