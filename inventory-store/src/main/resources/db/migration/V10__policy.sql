CREATE TABLE policy (
    version       bigint PRIMARY KEY,
    text          text NOT NULL,
    rules         integer NOT NULL,
    set_by        text NOT NULL,
    set_at        timestamptz NOT NULL,
    restored_from bigint
);

CREATE TABLE advisory (
    id         text COLLATE "C" PRIMARY KEY,
    -- By the record's author. An older copy of the record does not replace this one.
    modified   timestamptz NOT NULL,
    published  timestamptz,
    -- When this row last changed what is in force. Writers hold a lock, so it follows the order of commits.
    changed_at timestamptz NOT NULL,
    -- In Avro's single-object encoding. Null once it is withdrawn.
    body       bytea
);
CREATE INDEX advisory_by_change ON advisory (changed_at);
CREATE INDEX advisory_by_publication ON advisory (published);

-- By the hash of the URL, which may hold a secret.
CREATE TABLE advisory_feed (
    url_hash   bytea PRIMARY KEY,
    due_at     timestamptz NOT NULL,
    checked_at timestamptz,
    etag       text,
    error      text
);

-- Endpoints that a validator must judge again. A row stays until the new verdict is stored.
CREATE TABLE rejudging (
    endpoint_no integer NOT NULL REFERENCES endpoint ON DELETE CASCADE,
    validator   text NOT NULL,
    due_at      timestamptz NOT NULL,
    asked_at    timestamptz,
    attempts    integer NOT NULL DEFAULT 0,
    PRIMARY KEY (endpoint_no, validator)
);
CREATE INDEX rejudging_by_due_time ON rejudging (validator, due_at);
CREATE INDEX rejudging_asked ON rejudging (validator, asked_at) WHERE asked_at IS NOT NULL;

-- One row: how far the causes for judging again have been turned into rows of rejudging.
CREATE TABLE rejudging_progress (
    single           boolean PRIMARY KEY DEFAULT true CHECK (single),
    policy_version   bigint NOT NULL,
    verdict_seq      bigint NOT NULL,
    -- The ends of exceptions and of probation, up to this time.
    deadlines_until  timestamptz NOT NULL,
    -- Changes of advisories, and the ends of grace periods, up to these times.
    advisories_until timestamptz NOT NULL,
    grace_until      timestamptz NOT NULL,
    -- A software verdict from before this time is out of date by the time it is stored.
    stale_before     timestamptz NOT NULL
);
INSERT INTO rejudging_progress VALUES (true, 0, 0, now(), 'epoch', now(), 'epoch');
