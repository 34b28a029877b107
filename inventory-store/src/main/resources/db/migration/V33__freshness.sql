-- Each endpoint's age, and when to look whether it has been heard within it.
CREATE TABLE freshness (
    endpoint_no  integer PRIMARY KEY REFERENCES endpoint ON DELETE CASCADE,
    -- Null while only a new verdict, policy or label can change anything.
    check_at     timestamptz,
    -- In milliseconds, as of the last check.
    max_age      bigint,
    -- When it was last asked for a sign of life, and when it had been heard before that.
    asked_at     timestamptz,
    asked_after  timestamptz,
    -- What was heard up to this time has expired, whatever the age becomes.
    silent_until timestamptz,
    -- It is silent or revoked, so each new verdict calls for a check.
    lapsed       boolean NOT NULL DEFAULT false
);
CREATE INDEX freshness_by_check_time ON freshness (check_at) WHERE check_at IS NOT NULL;

-- When a revoked name was last enrolled again. What was heard before that stays revoked.
ALTER TABLE enrollment ADD COLUMN restored_at timestamptz;

-- When it last reported no software at all. Its inventory is current again only after a later snapshot.
ALTER TABLE endpoint ADD COLUMN empty_at timestamptz;

-- An empty inventory used to be stored and judged like any other.
INSERT INTO rejudging (endpoint_no, validator, due_at)
SELECT endpoint_no, 'swima', now() FROM inventory WHERE record_count = 0
ON CONFLICT DO NOTHING;

-- One row for each run of a gateway replica.
CREATE TABLE gateway (
    id           text COLLATE "C" PRIMARY KEY,
    heard_at     timestamptz NOT NULL,
    -- It has been heard without a break since this time.
    steady_since timestamptz NOT NULL
) WITH (fillfactor = 50);

-- By name, since an endpoint connects before its first verdict. A closed connection has no row.
CREATE TABLE connection (
    endpoint   text COLLATE "C" NOT NULL,
    gateway    text COLLATE "C" NOT NULL REFERENCES gateway ON DELETE CASCADE,
    -- OPEN, SEND_ONLY or DROPPED.
    state      text NOT NULL,
    changed_at timestamptz NOT NULL,
    PRIMARY KEY (endpoint, gateway)
);
CREATE INDEX connection_by_gateway ON connection (gateway);
CREATE INDEX connection_dropped ON connection (changed_at) WHERE state = 'DROPPED';

CREATE FUNCTION is_alive(heard_at timestamptz) RETURNS boolean LANGUAGE sql STABLE
    RETURN heard_at > now() - interval '10 s';

-- A gateway that is no longer heard has dropped its connections.
CREATE VIEW current_connection AS
SELECT c.endpoint, c.gateway, g.heard_at, CASE WHEN is_alive(g.heard_at) THEN c.state ELSE 'DROPPED' END AS state
FROM connection c JOIN gateway g ON g.id = c.gateway;
