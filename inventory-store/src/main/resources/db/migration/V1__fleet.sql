-- Text that came from an endpoint is written by StoredText, which escapes a NUL reversibly.

-- Batches bring their times as numbers, which are quicker to write and to read than text.
CREATE FUNCTION from_micros(micros bigint) RETURNS timestamptz LANGUAGE sql STABLE
    RETURN timestamptz 'epoch' + micros / 1000000 * interval '1 s' + micros % 1000000 * interval '1 us';

CREATE TABLE endpoint (
    no         integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id         text COLLATE "C" NOT NULL UNIQUE,
    first_seen timestamptz NOT NULL,
    result     text NOT NULL DEFAULT 'unknown'
) WITH (fillfactor = 90);

-- What is on the topics from before this time must not bring a deleted endpoint back.
CREATE TABLE deleted_endpoint (
    id         text COLLATE "C" PRIMARY KEY,
    deleted_at timestamptz NOT NULL,
    -- Until the name is enrolled again, nor may what its connection sent just before it was closed.
    barred     boolean NOT NULL
);

-- Each piece of software once, by the hash of its content. Rows never change.
CREATE TABLE software (
    no             integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    hash           bytea NOT NULL UNIQUE,
    software_id    text COLLATE "C" NOT NULL,
    name           text COLLATE "C",
    version        text COLLATE "C",
    version_scheme text,
    architecture   text,
    purl           text,
    source_name    text,
    source_version text,
    tag_type       text,
    content_hash   text COLLATE "C"
);
-- Prefixes, since a name may be longer than an index entry can be.
CREATE INDEX software_by_name ON software (left(coalesce(name, software_id), 200));
CREATE INDEX software_by_id ON software (left(software_id, 200));
CREATE INDEX software_by_content ON software (content_hash);

-- One row: how often software was removed, which tells each replica that the numbers it remembers may be gone.
CREATE TABLE software_prunings (
    single boolean PRIMARY KEY DEFAULT true CHECK (single),
    count  bigint NOT NULL
);
INSERT INTO software_prunings VALUES (true, 0);

CREATE TABLE record_content (
    content_hash    text COLLATE "C" PRIMARY KEY,
    data_model_pen  integer NOT NULL,
    data_model_type integer NOT NULL,
    content         bytea NOT NULL
);

-- Who has it: bit 128 * i + j, from the left, stands for software 32 * shelf + i on endpoint 128 * block + j.
CREATE TABLE holder (
    shelf integer NOT NULL,
    block integer NOT NULL,
    bits  bit(4096) NOT NULL,
    PRIMARY KEY (shelf, block)
) WITH (fillfactor = 50);

-- Software that some endpoint has lost. The catalog keeps it for the revisions that name it, up to this time.
CREATE TABLE former_software (
    software_no  integer PRIMARY KEY,
    mentioned_at timestamptz NOT NULL
) WITH (fillfactor = 70);

CREATE TABLE inventory (
    endpoint_no  integer PRIMARY KEY REFERENCES endpoint ON DELETE CASCADE,
    baseline_at  timestamptz NOT NULL,
    -- The earliest time that the remaining revisions lead back to.
    history_from timestamptz NOT NULL,
    changed_at   timestamptz NOT NULL,
    reported_at  timestamptz NOT NULL,
    in_sync      boolean NOT NULL,
    record_count integer NOT NULL,
    os_product   text,
    os_version   text,
    device_id    text,
    cloned       boolean NOT NULL,
    -- The checkpoint, in Avro's single-object encoding.
    header       bytea NOT NULL,
    -- See Packing. Its first byte is the format's version.
    records      bytea NOT NULL,
    -- See Packing. What has changed since the records were packed, or no bytes.
    edits        bytea NOT NULL
) WITH (fillfactor = 80);
ALTER TABLE inventory ALTER COLUMN records SET STORAGE EXTERNAL;

-- What one report changed. The past is the present with the later revisions undone.
CREATE TABLE revision (
    endpoint_no  integer NOT NULL REFERENCES inventory ON DELETE CASCADE,
    change_count integer NOT NULL,
    at           timestamptz NOT NULL,
    -- See Packing.
    body         bytea NOT NULL,
    PRIMARY KEY (endpoint_no, at)
);
CREATE INDEX revision_by_time ON revision (at);

-- Endpoints fail alike, and again and again, so each list of findings is stored once.
CREATE TABLE finding_list (
    hash     bytea PRIMARY KEY,
    findings json NOT NULL
);

CREATE TABLE verdict (
    -- Drawn under a lock that is held until the commit, so a reader never sees a number before a lower one.
    seq            bigint PRIMARY KEY,
    time           timestamptz NOT NULL,
    policy_version bigint NOT NULL,
    endpoint_no    integer NOT NULL,
    rejudged       boolean NOT NULL,
    -- It has the result and the findings of the verdict before it.
    repeated       boolean NOT NULL,
    id             text COLLATE "C" NOT NULL,
    validator      text NOT NULL,
    result         text NOT NULL,
    subject        text NOT NULL,
    -- JSON. As text it is not parsed on its way in.
    facts          text NOT NULL,
    findings_hash  bytea
);
CREATE SEQUENCE verdict_seq OWNED BY verdict.seq;
CREATE INDEX verdict_by_endpoint ON verdict (endpoint_no, seq);
CREATE INDEX verdict_by_age ON verdict (repeated, time);
CREATE INDEX verdict_by_findings ON verdict (findings_hash) WHERE findings_hash IS NOT NULL;

-- It repeats from its verdict all that the next one is compared with.
CREATE TABLE latest_verdict (
    endpoint_no   integer NOT NULL REFERENCES endpoint ON DELETE CASCADE,
    seq           bigint NOT NULL,
    time          timestamptz NOT NULL,
    -- The time of this validator's last verdict that was not a judging again.
    heard_at      timestamptz NOT NULL,
    evidence_at   timestamptz,
    validator     text NOT NULL,
    result        text NOT NULL,
    findings_hash bytea,
    failed_rules  text[] NOT NULL,
    statement     bytea,
    PRIMARY KEY (endpoint_no, validator)
) WITH (fillfactor = 70);

CREATE TABLE fleet_sample (
    at           timestamptz PRIMARY KEY,
    compliant    integer NOT NULL,
    noncompliant integer NOT NULL,
    unknown      integer NOT NULL,
    error        integer NOT NULL
);
