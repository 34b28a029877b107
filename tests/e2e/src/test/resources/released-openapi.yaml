---
openapi: 3.1.0
info:
  title: Muster
  version: "1"
  description: "What is installed on each endpoint, and whether it passes policy."
  license:
    name: Apache-2.0
    identifier: Apache-2.0
paths:
  /api/v1/soh:
    post:
      summary: Judge a Statement of Health
      description: The gateway serves this route.
      tags:
      - Health
      security:
      - token:
        - relay
      requestBody:
        required: true
        description: "An SoH of at most 64 KiB, bare or in its PEAP wrapper."
        content:
          application/octet-stream: {}
      responses:
        "200":
          description: The SoHR
          headers:
            Muster-Result:
              schema:
                type: string
                enum:
                - compliant
                - noncompliant
                - unknown
                - error
            Muster-Access:
              description: The access that policy gives the endpoint.
              schema:
                type: string
            Muster-Verdict:
              description: The ID of the verdict.
              schema:
                type: string
          content:
            application/octet-stream: {}
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      operationId: postSoh
  /api/v1/advisories:
    get:
      summary: "The advisories in force, the latest published first"
      tags:
      - Vulnerabilities
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "Part of an ID, CVE or package name."
        name: q
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageAdvisoryView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getAdvisories
  /api/v1/advisories/import:
    post:
      summary: "Import OSV advisories, and have the endpoints that they affect judged\
        \ again"
      tags:
      - Vulnerabilities
      parameters:
      - description: What errors call the file.
        name: name
        in: query
        schema:
          type: string
      requestBody:
        description: "One record, an array, JSON lines, any of those gzipped, or a\
          \ zip of them. Up to 2 GiB."
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        "200":
          description: At least one record was read. `errors` names any that were
            not.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ImportReport"
        "400":
          description: No record could be read.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postAdvisoriesImport
  /api/v1/advisories/refresh:
    post:
      summary: Fetch the URLs of muster.advisories.urls now
      tags:
      - Vulnerabilities
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AdvisoryStatus"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postAdvisoriesRefresh
  /api/v1/advisories/status:
    get:
      summary: "How many advisories there are, for which releases, and how the last\
        \ fetches went"
      tags:
      - Vulnerabilities
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AdvisoryStatus"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getAdvisoriesStatus
  /api/v1/advisories/{id}:
    delete:
      summary: Take an advisory out of force until it is next imported
      tags:
      - Vulnerabilities
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: deleteAdvisoriesById
    get:
      summary: "An advisory, with the packages and versions that it affects"
      tags:
      - Vulnerabilities
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AdvisoryView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getAdvisoriesById
  /api/v1/audit:
    get:
      summary: "Who changed what, newest first"
      tags:
      - Security
      parameters:
      - description: The name of a token.
        name: actor
        in: query
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: Part of the path or the detail.
        name: q
        in: query
        schema:
          type: string
      - description: In RFC 3339.
        name: since
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageAuditEntry"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: getAudit
  /api/v1/endpoints:
    get:
      summary: "The endpoints that have been assessed, by ID"
      tags:
      - Endpoints
      parameters:
      - description: '`true` or `false`.'
        name: cloned
        in: query
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: "All of these labels, each as KEY or KEY=VALUE."
        name: label
        in: query
        schema:
          type: array
          items:
            type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "Part of an ID, or a glob."
        name: q
        in: query
        schema:
          type: string
      - description: Any of these results.
        name: result
        in: query
        schema:
          type: array
          items:
            type: string
      - description: Those that fail this rule.
        name: rule
        in: query
        schema:
          type: string
      - description: "Those that have software of this name, identifier or glob."
        name: software
        in: query
        schema:
          type: string
      - description: '`true` or `false`.'
        name: stale
        in: query
        schema:
          type: string
      - description: "With `software`: in this version."
        name: version
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageEndpointView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpoints
  /api/v1/endpoints.csv:
    get:
      summary: The endpoints as CSV
      tags:
      - Exports
      parameters:
      - description: '`true` or `false`.'
        name: cloned
        in: query
        schema:
          type: string
      - description: "All of these labels, each as KEY or KEY=VALUE."
        name: label
        in: query
        schema:
          type: array
          items:
            type: string
      - description: "Part of an ID, or a glob."
        name: q
        in: query
        schema:
          type: string
      - description: Any of these results.
        name: result
        in: query
        schema:
          type: array
          items:
            type: string
      - description: Those that fail this rule.
        name: rule
        in: query
        schema:
          type: string
      - description: "Those that have software of this name, identifier or glob."
        name: software
        in: query
        schema:
          type: string
      - description: '`true` or `false`.'
        name: stale
        in: query
        schema:
          type: string
      - description: "With `software`: in this version."
        name: version
        in: query
        schema:
          type: string
      responses:
        "200":
          description: CSV with a header row
          content:
            text/csv;charset=UTF-8: {}
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsCsv
  /api/v1/endpoints/{id}:
    get:
      summary: "An endpoint, with each validator's latest verdict"
      tags:
      - Endpoints
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/EndpointView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsById
    delete:
      summary: "Forget an endpoint in every service, and revoke its name"
      tags:
      - Endpoints
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: deleteEndpointsById
  /api/v1/endpoints/{id}/changes:
    get:
      summary: "What was installed, removed and altered on an endpoint, oldest first"
      tags:
      - History
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: '`oldest` or `newest` first.'
        name: order
        in: query
        schema:
          type: string
      - description: "A time of receipt, in RFC 3339."
        name: since
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageChangeItem"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdChanges
  /api/v1/endpoints/{id}/changes.csv:
    get:
      summary: "An endpoint's changes as CSV, oldest first"
      tags:
      - Exports
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: since
        in: query
        schema:
          type: string
      responses:
        "200":
          description: CSV with a header row
          content:
            text/csv;charset=UTF-8: {}
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdChangesCsv
  /api/v1/endpoints/{id}/diff:
    get:
      summary: How an endpoint's software differs between two times
      tags:
      - History
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: In RFC 3339.
        required: true
        name: from
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: In RFC 3339. The default is now.
        name: to
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageDifference"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdDiff
  /api/v1/endpoints/{id}/labels:
    put:
      summary: Replace an endpoint's labels
      tags:
      - Endpoints
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties:
                type: string
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: string
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: putEndpointsByIdLabels
    patch:
      summary: "Set some labels, and remove those that are given as null"
      tags:
      - Endpoints
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties:
                type: string
          application/merge-patch+json:
            schema:
              type: object
              additionalProperties:
                type: string
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: string
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: patchEndpointsByIdLabels
    get:
      summary: An endpoint's labels
      tags:
      - Endpoints
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                additionalProperties:
                  type: string
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdLabels
  /api/v1/endpoints/{id}/refresh:
    post:
      summary: Ask a connected endpoint for a fresh or a targeted inventory
      tags:
      - Endpoints
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/InventoryRequest"
      responses:
        "202":
          description: The endpoint is asked if it is connected
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postEndpointsByIdRefresh
  /api/v1/endpoints/{id}/sbom:
    get:
      summary: An endpoint's software as a bill of materials
      tags:
      - Exports
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - description: "A time of receipt, in RFC 3339."
        name: at
        in: query
        schema:
          type: string
      responses:
        "200":
          description: CycloneDX 1.6
          content:
            application/vnd.cyclonedx+json: {}
            application/json:
              schema: {}
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdSbom
  /api/v1/endpoints/{id}/software:
    get:
      summary: "An endpoint's software, now or at a past time, by name"
      tags:
      - History
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - description: "A time of receipt, in RFC 3339."
        name: at
        in: query
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "Part of a name, or a glob."
        name: q
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageSoftwareItem"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdSoftware
  /api/v1/endpoints/{id}/software.csv:
    get:
      summary: An endpoint's software as CSV
      tags:
      - Exports
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - name: at
        in: query
        schema:
          type: string
      - name: q
        in: query
        schema:
          type: string
      responses:
        "200":
          description: CSV with a header row
          content:
            text/csv;charset=UTF-8: {}
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdSoftwareCsv
  /api/v1/endpoints/{id}/verdicts:
    get:
      summary: "An endpoint's verdicts, newest first"
      tags:
      - Verdicts
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - description: '`true` for those whose result or findings differ from the verdict
          before.'
        name: changed
        in: query
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: Any of these results.
        name: result
        in: query
        schema:
          type: array
          items:
            type: string
      - description: '`wsh` or `swima`.'
        name: validator
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageVerdictView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdVerdicts
  /api/v1/endpoints/{id}/vulnerabilities:
    get:
      summary: "The advisories that apply to an endpoint, worst first, each with the\
        \ comparison behind it"
      tags:
      - Vulnerabilities
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: '`true` or `false`.'
        name: fixAvailable
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "The least to list: `negligible`, `low`, `medium`, `high` or\
          \ `critical`."
        name: severity
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/EndpointVulnerabilities"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEndpointsByIdVulnerabilities
  /api/v1/enrollments:
    get:
      summary: The enrolled and the revoked names
      tags:
      - Enrollments
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "Part of a name, or a glob."
        name: q
        in: query
        schema:
          type: string
      - description: '`true` or `false`.'
        name: revoked
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageEnrollment"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEnrollments
    post:
      summary: Enroll an endpoint
      description: The password is shown once.
      tags:
      - Enrollments
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewEnrollment"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Login"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postEnrollments
  /api/v1/enrollments/{id}:
    delete:
      summary: "Revoke a name, for passwords and certificates alike, and close its\
        \ connections"
      tags:
      - Enrollments
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: deleteEnrollmentsById
    get:
      summary: One enrollment
      tags:
      - Enrollments
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Enrollment"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEnrollmentsById
  /api/v1/events:
    get:
      summary: "Changes as they happen, as server-sent events"
      tags:
      - Subscriptions
      parameters:
      - description: Globs.
        name: endpoint
        in: query
        schema:
          type: array
          items:
            type: string
      - description: For a client that cannot set the header.
        name: lastEventId
        in: query
        schema:
          type: string
      - description: Globs.
        name: software
        in: query
        schema:
          type: array
          items:
            type: string
      - description: Start with up to this many recent events.
        name: tail
        in: query
        schema:
          type: string
      - name: type
        in: query
        schema:
          type: array
          items:
            type: string
      - name: Last-Event-ID
        in: header
        schema:
          type: string
      responses:
        "200":
          description: "Each unnamed event is a CloudEvent. The named ones are `gap`,\
            \ `ready` and `position`."
          content:
            text/event-stream:
              schema:
                type: string
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getEvents
  /api/v1/join:
    post:
      summary: Claim an unused name
      description: The bearer token is a join token.
      tags:
      - Enrollments
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Claim"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Login"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - join
      operationId: postJoin
  /api/v1/join-tokens:
    get:
      summary: "The join tokens, by name"
      tags:
      - Security
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageJoinToken"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: getJoinTokens
    post:
      summary: Issue a token with which agents enroll themselves
      description: The token is shown once.
      tags:
      - Security
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewJoinToken"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/JoinToken"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postJoinTokens
  /api/v1/join-tokens/{name}:
    delete:
      summary: Revoke a join token
      description: The endpoints that joined with it stay enrolled.
      tags:
      - Security
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: deleteJoinTokensByName
  /api/v1/overview:
    get:
      summary: "The fleet by result, its trend, and the rules that it fails most"
      tags:
      - Endpoints
      parameters:
      - description: How far back the trend goes. The default is P1D.
        name: window
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Overview"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getOverview
  /api/v1/policy:
    put:
      summary: "Put a policy in force, and have every stored endpoint judged again"
      tags:
      - Policy
      parameters:
      - description: "The version that the change is based on, as the ETag gave it."
        name: If-Match
        in: header
        schema:
          type: string
      requestBody:
        description: "A policy in YAML or JSON, with any Content-Type."
        content:
          application/yaml:
            schema:
              type: string
        required: true
      responses:
        "200":
          description: The new version.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PolicyInfo"
        "400":
          description: "`errors` lists each mistake's `line`, `key`, `message` and\
            \ `suggestion`."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "412":
          description: If-Match names another version than `currentVersion`.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: It is larger than 1 MiB.
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: putPolicy
    get:
      summary: "The policy in force: as JSON with its defaults and version, or as\
        \ YAML as it was written"
      tags:
      - Policy
      responses:
        "200":
          description: The ETag is the version.
          content:
            application/json:
              schema:
                type: object
            application/yaml:
              schema:
                type: string
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getPolicy
  /api/v1/policy/check:
    post:
      summary: Check a policy for mistakes
      tags:
      - Policy
      requestBody:
        description: "A policy in YAML or JSON, with any Content-Type."
        content:
          application/yaml:
            schema:
              type: string
        required: true
      responses:
        "200":
          description: It is valid.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Check"
        "400":
          description: "`errors` lists each mistake's `line`, `key`, `message` and\
            \ `suggestion`."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: postPolicyCheck
  /api/v1/policy/dry-run:
    post:
      summary: "The endpoints whose result a policy would change, and why"
      tags:
      - Policy
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      requestBody:
        description: "A policy in YAML or JSON, with any Content-Type."
        content:
          application/yaml:
            schema:
              type: string
        required: true
      responses:
        "200":
          description: In the order of their IDs.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DryRunPage"
        "400":
          description: "`errors` lists each mistake's `line`, `key`, `message` and\
            \ `suggestion`."
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: postPolicyDryRun
  /api/v1/policy/schema:
    get:
      summary: "The policy's JSON Schema. It is also at /policy.schema.json, where\
        \ it needs no token"
      tags:
      - Policy
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getPolicySchema
  /api/v1/policy/status:
    get:
      summary: How many stored endpoints are still to be judged again
      tags:
      - Policy
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PolicyStatus"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getPolicyStatus
  /api/v1/policy/versions:
    get:
      summary: "Every version that was set, newest first"
      tags:
      - Policy
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PagePolicyInfo"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getPolicyVersions
  /api/v1/policy/versions/{version}:
    get:
      summary: "One version, with its text"
      tags:
      - Policy
      parameters:
      - description: "A number, or `current`."
        name: version
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PolicyInfo"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getPolicyVersionsByVersion
  /api/v1/policy/versions/{version}/restore:
    post:
      summary: "Put an earlier version's text in force again, as a new version"
      tags:
      - Policy
      parameters:
      - name: version
        in: path
        required: true
        schema:
          type: string
      - description: "The version that the change is based on, as the ETag gave it."
        name: If-Match
        in: header
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PolicyInfo"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postPolicyVersionsByVersionRestore
  /api/v1/products:
    get:
      summary: Search what is installed anywhere
      tags:
      - Software
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "Part of a name, or a glob."
        name: q
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageInstalledProduct"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getProducts
  /api/v1/records/{contentHash}:
    get:
      summary: A record's bytes as they came
      tags:
      - Software
      parameters:
      - name: contentHash
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: "The record, such as a SWID tag"
          content:
            application/octet-stream: {}
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getRecordsByContentHash
  /api/v1/sign-in-links:
    post:
      summary: "Make a link that signs one browser in to the console, as the caller"
      tags:
      - Console
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/SignInLink"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: postSignInLinks
  /api/v1/software:
    get:
      summary: "Who has a product, by version"
      tags:
      - Software
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "A name, an identifier or a glob."
        name: name
        in: query
        schema:
          type: string
      - description: Endpoints to name for each version. The default is 100.
        name: sample
        in: query
        schema:
          type: string
      - name: version
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageInstalledVersion"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getSoftware
  /api/v1/software.csv:
    get:
      summary: "Who has a product as CSV, with a row for each endpoint and version"
      tags:
      - Exports
      parameters:
      - name: name
        in: query
        schema:
          type: string
      - name: version
        in: query
        schema:
          type: string
      responses:
        "200":
          description: CSV with a header row
          content:
            text/csv;charset=UTF-8: {}
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getSoftwareCsv
  /api/v1/subscriptions:
    get:
      summary: "The subscriptions, by name"
      tags:
      - Subscriptions
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageSubscriptionView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getSubscriptions
    post:
      summary: "Give a subscriber a topic of its own, and a webhook if it wants one"
      tags:
      - Subscriptions
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SubscriptionRequest"
        required: true
      responses:
        "201":
          description: In effect.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Subscription"
        "202":
          description: Stored. It takes effect when the subscription service is back.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Subscription"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postSubscriptions
  /api/v1/subscriptions/{name}:
    get:
      summary: "A subscription, with its webhook's lag and last error"
      tags:
      - Subscriptions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Subscription"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getSubscriptionsByName
    delete:
      summary: Delete a subscription and its topic
      tags:
      - Subscriptions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: Both are gone.
        "202":
          description: Both go when the subscription service is back.
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: deleteSubscriptionsByName
  /api/v1/subscriptions/{name}/replay:
    post:
      summary: "Send a webhook its events again, from a time"
      tags:
      - Subscriptions
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Replay"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Subscription"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postSubscriptionsByNameReplay
  /api/v1/tokens:
    get:
      summary: "The API tokens, by name"
      tags:
      - Security
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageToken"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: getTokens
    post:
      summary: Issue an API token
      description: The token is shown once.
      tags:
      - Security
      requestBody:
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewToken"
        required: true
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Token"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "400":
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: postTokens
  /api/v1/tokens/{name}:
    delete:
      summary: Revoke an API token in every service
      tags:
      - Security
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
      responses:
        "204":
          description: No Content
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - operator
      operationId: deleteTokensByName
  /api/v1/verdicts:
    get:
      summary: "The fleet's verdicts, newest first"
      tags:
      - Verdicts
      parameters:
      - description: '`true` for those whose result or findings differ from the verdict
          before.'
        name: changed
        in: query
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - name: endpoint
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: Any of these results.
        name: result
        in: query
        schema:
          type: array
          items:
            type: string
      - description: '`wsh` or `swima`.'
        name: validator
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageVerdictView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getVerdicts
  /api/v1/verdicts/feed:
    get:
      summary: "Verdicts as they are stored, oldest first"
      description: "`next` is never null: poll with it."
      tags:
      - Verdicts
      parameters:
      - description: '`true` for those whose result or findings differ from the verdict
          before.'
        name: changed
        in: query
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - name: endpoint
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: Any of these results.
        name: result
        in: query
        schema:
          type: array
          items:
            type: string
      - description: How many past verdicts to start with.
        name: tail
        in: query
        schema:
          type: string
      - description: '`wsh` or `swima`.'
        name: validator
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageVerdictView"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getVerdictsFeed
  /api/v1/vulnerabilities:
    get:
      summary: "The advisories that apply anywhere: the gravest, then the most widespread,\
        \ first"
      tags:
      - Vulnerabilities
      parameters:
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: '`true` or `false`.'
        name: fixAvailable
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      - description: "The least to list: `negligible`, `low`, `medium`, `high` or\
          \ `critical`."
        name: severity
        in: query
        schema:
          type: string
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/FleetExposures"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getVulnerabilities
  /api/v1/vulnerabilities/{id}/endpoints:
    get:
      summary: Who is exposed to a CVE or an advisory
      tags:
      - Vulnerabilities
      parameters:
      - description: "A CVE, or an advisory's ID."
        name: id
        in: path
        required: true
        schema:
          type: string
      - description: The `next` of the page before.
        name: cursor
        in: query
        schema:
          type: string
      - description: Items on a page. The default is 100.
        schema:
          type: integer
          maximum: 1000
          minimum: 1
        name: limit
        in: query
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PageExposedEndpoint"
        "401":
          description: Not Authorized
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "403":
          description: Not Allowed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        default:
          description: Any other failure
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
      security:
      - token:
        - viewer
      operationId: getVulnerabilitiesByIdEndpoints
components:
  schemas:
    AdvisoryStatus:
      type: object
      required:
      - advisories
      - releases
      - feeds
      properties:
        advisories:
          type: integer
          format: int32
        releases:
          type: object
          additionalProperties:
            type: integer
            format: int64
        changedAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        feeds:
          type: array
          items:
            $ref: "#/components/schemas/FeedStatus"
    AdvisoryView:
      type: object
      required:
      - id
      - aliases
      - summary
      - severity
      - published
      - modified
      properties:
        id:
          type: string
        aliases:
          type: array
          items:
            type: string
        summary:
          type: string
        severity:
          type: string
        score:
          type:
          - number
          - "null"
          format: double
        published:
          $ref: "#/components/schemas/Instant"
        modified:
          $ref: "#/components/schemas/Instant"
        affected:
          type:
          - array
          - "null"
          items:
            $ref: "#/components/schemas/AffectedView"
    AffectedView:
      type: object
      properties:
        release:
          type: string
        package:
          type: string
        severity:
          type: string
        ranges:
          type: array
          items:
            $ref: "#/components/schemas/RangeView"
        versions:
          type: array
          items:
            type: string
    AuditEntry:
      type: object
      required:
      - id
      - time
      - actor
      - method
      - path
      properties:
        id:
          type: integer
          format: int64
        time:
          $ref: "#/components/schemas/Instant"
        actor:
          type: string
        method:
          type: string
        path:
          type: string
        status:
          type:
          - integer
          - "null"
          format: int32
        detail:
          type:
          - string
          - "null"
        address:
          type:
          - string
          - "null"
    BuiltSoftware:
      type: object
      required:
      - softwareId
      properties:
        softwareId:
          type: string
        name:
          type:
          - string
          - "null"
        version:
          type:
          - string
          - "null"
    ChangeItem:
      type: object
      required:
      - action
      - softwareId
      - time
      properties:
        action:
          type: string
          enum:
          - created
          - deleted
          - altered
        softwareId:
          type: string
        name:
          type:
          - string
          - "null"
        version:
          type:
          - string
          - "null"
        architecture:
          type:
          - string
          - "null"
        previousVersion:
          type:
          - string
          - "null"
        eid:
          type:
          - integer
          - "null"
          format: int64
        time:
          $ref: "#/components/schemas/Instant"
        endpointTime:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    Check:
      type: object
      required:
      - rules
      - warnings
      properties:
        rules:
          type: integer
          format: int32
        warnings:
          type: array
          items:
            type: string
    Claim:
      type: object
      required:
      - endpoint
      properties:
        endpoint:
          type: string
        passwordHash:
          type:
          - string
          - "null"
    Difference:
      type: object
      required:
      - action
      - softwareId
      properties:
        action:
          type: string
          enum:
          - created
          - deleted
          - altered
        softwareId:
          type: string
        name:
          type:
          - string
          - "null"
        version:
          type:
          - string
          - "null"
        architecture:
          type:
          - string
          - "null"
        previousSoftwareId:
          type:
          - string
          - "null"
        previousVersion:
          type:
          - string
          - "null"
    DryRunPage:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/ResultChange"
        next:
          type:
          - string
          - "null"
        summary:
          anyOf:
          - $ref: "#/components/schemas/Effect"
          - type: "null"
    Effect:
      type: object
      required:
      - endpoints
      - changed
      - blocked
      - admitted
      properties:
        endpoints:
          type: integer
          format: int64
        changed:
          type: integer
          format: int64
        blocked:
          type: integer
          format: int64
        admitted:
          type: integer
          format: int64
    EndpointView:
      type: object
      required:
      - id
      - result
      - lastSeen
      - firstSeen
      - stale
      - cloned
      - labels
      - failedRules
      properties:
        id:
          type: string
        result:
          type: string
          enum:
          - compliant
          - noncompliant
          - unknown
          - error
        lastSeen:
          $ref: "#/components/schemas/Instant"
        firstSeen:
          $ref: "#/components/schemas/Instant"
        stale:
          type: boolean
        cloned:
          type: boolean
        labels:
          type: object
          additionalProperties:
            type: string
        os:
          anyOf:
          - $ref: "#/components/schemas/OperatingSystem"
          - type: "null"
        deviceId:
          type:
          - string
          - "null"
        failedRules:
          type: array
          items:
            type: string
        inventory:
          anyOf:
          - $ref: "#/components/schemas/Freshness"
          - type: "null"
        verdicts:
          type:
          - array
          - "null"
          items:
            $ref: "#/components/schemas/VerdictView"
    EndpointVulnerabilities:
      type: object
      required:
      - coverage
      - explanation
      - total
      - items
      properties:
        coverage:
          type: string
        explanation:
          type: string
        total:
          type: integer
          format: int32
        items:
          type: array
          items:
            $ref: "#/components/schemas/VulnerabilityView"
        next:
          type:
          - string
          - "null"
    Enrollment:
      type: object
      required:
      - id
      - endpoint
      - createdAt
      - labels
      properties:
        id:
          type: string
        endpoint:
          type: string
        createdAt:
          $ref: "#/components/schemas/Instant"
        createdBy:
          type:
          - string
          - "null"
        revokedAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        lastSeen:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        labels:
          type: object
          additionalProperties:
            type: string
    ExposedEndpoint:
      type: object
      required:
      - endpoint
      - result
      - coverage
      - vulnerabilities
      properties:
        endpoint:
          type: string
        result:
          type: string
        coverage:
          type: string
        vulnerabilities:
          type: array
          items:
            $ref: "#/components/schemas/VulnerabilityView"
    FailedRule:
      type: object
      required:
      - rule
      - endpoints
      properties:
        rule:
          type: string
        endpoints:
          type: integer
          format: int32
    FeedStatus:
      type: object
      required:
      - url
      properties:
        url:
          type: string
        checkedAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        error:
          type:
          - string
          - "null"
    FileError:
      type: object
      required:
      - file
      - message
      properties:
        file:
          type: string
        message:
          type: string
    FindingView:
      type: object
      required:
      - rule
      - message
      - result
      - enforced
      properties:
        rule:
          type: string
        message:
          type: string
        result:
          type: string
        enforced:
          type: boolean
        remediation:
          type:
          - string
          - "null"
        softwareId:
          type:
          - string
          - "null"
    FleetExposure:
      type: object
      required:
      - advisory
      - aliases
      - summary
      - severity
      - packages
      - fixAvailable
      - endpoints
      properties:
        advisory:
          type: string
        aliases:
          type: array
          items:
            type: string
        summary:
          type: string
        severity:
          type: string
        score:
          type:
          - number
          - "null"
          format: double
        packages:
          type: array
          items:
            type: string
        fixAvailable:
          type: boolean
        endpoints:
          type: integer
          format: int32
    FleetExposures:
      type: object
      required:
      - asOf
      - total
      - items
      properties:
        asOf:
          $ref: "#/components/schemas/Instant"
        total:
          type: integer
          format: int32
        items:
          type: array
          items:
            $ref: "#/components/schemas/FleetExposure"
        next:
          type:
          - string
          - "null"
    Freshness:
      type: object
      required:
      - records
      - reportedAt
      - changedAt
      - historyFrom
      - inSync
      - stale
      properties:
        records:
          type: integer
          format: int32
        reportedAt:
          $ref: "#/components/schemas/Instant"
        changedAt:
          $ref: "#/components/schemas/Instant"
        historyFrom:
          $ref: "#/components/schemas/Instant"
        inSync:
          type: boolean
        stale:
          type: boolean
    ImportReport:
      type: object
      required:
      - read
      - added
      - updated
      - unchanged
      - withdrawn
      - ignored
      - failed
      - errors
      properties:
        read:
          type: integer
          format: int64
        added:
          type: integer
          format: int64
        updated:
          type: integer
          format: int64
        unchanged:
          type: integer
          format: int64
        withdrawn:
          type: integer
          format: int64
        ignored:
          type: integer
          format: int64
        failed:
          type: integer
          format: int64
        errors:
          type: array
          items:
            $ref: "#/components/schemas/FileError"
    InstalledProduct:
      type: object
      required:
      - name
      - versionCount
      - endpointCount
      properties:
        name:
          type: string
        versionCount:
          type: integer
          format: int32
        endpointCount:
          type: integer
          format: int32
    InstalledVersion:
      type: object
      required:
      - name
      - endpointCount
      - endpoints
      properties:
        name:
          type: string
        version:
          type:
          - string
          - "null"
        endpointCount:
          type: integer
          format: int32
        endpoints:
          type: array
          items:
            type: string
    Instant:
      type: string
      format: date-time
      examples:
      - 2022-03-10T16:15:50Z
    InventoryRequest:
      type: object
      properties:
        targets:
          type:
          - array
          - "null"
          items:
            type: string
    JoinToken:
      type: object
      required:
      - name
      - endpoints
      - labels
      - uses
      - createdAt
      - createdBy
      - expiresAt
      properties:
        name:
          type: string
        token:
          type:
          - string
          - "null"
        endpoints:
          type: string
        labels:
          type: object
          additionalProperties:
            type: string
        uses:
          type: integer
          format: int32
        maxUses:
          type:
          - integer
          - "null"
          format: int32
        createdAt:
          $ref: "#/components/schemas/Instant"
        createdBy:
          type: string
        expiresAt:
          $ref: "#/components/schemas/Instant"
        revokedAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    Login:
      type: object
      required:
      - id
      - endpoint
      - labels
      properties:
        id:
          type: string
        endpoint:
          type: string
        password:
          type:
          - string
          - "null"
        labels:
          type: object
          additionalProperties:
            type: string
        server:
          type:
          - string
          - "null"
        ca:
          type:
          - string
          - "null"
    NewEnrollment:
      type: object
      required:
      - endpoint
      properties:
        endpoint:
          type: string
        labels:
          type:
          - object
          - "null"
          additionalProperties:
            type: string
        replace:
          type:
          - boolean
          - "null"
    NewJoinToken:
      type: object
      properties:
        name:
          type:
          - string
          - "null"
        expiresIn:
          type:
          - string
          - "null"
        maxUses:
          type:
          - integer
          - "null"
          format: int32
        endpoints:
          type:
          - string
          - "null"
        labels:
          type:
          - object
          - "null"
          additionalProperties:
            type: string
    NewToken:
      type: object
      required:
      - name
      - role
      properties:
        name:
          type: string
        role:
          type: string
          enum:
          - viewer
          - operator
          - relay
        expiresIn:
          type:
          - string
          - "null"
    OperatingSystem:
      type: object
      required:
      - product
      properties:
        product:
          type: string
        version:
          type:
          - string
          - "null"
    Overview:
      type: object
      required:
      - endpoints
      - stale
      - cloned
      - results
      - failedRules
      - trend
      properties:
        endpoints:
          type: integer
          format: int32
        stale:
          type: integer
          format: int32
        cloned:
          type: integer
          format: int32
        results:
          $ref: "#/components/schemas/ResultCounts"
        failedRules:
          type: array
          items:
            $ref: "#/components/schemas/FailedRule"
        trend:
          type: array
          items:
            $ref: "#/components/schemas/TrendPoint"
    PageAdvisoryView:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/AdvisoryView"
        next:
          type:
          - string
          - "null"
    PageAuditEntry:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/AuditEntry"
        next:
          type:
          - string
          - "null"
    PageChangeItem:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/ChangeItem"
        next:
          type:
          - string
          - "null"
    PageDifference:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Difference"
        next:
          type:
          - string
          - "null"
    PageEndpointView:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/EndpointView"
        next:
          type:
          - string
          - "null"
    PageEnrollment:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Enrollment"
        next:
          type:
          - string
          - "null"
    PageExposedEndpoint:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/ExposedEndpoint"
        next:
          type:
          - string
          - "null"
    PageInstalledProduct:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/InstalledProduct"
        next:
          type:
          - string
          - "null"
    PageInstalledVersion:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/InstalledVersion"
        next:
          type:
          - string
          - "null"
    PageJoinToken:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/JoinToken"
        next:
          type:
          - string
          - "null"
    PagePolicyInfo:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/PolicyInfo"
        next:
          type:
          - string
          - "null"
    PageSoftwareItem:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/SoftwareItem"
        next:
          type:
          - string
          - "null"
    PageSubscriptionView:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Subscription"
        next:
          type:
          - string
          - "null"
    PageToken:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/Token"
        next:
          type:
          - string
          - "null"
    PageVerdictView:
      type: object
      required:
      - items
      properties:
        items:
          type: array
          items:
            $ref: "#/components/schemas/VerdictView"
        next:
          type:
          - string
          - "null"
    PolicyInfo:
      type: object
      required:
      - version
      - rules
      properties:
        version:
          type: integer
          format: int64
        setBy:
          type:
          - string
          - "null"
        setAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        rules:
          type: integer
          format: int32
        restoredFrom:
          type:
          - integer
          - "null"
          format: int64
        text:
          type:
          - string
          - "null"
    PolicyStatus:
      type: object
      required:
      - version
      - awaitingVerdict
      properties:
        version:
          type: integer
          format: int64
        awaitingVerdict:
          type: integer
          format: int64
    RangeView:
      type: object
      properties:
        introduced:
          type:
          - string
          - "null"
        fixed:
          type:
          - string
          - "null"
        lastAffected:
          type:
          - string
          - "null"
        limit:
          type:
          - string
          - "null"
    Replay:
      type: object
      required:
      - from
      properties:
        from:
          type: string
          format: date-time
    ResultChange:
      type: object
      required:
      - endpoint
      - from
      - to
      - findings
      properties:
        endpoint:
          type: string
        from:
          type: string
        to:
          type: string
        findings:
          type: array
          items:
            $ref: "#/components/schemas/FindingView"
    ResultCounts:
      type: object
      required:
      - compliant
      - noncompliant
      - unknown
      - error
      properties:
        compliant:
          type: integer
          format: int32
        noncompliant:
          type: integer
          format: int32
        unknown:
          type: integer
          format: int32
        error:
          type: integer
          format: int32
    SignInLink:
      type: object
      required:
      - path
      - expiresAt
      properties:
        path:
          type: string
        expiresAt:
          $ref: "#/components/schemas/Instant"
    SoftwareItem:
      type: object
      required:
      - softwareId
      - recordId
      - locator
      properties:
        softwareId:
          type: string
        name:
          type:
          - string
          - "null"
        version:
          type:
          - string
          - "null"
        architecture:
          type:
          - string
          - "null"
        purl:
          type:
          - string
          - "null"
        sourceName:
          type:
          - string
          - "null"
        sourceVersion:
          type:
          - string
          - "null"
        tagType:
          type:
          - string
          - "null"
        contentHash:
          type:
          - string
          - "null"
        recordId:
          type: integer
          format: int64
        locator:
          type: string
    Subscription:
      type: object
      properties:
        name:
          type: string
        topic:
          type: string
        format:
          type: string
          enum:
          - json
          - avro
        start:
          type: string
          enum:
          - now
          - current
        filter:
          $ref: "#/components/schemas/SubscriptionFilter"
        state:
          type: string
          enum:
          - active
          - pending
          - deleting
        createdAt:
          $ref: "#/components/schemas/Instant"
        createdBy:
          type: string
        lag:
          type: integer
          format: int64
          description: About how many events wait for the webhook.
        webhook:
          $ref: "#/components/schemas/Webhook"
    SubscriptionFilter:
      type: object
      properties:
        types:
          type: array
          items:
            type: string
        endpoints:
          type: array
          items:
            type: string
        software:
          type: array
          items:
            type: string
    SubscriptionRequest:
      type: object
      required:
      - name
      properties:
        name:
          type: string
          pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$"
        format:
          type:
          - string
          - "null"
          enum:
          - json
          - avro
          default: json
        start:
          type:
          - string
          - "null"
          enum:
          - now
          - current
          default: now
        filter:
          anyOf:
          - $ref: "#/components/schemas/SubscriptionFilter"
          - type: "null"
        webhook:
          anyOf:
          - $ref: "#/components/schemas/WebhookTarget"
          - type: "null"
    Token:
      type: object
      required:
      - name
      - role
      - createdAt
      - createdBy
      properties:
        name:
          type: string
        role:
          type: string
        token:
          type:
          - string
          - "null"
        createdAt:
          $ref: "#/components/schemas/Instant"
        createdBy:
          type: string
        expiresAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        revokedAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    TrendPoint:
      type: object
      required:
      - time
      - results
      properties:
        time:
          $ref: "#/components/schemas/Instant"
        results:
          $ref: "#/components/schemas/ResultCounts"
    VerdictView:
      type: object
      required:
      - id
      - endpoint
      - validator
      - result
      - policyVersion
      - time
      - rejudged
      - subject
      - findings
      - facts
      properties:
        id:
          type: string
        endpoint:
          type: string
        validator:
          type: string
        result:
          type: string
          enum:
          - compliant
          - noncompliant
          - unknown
          - error
        policyVersion:
          type: integer
          format: int64
        time:
          $ref: "#/components/schemas/Instant"
        rejudged:
          type: boolean
        subject:
          type: string
        findings:
          type: array
          items:
            $ref: "#/components/schemas/FindingView"
        facts:
          type: object
          additionalProperties:
            type: string
    VulnerabilityView:
      type: object
      properties:
        advisory:
          type: string
        aliases:
          type: array
          items:
            type: string
        summary:
          type: string
        severity:
          type: string
        score:
          type: number
          format: double
        published:
          $ref: "#/components/schemas/Instant"
        release:
          type: string
        package:
          type: string
        installedVersion:
          type: string
        comparison:
          type: string
        fixedVersion:
          type: string
        software:
          type: array
          items:
            $ref: "#/components/schemas/BuiltSoftware"
    Webhook:
      type: object
      required:
      - url
      - status
      properties:
        url:
          type: string
          description: "A viewer sees only the scheme, host and port."
        secret:
          type:
          - string
          - "null"
          description: "Shown once, at creation."
        status:
          type: string
          enum:
          - ok
          - failing
          - gone
          - unknown
        lastError:
          type:
          - string
          - "null"
        lastErrorAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        lastDeliveredAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
        oldestPendingAt:
          anyOf:
          - $ref: "#/components/schemas/Instant"
          - type: "null"
    WebhookTarget:
      type: object
      required:
      - url
      properties:
        url:
          type: string
    Problem:
      type: object
      description: As RFC 9457 has it
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        field:
          type: string
          description: "The parameter or field at fault, if any."
  securitySchemes:
    token:
      type: http
      scheme: bearer
tags:
- name: Console
- name: Endpoints
- name: Enrollments
- name: Exports
- name: History
- name: Policy
- name: Security
- name: Software
- name: Subscriptions
- name: Verdicts
- name: Vulnerabilities
security:
- token: []
