openapi: 3.1.0
info:
  title: vtr, the Verana Trust Resolver
  version: "1"
  description: >-
    Says which DIDs are Verifiable Services, and who may issue and verify. Every answer comes from
    one committed snapshot, whose height is in `X-Evaluated-At-Block`. Search is at
    [/graphql](graphiql), and there is an [explorer](./).
servers: [{url: .}]
tags: [{name: Trust}, {name: Operation}]

paths:
  /v1/trust/resolve:
    get:
      tags: [Trust]
      operationId: resolve
      summary: Is this DID a Verifiable Service?
      parameters:
        - &did {$ref: "#/components/parameters/did"}
        - name: detail
          in: query
          description: "`full` adds the credentials to `summary`, and `explain` the tree of checks to that."
          schema: {type: string, enum: [summary, full, explain], default: full}
        - &at {$ref: "#/components/parameters/at"}
        - &min {$ref: "#/components/parameters/minBlockHeight"}
      responses:
        "200":
          description: The verdict.
          headers: &block
            X-Evaluated-At-Block: {description: The snapshot's height., schema: {type: integer}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Resolution"}}}
        <<: &refusals
          "400": &bad {$ref: "#/components/responses/BadRequest"}
          "404": &missing {$ref: "#/components/responses/NotFound"}
          "409": &ahead {$ref: "#/components/responses/Ahead"}
          "410": &gone {$ref: "#/components/responses/Gone"}
          "429": &limited {$ref: "#/components/responses/Limited"}
          "503": &unavailable {$ref: "#/components/responses/Unavailable"}

  /v1/trust/issuer-authorization:
    get:
      operationId: issuerAuthorization
      summary: May this DID issue credentials of this schema?
      <<: &authorization
        tags: [Trust]
        parameters:
          - {name: did, in: query, description: "Required, unless `credentialDefinitionId` names the issuer.", schema: {type: string}}
          - name: vtjscId
            in: query
            description: A VTJSC that the resolver holds and trusts, or a `vpr:` schema URI.
            schema: {type: string}
          - {name: credentialDefinitionId, in: query, description: "An AnonCreds credential definition, in place of `vtjscId`.", schema: {type: string}}
          - {name: sessionId, in: query, description: The PermissionSession that pays the fees., schema: {type: string}}
          - *at
          - *min
        responses:
          "200":
            description: It is authorized, or has no active permission.
            headers: *block
            content: &authorized {application/json: {schema: {$ref: "#/components/schemas/Authorization"}}}
          "402": {description: "It has the permission, but fees are due and no session pays them.", content: *authorized}
          <<: *refusals

  /v1/trust/verifier-authorization:
    get:
      operationId: verifierAuthorization
      summary: May this DID ask for credentials of this schema?
      <<: *authorization

  /v1/trust/ecosystem-participant:
    get:
      tags: [Trust]
      operationId: ecosystemParticipant
      summary: Does this DID hold an active permission in this ecosystem?
      parameters: [*did, {name: ecosystemDid, in: query, required: true, schema: {type: string}}, *at, *min]
      responses:
        "200":
          description: Its active permissions there.
          headers: *block
          content: {application/json: {schema: {$ref: "#/components/schemas/Participation"}}}
        <<: *refusals

  /trqp/v2/authorization:
    post:
      tags: [Trust]
      operationId: trqpAuthorization
      summary: The authorization query of Trust over IP's TRQP 2.0
      parameters: [*min]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [entity_id, authority_id, action, resource]
              properties:
                <<: &trqp
                  entity_id: {type: string, description: The DID on a permission.}
                  authority_id: {type: string, description: An ecosystem's DID.}
                  action: {type: string, enum: [issue, verify, grant_issue, grant_verify, govern]}
                  resource: {type: string, description: A VTJSC or a `vpr:` schema URI.}
                context: {type: object, properties: {time: &time {type: string, format: date-time}}}
      responses:
        "200":
          description: The question, and its answer.
          headers: *block
          content:
            application/json:
              schema:
                type: object
                required: [entity_id, authority_id, action, resource, authorized, time_evaluated]
                properties: {<<: *trqp, authorized: {type: boolean}, time_requested: *time, time_evaluated: *time}
        default:
          description: A refusal, as in RFC 7807.
          content:
            application/problem+json:
              schema:
                type: object
                required: [type, title, status, detail]
                properties: {type: &text {type: string}, title: *text, status: &integer {type: integer}, detail: *text}

  /v1/trust/verify-credential:
    post:
      tags: [Trust]
      operationId: verifyCredential
      summary: Is this credential, which I was offered, trustable?
      parameters: [*min]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [credential]
              properties:
                credential: {type: [object, string], description: "A W3C credential, or a JWT."}
                subjectDid: {type: string, description: Whom it must be about.}
                documents:
                  type: object
                  description: "Status lists, VTJSCs and JSON-LD contexts by URL, for where the resolver holds none."
                anchors:
                  type: object
                  description: When a digest was anchored, as an Indexer that you trust has told you.
                  additionalProperties: *time
      responses:
        "200":
          description: The judgement. Nothing of the request is kept or logged.
          headers: *block
          content: {application/json: {schema: {$ref: "#/components/schemas/Judgement"}}}
        "400": *bad
        "409": *ahead
        "429": *limited
        "503": *unavailable

  /v1/trust/refresh:
    post:
      tags: [Trust]
      operationId: refresh
      summary: Fetch and evaluate a DID again
      security: [{}, {refreshToken: []}]
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [did], properties: {did: *text}}}}
      responses:
        "200":
          description: The new verdict can be read.
          content:
            application/json:
              schema: {type: object, required: [did, result], properties: {did: *text, result: {type: string, enum: [ok]}}}
        "400": *bad
        "401":
          description: REFRESH_TOKEN is set, and the request does not bear it.
          content: &error {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
        "429": *limited
        "503": *unavailable

  /v1/logo:
    get:
      tags: [Trust]
      operationId: logo
      summary: An inline logo, at the logoUrl that GraphQL gives
      parameters: [*did, {name: credential, in: query, required: true, schema: *integer}]
      responses:
        "200": {description: The image., content: {image/*: {}}}
        "400": *bad
        "404": *missing
        "503": *unavailable

  /v1/trust/reattemptable-resources:
    get:
      tags: [Operation]
      operationId: reattemptableResources
      summary: The URLs whose last fetch failed
      parameters:
        - {name: did, in: query, schema: *text}
        - {name: urlPrefix, in: query, schema: *text}
        - {name: kind, in: query, schema: &kind {$ref: "#/components/schemas/ResourceKind"}}
        - {name: passing, in: query, schema: &flag {type: boolean}}
        - {name: givenUp, in: query, description: List those past their retry window instead., schema: *flag}
        - {name: first, in: query, schema: {type: integer, default: 50, maximum: 500}}
        - {name: after, in: query, description: The `next` of the page before., schema: *text}
        - *min
      responses:
        "200":
          description: A page, by URL.
          headers: *block
          content:
            application/json:
              schema:
                type: object
                required: [resources, totalCount]
                properties:
                  resources: {type: array, items: {$ref: "#/components/schemas/Resource"}}
                  totalCount: *integer
                  next: *text
        "400": *bad
        "409": *ahead
        "410": *gone
        "429": *limited
        "503": *unavailable

  /v1/health:
    get:
      tags: [Operation]
      operationId: health
      summary: Heights and lag
      responses:
        "200":
          description: The gateway is alive.
          content: &health {application/json: {schema: {$ref: "#/components/schemas/Health"}}}

  /v1/health/ready:
    get:
      tags: [Operation]
      operationId: readiness
      summary: Whether the initial sync is done
      responses:
        "200": {description: It is., content: *health}
        "503": {description: It is not., content: *health}

  /metrics:
    get:
      tags: [Operation]
      operationId: metrics
      summary: Prometheus metrics
      responses:
        "200": {description: The text format., content: {text/plain: {}}}

  /resolver/v1/version:
    get:
      tags: [Operation]
      operationId: version
      summary: The program's version
      responses:
        "200":
          description: Its name and version.
          content:
            application/json:
              schema: {type: object, required: [name, version], properties: {name: *text, version: *text}}

components:
  securitySchemes:
    refreshToken: {type: http, scheme: bearer}

  parameters:
    did: {name: did, in: query, required: true, schema: *text, example: "did:web:shop.example"}
    at: {name: at, in: query, description: "A past block height, or an RFC 3339 time.", schema: *text}
    minBlockHeight:
      {name: minBlockHeight, in: query, description: Wait up to ten seconds for this block., schema: *integer}

  responses:
    BadRequest: {description: A parameter is missing or malformed., content: *error}
    NotFound: {description: "The DID is not tracked, or what the question names is unknown.", content: *error}
    Ahead: {description: That block or time is not committed yet., content: *error}
    Gone: {description: That is older than the history that is kept., content: *error}
    Limited: {description: "Too many requests, or too slow a query.", content: *error}
    Unavailable: {description: "The initial sync is not done, the gateway is overloaded, or the database is down.", content: *error}

  schemas:
    Error: {type: object, required: [error, message], properties: {error: *text, message: *text}}

    Resolution:
      type: object
      required: [did, trustStatus, production, evaluatedAt, evaluatedAtBlock, expiresAt]
      properties:
        did: *text
        trustStatus: {type: string, enum: [TRUSTED, PARTIAL, UNTRUSTED]}
        reason:
          type: string
          enum: [DID_UNRESOLVABLE, NO_SERVICE_CREDENTIAL, NO_OPERATOR_CREDENTIAL, MULTIPLE_OPERATOR_CREDENTIALS]
        production: {type: boolean, description: Its Service and operator credentials are all on production registries.}
        evaluatedAt: *time
        evaluatedAtBlock: *integer
        expiresAt: *time
        stale: {type: boolean, description: "Present when it is past `expiresAt`."}
        credentials: {type: array, items: {$ref: "#/components/schemas/Credential"}}
        failedCredentials: {type: array, items: {$ref: "#/components/schemas/FailedCredential"}}
        dereferenceErrors:
          type: array
          items: {type: object, required: [vpUrl, error], properties: {vpUrl: *text, error: *text}}
        warnings: &texts {type: array, items: *text}
        explanation: {$ref: "#/components/schemas/Check"}

    Credential:
      type: object
      description: A trustable credential.
      required: [result, ecsType, issuedBy, type, format, issuanceTimeSource, digestSri, vtjscId, claims, unsignedClaims, schema, permissionChain]
      properties:
        result: {type: string, enum: [VALID, IGNORED], description: IGNORED when it is not an essential one.}
        ecsType: &ecs {type: [string, "null"], enum: [ECS-SERVICE, ECS-ORG, ECS-PERSONA, ECS-UA, ECS-BADGE, null]}
        presentedBy: {type: string, description: Absent only from an offered credential.}
        issuedBy: *text
        id: *text
        type: *text
        format: *text
        issuedAt: *time
        validUntil: *time
        effectiveIssuanceTime: *time
        issuanceTimeSource:
          type: string
          enum: [ASSERTED, ANCHORED, SUPPLIED]
          description: "Whether that time is the issuer's word, the registry's anchor, or an anchor that the caller gave."
        digestSri: *text
        vtjscId: *text
        claims: {type: object}
        unsignedClaims: {<<: *texts, description: Paths of the claims that no signature covers.}
        schema:
          type: object
          required: [id, jsonSchema, registry, ecosystemDid]
          properties: {id: *integer, jsonSchema: *text, registry: *text, ecosystemDid: *text, ecosystemAka: *text}
        permissionChain:
          type: array
          description: From the issuer up to the ecosystem.
          items:
            type: object
            required: [permissionId, type, did, didIsTrustedVS, deposit, permState]
            properties:
              permissionId: *integer
              <<: &permission
                type: {type: string, description: "The role, such as ISSUER, VERIFIER, ISSUER_GRANTOR or ECOSYSTEM."}
                did: *text
                deposit: {type: string, examples: [10000000uvna]}
                permState: {type: string, enum: [ACTIVE, FUTURE, INACTIVE, EXPIRED, REVOKED, SLASHED, REPAID]}
                effectiveFrom: *time
                effectiveUntil: *time
              didIsTrustedVS: *flag
              serviceName: *text
              organizationName: *text
              countryCode: *text
              legalJurisdiction: *text

    FailedCredential:
      type: object
      required: [uri, format, ecsType, error, errorCode]
      properties:
        id: *text
        uri: *text
        format: *text
        ecsType: *ecs
        error: *text
        errorCode: &code
          type: string
          enum: [UNSUPPORTED_FORMAT, SIGNATURE_INVALID, KEY_NOT_AUTHORIZED, SUBJECT_MISMATCH, EXPIRED, NOT_YET_VALID,
            REGISTRY_UNKNOWN, SCHEMA_CREDENTIAL_INVALID, ISSUER_NOT_AUTHORIZED, SCHEMA_MISMATCH, REVOKED,
            ISSUER_NOT_VERIFIABLE, UNAVAILABLE, ISSUANCE_TIME_UNPROVEN]

    Judgement:
      type: object
      required: [status, warnings, evaluatedAt, evaluatedAtBlock]
      properties:
        status: {type: string, enum: [VALID, INVALID, INDETERMINATE]}
        errorCode: *code
        error: *text
        credential: {$ref: "#/components/schemas/Credential"}
        subjectDid: *text
        missing:
          type: object
          description: What you could supply to settle an indeterminate answer.
          required: [documents, anchors]
          properties:
            documents: *texts
            anchors: {type: array, items: {type: object, required: [registry, digests], properties: {registry: *text, digests: *texts}}}
        warnings: *texts
        stale: {type: boolean, description: Present when its issuer's verdict is past its expiry.}
        evaluatedAt: *time
        evaluatedAtBlock: *integer

    Check:
      type: object
      description: One node of an explanation. The root is VALID only for a TRUSTED DID.
      required: [rule, reference, title, status, required, rootCause, evidence, children]
      properties:
        rule: {type: string, examples: [issuer-permission]}
        reference: {type: string, description: The requirement of the Verifiable Trust specification., examples: [TR-5]}
        title: *text
        status: {type: string, enum: [VALID, INVALID, INDETERMINATE]}
        required: {type: boolean, description: Whether its parent's status rests on it.}
        rootCause: {type: boolean, description: Whether it is a fault of its own that keeps the verdict from being TRUSTED.}
        code: {type: string, description: The errorCode or reason.}
        detail: *text
        cure: {type: string, description: What to do about a failure.}
        evidence:
          type: object
          properties: {did: *text, url: *text, digestSri: *text, registry: *text, permissionId: *integer, block: *integer}
        children: {type: array, items: {$ref: "#/components/schemas/Check"}}

    Permission:
      type: object
      required: [permissionId, type, schemaId, did, deposit, permState]
      properties: {permissionId: *integer, schemaId: *integer, vtjscId: *text, <<: *permission}

    Authorization:
      type: object
      required: [did, vtjscId, authorized, evaluatedAt, evaluatedAtBlock]
      properties:
        did: *text
        vtjscId: *text
        credentialDefinitionId: *text
        authorized: *flag
        reason: *text
        permission:
          type: object
          required: [id, type, schemaId, did, deposit, permState]
          properties: {id: *integer, schemaId: *integer, <<: *permission, issuanceFeeDiscount: *text, verificationFeeDiscount: *text}
        session:
          type: object
          required: [id, paid]
          properties:
            {id: *text, paid: *flag, issuerPermId: *integer, verifierPermId: *integer, agentPermId: *integer,
             walletAgentPermId: *integer, created: *time}
        fees:
          type: object
          required: [required]
          properties:
            required: *flag
            note: *text
            pricingAssetType: *text
            pricingAsset: *text
            totalBeneficiaryFees: {type: string, examples: [7.5tu]}
            totalNativeDenom: {type: string, examples: [7500000uvna]}
            beneficiaries:
              type: array
              items:
                type: object
                required: [permissionId, type]
                properties: {permissionId: *integer, type: *text, issuanceFees: *text, verificationFees: *text}
        permissionChain: &permissions {type: array, items: {$ref: "#/components/schemas/Permission"}}
        evaluatedAt: *time
        evaluatedAtBlock: *integer

    Participation:
      type: object
      required: [did, ecosystemDid, isParticipant, permissions, evaluatedAt, evaluatedAtBlock]
      properties:
        did: *text
        ecosystemDid: *text
        ecosystemAka: *text
        isParticipant: *flag
        permissions: *permissions
        evaluatedAt: *time
        evaluatedAtBlock: *integer

    ResourceKind:
      type: string
      enum: [DID_DOCUMENT, WITNESSES, PRESENTATION, SCHEMA_CREDENTIAL, STATUS_LIST, JSON_LD_CONTEXT, GOVERNANCE_DOCUMENT,
        CREDENTIAL_DEFINITIONS]

    Resource:
      type: object
      required: [url, kind, error, passing, lastGoodCopyInUse, givenUp]
      properties:
        url: *text
        kind: *kind
        did: *text
        error: *text
        passing: {type: boolean, description: "A time-out, a failed connection, 408, 429 or 5xx."}
        lastGoodCopyInUse: *flag
        firstFailureAt: *time
        lastRetryAt: *time
        nextRetryAt: *time
        givenUp: *flag

    Health:
      type: object
      required: [status, lastProcessedBlock, indexerBlockHeight, blockLag, postgresConnected, registries]
      properties:
        status: {type: string, enum: [ok, syncing, degraded]}
        lastProcessedBlock: &height {type: [integer, "null"]}
        indexerBlockHeight: *height
        blockLag: *height
        postgresConnected: *flag
        registries:
          type: array
          items:
            type: object
            required: [id, lastProcessedBlock, indexerBlockHeight, reachable]
            properties: {id: *text, lastProcessedBlock: *height, indexerBlockHeight: *height, reachable: *flag}
