# The part of the OpenAPI document that the store's own routes do not give.
openapi: 3.1.0
info:
  title: Muster
  version: "1"
  description: What is installed on each endpoint, and whether it passes policy.
  license:
    name: Apache-2.0
    identifier: Apache-2.0
paths:
  /api/v1/soh:
    post:
      summary: Judge a Statement of Health
      description: The gateway serves this route.
      tags: [Health]
      security:
        - token: [relay]
      requestBody:
        required: true
        description: An SoH of at most 64 KiB, bare or in its PEAP wrapper.
        content:
          application/octet-stream: {}
      responses:
        "200":
          description: The SoHR
          headers:
            Muster-Result:
              schema:
                type: string
                enum: [compliant, noncompliant, unknown, error]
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
